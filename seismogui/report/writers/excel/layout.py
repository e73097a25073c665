"""Setting a worksheet out: its column widths, its row heights and where the paper breaks.

Every page prints at a scale that leaves its lettering legible. Excel repeats only one band of rows
on a worksheet, so only one of its tables may run from one page to the next.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from seismogui.report.writers.excel.blocks import DIGIT, LINE, Band, Block, Kind, Page
from seismogui.report.writers.excel.columns import (
    fitted,
    last_text,
    text_in,
    widths_for,
)
from seismogui.report.writers.excel.lettering import BOLD, PADDING, SPARED, heading_width, lines_of
from solver.model.text import _

CHART_SIZE = (560.0, 230.0)
_ROW, _BANNER, _TITLE, _GAP, _TO_SIGN = 13.0, 22.0, 17.0, 8.0, 26.0
_KEPT_TOGETHER, MOST_KEPT = 5, 20  # rows
# The scales that print 10 points as 8 and as 7, with a little to spare.
_LARGE_SCALE, SMALL_SCALE = 0.815, 0.715
_LEAST_WIDTH = 114
_NARROWEST_CHART, _LOWEST_CHART, _LEGEND_ENTRY = 215.0, 160.0, 160.0  # beside its table


def shared_columns(blocks: Sequence[Block]) -> tuple[list[float], list[float]]:
    """Return the least widths of some stacked tables, and those that they would like."""
    grids = [block.needs for block in blocks if block.is_grid]
    if not grids:  # LibreOffice shrinks no single column to fit
        return [_LEAST_WIDTH / 2] * 2, [_LEAST_WIDTH / 2] * 2
    return widths_for([each[0] for each in grids]), widths_for([each[1] for each in grids])


def _headings_height(block: Block, widths: Sequence[float]) -> float:
    pairs = list(zip(block.headings, widths, strict=False))
    if not block.turned:
        rooms = (room + SPARED * block.numeric[at] for at, (_text, room) in enumerate(pairs))
        return LINE * max(map(partial(lines_of, size=BOLD), block.headings, rooms)) + 5
    lengths = (heading_width(each, max(1, int(DIGIT * room / LINE))) for each, room in pairs)
    return math.ceil(DIGIT * (max(lengths) + PADDING))


def _cell_band(block: Block, index: int, widths: Sequence[float]) -> Band:
    row, lines = block.rows[index], 1
    spans = 1 if block.table.form else last_text(row)
    if spans and not block.table.form and lines_of(row[spans].text, widths[spans]) == 1:
        spans = None
    for at, cell in enumerate(row):
        if isinstance(cell.value, str):
            room = sum(widths[at:]) if at == spans else widths[at] + SPARED * block.numeric[at]
            lines = max(lines, lines_of(cell.value, room))
    height = _TO_SIGN if block.table.form and row[1].value == "" else _ROW + LINE * (lines - 1)
    if block.table.form and row[1].verdict:
        height = _BANNER
    within = spans is not None and lines_of(row[spans].text, sum(widths[spans : len(row)])) == 1
    until = len(row) if within and spans != len(row) - 1 and not block.table.form else None
    return Band("cells", height, block, index, spans=spans, until=until, wraps=lines > 1)


def _chart_beside(bands: list[Band], widths: Sequence[float], block: Block) -> bool:
    """Stand a table's chart on its right, level with its headings, if there is room."""
    assert block.table.chart is not None
    columns, curves = len(block.headings), len(block.table.chart.series)
    width = min(DIGIT * (sum(widths[columns:]) - 3), CHART_SIZE[0])
    grid = [band for band in bands if band.kind in ("headings", "cells")]
    least = _NARROWEST_CHART * (1.3 if curves > 4 else 1.0)  # or its legend takes the plot's room
    if width < least or any(band.spans is not None for band in grid):
        return False
    legend = math.ceil(curves / max(1, width // _LEGEND_ENTRY)) if curves > 1 else 0  # its rows
    height = max(_height(grid), _LOWEST_CHART + 15 * legend)
    grid[0].chart = (columns, width, min(height, 2 * CHART_SIZE[1]) - 6)
    bands += [Band("gap", height - _height(grid))] * (height > _height(grid) + 1)
    return True


def _parts(page: Page, block: Block) -> Iterator[list[Band]]:
    """Yield the runs of rows that the paper must not break."""
    table, width = block.table, sum(page.widths[: page.text_columns])

    def paragraph(kind: Kind, text: str) -> Band:
        return Band(
            kind,
            min(LINE * lines_of(text, width) + 3, 409),
            block,
            text=text,
        )

    bands = [Band("title", _TITLE, block, text=table.title)]
    if table.note and (block.cells or block.ordinates):
        bands.append(paragraph("note", table.note))
    if block.is_grid:
        cells = [_cell_band(block, at, page.widths) for at in range(len(block.rows))]
        if not table.form:
            last = len(block.headings) - 1
            spans = last if any(band.spans == last for band in cells) else None
            bands.append(Band("headings", _headings_height(block, page.widths), block, spans=spans))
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
        start = next(at for at, band in enumerate(bands) if band.kind == "cells") + _KEPT_TOGETHER
        start = len(bands) if beside else start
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


def _widened(widths: Sequence[float], total: float, *, spread: bool) -> list[float]:
    """Fill a width, with what is left over in one last column, where a chart may stand."""
    more = min(max(_LEAST_WIDTH - sum(widths), 0) / len(widths), 8) * spread
    own = [width + more for width in widths]
    return own + [total - sum(own)] * (sum(own) < total - 1)


def _layouts(page: Page) -> Iterator[tuple[list[float], bool]]:
    """Yield legible widths, and whether they lie on the page's side."""
    least, liked = shared_columns(page.blocks)
    text = text_in([block.needs[1] for block in page.blocks if block.is_grid], len(least))
    spread = not any(block.has_profile for block in page.blocks)
    scales = (_LARGE_SCALE,) if page.opening else (_LARGE_SCALE, SMALL_SCALE)
    for landscape, scale in product((False, True), scales):
        total = page.width_at(scale, landscape)
        if landscape and sum(liked) <= page.width_at(scales[-1]):
            return
        if sum(least) <= total or (landscape and scale == scales[-1]):
            yield _widened(fitted(least, liked, text, total), total, spread=spread), landscape


def _pages_across(widths: Sequence[float], most: float) -> int:
    """Count the pages that columns take, with the first one repeated on each."""
    count, used = 1, widths[0]
    for width in widths[1:]:
        if used + width > most + 0.5:
            count, used = count + 1, widths[0]
        used += width
    return count


def _laid_out(page: Page, widths: list[float], landscape: bool) -> Page:
    across = _pages_across(widths, page.width_at(SMALL_SCALE, landscape))
    page = replace(page, widths=widths, landscape=landscape, pages_across=across)
    # Programs differ by some per cent in how wide they make a column.
    room = page.room(landscape)[1] / min(1.0, 1.03 * page.scale) - 4
    banner = f"{page.title} ({page.remark})" if page.remark else page.title
    page.bands, page.breaks = [Band("banner", _BANNER, text=banner)], []
    used, heading, running = _BANNER, _BANNER, None  # the table whose headings are repeated
    for block in page.blocks:
        parts = list(_parts(page, block))
        whole = [band for part in parts for band in part]
        tall = _height(whole) - _GAP > room - _BANNER
        rows = _height([band for part in parts[:-1] for band in part])
        flows = parts[0][-1].kind == "prose" or (block.table.form and len(block.rows) > MOST_KEPT)
        if not (tall or flows):
            parts = [whole]
        elif block.is_grid and rows <= room - _BANNER and not flows:
            parts = [whole[: -len(parts[-1])], parts[-1]]
        elif block.is_grid and running is None and not page.opening:
            running, top = block, len(page.bands) + 1
            count = next(at for at, band in enumerate(whole) if band.kind == "cells")
            page.repeated = (1 if top == 2 else top, top + count - 1)
            heading = _height(whole[:count]) + _BANNER * (top == 2)
            page.cut |= bool(page.remark) and top > 2  # which every page must show
        for part in parts:
            if (
                used + _height(part) - _GAP > room
                and len(page.bands) > 1
                and any(b.block for b in part)
            ):
                page.breaks.append(len(page.bands))
                opens = part is parts[0]
                used = _BANNER if running is None or (opens and running is block) else heading
                if running is None:
                    page.cut |= part[0].kind == "cells" and not flows
                else:
                    page.cut |= running is not block or part is parts[-1]
            page.bands += part
            used += _height(part)
    page.bands.pop()
    page.printed = across * (len(page.breaks) + 1)
    return page


def _cost(page: Page) -> tuple[bool, bool, int, float]:
    """Rank layouts. Of those that take the same paper, the one whose words wrap least is best."""
    wrapped = sum(band.height - _ROW for band in page.bands if band.wraps) / _height(page.bands)
    looks = 0.15 * page.landscape - min(page.scale, _LARGE_SCALE) + wrapped
    return page.opening and page.landscape, page.cut, page.printed, looks


def best_layout(page: Page) -> Page:
    return min((_laid_out(page, *layout) for layout in _layouts(page)), key=_cost)


def set_out(page: Page) -> Page:
    """Return a page with its columns, rows and breaks, and tell each table where it is.

    Of the layouts that are legible, it takes the one that prints on the fewest sheets of paper.
    """
    page = best_layout(page)
    for number, band in enumerate(page.bands, 1):
        if band.block and band.block.cells:
            placed = band.block.placed
            placed.sheet = page.name
            if band.kind == "title":
                placed.title_row = number
            elif band.kind == "cells" and band.index == 0:
                placed.first_row = number
    first = page.blocks[0]
    if first.is_grid and not any(block.is_grid for block in page.blocks[1:]):
        page.held = first.placed.first_row - 1
    return page
