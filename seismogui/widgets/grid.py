"""An editable table over the project, and pasting into it. No Qt is needed here."""

import csv
import io
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any

from seismogui.widgets.values import from_text
from solver.model.errors import InputError
from solver.model.fields import Spec
from solver.model.numbers import decimal_mark, looks_numeric
from solver.model.project import Project
from solver.model.text import Message, _
from solver.model.units import Quantity, Unit, unit_named

Changes = dict[int, dict[str, Any]]  # by row from 0, then by column key
_LONGEST_PASTE = 2_000_000  # characters
_HEADING = re.compile(r"\s*(.*?)\s*(?:[(\[](.*)[)\]])?\s*", re.DOTALL)


class Grid(ABC):
    """What a table shows of a project, and how its edits become a new project."""

    title: str
    most_rows: int

    @abstractmethod
    def columns(self, project: Project) -> dict[str, Spec]: ...

    @abstractmethod
    def records(self, project: Project) -> list[dict[str, Any]]:
        """Return each row's values. A row lacks the columns that do not apply to it."""

    @abstractmethod
    def write(self, project: Project, changes: Changes) -> Project:
        """Apply changes; rows past the end are added."""

    @abstractmethod
    def insert(self, project: Project, row: int) -> Project:
        """Add a row modelled on another; `row` is -1 in an empty table."""

    @abstractmethod
    def remove(self, project: Project, rows: Collection[int]) -> Project: ...


def row_name(row: int) -> str:
    return _("Row {number}").format(number=row + 1)


def split_cells(text: str) -> list[list[str]]:
    """Split clipboard text at tabs, or else at semicolons. A comma never separates cells."""
    if len(text) > _LONGEST_PASTE:
        raise InputError(Message("The clipboard holds too much to paste here."))
    text = text.lstrip("\ufeff").replace("\0", "")
    separator = "\t" if "\t" in text or ";" not in text else ";"
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter=separator))
    except csv.Error:
        raise InputError(Message("The clipboard does not hold a table.")) from None
    return [[cell.strip() for cell in row] for row in rows if any(map(str.strip, row))]


def pasted(
    grid: Grid, project: Project, text: str, rows: Sequence[int], keys: list[str]
) -> Changes:
    """Return the changes of a paste at the first of `rows` and `keys`.

    A single value fills the whole selection. Title lines above the numbers are passed over, but
    a unit in a heading counts, and headings that are all the table's own choose the columns.
    """
    columns, cells = grid.columns(project), split_cells(text)
    if not cells:
        raise InputError(Message("The clipboard is empty."))
    first = next((i for i, row in enumerate(cells) if any(map(looks_numeric, row))), 0)
    order = list(columns)[list(columns).index(keys[0]) :]
    if columns[keys[0]].quantity is Quantity.TEXT and not _named_columns(cells[0], columns):
        first = 0 if len(cells[0]) > 1 or len(cells[-1]) == 1 else first
    titles, cells = cells[:first], cells[first:]
    order = next(filter(None, (_named_columns(title, columns) for title in titles)), order)
    if len(cells) == 1 and len(cells[0]) == 1 and not titles:
        cells, order = [cells[0] * len(keys) for _row in rows], keys
    else:
        rows = range(rows[0], rows[0] + len(cells))
    if rows[-1] >= grid.most_rows:
        raise InputError(Message("This table holds at most {most} rows.", most=grid.most_rows))
    units = {key: _stated_unit(titles, at, columns[key]) for at, key in enumerate(order)}
    mark = decimal_mark(cell for line in cells for cell in line)
    changes: Changes = {}
    for row, line in zip(rows, cells, strict=True):
        if any(line[len(order) :]):
            raise InputError(Message("has more cells than the table has columns"), row_name(row))
        changes[row] = {}
        for key, cell in zip(order, line, strict=False):
            spec = columns[key]
            try:
                if cell or spec.blank is not None:
                    value = from_text(cell, spec, project.unit_system, mark=mark, unit=units[key])
                    changes[row][key] = value
            except InputError as error:
                raise error.within(row_name(row), _(spec.label)) from None
    return changes


def _heading(text: str) -> tuple[str, str]:
    match = _HEADING.fullmatch(text[:200])
    return (match[1], match[2] or "") if match else (text, "")


def _named_columns(line: list[str], columns: dict[str, Spec]) -> list[str]:
    known = {_heading(_(spec.label))[0].casefold(): key for key, spec in columns.items()}
    names = [_heading(cell)[0].casefold() for cell in line]
    return [known[name] for name in names] if all(name in known for name in names) else []


def _stated_unit(titles: list[list[str]], at: int, spec: Spec) -> Unit | None:
    """Return the unit in a column's heading, or in a row of units. A foreign one is refused."""
    if spec.quantity in (Quantity.TEXT, Quantity.NUMBER, Quantity.COUNT):
        return None
    for line in reversed(titles):
        name, symbol = _heading(line[at]) if at < len(line) else ("", "")
        if (symbol or name) and (unit := unit_named(symbol or name, spec.quantity)):
            return unit
        if symbol and line is titles[-1]:
            message = Message("“{symbol}” is not a unit of this value", symbol=symbol)
            raise InputError(message, _(spec.label))
    return None
