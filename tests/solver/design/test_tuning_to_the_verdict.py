"""One search for the whole building, held to the verdict."""

import json
from dataclasses import replace
from itertools import pairwise

import pytest

from seismogui.cli import main
from solver.design.places import places_of
from solver.design.plates import Room, size_plates, stock
from solver.design.products import strength
from solver.design.starter import Brief, new_project
from solver.design.tuning.goal import whole_building
from solver.design.tuning.kinds import held_devices
from solver.design.tuning.layout import Site
from solver.design.tuning.method import tune_project
from solver.design.tuning.search import even_out, propped
from solver.design.tuning.start import afresh
from solver.design.tuning.trials import Bench
from solver.model.checks import Verdict
from solver.model.devices import Bilinear, Viscous
from solver.model.errors import InputError
from solver.model.member_edits import Item, place
from solver.model.motions import History, Record
from solver.model.settings import DEVICE_TYPES, EnergyDesign
from solver.model.tuning import Tuning
from solver.project_file import load_project, save_project
from solver.verdict import verdict_of, verified
from tests.support.motions import excerpt
from tests.support.retrofit import retrofit, saved_design

FEW, WHOLE = History(count=2), Tuning().to_whole_verdict()


def marked(storeys=6, cells=None, **changes):
    project = replace(new_project(Brief(storeys=storeys)), history=FEW, **changes)
    cells = cells or [(2, storey + 1) for storey in range(storeys)]
    return place(project, "A", [Item("dampers", *cell) for cell in cells], layout="diagonal")


def assert_careful(project):
    judgement = verdict_of(verified(project))
    assert {judgement.group(key).verdict for key in ("drift", "devices")} == {Verdict.PASSES}
    assert len(set(held_devices(project))) <= 4
    assert all(device.support_stiffness for device in held_devices(project))
    for direction in "xy":
        totals = [0.0] * len(project.storeys)
        for each in places_of(project, direction):
            if each.damper.device:
                totals[each.level] += each.devices * strength(project.devices[each.damper.device])
        assert all(lower >= 0.8 * upper for lower, upper in pairwise(totals)), totals


@pytest.mark.parametrize("device", DEVICE_TYPES)
def test_a_new_project_goes_from_marked_bays_to_a_careful_design(device):
    tuned = tune_project(marked(), device=device)
    assert tuned.outcome == "tuned"
    assert_careful(tuned.project)
    assert tuned.drifts["x"].max() > 0.9 * 0.008  # and not by being far too strong


def test_a_storey_with_fewer_bays_than_the_one_above_gets_stronger_devices():
    cells = [(2, 1), *((bay, storey) for bay in (1, 3) for storey in range(2, 7))]
    assert_careful(tune_project(marked(cells=cells)).project)


def test_each_rule_can_be_relaxed():
    careful = tune_project(marked())
    loose = replace(WHOLE, least_ratio=None, continuous=False, types=None, at_lower_bound=False)
    assert tune_project(marked(tuning=loose)).capacity < 0.95 * careful.capacity


@pytest.mark.parametrize("name", ["plates-fracture", "borrowed-damping"])
def test_a_misjudged_design_is_mended_and_keeps_its_kind(name):
    project = replace(saved_design(name), history=FEW, tuning=WHOLE)
    tuned = tune_project(project).project
    assert_careful(tuned)
    assert {type(d) for d in tuned.devices.values()} == {type(d) for d in project.devices.values()}


def test_devices_along_one_direction_spread_to_the_bays_marked_along_the_other():
    project = retrofit(Viscous(coefficient=1e7, exponent=0.5), storeys=3, target_drift=0.003)
    frames = {
        name: replace(f, dampers=tuple(replace(d, device=None) for d in f.dampers))
        for name, f in project.frames.items()
        if name.startswith("Y")
    }
    project = replace(project, frames={**project.frames, **frames}, direction="y")
    tuned = tune_project(replace(project, history=History(count=1), tuning=WHOLE))
    assert_careful(tuned.project)
    assert {device.exponent for device in tuned.project.devices.values()} == {0.5}
    assert any(each.damper.device for each in places_of(tuned.project, "y"))


def test_two_kinds_in_one_building_each_keep_theirs():
    project = marked(cells=[(2, storey) for storey in range(1, 5)], storeys=4, target_drift=0.003)
    devices = {"V": Viscous(coefficient=1e6), "B": Bilinear(stiffness=1e8, yield_force=2e5)}
    dampers = tuple(replace(d, device="VB"[d.storey > 1]) for d in project.frames["A"].dampers)
    frames = {"A": replace(project.frames["A"], dampers=dampers)}
    tuned = tune_project(replace(project, devices=devices, frames=frames)).project
    held = {d.storey: type(tuned.devices[d.device]) for d in tuned.frames["A"].dampers if d.device}
    assert (held[1], held[2]) == (Viscous, Bilinear)


def test_the_code_s_drifts_are_met_too_unless_left_out():
    project = marked(storeys=8, target_drift=0.02)
    verdicts = [
        verdict_of(verified(tune_project(replace(project, tuning=tuning)).project)).group("code")
        for tuning in (replace(WHOLE, code_drifts=False), WHOLE)
    ]
    assert [each.verdict for each in verdicts] == [Verdict.FAILS, Verdict.PASSES]


def test_no_dampers_needed_under_weak_motions_says_that_they_are_weak():
    ground = excerpt("simulated", 4, 8)
    faint = Record(dt=ground.dt, samples=Record.encode(ground.acceleration), factor=0.05)
    tuned = tune_project(marked(records={"R": faint}, tuning=replace(WHOLE, code_drifts=False)))
    assert (tuned.outcome, tuned.weak_motions) == ("not-needed", True)
    assert "the motions are weak" in str(tuned.explanation)


def test_with_no_bay_marked_it_says_so():
    with pytest.raises(InputError, match="No bay is marked"):
        tune_project(new_project(Brief(storeys=3)))


@pytest.mark.parametrize("force", [30.0, 2e3, 1e5, 3e6])
@pytest.mark.parametrize("form", ["tadas", "adas"])
def test_no_plate_is_sized_that_cannot_be_cut(form, force):
    thick, room = stock(EnergyDesign(device=form), 0.0381), Room(widest=0.3, tallest=1.0, most=24)
    plates = size_plates(
        thick, stiffness=force / 0.003, first_yield_force=force, step=1e-3, room=room
    )
    assert 2 * plates.thickness <= plates.width <= 0.3 and plates.count <= 24
    assert plates.yield_displacement == pytest.approx(0.003, rel=0.02)
    assert plates.first_yield_force >= 0.98 * force
    assert force < 1e3 or plates.first_yield_force <= 1.02 * force  # else the least plate is more


def test_the_command_takes_a_new_project_s_settings_and_writes_what_verify_passes(tmp_path, capsys):
    before, after = tmp_path / "bare.seismo", tmp_path / "tuned.seismo"
    save_project(marked(storeys=4, tuning=Tuning()), before)
    flags = ["--device", "brb", "--drift", "0.005", "--json", "-o", str(after)]
    assert main(["tune", str(before), *flags]) == 2
    assert "needs --verified" in capsys.readouterr().err
    assert main(["tune", str(before), "--verified", *flags]) == 0
    assert json.loads(capsys.readouterr().out)["outcome"] == "tuned"
    assert_careful(load_project(after))
    assert load_project(after).target_drift == 0.005


def test_one_type_under_twice_as_many_bays_is_said_to_be_weak():
    cells = [(2, 1), *((bay, storey) for bay in (1, 3) for storey in range(2, 7))]
    tuned = tune_project(marked(cells=cells, tuning=replace(WHOLE, types=1)), device="viscous")
    assert "the devices of storey 1 have under 80 %" in str(tuned.explanation)


def test_a_building_that_just_misses_its_target_gets_devices_worth_making():
    project = marked(storeys=3)
    bare = verified(project).envelope.drifts["x"].ratios.max()
    tuned = tune_project(replace(project, target_drift=bare / 1.004), device="friction")
    assert tuned.outcome == "tuned"
    lightest = min(storey.weight for storey in project.storeys)
    assert min(map(strength, held_devices(tuned.project))) > 0.001 * lightest


@pytest.mark.parametrize(("target", "outcome"), [(0.003, "tuned"), (1e-5, "unreachable")])
def test_no_result_rests_on_sketches(target, outcome):
    tuned = tune_project(marked(storeys=2, target_drift=target), device="viscous")
    assert tuned.outcome == outcome
    judged = verified(tuned.project).envelope.drifts["x"].ratios
    assert tuned.drifts["x"].tolist() == judged.tolist()


def test_a_building_that_meets_its_target_while_elastic_but_falls_with_hinges_gets_devices():
    project = marked(storeys=4, target_drift=0.01, p_delta=True)
    weak = {name: replace(each, yield_moment=2.5e5) for name, each in project.sections.items()}
    project = replace(project, sections=weak)
    assert any(each.collapsed for each in verified(project).envelope.failures)
    tuned = tune_project(project, device="viscous")
    assert tuned.outcome == "tuned"
    assert verdict_of(verified(tuned.project)).group("drift").verdict is Verdict.PASSES
    assert tuned.drifts["x"].max() > project.target_drift / 2  # and not by being far too strong


def test_a_storey_that_its_own_devices_cannot_relieve_gets_an_empty_neighbour_filled():
    """The columns run through, so the swing of an empty storey bends the one below it."""
    project = marked(storeys=4, energy_design=(settings := EnergyDesign(device="friction")))
    site = Site(project, places_of(project, "x"), "x")
    start = afresh(site, settings, 1.0)
    filled = site.filled(site.devices(start.layout, start.sizes, rounded=False))
    bench = Bench(site, whole_building(filled, lambda _share: None), lambda _trial: None)
    locked = bench.run(start.layout, start.sizes * [30, 30, 30, 0])
    eased = propped(bench, locked, 2)
    assert eased.usage[2] < locked.usage[2]
    assert even_out(bench, eased).sizes[3] >= 0.999 * eased.sizes[3] > 0
    assert propped(bench, eased, 2) is None


def test_a_limit_on_force_is_used_up_and_named_when_it_keeps_the_target_out_of_reach():
    limited = marked(storeys=3, target_drift=0.002, tuning=replace(WHOLE, force_limit=2e4))
    tuned = tune_project(limited, device="viscous")
    assert tuned.outcome == "unreachable"
    assert "as strong as allowed" in str(tuned.explanation)
