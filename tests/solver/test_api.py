"""The public interface, and the examples of its page."""

import json
import re
import subprocess
import sys
import zipfile
from contextlib import chdir
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from seismogui.cli import main
from solver import api
from solver.model.marking import marked
from tests.solver.exchange.test_etabs_reading import ASKING, model_text
from tests.support.buildings import example

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "python.md").read_text("utf-8")
STOREYS = "Storey,Height (m),Weight (kN)\n2,3.0,800\n1,4.0,1000\n"
TIMES = np.arange(401) * 0.01


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """The folder and names that the page's examples leave. test_manual runs the first."""
    folder, names = tmp_path_factory.mktemp("script"), {}
    np.savetxt(folder / "record.txt", 0.1 * np.sin(2 * np.pi * TIMES))
    (folder / "storeys.csv").write_text(STOREYS)
    with chdir(folder):
        for block in re.findall("```python\n(.*?)```", PAGE, re.DOTALL)[1:]:
            exec(block, names)
    return folder, names


def test_the_job_ends_in_the_verdict_of_the_command(worked, capsys):
    folder, names = worked
    result, tuned = names["result"], names["tuned"]
    assert tuned.outcome == "tuned" and 0.0014 < result.drift_ratio["x"].max() <= 0.0016
    assert result.drift_ratio["x"] == pytest.approx(tuned.drift_ratio["x"])
    assert result.verdict != "passes"
    assert main(["verify", str(folder / "tuned.seismo"), "--json"]) == 0
    told = json.loads(capsys.readouterr().out)
    assert (told["verdict"], told["runs"]) == (result.verdict, result.runs)
    assert [each["verdict"] for each in told["checks"]] == [c.verdict for c in result.checks]
    for key in ("force", "stroke"):
        assert max(d[key] for d in told["devices"]) == max(getattr(d, key) for d in result.devices)
    with zipfile.ZipFile(folder / "memoria.docx") as report:
        assert "entrepiso" in report.read("word/document.xml").decode()


def test_the_retrofit_s_jackets_cure_the_members_that_fail(worked):
    def failing(project):
        return {check.group for check in api.verify(project).checks if check.verdict != "passes"}

    old, damped, jacketed = (worked[1][name] for name in ("old", "damped", "jacketed"))
    assert not marked(old) and marked(damped.project) and damped.outcome == "tuned"
    assert failing(damped.project) == {"motions", "members"}
    assert failing(jacketed.project) == {"motions"}
    with pytest.raises(api.InputError, match="kind"):
        api.add_jackets(old, kind="timber")


def test_assumed_bars_follow_the_keywords_and_need_a_strength():
    project = api.new_project(api.Brief(storeys=1, bays=1))
    weak = {n: replace(each, compressive_strength=None) for n, each in project.materials.items()}
    project = replace(project, materials=weak, concrete=replace(project.concrete, series="metric"))
    with pytest.raises(api.InputError, match="give strength"):
        api.assume_bars(project)
    with pytest.raises(api.InputError, match="tie_spacing"):
        api.assume_bars(project, strength=2e7, tie_spacing=30)
    for existing in (True, False):
        old = api.assume_bars(project, strength=2e7, existing=existing, tie_spacing=0.3)
        concretes = [each for each in old.materials.values() if each.compressive_strength]
        assert {(each.compressive_strength, each.existing) for each in concretes} == {
            (2e7, existing)
        }
        columns = [bars for bars in old.reinforcements.values() if bars.kind == "column"]
        assert {(b.assumed, b.stirrup, b.spacing) for b in columns} == {(True, "Ø8", 0.3)}
    with pytest.raises(api.InputError, match="without bars"):
        api.assume_bars(api.new_project(api.Brief(storeys=1, material="steel")))


def test_an_import_asks_in_the_script_s_own_words(worked):
    folder, names = worked
    building = names["building"]
    assert [(s.height, s.weight) for s in building.storeys] == [(4.0, 1e6), (3.0, 8e5)]
    assert [frame.stiffness for frame in building.frames.values()] == [(6e7, 4e7)]
    with pytest.raises(api.InputError, match="Give stiffness=K"):
        api.import_project(folder / "storeys.csv")
    with pytest.raises(api.InputError, match="stiffness: has 3 values for 2"):
        api.import_project(folder / "storeys.csv", stiffness=np.full(3, 1e7))


def test_an_etabs_model_s_questions_name_their_keywords(tmp_path):
    (model := tmp_path / "model.e2k").write_text(model_text(*ASKING), "cp1252")
    with pytest.raises(api.InputError, match=r"sections=\{'List': 'W12X26'}.*join_diaphragms=True"):
        api.import_project(model)
    sections = {"IPE300": "I 300x150x10.7x7.1", "List": "W12X26"}
    project, notes = api.import_project(model, sections=sections, join_diaphragms=True)
    assert project.space.members["B23·Roof"].section == "W12X26"
    assert any("joined into one" in note for note in notes)


def test_a_history_gives_an_oscillator_s_closed_form(tmp_path):
    """A step of ground acceleration a moves it by (a / ω²)(1 + exp(−ζπ / √(1 − ζ²)))."""
    weight, stiffness, ground = 9.80665e5, 4e6, 0.5
    np.savetxt(path := tmp_path / "step.txt", np.full(TIMES.size, ground))
    project = api.with_keys(
        api.new_project(api.Brief(storeys=1, model="springs")),
        storeys=[{"height": 4.0, "weight": weight}],
        frames={"A": {"kind": "springs", "bays": [6.0], "stiffness": np.array([stiffness])}},
        damping={"model": "modal", "ratio": 0.05},
        p_delta=False,
    )
    project = api.add_record(project, path, unit="m/s2", dt=0.01, factor=2.0)
    (run,) = api.run_histories(project, scale=1.5)
    peak = 3 * ground / 40 * (1 + np.exp(-0.05 * np.pi / np.sqrt(1 - 0.05**2)))
    assert run.scale == 3 and run.devices == ()
    assert run.displacement == pytest.approx([peak], rel=0.01)  # the step's promise
    assert run.drift_ratio == pytest.approx([peak / 4], rel=0.01)
    assert run.floor_acceleration == pytest.approx([40 * peak], rel=0.02)  # but for the damping
    with pytest.raises(api.InputError, match="scale"):
        api.run_histories(project, scale=-1)


def test_a_new_frame_gets_bars_that_hold():
    project = api.new_project(api.Brief(storeys=1, bays=1))
    site = {"code": "ntc-2004-a", "site_period": 0.5}
    few = {"count": 3, "statistic": "envelope"}
    designed = api.design_frame(api.with_keys(project, spectrum=site, history=few))
    assert designed.outcome == "designed" and designed.project.reinforcements
    assert api.verify(designed.project).verdict == "passes"


def test_records_are_paired_and_never_guessed(tmp_path):
    project, waves = example("castillo-2014"), np.sin(np.outer(TIMES, [5, 7, 9]))
    for name, values in {"all": waves, "one": waves[:, 0], "two": waves[:, 1]}.items():
        np.savetxt(tmp_path / f"{name}.txt", values)
    given = {"unit": "cm/s2", "dt": 0.01, "wrapped": False}
    with pytest.raises(api.InputError, match=r"one\.txt.*unit=.*give dt"):
        api.add_record(project, tmp_path / "one.txt")
    for channels in (None, [0], [4], [1, 1], [1, 2, 3]):
        with pytest.raises(api.InputError, match=r"all\.txt.*channels="):
            api.add_record(project, tmp_path / "all.txt", channels=channels, **given)
    for paths, channels in ((["all.txt"], [1, 2]), (["one.txt", "two.txt"], None)):
        files = (tmp_path / each for each in paths)
        added = api.add_record(project, *files, channels=channels, scaling="band", **given)
        (first, one), (second, two) = added.records.items()
        assert (one.partner, two.partner, two.scaling) == (second, first, "band")
        assert two.acceleration == pytest.approx(waves[:, 1] / 100, abs=1e-8)


@pytest.mark.parametrize("name", ["eccentric-wall", "corner-building"])
def test_bays_are_marked_where_they_are_asked_for(name):
    project = example(name)
    tall = [bay for bay in api.bays_of(project) if {1, 2} <= set(bay.storeys)]
    chosen = [next(bay for bay in tall if bay.direction == direction) for direction in "xy"]
    once = api.mark_bays(project, chosen[:1], storeys=[1, 2], layout="chevron")
    twice = api.mark_bays(once, chosen)
    assert {(c.bay, c.storey) for c in marked(once)} == {(chosen[0].number, n) for n in (1, 2)}
    assert len(marked(twice)) == sum(len(bay.storeys) for bay in chosen)
    assert {cell.storey for cell in marked(api.mark_bays(project, storeys=[2]))} == {2}
    for wrong in ({"storeys": [0]}, {"layout": "zigzag"}, {"count": 0}, {"bays": []}):
        with pytest.raises(api.InputError):
            api.mark_bays(project, **wrong)


def test_a_bay_that_cannot_be_marked_is_refused_with_its_reason():
    project = example("steel-viscous")
    short = min(api.bays_of(project), key=lambda bay: len(bay.storeys))
    with pytest.raises(api.InputError, match="storey"):
        api.mark_bays(project, [short], storeys=[len(project.storeys)])
    with pytest.raises(api.InputError, match="not a bay"):
        api.mark_bays(project, [short._replace(start=(-9.0, -9.0))])


def test_keys_are_checked_like_a_file_s():
    project = example("castillo-2014")
    assert api.with_keys(project, target_drift=0.01) == replace(project, target_drift=0.01)
    with pytest.raises(api.InputError, match="target_drif"):
        api.with_keys(project, target_drif=0.01)


def test_every_public_name_and_result_is_on_the_page():
    quoted = set(re.findall(r"\w+", " ".join(re.findall("`([^`\n]+)`", PAGE))))
    names = set(api.__all__)
    for kind in (getattr(api, name) for name in names - {"EnergyDesign", "Project", "RecordFile"}):
        own = [f.name for f in fields(kind)] if is_dataclass(kind) else getattr(kind, "_fields", ())
        assert not set(own) - quoted
    assert not names - quoted


def test_importing_it_loads_no_compiler_and_no_report():
    code = "import sys, solver.api, seismogui.api; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"numba", "PySide6", "openpyxl", "solver.study", "seismogui.report"} & set(loaded)
