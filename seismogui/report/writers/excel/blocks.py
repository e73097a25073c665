"""What a worksheet holds: tables, the rows that they become, and the page that they print on."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from seismogui.report.tables import Shown, Table
from seismogui.report.writers.excel.columns import (
    Needs,
    is_numeric,
    needs_of,
    widths_for,
)
from seismogui.report.writers.excel.formulas import Placed

# Heights are in points, and widths in digits of the workbook's font.
LINE, DIGIT = 12.5, 5.6
MARGINS = (0.45, 0.55)  # in inches: at the sides, and above and below
_PAPERS = {"letter": (612.0, 792.0), "a4": (595.0, 842.0)}
_WIDEST_TEXT = 150
_WIDEST_TABLE = 181  # that a Letter page on its side prints legibly

Kind = Literal["banner", "title", "note", "prose", "headings", "cells", "chart", "picture", "gap"]


@dataclass(eq=False)
class Block:
    """A table, or only its chart if its cells are on another worksheet."""

    placed: Placed
    rows: Sequence[Sequence[Shown]]
    headings: Sequence[str]
    cells: bool = True
    chart: bool = True
    ordinates: bool = False  # whether only its chart is to be seen
    picture: bytes = b""
    picture_size: tuple[float, float] = (0.0, 0.0)

    @property
    def table(self) -> Table:
        return self.placed.table

    @property
    def is_grid(self) -> bool:
        return self.cells and bool(self.rows) and not self.table.is_prose

    @property
    def has_profile(self) -> bool:
        """Whether it shows its cells and a chart of them by storey, which suits a narrow space."""
        return self.is_grid and self.chart and bool(self.table.chart and self.table.chart.profile)

    @cached_property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers, and so are set to the right."""
        columns = range(len(self.headings))
        return [not self.table.form and is_numeric(self.rows, at) for at in columns]

    @property
    def _linked(self) -> list[bool]:
        return [any(live.link for live in each.live) for each in self.table.columns]

    @cached_property
    def _level_needs(self) -> tuple[Needs, Needs]:
        headings = [""] * len(self.headings) if self.table.form else self.headings
        return needs_of(headings, self.rows, form=self.table.form, unbroken=self._linked)

    @cached_property
    def turned(self) -> bool:
        """Whether its headings read upward, since no page is wide enough for them otherwise."""
        return sum(widths_for(self._level_needs[:1])) > _WIDEST_TABLE

    @cached_property
    def needs(self) -> tuple[Needs, Needs]:
        if not self.turned:
            return self._level_needs
        return needs_of([""] * len(self.headings), self.rows, form=False, unbroken=self._linked)


@dataclass
class Band:
    """One row of a worksheet."""

    kind: Kind
    height: float
    block: Block | None = None
    index: int = 0  # of the table's row
    text: str = ""
    spans: int | None = None  # the cell, from 0, that runs on to the right edge
    until: int | None = None  # the column before which it stops instead
    wraps: bool = False
    chart: tuple[int, float, float] | None = None  # the column, width and height of one here


@dataclass(eq=False)
class Page:
    """A worksheet. `held` rows are frozen on screen, and `repeated` ones head each later page."""

    name: str
    title: str
    blocks: list[Block]
    paper: str
    remark: str = ""
    hidden: bool = False  # it only feeds a chart on another worksheet
    opening: bool = False  # the summary, which stands upright and leaves no page half empty
    widths: list[float] = field(default_factory=list)
    bands: list[Band] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)
    held: int = 1
    repeated: tuple[int, int] = (1, 1)
    landscape: bool = False
    pages_across: int = 1
    printed: int = 1  # sheets of paper down
    cut: bool = False  # whether some page would have another table's headings, or none

    def room(self, landscape: bool) -> tuple[float, float]:
        """Return the paper's width and height within its margins."""
        across, down = _PAPERS[self.paper][:: -1 if landscape else 1]
        return across - 144 * MARGINS[0], down - 144 * MARGINS[1]

    def width_at(self, scale: float, landscape: bool = False) -> int:
        return int(self.room(landscape)[0] / (DIGIT * scale))

    @property
    def scale(self) -> float:
        across = self.room(self.landscape)[0] * self.pages_across
        return min(1.0, across / (DIGIT * sum(self.widths)))

    @property
    def text_columns(self) -> int:
        """How many columns a paragraph runs over."""
        ends = (sum(self.widths[: at + 1]) for at in range(len(self.widths)))
        return max(1, sum(end <= _WIDEST_TEXT for end in ends))
