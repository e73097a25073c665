"""The workbook leads with what governs, leaves out what is idle, and agrees with itself."""

import io
from collections import Counter
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from seismogui.cli import main
from seismogui.report.content.brevity import abridged
from seismogui.report.content.building.drawings import elevation
from seismogui.report.content.by_hand.hand_methods import hand_method_sheets
from seismogui.report.content.earthquake.motions import motion_tables
from seismogui.report.content.linear.member_forces import combinations_table, load_sheets
from seismogui.report.content.linear.results import mode_tables
from seismogui.report.content.members.concrete import concrete_sheets
from seismogui.report.content.sheets import report_sheets
from seismogui.report.language import completed
from seismogui.report.tables import Sheet, Table, column
from seismogui.report.writers.excel.formulas import unbound
from seismogui.report.writers.excel.workbook import workbook_of
from seismogui.widgets.check_words import check_text
from solver.design.concrete import design_reinforcement
from solver.design.concrete.kinds import Kind
from solver.design.concrete.places import without_bars
from solver.design.starter import Brief, BuildingBrief, new_project
from solver.model.checks import Verdict
from solver.model.criteria import Criteria, Elsewhere
from solver.model.devices import Viscous
from solver.model.frames import Damper
from solver.model.motions import History
from solver.model.places import described, held_dampers
from solver.model.report import Report
from solver.model.text import storeys_named
from solver.model.units import SI, Measure, Quantity
from solver.project_file import save_project
from solver.study import evaluate
from solver.verdict import verdict_of, verified, with_members
from tests.support.buildings import example, springs
from tests.support.workbooks import cell_at, column_under, printed_size, texts

NTC = example("castillo-2014").spectrum
DASHPOT = Viscous(coefficient=2e6, exponent=1.0, support_stiffness=5e8)
PLACE = Damper(bay=1, storey=1, layout="diagonal", device="D")
SMALL = BuildingBrief(storeys=2, bays_x=(6.0, 6.0), bays_y=(5.0,))


def book_of(study, sheets=None):
    data = workbook_of(sheets or report_sheets(study), study.project)
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True)


def tables_of(sheets):
    return {table.title: table for sheet in sheets for table in sheet.tables}


def shown(book):
    return [sheet.title for sheet in book if sheet.sheet_state == "visible"]


def with_dampers(project, *dampers):
    frames = {name: replace(each, dampers=dampers) for name, each in project.frames.items()}
    return replace(project, frames=frames, devices={"D": DASHPOT}, energy_design=None)


@pytest.fixture(scope="module")
def damped():
    project = design_reinforcement(new_project(Brief(storeys=2, bays=1)))
    project = replace(with_dampers(project, PLACE), history=History(count=1))
    return with_members(completed(evaluate(project)))


@pytest.fixture(scope="module")
def book(damped):
    return book_of(damped)


def test_the_verdict_the_schedule_and_the_drifts_come_first(book):
    assert shown(book)[:4] == ["Summary", "Device schedule", "Envelope", "All checks"]
    for sheet in ("Envelope", "Drifts"):
        drawn = [series.tx.v for series in book[sheet]._charts[0].series]
        assert "With devices, x" in drawn


def test_the_first_page_has_the_governing_checks_and_counts_the_others(damped, book):
    judgement, summary = verdict_of(damped), book["Summary"]
    listed = column_under(summary, "Check")
    assert column_under(book["All checks"], "Verdict") == [
        "Not checked here" if c.group == "foundation" else c.verdict.value for c in judgement.checks
    ]
    assert set(column_under(summary, "Group")) == {str(group.title) for group in judgement.groups}
    assert column_under(summary, "Group").count("Members") <= 4 < len(judgement.checks) / 4
    met = {c.label for c in judgement.checks if c.verdict is Verdict.PASSES}
    assert not met & set(listed) & {kind.label for kind in Kind if kind.is_detailing}
    others = cell_at(summary, "Other checks", across=1).value.partition(".")[0].split(";")
    assert sum(int(each.split()[-1]) for each in others) == len(judgement.checks) - len(listed)
    every, first = (Counter(column_under(s, "Verdict")) for s in (book["All checks"], summary))
    assert {each.strip() for each in others} == {f"{k}: {n}" for k, n in (every - first).items()}
    assert summary.row_breaks.brk[0].id >= cell_at(summary, "Check").row + 8
    assert "Left out" not in column_under(book["All checks"], "Sheet")


def test_the_assumptions_are_those_of_the_verdict_s_histories(book):
    said = " ".join(texts([book["Summary"]]))
    assert "members with a strength may yield" in said and "only the devices yield" not in said
    for sheet in ("Histories", "Alternatives"):
        assert book[sheet]["A3"].value.startswith("The members stay elastic on this sheet.")


def test_every_force_at_the_foot_says_which_table_governs(damped):
    assert "Axial force in first-storey columns" not in tables_of(report_sheets(damped))
    whole = replace(damped.project, report=replace(damped.project.report, every_table=True))
    tables = tables_of(report_sheets(replace(damped, project=whole)))
    assert "govern the foundation" in tables["Foundation reactions"].note
    for title in (
        "Reactions: Design earthquake E",
        "Reactions: Envelope of the combinations",
        "Accumulated column axial forces",
        "Axial force in first-storey columns",
    ):
        assert "“Foundation reactions” governs" in tables[title].note


def test_what_does_not_bear_on_the_design_is_left_out_until_it_is_asked_for(tmp_path):
    project = replace(springs(2e7, 2e7), history=History(count=1))
    twin = replace(project.placements[0], frame="Twin")
    frames = {**project.frames, "Twin": next(iter(project.frames.values()))}
    project = replace(project, frames=frames, placements=(*project.placements, twin))
    save_project(project, tmp_path / "p.seismo")
    books = []
    for flags in ([], ["--every-table"]):
        assert not main(
            ["report", str(tmp_path / "p.seismo"), "-o", str(tmp_path / "b.xlsx"), *flags]
        )
        books.append(openpyxl.load_workbook(tmp_path / "b.xlsx", data_only=True))
    brief, whole = books
    idle = {"Device schedule", "Added forces", "Wilbur–Rayleigh", "Spectrum 2", "Alternatives"}
    assert idle <= set(shown(whole)) and not idle & set(shown(brief))
    assert {"Frame Twin", "Device response"} <= set(texts(whole)) - set(texts(brief))
    assert "The same holds for: Twin." in texts([brief["Inputs"]])
    assert [len(each["Drawings"]._images) for each in books] == [2, 3]
    assert brief["Spectrum"]._charts and not brief["Spectrum 2"].print_area


def test_the_hand_methods_that_are_in_use_stay():
    titles = [sheet.title for sheet in report_sheets(evaluate(example("castillo-2014")))]
    assert {"Design steps", "Device schedule", "Added forces"} <= set(titles)
    for name, title in (("espinoza-2016", "Wilbur–Rayleigh"), ("caballero-1979", "Continuum")):
        assert title in [sheet.title for sheet in report_sheets(evaluate(example(name)))]


def test_the_copies_of_a_frame_share_the_worst_of_their_forces():
    project = new_project(SMALL)
    merged = load_sheets(project)[1].tables
    apart = load_sheets(replace(project, report=Report(every_table=True)))[1].tables
    assert len(merged) == len(project.frames) < len(apart) == len(project.placements)
    copies = apart[: project.copies(project.placements[0].frame)]
    for at, worst in enumerate(merged[0].columns[3:], 3):
        pick = np.min if "least" in worst.title.lower() else np.max
        assert worst.cells == pytest.approx(pick([t.columns[at].cells for t in copies], axis=0))


def test_a_long_working_keeps_its_highest_ratios_with_their_formulas():
    demands = [7 * at % 100 for at in range(100)]  # each of 0 to 99, shuffled
    columns = [
        column("Demand", Quantity.NUMBER, demands, name="demand"),
        column(
            "Ratio", Quantity.NUMBER, [d / 50 for d in demands], name="ratio", formula="demand / 50"
        ),
    ]
    units = springs(1e7).unit_system
    (short,) = abridged([Table(title="T", columns=columns, ranked=True)], units)
    assert short.columns[0].cells == [each for each in demands if each >= 70]
    assert "30 highest ratios of 100, of which 49 are above 1" in short.note
    assert short.columns[1].live_at(29).formula and not unbound([Sheet("S", [short])], units)


def test_a_note_speaks_only_of_what_the_model_has(damped):
    plane, twisting = (combinations_table(p).note for p in (damped.project, new_project(SMALL)))
    assert "torsion" not in plane and "viscous" in plane
    assert "torsion" in twisting and "damper" not in twisting


def test_no_later_page_fails_a_design_that_the_first_passes():
    reasons = Elsewhere(supports="Memo", members="Memo", foundation="Memo", code="Memo")
    criteria = Criteria(elsewhere=reasons, motions_for_mean=1, least_spectrum=0.1)
    project = springs(2e7, dampers=[PLACE], devices={"D": DASHPOT}, criteria=criteria)
    project = replace(
        project,
        spectrum=replace(NTC, drift_limit=0.001),
        history=History(count=1),
        target_drift=0.1,
        code_check=replace(project.code_check, enabled=False),
    )
    book = book_of(verified(project))
    assert cell_at(book["Summary"], "The design", across=1).value == "✓ Passes"
    assert "✗ Fails" not in texts(book)
    assert "Collapse drift" in cell_at(book["Summary"], "Estimates", across=1).value
    assert "no part of the verdict" in book["Code checks"]["A1"].value


def test_a_hand_design_over_its_own_limit_is_named_on_the_first_page():
    project = without_bars(example("concrete-tadas"))
    project = replace(project, code_check=replace(project.code_check, enabled=False))
    settings = replace(project.energy_design, service_drift_limit=1e-4)
    tables = tables_of(report_sheets(evaluate(replace(project, energy_design=settings))))
    assert "Verdict" not in [each.title for each in tables["Checks of the hand method"].columns]
    assert any("Service drift" in str(cell) for cell in tables["Overall verdict"].columns[1].cells)


def test_the_hand_methods_say_first_that_they_omit_the_devices(damped):
    for sheet in hand_method_sheets(damped):
        assert sheet.remark == "without the devices"
        assert all(t.note.startswith("This method leaves the devices out") for t in sheet.tables)


def test_an_empty_place_is_not_drawn_beside_real_devices(damped):
    def marks(*dampers):
        project = with_dampers(damped.project, *dampers)
        return elevation(project, project.placements[0].frame, project.unit_system).marks

    empty = replace(PLACE, storey=2, device=None)
    assert marks(PLACE, empty) == marks(PLACE)
    assert len(marks(empty)) > len(marks())


def test_only_the_reduced_spectrum_is_called_design(damped):
    suite = damped.records.suite
    titles = [
        c.title for table in motion_tables(suite.project, suite.motions) for c in table.columns
    ]
    assert titles.count("Target spectrum") == 2 and not [t for t in titles if "esign" in t]


def test_each_direction_shows_the_modes_that_move_along_it():
    shapes = [t for t in mode_tables(evaluate(new_project(SMALL))) if "shapes" in t.title]
    assert [table.title for table in shapes] == ["Mode shapes, along x", "Mode shapes, along y"]
    along_x, along_y = ({each.title for each in table.columns[1:]} for table in shapes)
    assert along_x and along_y and not along_x & along_y  # the plan is symmetric
    for each in (each for table in shapes for each in table.columns[1:]):
        assert max(each.cells) == pytest.approx(1)


def test_a_limit_that_is_left_to_the_code_shows_its_number():
    """NTC-DS 2004, A.4: 0.002 in service, where partitions are not detached."""
    tables = tables_of(report_sheets(evaluate(replace(new_project(SMALL), spectrum=NTC))))
    for title in ("Code checks", "Spectrum parameters"):
        assert "The code's" not in tables[title].columns[1].cells
    labels, values, _units = (each.cells for each in tables["Spectrum parameters"].columns)
    assert values[labels.index("Service drift, limit")].value == 0.002


def test_a_slightly_wider_table_stays_on_its_sheet():
    def wide(count):
        return Table(title="T", columns=[column("A", Quantity.TEXT, ["x" * 13])] * count)

    study = evaluate(springs(1e7))
    sheets = [
        Sheet("First", [wide(2)]),
        Sheet("Near", [wide(11), wide(12)]),
        Sheet("Far", [wide(2), wide(15)]),
    ]
    assert book_of(study, sheets).sheetnames == ["First", "Near", "Far", "Far 2"]


def test_the_checks_of_members_say_that_gravity_is_missing(damped):
    storeys = tuple(replace(s, dead_load=0.0, live_load=0.0) for s in damped.project.storeys)
    loads = replace(damped.project.loads, weights="typed", self_weight=False, slab_thickness=0.0)
    unloaded = evaluate(replace(damped.project, storeys=storeys, loads=loads))
    for study, missing in ((damped, False), (unloaded, True)):
        assert {"gravity load" in t.note for t in concrete_sheets(study)[1].tables} == {missing}


def test_one_storey_is_not_called_storeys():
    assert [str(storeys_named(each)) for each in ([1], [1, 1], [3, 1, 2])] == [
        "storey 1",
        "storey 1",
        "storeys 1–3",
    ]


def test_members_without_bars_are_counted_once_and_alike():
    project = design_reinforcement(new_project(SMALL))
    frames = {
        name: replace(frame, beams=tuple(replace(b, reinforcement=None) for b in frame.beams))
        for name, frame in project.frames.items()
    }
    study = verified(replace(project, frames=frames, history=History(count=1)))
    beams = 2 * (2 * 2 + 3 * 1)  # two storeys, with two frames of two bays and three of one
    tables = tables_of(report_sheets(study))
    assert sum(tables["Members not checked"].only("Members").columns[0].cells) == beams
    assert f"which are not checked: {beams}." in tables["Governing members"].note
    doubts = [c for c in verdict_of(study).group("members").checks if not c.measured]
    assert [check.label for check in doubts] == ["Members of unknown strength"]
    assert str(doubts[0].detail).count(f"and {beams - 3} more") == 1


def test_every_other_drift_says_which_sheet_governs(book):
    for sheet in ("Drifts", "Histories", "Alternatives"):
        assert (
            "The drifts that govern are those of the sheet “Envelope”." in book[sheet]["A3"].value
        )


def test_a_named_storey_goes_by_its_number(damped):
    storeys = tuple(replace(each, name="Mezzanine") for each in damped.project.storeys)
    (place,) = held_dampers(replace(damped.project, storeys=storeys))
    assert str(described(place)) == "bay 1 of storey 1 in frame A"


def test_the_motions_strength_reads_the_same_in_its_cell_and_its_sentence(damped):
    reach = damped.verification.strength.reaches[0]
    for least, read in ((0.9876, "98.8 %"), (0.89996, "89.9 %")):  # the rule asks for 90 %
        own = reach._replace(shares=np.full_like(reach.shares, least))
        assert f"is {read} of" in str(own.finding)
        assert SI.describe(Measure(own.stated, Quantity.SHARE)) == read


def test_a_check_under_the_load_combinations_says_so_in_window_and_on_paper(damped, book):
    checks = [check for check in verdict_of(damped).checks if check.group == "members"]
    strengths = {kind.label for kind in Kind if kind.strength}
    combined = [c for c in checks if c.spot.topic == "concrete" and c.label in strengths]
    assert combined and not any(c.combined for c in checks if c.spot.topic == "members")
    for check in combined:
        name = f"{check.label} (load combinations)"
        assert check_text(check, damped.project.unit_system).startswith(name)
        assert name in column_under(book["All checks"], "Check")


def test_every_page_of_a_design_is_legible(book):
    summary, *others = (printed_size(sheet) for sheet in book if sheet.sheet_state == "visible")
    assert summary >= 8 and min(others) >= 7
