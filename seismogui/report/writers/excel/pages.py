"""Sharing the tables of the report's sheets out among worksheets, so that they fill their paper."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from seismogui.report.content.brevity import abridged, is_ordinates
from seismogui.report.paper import Lettering, Paper
from seismogui.report.tables import Sheet, Table, printable
from seismogui.report.writers.excel.blocks import Block, Page
from seismogui.report.writers.excel.formulas import Placed
from seismogui.report.writers.excel.layout import (
    MOST_KEPT,
    SMALL_SCALE,
    best_layout,
    shared_columns,
)
from seismogui.report.writers.excel.styles import LETTERING
from seismogui.report.writers.raster import png, size_of
from solver.model.units import UnitSystem

_LONG = 56  # rows
_LONGEST_NAME = 31
_LOOKED_BACK = 3  # earlier worksheets that a table may join, which bounds the search
# Of a drawing: the room for it on half a page and on a whole one, and points to a metre.
_HALF_PAGE, _WHOLE_PAGE, _LEAST_SCALE = (640.0, 335.0), (640.0, 700.0), 7.0
# In points. A drawing is enlarged until its lettering matches the text.
_SMALLEST_DRAWN, _WIDEST_PICTURE, _TALLEST_PICTURE = 9, 735.0, 820.0


def _free_name(title: str, taken: set[str]) -> str:
    base = re.sub(r"[\[\]:*?/\\]", " ", printable(title)).strip(" '") or "_"
    name, number = base[:_LONGEST_NAME].strip(" '"), 1
    while name.casefold() in taken:
        number += 1
        name = f"{base[: _LONGEST_NAME - 4].strip()} {number}"
    taken.add(name.casefold())
    return name


def _least_lettering(paper: Paper) -> float:
    sizes = (mark.size for mark in paper.marks if isinstance(mark, Lettering))
    return min(sizes, default=LETTERING)


def _block(table: Table, sheet: Sheet, units: UnitSystem) -> Block:
    block = Block(Placed(table, sheet.title), table.shown(units), table.headings(units))
    if table.picture:
        drawn = table.picture(units, _HALF_PAGE)
        if drawn.scale < _LEAST_SCALE or _least_lettering(drawn) < _SMALLEST_DRAWN:
            drawn = table.picture(units, _WHOLE_PAGE)
        block.picture = png([drawn])
        width, height = size_of(block.picture)
        larger = min(
            LETTERING / _least_lettering(drawn), _WIDEST_PICTURE / width, _TALLEST_PICTURE / height
        )
        block.picture_size = larger * width, larger * height
    return block


def _is_long(block: Block, page: Page) -> bool:
    """Whether a table, by itself, may be taller than the paper."""
    if not block.is_grid or len(block.rows) > _LONG:
        return block.is_grid
    alone = best_layout(replace(page, blocks=[replace(block, chart=False)]))
    return alone.printed > alone.pages_across


def _is_wordy(block: Block) -> bool:
    """Whether many rows of a table would wrap, were it to share the columns of others."""
    least, liked = map(sum, shared_columns([block]))
    return len(block.rows) > MOST_KEPT and not block.table.chart and liked > 1.1 * least


def _stands_upright(blocks: Sequence[Block], page: Page) -> bool:
    least, liked = map(sum, shared_columns(blocks))
    return least + (liked - least) / 4 <= page.width_at(SMALL_SCALE)


def _stacks(whole: Page) -> list[list[Block]]:
    """Return a sheet's short tables in stacks that fit a page's width, then each other one."""
    stacks: list[list[Block]] = [[]]
    apart = []
    for block in whole.blocks:
        if block.ordinates or _is_long(block, whole):
            block.chart = False
            apart.append([block])
            if block.table.chart:
                stacks[-1].append(replace(block, cells=False, chart=True))
            continue
        if _is_wordy(block):
            apart.append([block])
            continue
        # Stacked tables share their columns, so together they may be far wider than either.
        if block.is_grid and not _stands_upright([*stacks[-1], block], whole):
            stacks += [[]] * any(each.is_grid for each in stacks[-1])
        stacks[-1].append(block)
    first = whole.blocks[0].placed if whole.blocks else None
    # Links lead to a sheet's first worksheet, which must hold its first table.
    return sorted(filter(None, stacks + apart), key=lambda s: s[0].placed is not first)


def _shared_out(whole: Page) -> list[Page]:
    """Return a sheet's worksheets, where stacks share one if that saves paper."""
    pages: list[Page] = []
    hidden: list[Page] = []
    waiting = deque(_stacks(whole))
    while waiting:
        stack = waiting.popleft()
        page = replace(whole, blocks=stack, hidden=stack[0].ordinates and stack[0].cells)
        if page.hidden:
            hidden.append(page)
            continue
        alone = best_layout(page)
        if alone.cut and stack[1:]:
            waiting.extendleft([block] for block in reversed(stack))
            continue
        for at in reversed(range(len(pages))[-_LOOKED_BACK:]):
            both = replace(page, blocks=[*pages[at].blocks, *stack])
            if sum(shared_columns(both.blocks)[0]) > page.width_at(SMALL_SCALE, landscape=True):
                continue
            joined = best_layout(both)
            if joined.printed < pages[at].printed + alone.printed and not joined.cut:
                pages[at] = replace(both, printed=joined.printed)
                break
        else:
            pages.append(replace(page, printed=alone.printed))
    return pages + hidden


def _telling(tables: Sequence[Table], tell: Callable[[], None]) -> Iterator[Table]:
    for table in tables:
        tell()
        yield table


def pages_of(
    sheets: Sequence[Sheet],
    units: UnitSystem,
    progress: Callable[[float], None],
    *,
    whole: bool,
    paper: str = "letter",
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
        page = Page("", sheet.title, blocks, paper, sheet.remark, opening=not done)
        for each in [page] if page.opening else _shared_out(page):
            pages.append(replace(each, name=_free_name(sheet.title, taken)))
    return pages, tables


def append(page: Page, table: Table, units: UnitSystem) -> Placed:
    page.blocks.append(_block(table, Sheet(page.title, ()), units))
    return page.blocks[-1].placed
