"""LibreOffice works every formula out afresh, and must find what the solver does."""

import io
import math
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from seismogui.assets import EXAMPLES
from seismogui.report.content.sheets import report_sheets
from seismogui.report.tables import Fact, Sheet, Table, column, facts, storey_column, verdict_column
from seismogui.report.writers.excel.formulas import unbound
from seismogui.report.writers.excel.workbook import workbook_of
from solver.design.concrete import design_reinforcement
from solver.design.starter import Brief, new_project
from solver.model.checks import Verdict
from solver.model.motions import Record
from solver.model.report import Report
from solver.model.units import UNIT_SYSTEMS, Measure, Quantity
from solver.study import evaluate, with_records
from tests.support.buildings import example, springs
from tests.support.damage import falling, portal, shaken
from tests.support.motions import excerpt
from tests.support.workbooks import cell_at, column_under, converted, formulas

UNITS = list(UNIT_SYSTEMS)
WITH_HISTORIES = ("histories", "verdict", "collapse", "yielding")
# Each is true of a force of 3000 N, a length of 2 m, a size of 0.05 m and a stress of 2e6 Pa.
EXPRESSIONS = [
    ("force * length", 6000, Quantity.MOMENT),
    ("stress * size**2 - force", 2000, Quantity.FORCE),
    ("length - (size - 0.02)", 1.97, Quantity.SIZE),
    ("-size**2 + size * length", 0.0975, Quantity.AREA),
    ("(-size) ** 2", 0.0025, Quantity.AREA),
    ("force / (length / size) / size", 1500, Quantity.STIFFNESS),
    ("sqrt(force / stress)", math.sqrt(0.0015), Quantity.LENGTH),
    ("0.5 * sqrt(stress / 1e6) * 1e6", 0.5e6 * math.sqrt(2), Quantity.STRESS),
    ("max(0.1, size, length / 50)", 0.1, Quantity.SIZE),
    ("size if size < length / 30 else length", 0.05, Quantity.LENGTH),
    ("force / (size - size) if size > length else 7", 7, Quantity.STIFFNESS),
    ("ceil(length / size) + floor(length / 0.3)", 46, Quantity.COUNT),
    ("(size / length) ** (length / size / 20)", 0.025**2, Quantity.SHARE),
    ("2 ** 3 ** 2 * abs(-size)", 25.6, Quantity.SIZE),
    ("exp(log(length)) * cos(radians(60)) * pi", math.pi, Quantity.NUMBER),
]


def algebra():
    rows = [
        Fact("F", Measure(3000, Quantity.FORCE), "force"),
        Fact("L", Measure(2, Quantity.LENGTH), "length"),
        Fact("s", Measure(0.05, Quantity.SIZE), "size"),
        Fact("f", Measure(2e6, Quantity.STRESS), "stress"),
    ]
    results = [Fact(text, Measure(value, kind), formula=text) for text, value, kind in EXPRESSIONS]
    return [Sheet("It's given", [facts("Given", rows)]), Sheet("Found", [facts("Found", results)])]


def with_a_record(project):
    ground = excerpt("simulated", 6, 8)
    record = Record(dt=ground.dt, samples=Record.encode(ground.acceleration), scaling="period")
    return replace(project, records={"R": record})


def designed(name, **settings):
    project = example(name)
    return replace(project, energy_design=replace(project.energy_design, **settings))


def studies():
    """Yield every example, in one unit system after another, and the devices that none has."""
    projects = {name: example(name) for name in EXAMPLES}
    for name, project in projects.items():
        # In a large building these take many seconds, and small ones have the same formulas.
        if len(project.placements) > 4 or project.space:
            slow = Report(without_sections=("drawings", "forces", "yielding", "pushover"))
            projects[name] = replace(project, report=slow)
    lean = Report(without_sections=("drawings", "hazard", "spectrum", "hand-methods", "forces"))
    projects["concrete"] = design_reinforcement(
        replace(new_project(Brief(storeys=2, bays=2)), report=lean)
    )
    for device in ("adas", "brb", "viscous"):
        projects[device] = replace(designed("castillo-2014", device=device), report=lean)
    for at, (name, project) in enumerate(projects.items()):
        yield name, evaluate(replace(project, units=UNITS[at % len(UNITS)]))
    project = with_a_record(replace(example("concrete-tadas"), report=lean))
    yield "histories", with_records(evaluate(project))
    built = evaluate(project).sizing.project
    limits = replace(built.tuning, stroke_limit=0.05, force_limit=1e5, ductility_limit=100.0)
    yield "verdict", with_records(evaluate(replace(built, tuning=limits)))
    yield "collapse", with_records(evaluate(replace(falling(), report=lean)))
    yield "yielding", with_records(evaluate(replace(shaken(portal()), report=lean)))


def plates_changed(project):
    def thicker(device):
        plates = replace(device.plates, thickness=0.05, yield_stress=3e8)
        return replace(
            device, plates=plates, stiffness=plates.stiffness, yield_force=plates.plastic_force
        )

    return replace(project, devices={name: thicker(d) for name, d in project.devices.items()})


def alterations():
    """Yield a project, the cells that a reviewer alters, the project that says so, and a sheet."""
    lean = Report(without_sections=("drawings", "spectrum", "hand-methods", "forces"))
    bare = replace(example("castillo-2014"), energy_design=None, units="kN-m", report=lean)
    yield "limit", bare, [("Inputs", "Target drift", 0, 1, 0.05)], replace(bare, target_drift=0.05)
    built = evaluate(replace(example("castillo-2014"), units="kN-m", report=lean)).sizing.project
    built = replace(built, energy_design=None)
    cells = [("Device schedule", "Thickness t (mm)", row, 0, 50) for row in range(1, 13)]
    cells.append(("Device schedule", "Yield stress fy (MPa)", 1, 0, 300))
    yield "plates", built, cells, plates_changed(built)
    design = replace(designed("castillo-2014", eta=0.165, ductility=5.85), report=lean)
    changed = replace(design.energy_design, ductility=7.0, brace_ratio=3.0)
    cells = [("Inputs", "Ductility μ", 0, 1, 7), ("Inputs", "Brace stiffness", 0, 1, 3)]
    yield "ductility", design, cells, replace(design, energy_design=changed)
    changed = replace(design.energy_design, service_drift_limit=1e-4)
    cells = [("Inputs", "Service drift limit", 0, 1, 1e-4)]
    yield "service", design, cells, replace(design, energy_design=changed)


def load(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def stored(data):
    """Return the cells that hold a value, by sheet and address. It is far quicker than `load`."""
    return {
        sheet.title: {c.coordinate: c for row in sheet.rows for c in row if c.value is not None}
        for sheet in load(data, data_only=True, read_only=True)
    }


def without_values(data, path):
    """Copy a workbook but for its drawings and its formulas' values, and say where those are."""
    addresses = {}
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(path, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            if sheet := re.fullmatch(r"xl/worksheets/sheet(\d+)\.xml", name):
                text = re.sub("<drawing [^>]*/>", "", part.decode())
                text, dropped = re.subn("</f><v>[^<]*</v>", "</f>", text)
                addresses[int(sheet[1])] = own = re.findall(r'<c r="(\w+)"[^>]*><f', text)
                assert dropped == len(own) == text.count("</f>")
                part = text.encode()
            copy.writestr(name, part)
    return [addresses[number] for number in sorted(addresses)]


def written(project):
    return workbook_of(report_sheets(evaluate(project)), project)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """Return, by name, the formulas, the solver's workbook and LibreOffice's."""
    folder, known, paths, altered = tmp_path_factory.mktemp("books"), {}, [], set()

    def add(name, data):
        paths.append(folder / f"{name}.xlsx")
        solver, addresses = stored(data), without_values(data, paths[-1])
        cells = [(sheet, at) for sheet, own in zip(solver, addresses, strict=True) for at in own]
        known[name] = cells, solver

    def alter(name, data, expected, cells):
        book = load(data)
        for sheet, text, down, across, value in cells:
            cell = cell_at(book[sheet], text, down=down, across=across)
            assert cell.data_type == "n" and cell.fill.fill_type, f"{text} is no input"
            cell.value = value
        for sheet in book:
            sheet._charts, sheet._images = [], []
        paths.append(folder / f"{name}.xlsx")
        book.save(paths[-1])  # which drops the stored values
        known[name] = formulas(book), stored(expected)
        altered.add(name)

    for name, study in studies():
        whole = replace(study.project, report=replace(study.project.report, every_table=True))
        study = replace(study, project=whole)
        sheets = report_sheets(study)
        assert unbound(sheets, study.project.unit_system) == [], name
        add(name, workbook_of(sheets, study.project))
    for units in UNITS:
        assert unbound(algebra(), UNIT_SYSTEMS[units]) == []
        add(units, workbook_of(algebra(), springs(1e7, units=units)))
    for name, project, cells, changed in alterations():
        alter(name, written(project), written(changed), cells)
    fresh = (path.read_bytes() for path in converted(paths, "xlsx", folder))
    return {
        name: (*known[name], load(data, data_only=True) if name in altered else stored(data))
        for name, data in zip(known, fresh, strict=True)
    }


def assert_same(cells, solver, fresh):
    assert cells
    for sheet, address in cells:
        expected = solver[sheet][address].value
        # Formulas give unit factors to 13 digits, and differences of near values lose a few.
        close = expected if isinstance(expected, str) else pytest.approx(expected, 1e-9, 1e-9)
        assert fresh[sheet][address].value == close, (sheet, address)


@pytest.mark.parametrize(
    "name", [*EXAMPLES, "adas", "brb", "viscous", "concrete", *WITH_HISTORIES, *UNITS]
)
def test_every_formula_gives_the_solver_s_value(books, name):
    cells, solver, fresh = books[name]
    assert not [c for sheet in fresh.values() for c in sheet.values() if c.data_type == "e"]
    assert len(cells) == len(EXPRESSIONS) if name in UNITS else len(cells) > 10
    assert_same(cells, solver, fresh)


def test_formulas_follow_a_limit(books):
    cells, solver, fresh = books["limit"]
    # The summary's rows are sorted by their ratios, so the solver's own are in another order.
    assert_same([cell for cell in cells if cell[0] not in ("Summary", "All checks")], solver, fresh)
    summary = books["limit"][2]["Summary"]
    row = next(cell.row for cell in summary["A"] if cell.value == "Storey drift, x")
    verdicts = cell_at(summary, "Verdict").column
    assert summary.cell(row, verdicts).value == "? Not confirmed"
    assert_same(*books["service"])
    assert column_under(books["service"][2]["Design steps"], "Verdict")[1] == "✗ Fails"


@pytest.mark.parametrize(
    ("name", "sheet"), [("plates", "Device schedule"), ("ductility", "Design steps")]
)
def test_formulas_follow_a_design_value(books, name, sheet):
    """The other sheets hold analyses, which a workbook cannot run again."""
    cells, solver, fresh = books[name]
    checks = (c.row for c in fresh[sheet]["A"] if c.value == "Checks of the hand method")
    end = next(checks, math.inf)  # whose demands come from analyses too
    own = [(name, at) for name, at in cells if name == sheet and fresh[sheet][at].row < end]
    assert_same(own, solver, fresh)


def formulas_of(*columns):
    sheets = [Sheet("S", [Table(title="T", columns=[storey_column([1, 2]), *columns])])]
    found = formulas(load(workbook_of(sheets, springs(1e7))))
    return list(found.values()), unbound(sheets, UNIT_SYSTEMS["kN-m"])


@pytest.mark.parametrize(
    "formula", ["nowhere", "storey[7]", "storey + 1", "own", "max(own)", "1 / 0", "big"]
)
def test_a_formula_that_cannot_be_followed_leaves_a_fixed_value(formula):
    big = column("Big", Quantity.NUMBER, [math.inf] * 2, name="big")
    found, why = formulas_of(big, column("X", Quantity.NUMBER, [1, 2], name="own", formula=formula))
    assert (found, len(why)) == ([], 2)


def test_a_failure_in_doubt_can_never_be_altered_into_a_pass():
    verdicts = verdict_column([Verdict.DOUBTFUL, Verdict.FAILS], "storey", doubt="weak motions")
    found, _why = formulas_of(verdicts)
    assert len(found) == 2 and all("Not confirmed" in f and "Passes" not in f for f in found)


@pytest.mark.parametrize("formula", ["a.b", "round(a)", "a < b < c", "a +"])
def test_a_formula_that_excel_cannot_take_is_refused_at_once(formula):
    with pytest.raises(SyntaxError):
        column("X", Quantity.NUMBER, [1], formula=formula)
