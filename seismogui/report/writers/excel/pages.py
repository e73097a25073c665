"""Setting sheets out as worksheets: column widths, row heights and where the paper breaks.

Excel freezes and repeats one band of rows on a worksheet. So a table that is too long for a page
has a worksheet of its own, and the others are stacked and never broken.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Literal

from seismogui.report.content.brevity import abridged, is_ordinates
from seismogui.report.tables import WHOLE_PAGE, Sheet, Shown, Table, printable
from seismogui.report.writers.excel.formulas import Placed
from seismogui.report.writers.excel.lettering import (
    BOLD,
    PADDING,
    heading_width,
    lines_of,
    width_of,
)
from seismogui.report.writers.raster import png, size_of
from solver.model.text import _
from solver.model.units import UnitSystem

# Heights are in points, and widths in digits of the workbook's font.
LINE, DIGIT = 12.5, 5.6
CHART_SIZE = (480.0, 212.0)
MARGINS = (0.55, 0.7)  # in inches: at the sides, and above and below
_ROW, _BANNER, _TITLE, _GAP, _TO_SIGN = 13.0, 22.0, 17.0, 8.0, 26.0
_LONG, _KEPT_TOGETHER = 56, 8  # rows
_NARROWEST, _WIDEST, _LEAST_WIDTH, _WIDEST_TEXT = 8, 36, 114, 150
_VERDICT_WIDTH, _RUNS_ON, _WIDEST_STACK, _WIDEST_PAGE = 15, 18, 185, 225
_NARROWEST_WRAPPED = _VERDICT_WIDTH + 2
_SCALE_TO_PART = 0.48
# A page is padded to the first of these that saves paper. The last prints 10 points as 6.5.
_PADDED_WIDTHS, _WIDEST_UPRIGHT = (_LEAST_WIDTH, 128, 142), 168
_FIRST_COLUMN = 30  # of the summary, which holds its labels
_NARROWEST_CHART, _LOWEST_CHART = 215.0, 190.0  # beside its table
# The room on a page, across and down, that both Letter and A4 give.
_SHORT_SIDES, _LONG_SIDES = (595.0, 612.0), (792.0, 842.0)
_LONGEST_NAME = 31
_HALF_PAGE, _LEAST_SCALE = (WHOLE_PAGE[0], 380.0), 7.0  # of a drawing; points to a metre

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
    def needs(self) -> tuple[list[int], dict[int, int]]:
        return _needs(self)


@dataclass
class Band:
    """One row of a worksheet."""

    kind: Kind
    height: float
    block: Block | None = None
    index: int = 0  # of the table's row
    text: str = ""
    spans: int | None = None  # the cell, from 0, that runs on to the right edge
    wraps: bool = False
    chart: tuple[int, float, float] | None = None  # the column, width and height of one here


@dataclass(eq=False)
class Page:
    """A worksheet. `held` rows are frozen on screen, and repeated on paper."""

    name: str
    title: str
    blocks: list[Block]
    long: bool = False
    remark: str = ""
    hidden: bool = False  # it only feeds a chart on another worksheet
    opening: bool = False  # the summary, which stands upright and leaves no page half empty
    widths: list[float] = field(default_factory=list)
    bands: list[Band] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)
    held: int = 1
    landscape: bool = False
    pages_across: int = 1
    printed: int = 1  # sheets of paper down
    cut: bool = False  # whether some table is taller than the paper

    @property
    def text_columns(self) -> int:
        """How many columns a paragraph runs over."""
        ends = (sum(self.widths[: at + 1]) for at in range(len(self.widths)))
        return max(1, sum(end <= _WIDEST_TEXT for end in ends))


def _last_text(row: Sequence[Shown]) -> int | None:
    """Return the cell of a row that has only empty ones after it, if it holds plain text."""
    at = max((at for at, cell in enumerate(row) if cell.value != ""), default=0)
    plain = isinstance(row[at].value, str) and row[at].verdict is None
    return at if plain and at else None


def _needs(block: Block) -> tuple[list[int], dict[int, int]]:
    """Return each column's longest text, and the longest that may run on from a column."""
    needs = [0 if block.table.form else heading_width(each) for each in block.headings]
    ends: dict[int, int] = {}
    for row in block.rows:
        last = _last_text(row)
        for at, cell in enumerate(row):
            length = (
                math.ceil(width_of(cell.value)) if isinstance(cell.value, str) else len(cell.text)
            )
            if at == last and (length > _RUNS_ON or block.table.form):
                ends[at] = max(ends.get(at, 0), length)
            else:
                needs[at] = max(needs[at], _VERDICT_WIDTH if cell.verdict else length)
    return needs, ends


def _fit_columns(blocks: Sequence[Block]) -> list[float]:
    widths: list[float] = []
    ends: list[tuple[int, int]] = []
    for needs, own_ends in (block.needs for block in blocks if block.is_grid):
        ends += own_ends.items()
        widths += [_NARROWEST] * (len(needs) - len(widths))
        for at, need in enumerate(needs):
            widths[at] = max(widths[at], min(need + PADDING, _WIDEST))
    widths = widths or [_LEAST_WIDTH / 2] * 2  # LibreOffice shrinks no single column to fit
    for at, length in sorted(ends, reverse=True):
        wanted = min(length + PADDING, max(_WIDEST, length / 3), 2 * _WIDEST)
        widths[-1] += max(0, wanted - sum(widths[at:]))
    return widths


def _squeezed(widths: Sequence[float], total: float) -> list[float]:
    """Narrow the widest columns, whose words then wrap, rather than part rows between two pages."""
    most = max(widths)
    while most > _NARROWEST_WRAPPED and sum(min(width, most) for width in widths) > total:
        most = math.ceil(most) - 1
    return [min(width, most) for width in widths]


def _cell_band(block: Block, index: int, widths: Sequence[float]) -> Band:
    row, lines = block.rows[index], 1
    spans = 1 if block.table.form else _last_text(row)
    if spans and not block.table.form and lines_of(row[spans].text, widths[spans]) == 1:
        spans = None
    for at, cell in enumerate(row):
        if isinstance(cell.value, str):
            lines = max(
                lines, lines_of(cell.value, sum(widths[at:]) if at == spans else widths[at])
            )
    height = _TO_SIGN if block.table.form and row[1].value == "" else _ROW + LINE * (lines - 1)
    if block.table.form and row[1].verdict:
        height = _BANNER
    return Band("cells", height, block, index, spans=spans, wraps=lines > 1)


def _chart_beside(bands: list[Band], widths: Sequence[float], block: Block) -> bool:
    """Stand a table's chart on its right, level with its headings, if there is room."""
    assert block.table.chart is not None
    columns, curves = len(block.headings), len(block.table.chart.series)
    width = min(DIGIT * (sum(widths[columns:]) - 3), CHART_SIZE[0])
    grid = [band for band in bands if band.kind in ("headings", "cells")]
    least = _NARROWEST_CHART * (1.3 if curves > 4 else 1.0)  # or its legend takes the plot's room
    if width < least or any(band.spans is not None for band in grid):
        return False
    height = max(_height(grid), _LOWEST_CHART)
    grid[0].chart = (columns, width, min(height, 2 * CHART_SIZE[1]) - 6)
    bands += [Band("gap", height - _height(grid))] * (height > _height(grid) + 1)
    return True


def _parts(page: Page, block: Block) -> Iterator[list[Band]]:
    """Yield the runs of rows that the paper must not break."""
    table, width = block.table, sum(page.widths[: page.text_columns])

    def paragraph(kind: Kind, text: str) -> Band:
        return Band(
            kind,
            min(LINE * lines_of(text, width, 0.9 if kind == "note" else 1.0) + 3, 409),
            block,
            text=text,
        )

    bands = [Band("title", _TITLE, block, text=table.title)]
    if table.note and (block.cells or block.ordinates):
        bands.append(paragraph("note", table.note))
    if block.is_grid:
        cells = [_cell_band(block, at, page.widths) for at in range(len(block.rows))]
        if not table.form:
            pairs = zip(block.headings, page.widths, strict=False)
            lines = max(lines_of(heading, room, BOLD) for heading, room in pairs)
            last = len(block.headings) - 1
            spans = last if any(band.spans == last for band in cells) else None
            bands.append(Band("headings", LINE * lines + 5, block, spans=spans))
            for band in cells:
                band.spans = band.spans or spans
        bands += cells
    elif block.cells:
        for row in block.rows:
            yield [*bands, paragraph("prose", row[0].text)]
            bands = []
    if not (block.rows or table.note or block.picture):
        bands.append(paragraph("note", _("None")))
    if block.picture:
        bands += _room("picture", block.picture_size[1], block)
    beside = block.has_profile and _chart_beside(bands, page.widths, block)
    if block.is_grid:
        start = len(bands) - len(block.rows) + _KEPT_TOGETHER if page.opening else len(bands)
        yield bands[:start]
        yield from ([band] for band in bands[start:])
        bands = []
    if block.chart and table.chart and block.rows and not (table.is_prose or beside):
        bands += _room("chart", CHART_SIZE[1], block)
    yield [*bands, Band("gap", _GAP)]


def _room(kind: Kind, height: float, block: Block) -> list[Band]:
    count = math.ceil((height + 4) / 18)
    first = Band(kind, 18, block, chart=(0, *CHART_SIZE) if kind == "chart" else None)
    return [Band("gap", 6), first, *(Band("gap", 18) for _row in range(count - 1))]


def _height(bands: Sequence[Band]) -> float:
    return sum(band.height for band in bands)


def _fit(width: float, landscape: bool) -> tuple[float, float]:
    """Return the least scale of a width on either paper, and the least height that then fits."""
    fits = []
    for sides in zip(_SHORT_SIDES, _LONG_SIDES, strict=True):
        across, down = reversed(sides) if landscape else sides
        scale = min(1.0, (across - 144 * MARGINS[0]) / width)
        # Programs differ by some per cent in how wide they make a column.
        fits.append((scale, (down - 144 * MARGINS[1]) / min(1.0, 1.07 * scale) - 4))
    return min(scale for scale, _room in fits), min(room for _scale, room in fits)


def _widened(widths: Sequence[float], total: float, *, spread: bool) -> list[float]:
    """Fill a width, with what is left over in one last column, where a chart may stand."""
    more = min(max(_LEAST_WIDTH - sum(widths), 0) / len(widths), 8) * spread
    own = [width + more for width in widths]
    return own + [total - sum(own)] * (sum(own) < total - 1)


def _layouts(page: Page) -> Iterator[tuple[list[float], bool]]:
    """Yield widths, and whether they lie on the page's side, from the largest lettering down."""
    needed = _fit_columns(page.blocks)
    if page.opening:
        needed[0] = min(needed[0], _FIRST_COLUMN)
    spread = not any(block.has_profile for block in page.blocks)
    for total in (*_PADDED_WIDTHS, _WIDEST_UPRIGHT):
        widths = _squeezed(needed, total)
        if page.opening and sum(needed[:-1]) + _WIDEST <= total:  # the last holds the sentences
            widths = [*needed[:-1], total - sum(needed[:-1])]
        elif total < _WIDEST_UPRIGHT and sum(needed) > total:
            continue
        if sum(widths) <= total:
            yield _widened(widths, min(total, _PADDED_WIDTHS[-1]), spread=spread), False
    if sum(needed) > _PADDED_WIDTHS[-1]:
        yield _squeezed(needed, _WIDEST_PAGE), True


def _laid_out(page: Page, widths: list[float], landscape: bool) -> Page:
    page = replace(page, widths=widths, landscape=landscape, breaks=[])
    width = DIGIT * sum(widths)
    page.pages_across = math.ceil(_SCALE_TO_PART / _fit(width, landscape)[0])
    room = _fit(width / page.pages_across, landscape)[1] - _BANNER
    banner = f"{page.title} ({page.remark})" if page.remark else page.title
    page.bands, used = [Band("banner", _BANNER, text=banner)], 0.0
    for parts in (list(_parts(page, block)) for block in page.blocks):
        whole = [band for part in parts for band in part]
        # Rather than leave much of a page blank, a table of the summary runs on to the next.
        runs_on = parts[0][-1].kind == "prose" or (page.opening and used < 0.6 * room)
        for part in [whole] if _height(whole) <= room and not runs_on else parts:
            if used and used + _height(part) - _GAP > room and any(b.block for b in part):
                page.breaks.append(len(page.bands))
                used = 0.0
            page.bands += part
            used += _height(part)
            page.cut |= _height(part) - _GAP > room and not page.long
    page.bands.pop()
    page.printed = len(page.breaks) + 1
    if page.long:
        held = _height([band for band in page.bands[1:] if band.kind != "cells"])
        page.breaks = []
        page.printed = math.ceil((_height(page.bands[1:]) - held) / max(room - held, _ROW))
    return page


def _cost(page: Page) -> tuple[bool, bool, int, float]:
    """Rank layouts. Of those that take the same paper, one on its side must gain in lettering."""
    scale = min(_fit(DIGIT * sum(page.widths), page.landscape)[0], 0.8)
    return page.cut, page.opening and page.landscape, page.printed, 0.1 * page.landscape - scale


def set_out(page: Page) -> Page:
    """Return a page with its columns, rows and breaks, and tell each table where it is.

    Of the layouts that are legible, it takes the one that prints on the fewest sheets of paper.
    """
    choices = (_laid_out(page, *layout) for layout in _layouts(page))
    page = min(choices, key=_cost)
    for number, band in enumerate(page.bands, 1):
        if band.block and band.block.cells:
            placed = band.block.placed
            placed.sheet = page.name
            if band.kind == "title":
                placed.title_row = number
            elif band.kind == "cells" and band.index == 0:
                placed.first_row = number
    first = page.blocks[0]
    if first.is_grid and len(page.blocks) == 1:
        page.held = first.placed.first_row - 1
    return page


def _free_name(title: str, taken: set[str]) -> str:
    base = re.sub(r"[\[\]:*?/\\]", " ", printable(title)).strip(" '") or "_"
    name, number = base[:_LONGEST_NAME].strip(" '"), 1
    while name.casefold() in taken:
        number += 1
        name = f"{base[: _LONGEST_NAME - 4].strip()} {number}"
    taken.add(name.casefold())
    return name


def _block(table: Table, sheet: Sheet, units: UnitSystem) -> Block:
    block = Block(Placed(table, sheet.title), table.shown(units), table.headings(units))
    if table.picture:
        drawn = table.picture(units, _HALF_PAGE)
        drawn = drawn if drawn.scale >= _LEAST_SCALE else table.picture(units, WHOLE_PAGE)
        block.picture = png([drawn])
        block.picture_size = size_of(block.picture)
    return block


def _is_long(block: Block) -> bool:
    if not block.is_grid or len(block.rows) > _LONG:
        return block.is_grid
    widths = _widened(_fit_columns([block]), _LEAST_WIDTH, spread=True)
    rows = [_cell_band(block, at, widths) for at in range(len(block.rows))]
    return _height(rows) > 1.05 * _LONG * _ROW


def _shared_out(blocks: Sequence[Block]) -> list[tuple[list[Block], bool]]:
    """Return the stacks of a sheet's short tables, then each long one by itself."""
    stacks: list[list[Block]] = [[]]
    apart = []
    for block in blocks:
        if block.ordinates or _is_long(block):
            block.chart = False
            apart.append([block])
            if block.table.chart:
                stacks[-1].append(replace(block, cells=False, chart=True))
            continue
        # Stacked tables share their columns, so together they may be far wider than either.
        before, after = (sum(_fit_columns(each)) for each in (stacks[-1], [*stacks[-1], block]))
        if after > max(_WIDEST_STACK, before, min(1.2 * before, _WIDEST_PAGE)):
            stacks.append([])
        stacks[-1].append(block)
    pages = [*((each, False) for each in stacks if each), *((each, True) for each in apart)]
    # Links lead to a sheet's first worksheet, which must hold its first table.
    return sorted(pages, key=lambda page: page[0][0].placed is not blocks[0].placed)


def _telling(tables: Sequence[Table], tell: Callable[[], None]) -> Iterator[Table]:
    for table in tables:
        tell()
        yield table


def pages_of(
    sheets: Sequence[Sheet], units: UnitSystem, progress: Callable[[float], None], *, whole: bool
) -> tuple[list[Page], list[Placed]]:
    """Return the worksheets, yet to be set out, and the tables in the report's order.

    Only a `whole` workbook keeps empty and repeated tables, and shows its lists of ordinates.
    """
    pages: list[Page] = []
    tables: list[Placed] = []
    taken: set[str] = set()
    for done, sheet in enumerate(sheets):
        told = _telling(sheet.tables, partial(progress, done / len(sheets)))
        blocks = [
            _block(table, sheet, units) for table in (told if whole else abridged(told, units))
        ]
        for block in blocks:
            block.ordinates = not whole and is_ordinates(block.table)
        tables += [block.placed for block in blocks]
        # The summary stays on one worksheet, however many checks it has.
        for held, long in _shared_out(blocks) if done else [(blocks, False)]:
            name, hidden = _free_name(sheet.title, taken), long and held[0].ordinates
            pages.append(
                Page(name, sheet.title, held, long, sheet.remark, hidden, opening=not done)
            )
    return pages, tables


def append(page: Page, table: Table, units: UnitSystem) -> Placed:
    page.blocks.append(_block(table, Sheet(page.title, ()), units))
    return page.blocks[-1].placed
