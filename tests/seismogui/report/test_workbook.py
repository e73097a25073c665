import io
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from lxml.etree import SerialisationError

from seismogui import __version__
from seismogui.report.content.sheets import _PARTS
from seismogui.report.language import completed
from seismogui.report.tables import Chart, Sheet, Table, column, storey_column
from seismogui.report.writers.excel.workbook import workbook_of, write_workbook
from solver.design.concrete import check_concrete, concrete_checks, design_reinforcement
from solver.design.starter import Brief, BuildingBrief, new_project
from solver.model.errors import InputError
from solver.model.library_edits import rename
from solver.model.motions import History, Record
from solver.model.project import Alternative
from solver.model.report import SECTIONS, Report
from solver.model.text import without_advice
from solver.model.units import Quantity
from solver.project_file import format_project, parse_project
from solver.study import evaluate, with_records
from solver.verdict import verdict_of
from tests.support.buildings import example, random_building, springs
from tests.support.motions import excerpt
from tests.support.workbooks import cell_at, column_under, formulas, texts

SHEETS = {"Summary", "Inputs", "Modes", "Spectrum", "Drifts", "Device schedule", "Added forces"}


def all_but(*kept):
    return tuple(key for key in SECTIONS if key not in kept)


@pytest.fixture
def write(tmp_path):
    def write(project):
        write_workbook(evaluate(project), tmp_path / "book.xlsx")
        return openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True)

    return write


@pytest.mark.parametrize("project", [example("concrete-tadas"), random_building(3)])
def test_every_sheet_is_there_with_native_charts(write, tmp_path, project):
    book = write(replace(project, report=Report(every_table=True)))
    assert set(book.sheetnames) >= SHEETS
    with zipfile.ZipFile(tmp_path / "book.xlsx") as archive:
        charts = [
            archive.read(n).decode() for n in archive.namelist() if n.startswith("xl/charts/chart")
        ]
    assert len(charts) >= 4
    assert all(chart.count('<delete val="0"') == 2 for chart in charts)
    assert all("<numCache>" in chart for chart in charts)
    for chart in (chart for sheet in book for chart in sheet._charts):
        assert chart.x_axis.title and chart.y_axis.title
        assert bool(chart.title) != bool(chart.anchor._from.col)  # or its table's is above it
    assert len(book["Drawings"]._images) == 1 + len({each.frame for each in project.placements})
    assert not [text for text in texts(book) if "{" in text or "_" in text]


@pytest.mark.parametrize(
    ("units", "heading", "value"),
    [
        ("tonf-cm", "Stiffness kd (tonf/cm)", 326.51),
        ("tonf-m", "Stiffness kd (tonf/m)", 32651),
        ("kN-m", "Stiffness kd (kN/m)", 32651 * 9.80665),
        ("kip-in", "Stiffness kd (kip/in)", 326.51 * 2.204623 * 2.54),
    ],
)
def test_numbers_are_real_and_in_the_chosen_units(write, units, heading, value):
    """Table 6.7 of Castillo (2014)."""
    project = example("castillo-2014")
    settings = replace(project.energy_design, eta=0.165, ductility=5.85)
    report = Report(units=units, without_sections=all_but("dampers"))
    book = write(replace(project, report=report, energy_design=settings))
    assert column_under(book["Device schedule"], heading)[0] == pytest.approx(value, rel=0.002)


def test_a_failed_check_is_said_in_words(write):
    book = write(replace(example("castillo-2014"), energy_design=None))
    summary = book["Summary"]
    assert column_under(summary, "Verdict")[0] == "✗ Fails"
    assert cell_at(summary, "The design", across=1).value == "✗ Fails"
    failed = cell_at(summary, "Verdict", down=1)
    rules = [
        rule
        for area in summary.conditional_formatting
        if failed.coordinate in area
        for rule in area.rules
    ]
    assert [f'${failed.column_letter}{failed.row}="✗ Fails"'] in [rule.formula for rule in rules]


def test_weak_motions_fail_the_summary_and_no_other_sheet_passes_them(tmp_path):
    ground = excerpt("simulated", 6, 8)
    samples = Record.encode(ground.acceleration)
    record = Record(dt=ground.dt, samples=samples, scaling="period", factor=0.25)
    project = springs(2e7, records={"R": record}, target_drift=0.02)
    alternatives = dict.fromkeys(("Kept", "Bare"), Alternative.of(project))
    report = Report(without_alternatives=("Bare",), every_table=True)
    project = replace(project, alternatives=alternatives, report=report)
    write_workbook(with_records(evaluate(project)), tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True)
    assert cell_at(book["Summary"], "The design", across=1).value == "✗ Fails"
    assert cell_at(book["Summary"], "Fails in", across=1).value == "Motions"
    assert column_under(book["Alternatives"], "Case") == ["Bare", "Current", "Kept"]
    for name in ("Histories", "Alternatives"):
        assert book[name]["A1"].value == f"{name} (one case, not the verdict)"
        assert "✓ Passes" not in texts([book[name]])


def test_devices_without_their_histories_are_not_confirmed(write):
    project = evaluate(example("castillo-2014")).sizing.project
    project = replace(project, code_check=replace(project.code_check, enabled=False))
    book = write(replace(project, energy_design=None, report=Report(without_sections=all_but())))
    assert cell_at(book["Summary"], "The design", across=1).value == "? Not confirmed"
    assert cell_at(book["Summary"], "Histories behind it", across=1).value == 0


def test_the_first_sheet_is_complete_and_its_links_lead_to_their_tables(write):
    report = Report(client="Client", engineer="Signer", revision="C", date="2 May")
    project = replace(example("castillo-2014"), report=report)
    book, study = write(project), evaluate(project)
    summary = book.worksheets[0]
    with without_advice():
        said = [each.render(project.unit_system) for each in (*study.warnings, *study.assumptions)]
    block = ["Client", "Signer", "C", "2 May", f"SeismoGUI {__version__}", "Signature and date"]
    assert {*said, *block} <= set(texts([summary]))
    checks = verdict_of(study).checks
    assert column_under(summary, "Verdict") == [
        "Not checked here" if check.group == "foundation" else check.verdict.value
        for check in checks
    ]
    assert "foundation by others" in summary.cell(cell_at(summary, "Provisos").row, 2).value
    links = [cell.hyperlink.location for row in summary.rows for cell in row if cell.hyperlink]
    places = [link.replace("'", "").split("!") for link in links]
    measured = [check for check in checks if check.measured]
    assert [book[name][at].value for name, at in places[: len(measured)]] == [
        "Storey drifts" if check.group == "drift" else f"{check.label}, along x"
        for check in measured
    ]
    assert [name for name, _at in places[len(measured) :]] == [
        sheet.title for sheet in book.worksheets[1:] if sheet.sheet_state == "visible"
    ]


def test_a_section_that_is_left_out_leaves_fixed_values(write, tmp_path):
    project = example("castillo-2014")
    book = write(replace(project, report=Report(without_sections=all_but("envelope"))))
    assert book.sheetnames == ["Summary", "Envelope", "All checks", "Rules"]
    assert {"Envelope", "Left out"} <= set(texts([book["Summary"]]))
    assert set(column_under(book["Envelope"], "Target")) == {project.target_drift}
    assert "Inputs" not in str(formulas(openpyxl.load_workbook(tmp_path / "book.xlsx")))


def test_only_cells_that_formulas_read_are_marked_as_inputs(write):
    book = write(example("castillo-2014"))

    def marked(sheet, text, **offset):
        key = cell_at(book["Summary"], "Input").fill.fgColor.rgb
        return cell_at(book[sheet], text, **offset).fill.fgColor.rgb == key

    assert marked("Inputs", "Target drift", across=1)
    assert marked("Device schedule", "Plates", down=1)
    assert not marked("Inputs", "Damping ratio", across=1)
    assert cell_at(book["Modes"], "Period (s)", down=1).font.italic
    assert not cell_at(book["Modes"], "Frequency (Hz)", down=1).font.italic


def test_the_schedule_counts_what_is_to_be_supplied(write):
    """Eight storeys, two bays in each of four frames; bays of 6 m and storeys of 3.5 m."""
    project = replace(example("concrete-tadas"), report=Report(without_sections=all_but("dampers")))
    sheet = write(project)["Device schedule"]
    assert column_under(sheet, "Quantity") == [8] * 8
    assert cell_at(sheet, "Devices in all", across=1).value == 64
    assert cell_at(sheet, "Plates in all", across=1).value == 8 * sum(column_under(sheet, "Plates"))
    assert column_under(sheet, "Length (m)") == pytest.approx([(3**2 + 3.5**2) ** 0.5] * 8)
    assert column_under(sheet, "Yield stress fy (kgf/cm²)") == pytest.approx([2530])


def storeys(count, title="Table", values=None):
    cells = column("Value", Quantity.NUMBER, values or [1.0] * count)
    columns = [storey_column(range(1, count + 1)), cells]
    return Table(title=title, columns=columns, chart=Chart("Value", [1]))


def book_of(tables, **report):
    project = springs(1e7, report=Report(**report))
    sheets = [Sheet("First", [Table(title="First")]), Sheet("a/b: " + "long " * 9, tables)]
    return openpyxl.load_workbook(io.BytesIO(workbook_of(sheets, project)))


@pytest.mark.parametrize(("paper", "code"), [("letter", 1), ("a4", 9)])
def test_long_tables_repeat_their_headings_and_short_ones_are_never_broken(paper, code):
    book = book_of([*(storeys(50) for _each in range(3)), storeys(200, "Long")], paper=paper)
    _first, stacked, long = book
    assert all(len(name) <= 31 and not set(name) & set("/:") for name in book.sheetnames)
    heading = cell_at(long, "Storey").row
    assert (long.print_title_rows, long.freeze_panes) == (f"$1:${heading}", f"A{heading + 1}")
    titles = [cell.row for cell in stacked["A"] if cell.value == "Table"]
    assert [each.id + 1 for each in stacked.row_breaks.brk][:2] == titles[1:]
    assert long.title in stacked._charts[-1].series[0].xVal.numRef.f
    for sheet in book:
        assert (sheet.page_setup.paperSize, sheet.oddFooter.right.text) == (code, "Page &P of &N")


def test_a_chart_stands_beside_its_table_where_that_saves_paper():
    _first, sheet = book_of([storeys(10) for _each in range(4)])
    headings = [cell.row for cell in sheet["A"] if cell.value == "Storey"]
    corners = [(each.anchor._from.col, each.anchor._from.row + 1) for each in sheet._charts]
    assert corners == [(2, row) for row in headings]
    assert (sheet.row_breaks.brk, sheet.page_setup.orientation) == ([], "portrait")


def test_a_wide_table_wraps_its_words_rather_than_part_its_rows():
    words = [column(f"Words {at}", Quantity.TEXT, ["several words " * 4]) for at in range(9)]
    _first, sheet = book_of([Table(title="Wide", columns=words)])
    assert sheet.page_setup.fitToWidth == 1
    assert cell_at(sheet, "several words " * 4).alignment.wrap_text


def test_pages_of_members_without_a_strength_are_left_out():
    verdicts = column("Verdict", Quantity.TEXT, ["Known", *["Strength not known"] * 50])
    table = Table(title="Ratios", columns=[storey_column(range(1, 52)), verdicts])
    for whole, count in ((False, 1), (True, 51)):
        _first, sheet = book_of([table], every_table=whole)
        assert len(column_under(sheet, "Verdict")) == count


def test_every_section_can_be_chosen_and_slow_checks_reach_the_summary(write):
    assert list(dict(_PARTS)) == list(SECTIONS)
    project = design_reinforcement(new_project(Brief(storeys=2, bays=1)))
    book = write(replace(project, report=Report(without_sections=all_but("concrete"))))
    summary = book["Summary"]
    assert texts([book["All checks"]]).count("Concrete") == len(concrete_checks(project)) > 10
    assert {str(each) for each in check_concrete(project).cautions()} <= set(texts([summary]))


def test_residue_shows_as_zero_and_no_number_is_lost():
    values = [1e-17, -3e-16, 0.25, float("inf"), float("nan")]
    sheet = book_of([storeys(5, values=values)]).worksheets[1]
    assert column_under(sheet, "Value") == [0, 0, 0.25, "∞", "—"]
    assert cell_at(sheet, 0.25).number_format == "0.0000"


def test_users_text_stays_text(write, tmp_path):
    names = {"client": "+1", "engineer": "@A1&P", "revision": "-2", "checker": "#N/A"}
    report = Report(**names, licence="_x000A_", without_sections=("hand-methods", "forces"))
    project = replace(example("concrete-tadas"), name="=1+1\x07" + "&" * 60, report=report)
    project = rename(rename(project, "frames", "A", "{x}<b>\x00"), "sections", "B40x80", "=SUM(A1)")
    book = write(project)
    assert {*names.values(), "=SUM(A1)", "Frame {x}<b> "} <= set(texts(book))
    assert cell_at(book["Inputs"], "=SUM(A1)").quotePrefix
    with zipfile.ZipFile(tmp_path / "book.xlsx") as archive:
        parts = "".join(archive.read(n).decode() for n in archive.namelist() if n.endswith(".xml"))
    assert not re.search(r"<f>(1\+1|SUM\(A1\))|<b>|[\x00-\x08]|>_x000A_", parts)
    header = re.search("<oddHeader>(.*?)</", parts)[1].replace("&amp;", "&")
    assert "=1+1 &&" in header and len(header) < 255
    assert "@A1&amp;&amp;P" in parts


def test_a_disk_that_fills_within_a_worksheet_is_told(tmp_path, monkeypatch):
    def fail(*_arguments):
        raise SerialisationError("IO_ENOSPC")

    monkeypatch.setattr("openpyxl.worksheet._writer.create_temporary_file", fail)
    with pytest.raises(InputError, match="No space left on device"):
        write_workbook(evaluate(springs(1e8)), tmp_path / "book.xlsx")


@pytest.mark.parametrize(
    ("failing", "error"),
    [
        ("pathlib.Path.replace", PermissionError(13, "Permission denied")),  # open in Excel
        ("os.fsync", OSError(28, "No space left on device")),
        (
            "openpyxl.worksheet._writer.create_temporary_file",
            OSError(28, "No space left on device"),
        ),
    ],
)
def test_a_failed_write_is_told_and_leaves_the_old_file(tmp_path, monkeypatch, failing, error):
    def fail(*_arguments):
        raise error

    path = tmp_path / "book.xlsx"
    path.write_bytes(b"old")
    monkeypatch.setattr(failing, fail)
    with pytest.raises(InputError, match=rf"book\.xlsx.*cannot be written.*{error.strerror}"):
        write_workbook(evaluate(springs(1e7, report=Report(without_sections=all_but()))), path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_file_that_names_no_known_section_is_refused():
    text = format_project(springs(1e7, report=Report(without_sections=("modes",))))
    with pytest.raises(InputError, match=r"without_sections.*“nodes” is not one of"):
        parse_project(text.replace('"modes"', '"nodes"'))


@pytest.mark.parametrize("count", [1, 11])
def test_two_components_give_the_other_direction_s_drifts(tmp_path, count):
    brief = BuildingBrief(storeys=2, bays_x=(6.0,), bays_y=(5.0,))
    project = replace(
        new_project(brief), history=History(count=count, components=2, kind="narrow-band")
    )
    study = completed(
        evaluate(replace(project, report=Report(without_sections=all_but("history"))))
    )
    assert study.comparison is None  # which is left out, and so is not run
    write_workbook(study, tmp_path / "book.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True)["Histories"]
    assert column_under(sheet, "Along y") == pytest.approx(
        study.records.suite.across_drift_ratios.mean(axis=0)
    )
    assert column_under(sheet, "Mean") == pytest.approx(study.records.suite.profile("mean"))


def test_histories_run_in_english_are_named_in_the_report_s_spanish(tmp_path, monkeypatch):
    project = replace(new_project(Brief(storeys=2)), history=History(count=1))
    study = with_records(evaluate(replace(project, report=Report(language="es"))))
    assert study.records.suite.motions[0].name == "Simulated 1"
    for runner in ("runs.peaks_of", "suite.details_of", "motions.simulate"):
        monkeypatch.setattr(f"solver.nonlinear.{runner}", None)  # nothing may run again
    write_workbook(completed(study), tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True)
    cells = {cell.value for sheet in book for row in sheet.iter_rows() for cell in row}
    assert "Simulado 1" in cells
    assert not cells & {"Simulated 1", "Bare", "Current"}
