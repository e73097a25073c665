"""One description of a table, which the window, the command line and the workbook all render.

Cells always hold the solver's values. A column or a fact may also have a `formula`, which only the
workbook uses: it becomes a live Excel formula, with the solver's value stored.

    facts(title, [Fact(_("Factor φ"), Measure(phi, NUMBER), name="phi", entered=True), ...])
    Table(title=title, columns=[
        storey_column(storeys),                                      # is named "storey"
        column(_("Steel"), TEXT, materials, name="steel"),
        column(_("Demand"), MOMENT, demands, name="demand"),         # fixed: from an analysis
        column(_("Area"), AREA, areas, name="area", entered=True),  # marked as an input
        column(_("Strength"), MOMENT, strengths, name="strength",
               formula="phi * area * material_yield_stress[steel] * storey_height[storey]"),
        column(_("Ratio"), NUMBER, ratios, name="ratio", formula="abs(demand) / strength"),
        verdict_column(verdicts, "ratio", doubt=doubt),
    ])

Write a formula in Python's syntax and in SI, as the solver does; the workbook adds the factors
between units. It may hold numbers, `pi`, + - * / **, `a if b < c else d`, min, max, sum, abs, sqrt,
exp, log, sin, cos, tan, radians, ceil, floor, and names:

- `phi`: a named fact. `area`: a named column of this table, in this row.
- `storey_height[storey]`, `drift[storey - 1]`, `section_depth["C1"]`: a named column of any table,
  in the row whose first cell equals the key.
- `max(ratio)`, `min(ratio)`, `sum(weight)`: a whole column of any table.

A name is sought in its own table, then in those above on its sheet, then on the rest of the sheet
or of the workbook, where it must be the only one.
The Inputs sheet names `target_drift`, `storey_height[storey]`,
`storey_weight[storey]`, and each field of the libraries, as in `material_elastic_modulus[name]` and
`section_depth[name]`. Where a name is missing, or a formula does not give the solver's value, the
cell keeps a fixed value. So test that `list(formulas.unbound(sheets, units)) == []`.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from seismogui.report.expressions import parse
from seismogui.report.paper import Paper
from solver.model.checks import Verdict
from solver.model.errors import SeismoError
from solver.model.layout import Point
from solver.model.text import Message, _
from solver.model.text import printable as printable
from solver.model.units import Measure, Quantity, UnitSystem, decimals

# A number is in SI and takes its column's quantity, unless it is a `Measure`. A `Quantity` shows
# its unit's symbol.
Cell = float | int | Verdict | str | Message | Measure | Quantity | None
Picture = Callable[[UnitSystem, Point], Paper]  # draws within a width and a height, in points
WHOLE_PAGE = (580.0, 640.0)
_RESIDUE = 1e-10  # in display units: anything smaller is left over from rounding
_WATCHER: ContextVar[Callable[[float], None]] = ContextVar("watcher")


class Live(NamedTuple):
    """What a cell is in the workbook, beyond its value."""

    formula: str = ""
    entered: bool = False
    name: str = ""
    link: str = ""  # a sheet's title; with a formula, the link goes to the table that it reads
    look: str = ""  # one of the workbook's own, for its key


class Column(NamedTuple):
    title: str
    quantity: Quantity
    cells: Sequence[Cell]
    name: str = ""
    live: Sequence[Live] = ()  # one for each cell, or none

    def live_at(self, row: int) -> Live:
        return self.live[row] if self.live else Live()


class Fact(NamedTuple):
    """A row of `facts` that has a name or a formula, or is an input."""

    label: str
    value: Cell
    name: str = ""
    formula: str = ""
    entered: bool = False


def _live(formula: str, entered: bool, name: str = "") -> Live:
    if formula:
        parse(formula)
    return Live(formula, entered, name)


def column(
    title: str,
    quantity: Quantity,
    cells: Iterable[Any],
    *,
    name: str = "",
    formula: str | Iterable[str] = "",
    entered: bool = False,
) -> Column:
    """Describe a column.

    Args:
        title: Its heading, without the unit.
        quantity: What its numbers measure.
        cells: The solver's values, in SI.
        name: What formulas call it.
        formula: One for all rows, or one for each row, where "" leaves the value fixed.
        entered: Whether cells without a formula are inputs, which a reviewer may alter.
    """
    values = cells.tolist() if isinstance(cells, np.ndarray) else list(cells)
    if isinstance(formula, str):
        live = [_live(formula, entered)] * len(values) if formula or entered else []
    else:
        live = [_live(each, entered) for each, _value in zip(formula, values, strict=True)]
    return Column(title, quantity, values, name, live)


def storey_column(storeys: Iterable[int]) -> Column:
    return column(_("Storey"), Quantity.COUNT, storeys, name="storey")


def verdict_formula(demand: str, limit: str = "1", *, doubt: object) -> str:
    """Return the formula of `judge(demand, limit, doubt)`, given those of demand and limit."""
    return f"{'doubt' if doubt else 'judge'}({demand}, {limit})"


def verdict_column(
    verdicts: Iterable[Verdict | None], demand: str, limit: str = "1", *, doubt: str | Iterable[str]
) -> Column:
    """Describe verdicts that follow the formulas of their demand and limit.

    `doubt` is what the solver gave `judge`, for all rows or each: a row in doubt that is brought
    within its limit reads "Not confirmed", never "Passes".
    """
    formula = (
        verdict_formula(demand, limit, doubt=doubt)
        if isinstance(doubt, str)
        else [verdict_formula(demand, limit, doubt=each) for each in doubt]
    )
    return column(_("Verdict"), Quantity.TEXT, verdicts, formula=formula)


@contextmanager
def watched_by(progress: Callable[[float], None]) -> Iterator[None]:
    """Let `Deferred` columns that run histories tell of their progress, and so be cancelled."""
    token = _WATCHER.set(progress)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def watcher() -> Callable[[float], None]:
    return _WATCHER.get(lambda _share: None)


class Deferred(Sequence[Column]):
    """Columns that are costly, and so are worked out only if their table is shown."""

    def __init__(self, make: Callable[[], Sequence[Column]]) -> None:
        self._make = make
        self._made: Sequence[Column] | None = None

    @property
    def _columns(self) -> Sequence[Column]:
        # In Python 3.11, `cached_property` would make the window wait for a job's other table.
        if self._made is None:
            try:
                self._made = self._make()
            except SeismoError as error:
                self._made = [column(_("No result"), Quantity.TEXT, [error.cause])]
        return self._made

    def __getitem__(self, index: Any) -> Any:
        return self._columns[index]

    def __len__(self) -> int:
        return len(self._columns)


class Chart(NamedTuple):
    """Some columns drawn against the first. A profile has the first on its vertical axis."""

    value_title: str
    series: Sequence[int]
    profile: bool = True


class Shown(NamedTuple):
    """A cell in display units: a number with its decimals, or text."""

    value: float | str
    decimals: int = 0
    verdict: Verdict | None = None

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        if not math.isfinite(self.value):
            return "—" if math.isnan(self.value) else "∞" if self.value > 0 else "−∞"
        return f"{self.value:z.{self.decimals}f}"


@dataclass(frozen=True, kw_only=True)
class Table:
    title: str
    columns: Sequence[Column] = field(default_factory=tuple)
    note: str = ""  # the formula and its source, or why the table is empty
    chart: Chart | None = None
    picture: Picture | None = None
    form: bool = False  # facts without headings, where an empty value is to be filled in by hand
    frame: str = ""  # the frame that it is of, if another frame's table may be just the same
    ranked: bool = False  # whether its rows of highest "ratio" are enough, where it is long
    aside: bool = False  # whether the verdict's envelope leaves it no bearing on the design

    @property
    def row_count(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    @property
    def is_prose(self) -> bool:
        """Whether the table is just a list of sentences."""
        return len(self.columns) == 1

    def saying(self, first: str) -> "Table":
        """Return the table with a sentence ahead of its note."""
        return replace(self, note=sentences(first, self.note))

    def only(self, *titles: str) -> "Table":
        """Return the table with those of its columns that have these titles, in their order."""
        kept = [each for title in titles for each in self.columns if each.title == title]
        return replace(self, columns=kept, chart=None)

    def without(self, *titles: str) -> "Table":
        return replace(self, columns=[c for c in self.columns if c.title not in titles], chart=None)

    def with_rows(self, rows: Iterable[int]) -> "Table":
        """Return some rows as fixed values, and without a column that they leave empty."""
        wanted = [at for at in rows if at < self.row_count]
        columns = (Column(*c[:2], [c.cells[at] for at in wanted]) for c in self.columns)
        kept = [each for each in columns if any(cell not in (None, "") for cell in each.cells)]
        return replace(self, columns=kept, chart=None)

    def headings(self, units: UnitSystem) -> list[str]:
        return [units.heading(each.title, each.quantity) for each in self.columns]

    def shown(self, units: UnitSystem) -> list[list[Shown]]:
        """Return the rows in display units."""
        columns = [_shown_column(each, units) for each in self.columns]
        return [list(row) for row in zip(*columns, strict=True)]


class Sheet(NamedTuple):
    title: str
    tables: Sequence[Table]
    section: str = ""  # its key among the report's `SECTIONS`
    remark: str = ""  # what the reader must know of every page, said beside the title


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def facts(
    title: str, rows: Iterable[tuple[str, Cell] | Fact], *, note: str = "", form: bool = False
) -> Table:
    """Describe a table of labelled values, each with its own unit."""
    given = [row if isinstance(row, Fact) else Fact(*row) for row in rows]
    labels, values = [fact.label for fact in given], [fact.value for fact in given]
    live = [_live(fact.formula, fact.entered, fact.name) for fact in given]
    units = [value.quantity if isinstance(value, Measure) else None for value in values]
    return Table(
        title=title,
        note=note,
        form=form,
        columns=[
            column(_("Item"), Quantity.TEXT, labels),
            Column(_("Value"), Quantity.TEXT, values, live=live),
            *[column(_("Unit"), Quantity.TEXT, units)] * (not form),
        ],
    )


def prose(title: str, sentences: Iterable[Message]) -> Table:
    return Table(title=title, columns=[column(title, Quantity.TEXT, sentences)])


def _shown_column(described: Column, units: UnitSystem) -> list[Shown]:
    """Give a column's numbers the same decimals: four digits in the largest, two in the least."""
    quantity = described.quantity
    size = units.unit(quantity).size
    sizes = [abs(cell) / size for cell in described.cells if isinstance(cell, int | float)]
    residue = _RESIDUE * max([1.0, *(each / 100 for each in sizes if each < math.inf)])
    sizes = [each for each in sizes if residue <= each < math.inf]
    most, least = (decimals(pick(sizes, default=0), quantity) for pick in (max, min))
    places = min(max(most, least - 2), most + 2)

    def shown(cell: Cell) -> Shown:
        if isinstance(cell, Verdict):
            return Shown(_(cell.value), verdict=cell)
        if isinstance(cell, int | float):
            return Shown(0.0 if abs(cell / size) < residue else cell / size, places)
        if isinstance(cell, Measure):
            value = units.convert(cell)
            value = 0.0 if abs(value) < _RESIDUE else value
            return Shown(value, decimals(value, cell.quantity) if math.isfinite(value) else 0)
        if isinstance(cell, Quantity):
            return Shown(units.unit(cell).symbol)
        return Shown(printable(cell.render(units) if isinstance(cell, Message) else cell or ""))

    return [shown(cell) for cell in described.cells]
