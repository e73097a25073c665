"""Each remedy is judged by a verdict of its result, and not by its own account."""

import json
from dataclasses import replace

import pytest

from seismogui.cli import main
from solver.design.assessment.checker import Action
from solver.design.concrete.assumed import with_assumed_bars
from solver.design.concrete.giving import as_existing
from solver.design.siting.spreading import spread
from solver.design.starter import Brief, new_project
from solver.design.tuning.method import tune_project
from solver.members import list_members
from solver.model import marking
from solver.model.assumption import Assumption
from solver.model.checks import Verdict
from solver.model.criteria import Criteria
from solver.model.devices import Viscous
from solver.model.frames import Damper
from solver.model.motions import History
from solver.model.project import Alternative
from solver.project_file import load_project, save_project
from solver.remedies.dampers import spread_and_tuned, tuned_for_members
from solver.remedies.frame import with_frame_designed
from solver.remedies.offers import FRAME, offers
from solver.verdict import verdict_of, verified
from tests.support.retrofit import retrofit


def unwatched(_share):
    pass


def damped(coefficient, material="concrete", storeys=3, **changes):
    """A plane frame with dashpots up its middle bay, under one motion and loose code limits."""
    project = new_project(Brief(storeys=storeys, bays=3, material=material))
    dampers = (Damper(bay=2, storey=s + 1, layout="diagonal", device="D") for s in range(storeys))
    return replace(
        project,
        frames={"A": replace(project.frames["A"], dampers=tuple(dampers))},
        devices={"D": Viscous(coefficient=coefficient)},
        spectrum=replace(project.spectrum, drift_limit=0.05, service_limit=0.05),
        history=History(count=1),
        criteria=Criteria(motions_for_mean=1),
        **changes,
    )


def failing(project):
    groups = verdict_of(verified(project)).groups
    return {group.key for group in groups if group.verdict is Verdict.FAILS}


@pytest.fixture(scope="module")
def overloaded():
    """It has the least bars of an old building, and dashpots far stronger than it needs."""
    project = as_existing(damped(3e7, target_drift=0.005))
    project = with_assumed_bars(project, Assumption(stirrup_spacing=0.1))
    project = replace(project, yielding=replace(project.yielding, enabled=True))
    assert "members" in failing(project)
    return project


def test_tuning_meets_the_target_with_the_verdicts_hinges(overloaded):
    project = replace(overloaded, yielding=replace(overloaded.yielding, enabled=False))
    tuned = tune_project(project)
    assert tuned.outcome == "tuned" and tuned.project.yielding == project.yielding
    study = verified(tuned.project)
    assert study.verification.members.ratios[:, Action.YIELD].max() > 1
    assert study.envelope.drifts["x"].ratios == pytest.approx(tuned.drifts["x"])
    assert not failing(tuned.project) & {"drift", "devices"}


def test_tuning_for_the_members_cures_dampers_that_are_too_strong(overloaded):
    project, cured, said = tuned_for_members(overloaded, None, unwatched)
    assert cured and not failing(project), said


def test_tuning_for_the_members_says_when_no_size_will_do(overloaded):
    given = replace(overloaded, target_drift=0.001)
    project, cured, said = tuned_for_members(given, None, unwatched)
    assert project == given and not cured
    assert "within what the members can take" in str(said) and "steel collector" in str(said)


def test_new_bays_are_staggered():
    added = marking.marked(spread(project := damped(1e6, storeys=4))) - marking.marked(project)
    assert sorted(cell.storey for cell in added) == [1, 2, 3, 4]
    assert sorted(cell.bay for cell in added) == [1, 1, 3, 3]


def test_spreading_keeps_to_the_allowed_bays_of_both_directions():
    project = retrofit(Viscous(coefficient=1e6), storeys=3)
    added = marking.marked(wider := spread(project)) - marking.marked(project)
    assert marking.marked(project) < marking.marked(wider)
    assert {marking.direction_of(wider, cell.placement) for cell in added} == {"x", "y"}
    assert not {cell.placement for cell in added} & {1, 2, 5, 6}  # the inner frames
    assert all(marking.is_sound(wider, cell) for cell in added)


def test_spreading_tunes_the_new_bays_too(overloaded):
    project, cured, said = spread_and_tuned(overloaded, None, unwatched)
    assert {each.bay for each in project.frames["A"].dampers if each.device} == {1, 2, 3}
    assert cured and not failing(project), said


def test_spreading_unmarks_the_new_bays_that_need_no_damper():
    given = damped(1e6, target_drift=0.007)
    project, _cured, said = spread_and_tuned(given, None, unwatched)
    held = marking.held(project)
    added = set(held) - marking.marked(given)
    assert 0 < len(added) < 3 and all(held[cell][0].device for cell in added)
    assert f"added: {len(added)}." in str(said)
    assert list(project.alternatives.values())[-1] == Alternative.of(project)


def test_spreading_says_when_no_bay_is_left():
    full = spread(spread(damped(1e6)))
    project, cured, said = spread_and_tuned(full, None, unwatched)
    assert project == full and not cured and "every allowed bay" in str(said)


@pytest.mark.parametrize("material", ["concrete", "steel"])
def test_the_command_designs_a_frame_that_passes(material, tmp_path, capsys):
    given, old, new = damped(3e7, material), tmp_path / "old.seismo", tmp_path / "new.seismo"
    if material == "steel":
        weak = {name: replace(m, yield_stress=1.2e8) for name, m in given.materials.items()}
        given = replace(given, materials=weak)
        assert "members" in failing(given)
    save_project(given, old)
    assert main(["design", str(old), "--method", "frame", "-o", str(new), "--json"]) == 0
    answer, project = json.loads(capsys.readouterr().out), load_project(new)
    assert answer["outcome"] == "designed", answer["explanation"]
    assert verdict_of(verified(project)).verdict is Verdict.PASSES, answer["explanation"]
    assert project.devices["D"].coefficient == 3e7 and project.devices["D"].support.section


def test_existing_members_are_left_alone():
    given = with_assumed_bars(as_existing(damped(3e7)))
    assert FRAME not in offers(given, None)
    project, cured, said = with_frame_designed(given)
    assert list_members(project).members == list_members(given).members
    assert project.reinforcements == given.reinforcements
    assert not cured and "Existing members were left alone" in str(said)
