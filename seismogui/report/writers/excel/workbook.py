"""Sheets of tables as an Excel workbook, with live formulas, native charts and a print set-up."""

import errno
import io
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from lxml.etree import SerialisationError
from openpyxl import Workbook
from openpyxl.utils.indexed_list import IndexedList

from seismogui.report.content.outcome.summary import project_name
from seismogui.report.content.sheets import as_reported, report_sheets
from seismogui.report.language import speaking
from seismogui.report.tables import Live, Sheet, Table, column, facts, watched_by
from seismogui.report.writers.excel.blocks import Page
from seismogui.report.writers.excel.formulas import Formulas
from seismogui.report.writers.excel.layout import set_out
from seismogui.report.writers.excel.pages import append, pages_of
from seismogui.report.writers.excel.stored_values import with_values
from seismogui.report.writers.excel.styles import Styles, font, literal
from seismogui.report.writers.excel.worksheet import SheetWriter
from solver.model.errors import InputError
from solver.model.files import write_atomically
from solver.model.project import Project
from solver.model.text import Message, _, without_advice
from solver.model.units import Quantity
from solver.study import Study

Progress = Callable[[float], None]
_LISTED = 2  # of a worksheet's tables, in the contents


def _reason(error: Exception) -> str:
    """lxml gives only the system's name for a failure, as in IO_ENOSPC."""
    number = getattr(errno, str(error).removeprefix("IO_"), None)
    return os.strerror(number) if number else getattr(error, "strerror", None) or str(error)


def write_workbook(study: Study, path: Path, progress: Progress = lambda _share: None) -> None:
    """Write a study's report as its project asks. If that fails, the old file is left whole."""
    with speaking(study.project.report.language), without_advice():
        study = as_reported(study)
        try:
            data = workbook_of(report_sheets(study), study.project, progress)
        except (OSError, SerialisationError) as error:
            # openpyxl writes each worksheet to a temporary file first, through lxml.
            message = Message(
                "cannot be written, because the folder for temporary files cannot: {reason}.",
                reason=_reason(error),
            )
            raise InputError(message, str(path)) from None
    progress(1.0)  # the last chance to cancel
    write_atomically(path, data)


def workbook_of(
    sheets: Sequence[Sheet], project: Project, progress: Progress = lambda _share: None
) -> bytes:
    units = project.unit_system
    with watched_by(lambda _share: progress(0.05)):
        pages, tables = pages_of(
            sheets,
            units,
            lambda share: progress(0.4 * share),
            whole=project.report.every_table,
            paper=project.report.paper,
        )
    tables += [
        append(pages[0], table, units)
        for table in (_key(), _contents([p for p in pages if not p.hidden]))
    ]
    pages = [set_out(page) for page in pages]
    formulas, styles, book = Formulas(tables, units), Styles(), _empty_book(project)
    formulas.bind_all()
    writers = [
        SheetWriter(book.create_sheet(page.name), page, pages, formulas, styles, project)
        for page in pages
    ]
    for done, writer in enumerate(writers):
        progress(0.45 + 0.3 * done / len(writers))
        writer.write()
    stream = io.BytesIO()
    book.save(stream)
    progress(0.95)
    return with_values(stream.getvalue(), {each.sheet.path: each.values for each in writers})


def _empty_book(project: Project) -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    # Column widths count digits of the first font, for which openpyxl has no setting.
    book._fonts = IndexedList([font()])  # type: ignore[attr-defined]
    book._named_styles["Normal"].font = font()  # type: ignore[attr-defined]
    book.properties.title = literal(project_name(project))
    book.properties.creator = literal(project.report.engineer) or "SeismoGUI"
    return book


def _key() -> Table:
    rows = {
        "input": (_("Input"), _("Alter it, and the formulas follow. No analysis runs again.")),
        "formula": (_("Formula"), _("Worked out here, from the cells that it names.")),
        "fixed": (
            _("Fixed value"),
            _("From the model or an analysis. To change it, alter the project and export again."),
        ),
    }
    table = facts(_("Key to the numbers"), rows.values(), form=True)
    samples = table.columns[0]._replace(live=[Live(look=look) for look in rows])
    return Table(title=table.title, columns=[samples, *table.columns[1:]], form=True)


def _contents(pages: Sequence[Page]) -> Table:
    def held(page: Page) -> str:
        titles = [block.table.title for block in page.blocks]
        if len(titles) <= _LISTED + 1:
            return "; ".join(titles)
        more = [_("and {count} more").format(count=len(titles) - _LISTED)]
        return "; ".join(titles[:_LISTED] + more)

    names = column(_("Sheet"), Quantity.TEXT, (page.name for page in pages[1:]))
    return Table(
        title=_("Contents"),
        columns=[
            names._replace(live=[Live(link=page.name) for page in pages[1:]]),
            column(_("Tables"), Quantity.TEXT, map(held, pages[1:])),
        ],
        form=True,
    )
