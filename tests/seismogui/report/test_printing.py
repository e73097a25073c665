import io
from dataclasses import replace

import openpyxl
import pytest

from seismogui.report.content.brevity import abridged
from seismogui.report.content.sheets import comparison_sheets
from seismogui.report.tables import Sheet, Table, column, storey_column
from seismogui.report.writers.excel.workbook import workbook_of
from solver.model.motions import History
from solver.model.project import Alternative
from solver.model.report import Report
from solver.model.units import Quantity
from solver.study import evaluate, with_records
from tests.support.buildings import springs
from tests.support.workbooks import cell_at, printed_size


def numbers(columns, rows=3, title="Numbers"):
    cells = [
        column(f"Displacement {at}", Quantity.NUMBER, [1234.0] * rows) for at in range(columns)
    ]
    return Table(title=title, columns=[storey_column(range(1, rows + 1)), *cells])


def words(rows):
    cells = [column("Words", Quantity.TEXT, ["several short words " * 5] * rows)] * 3
    return Table(title="Words", columns=[storey_column(range(1, rows + 1)), *cells])


def printed(*tables, paper="letter"):
    sheets = [Sheet("First", [words(3)]), Sheet("Second", tables)]
    data = workbook_of(sheets, springs(1e7, report=Report(paper=paper)))
    return openpyxl.load_workbook(io.BytesIO(data)).worksheets


@pytest.mark.parametrize("paper", ["letter", "a4"])
@pytest.mark.parametrize("columns", [2, 8, 11, 20, 29, 70])
def test_no_table_is_too_wide_to_read(paper, columns):
    summary, *others = printed(numbers(columns), words(30), numbers(4, 90), paper=paper)
    assert printed_size(summary) >= 8
    assert min(map(printed_size, others)) >= 7


@pytest.mark.parametrize(
    ("columns", "orientation", "turn", "across"),
    [
        (6, "portrait", 0, 1),
        (11, "landscape", 0, 1),
        (22, "landscape", 90, 1),
        (40, "landscape", 90, 2),
    ],
)
def test_a_wider_table_lies_down_then_turns_its_headings_and_is_parted_last(
    columns, orientation, turn, across
):
    _summary, sheet = printed(numbers(columns))
    assert (sheet.page_setup.orientation, sheet.page_setup.fitToWidth) == (orientation, across)
    assert cell_at(sheet, "Displacement 0").alignment.text_rotation == turn
    assert bool(sheet.print_title_cols) == (across > 1)


def test_a_long_table_fills_the_page_of_a_short_one_and_repeats_its_own_headings():
    _summary, sheet = printed(numbers(3), numbers(3, 80, "Long"))
    title = cell_at(sheet, "Long").row
    assert sheet.print_title_rows == f"${title}:${title + 1}"
    assert len(sheet.row_breaks.brk) == 1


def test_no_page_opens_a_table_under_the_headings_of_another():
    tables = [replace(words(n), title=f"Table {n}") for n in (4, 19, 45, 18, 10)]
    for sheet in printed(*tables, numbers(7, 30, "Table 30"))[1:]:
        first, last = map(int, sheet.print_title_rows.replace("$", "").split(":"))
        later = [c.row for c in sheet["A"] if str(c.value).startswith("Table") and c.row > last]
        assert first == last or not later or max(b.id for b in sheet.row_breaks.brk) < later[0] - 2


def test_a_remark_that_many_rows_repeat_is_given_once():
    remarks = column("Remark", Quantity.TEXT, ["A joint lies between its ends."] * 24 + ["Once."])
    table = Table(title="T", columns=[storey_column(range(1, 26)), remarks])
    (short,) = abridged([table], springs(1e7).unit_system)
    assert short.columns[1].cells == ["See note 1"] * 24 + ["Once."]
    assert short.note == "Note 1: A joint lies between its ends."


def test_a_design_is_not_compared_with_its_own_copy():
    project, stiffer = (springs(k, history=History(count=1)) for k in (2e7, 3e7))
    kept = {"Copy": Alternative.of(project), "Stiffer": Alternative.of(stiffer)}
    study = with_records(evaluate(replace(project, alternatives=kept)))
    names = comparison_sheets(study)[0].tables[0].columns[0].cells
    assert [str(name) for name in names] == ["Bare", "Current", "Stiffer"]
