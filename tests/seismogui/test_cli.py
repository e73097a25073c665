import json
import math
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest

from seismogui.assets import EXAMPLES
from seismogui.cli import main
from solver.api import load_project, save_project
from solver.model.devices import Bilinear
from solver.model.frames import Damper
from solver.model.text import Message
from solver.model.units import TONF
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.stepper import NotConverged
from tests.support.buildings import quick, springs


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in arguments else out

    return run


@pytest.fixture
def castillo(run, tmp_path):
    run("example", "castillo-2014", "-o", tmp_path / "castillo.seismo")
    return tmp_path / "castillo.seismo"


@pytest.fixture
def springs_file(tmp_path):
    save_project(quick(springs(2e7)), tmp_path / "springs.seismo")
    return tmp_path / "springs.seismo"


def test_examples_are_listed_name_first(run):
    assert [line.split()[0] for line in run("example").splitlines()] == list(EXAMPLES)
    assert ["Published: " in line for line in run("example").splitlines()] == [False] * 5 + [
        True
    ] * 6


def test_analyze(run, castillo):
    data = run("analyze", castillo, "--json")
    assert data["periods"][:2] == pytest.approx([1.22, 0.48], abs=0.006)  # table 6.1
    assert len(data["drift_ratio"]) == len(data["storey_shear"]) == 12
    assert "Storey shear (tonf)" in run("analyze", castillo)


def test_a_collapse_of_elastic_members_hides_no_other_run(run, tmp_path):
    device = Bilinear(stiffness=2e7, yield_force=2e4)
    damper = Damper(bay=1, storey=1, layout="chevron", device="D")
    project = springs(0.0, dampers=[damper], devices={"D": device}, p_delta=True)
    path = tmp_path / "falling.seismo"
    save_project(replace(project, history=replace(project.history, count=1)), path)
    fallen, standing = run("history", path, "--scale", "1,0.001", "--json")["runs"]
    assert (fallen["collapse"], fallen["drift_ratio"]) == ({"storey": 1, "time": None}, None)
    assert 0 < standing["drift_ratio"][0] < 2e4 / 2e7 / 3
    assert "Storey 1 collapses" in run("history", path, "--scale", "1,0.001")


def test_a_history_that_does_not_converge_hides_no_other_run(run, tmp_path, monkeypatch):
    step_for = Integrator.step_for

    def failing(integrator, ground):
        if abs(ground.acceleration).max() > 0.1:
            raise NotConverged(Message("The peak drifts do not settle as the step shrinks."))
        return step_for(integrator, ground)

    monkeypatch.setattr(Integrator, "step_for", failing)
    project, path = springs(2e7), tmp_path / "stubborn.seismo"
    save_project(replace(project, history=replace(project.history, count=1)), path)
    failed, standing = run("history", path, "--scale", "1,0.001", "--json")["runs"]
    assert "do not settle" in failed["error"]
    assert (failed["drift_ratio"], standing["drift_ratio"][0] > 0) == (None, True)
    printed = run("history", path, "--scale", "1,0.001")
    assert "has no result" in printed
    assert "Passes" not in printed


def test_spectrum(run, castillo):
    ordinates = run("spectrum", castillo, "--periods", "0.48,1.22", "--json")["ordinates"]
    assert ordinates == pytest.approx([0.66, 1.33], abs=0.006)  # table 6.1


def test_design_writes_the_devices_as_built(run, castillo, tmp_path):
    flags = ["--method", "energy", "--device", "tadas", "--eta", 0.165, "--ductility", 5.85]
    first = run("design", castillo, *flags, "-o", tmp_path / "new.seismo", "--json")["storeys"][0]
    assert first["stiffness"] / TONF / 100 == pytest.approx(326.51, rel=0.002)  # table 6.7
    assert first["first_yield_force"] / TONF == pytest.approx(47.18, rel=0.002)
    project = load_project(tmp_path / "new.seismo")
    device = project.devices[project.frames["A"].dampers[0].device]
    assert device.yield_force == pytest.approx(1.5 * first["first_yield_force"])
    assert device.support_stiffness == pytest.approx(2 * first["stiffness"])


def test_viscous_design(run, castillo):
    data = run("design", castillo, "--device", "viscous", "--drift", 0.008, "--json")
    assert data["eta"] == pytest.approx(0.25, abs=0.005)  # before table 6.2
    assert "Constant C (tonf·s/cm)" in run("design", castillo, "--device", "viscous")


@pytest.mark.parametrize(("drift", "outcome"), [(0.05, "not-needed"), (0.0001, "unreachable")])
def test_a_design_without_devices_is_a_result(run, castillo, tmp_path, drift, outcome):
    new = tmp_path / "new.seismo"
    assert run("design", castillo, "--drift", drift, "-o", new, "--json")["outcome"] == outcome
    assert new.exists() == (outcome == "not-needed")


def test_bad_input_exits_with_2_and_names_the_file(run, castillo, springs_file, tmp_path):
    assert "castillo.seismo: Storey 1 is a mechanism" in run(
        "analyze", castillo, "--direction", "y", status=2
    )
    assert "none.seismo: cannot be read" in run("analyze", tmp_path / "none.seismo", status=2)
    assert "greater than zero" in run("design", castillo, "--drift=-1", status=2)
    assert "must end in .xlsx" in run("report", castillo, "-o", castillo, status=2)
    assert "cannot be written" in run(
        "report", springs_file, "-o", tmp_path / "no" / "a.xlsx", status=2
    )


def test_subcommands_import_no_qt(castillo, tmp_path):
    save_project(quick(load_project(castillo)), castillo)
    code = "import sys; from seismogui.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", code, "report", castillo, "-o", tmp_path / "book.xlsx"]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "openpyxl" in modules
    assert not {"PySide6", "pyqtgraph"} & set(modules)
    assert "Summary" in openpyxl.load_workbook(tmp_path / "book.xlsx").sheetnames


def test_linear_subcommands_load_no_compiler(castillo):
    code = (
        "import sys; from seismogui.cli import main; file = sys.argv[1];"
        "main(['spectrum', file]); first = 'scipy' in sys.modules;"
        "main(['analyze', file]); main(['design', file]); print(first, 'numba' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code, castillo], capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "False False"


@pytest.fixture
def sine(tmp_path):
    path = tmp_path / "sine.txt"
    path.write_text("\n".join(f"{0.1 * math.sin(n * math.pi / 50):.6f}" for n in range(801)))
    return path


def test_record_asks_for_what_the_file_does_not_say(run, sine):
    assert "--unit" in run("record", sine, "--dt", 0.01, status=2)
    assert "--dt" in run("record", sine, "--unit", "g", status=2)
    (channel,) = run("record", sine, "--unit", "g", "--dt", 0.01, "--periods", "0,1", "--json")[
        "channels"
    ]
    assert (channel["points"], channel["dt"]) == (801, 0.01)
    # At resonance the response builds up as (1 − exp(−2πζn)) / 2ζ.
    expected = [0.980665, 0.980665 * 10 * (1 - math.exp(-0.1 * math.pi * 8))]
    assert channel["pseudo_acceleration"] == pytest.approx(expected, rel=0.005)


def test_history_runs_each_record_at_each_scale(run, castillo, sine, tmp_path):
    flags = ["--unit", "g", "--dt", 0.01, "--scale", "1,1.5"]
    runs = run("history", castillo, sine, sine, *flags, "--opensees", tmp_path / "m.py", "--json")[
        "runs"
    ]
    assert [each["scale"] for each in runs] == [1, 1.5, 1, 1.5]
    assert runs[1]["drift_ratio"] == pytest.approx(
        [1.5 * ratio for ratio in runs[0]["drift_ratio"]]
    )
    assert max(each["energy_error"] for each in runs) < 0.005
    assert "openseespy" in (tmp_path / "m.py").read_text("utf-8")
    said = run("history", castillo, sine, *flags)
    assert "Residual drift ratio" in said and "Inherent damping is built on" in said
    assert "sine.txt: has no channel 2" in run(
        "history", castillo, sine, *flags, "--channel", 2, status=2
    )


def test_tune_reports_what_a_history_of_its_file_gives(run, castillo, sine, tmp_path):
    start, new, flags = (
        tmp_path / "start.seismo",
        tmp_path / "new.seismo",
        ["--unit", "g", "--dt", 0.01],
    )
    run("design", castillo, "--device", "adas", "-o", start)
    tuned = run("tune", start, sine, *flags, "--drift", 0.002, "--types", 3, "-o", new, "--json")
    assert 0.97 * 0.002 <= tuned["unrounded_drift_ratio"] <= 0.002
    assert max(tuned["drift_ratio"]) <= 0.002
    assert run("history", new, sine, *flags, "--json")["runs"][0]["drift_ratio"] == pytest.approx(
        tuned["drift_ratio"]
    )
    assert len(load_project(new).devices) <= 3
