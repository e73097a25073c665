"""The members' check against sums over every step of a history, and against statics."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solver.analysis.recovery import MemberForces
from solver.analysis.spans import at_faces, six_forces
from solver.design.assessment.assessment import assess
from solver.design.assessment.checker import Action
from solver.design.assessment.paths import design_points, forces_in, path_of
from solver.design.assessment.sections import M2, M3, V2, V3, P
from solver.design.concrete.assumed import with_assumed_bars
from solver.members import list_members
from solver.model.checks import Remedy, Verdict
from solver.model.motions import History
from solver.model.take_off import take_off
from solver.model.yielding import Yielding
from solver.nonlinear.cases import Case, Shaking
from solver.nonlinear.envelope import Envelope, run_cases
from solver.nonlinear.members import gravity_factors, slot_shares
from solver.nonlinear.motions import Motion
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.system import build_system
from solver.study import evaluate
from solver.verdict import verdict_of, verified
from tests.support.opensees_space import shaking
from tests.support.retrofit import saved_design
from tests.support.turns import all_turns
from tests.support.twins import twins

STEP = 0.005


def loaded(project, **yielding):
    storeys = tuple(replace(s, dead_load=7e3, live_load=2e3) for s in project.storeys)
    project = replace(project, storeys=storeys, yielding=Yielding(**yielding))
    return with_assumed_bars(project, strength=2.5e7)


def assessed(project, grounds):
    motions = [
        Motion(name=f"M{at}", ground=ground, simulated=True, scale=1.0)
        for at, ground in enumerate(grounds)
    ]
    steps = {"x": [STEP] * len(motions)}
    return assess(project, Envelope(run_cases(project, [Shaking.plain(Case("x"), motions)], steps)))


def at_every_step(project, ground):
    """Return members × ends × six forces × steps, by solving the whole structure at each one."""
    system = build_system(project)
    stepper, members = Integrator(system).stepper(STEP), MemberForces(project, system.building)
    size, count = stepper.size, stepper.count
    hinges = system.yielding.hinges if system.yielding else ()
    blocks = [
        (
            ((own := np.hstack([b.states, all_turns(b)]))[1:] + own[:-1]) / 2,
            b.forces[:, :count].copy(),
        )
        for b in stepper.run(ground, range(stepper.steps_in(ground.duration)), *stepper.rest())
    ]
    states, forces = (np.vstack(each).T for each in zip(*blocks, strict=True))
    turns = states[len(states) - len(hinges) :]
    dampers = slot_shares(project, system.building) @ forces
    ends = members.ends(states[size : 2 * size], dampers, [h.site for h in hinges], turns)
    faces, factors = [at_faces(each) for each in ends], gravity_factors(project)
    for own, gravity in zip(faces, members.under_gravity(), strict=True):
        own += (at_faces(gravity.ends) @ factors)[..., None]
        own[:, :, :3] += (gravity.own_forces()[:, :, [0, -1]] @ factors).transpose(1, 2, 0)[
            ..., None
        ]
    return six_forces(list_members(project), members.groups, faces), hinges, turns


@cache
def shaken(kind, yields):
    project = loaded(twins(storeys=2)[kind], enabled=yields)
    ground = shaking(2.5, 5.0)
    return project, assessed(project, [ground]), *at_every_step(project, ground)


@pytest.mark.parametrize("yields", [False, True])
@pytest.mark.parametrize("kind", [0, 1], ids=["drawn", "space"])
def test_columns_get_the_worst_simultaneous_forces_of_any_step(kind, yields):
    _project, found, forces, _hinges, turns = shaken(kind, yields)
    assert turns.any() == yields
    for at, member in enumerate(found.members.members):
        if member.role != "column":
            continue
        own, capacity = forces[at].transpose(0, 2, 1), found.capacities[at]
        bending = capacity.bending(own[..., [P, M2, M3]]).max()
        shear = max(
            np.hypot(*(own[..., [V2, V3]] / capacity.shear(own[..., P], zone)).T).max()
            for zone in (0, 1)
        )
        ratios = found.ratios[at]
        assert yields or ratios[Action.BENDING] == pytest.approx(bending, rel=0.01)
        assert ratios[Action.SHEAR] == pytest.approx(shear, rel=0.01)
        assert found.demands[at, Action.COMPRESSION] == pytest.approx(-own[..., P].min(), rel=0.01)


def test_the_peaks_taken_together_would_overstate_a_column():
    _project, found, forces, *_rest = shaken(1, False)
    at = next(at for at, member in enumerate(found.members.members) if member.role == "column")
    together = [forces[at, :, P].max(), *np.abs(forces[at, :, M2:]).max(axis=(0, 2))]
    assert found.capacities[at].bending(np.array(together)) > 1.05 * found.ratios[at, Action.YIELD]


def test_a_beam_is_given_its_largest_plastic_rotation():
    _project, found, _forces, hinges, turns = shaken(1, True)
    beams = {hinge.side.member for hinge in hinges if hinge.side.role == "beam"}
    largest = {m: np.abs(turns[[h.side.member == m for h in hinges]]).max() for m in beams}
    assert max(largest.values()) > 1e-3
    for member, rotation in largest.items():
        assert found.demands[member, Action.ROTATION] == pytest.approx(rotation, rel=0.01, abs=1e-6)


def test_a_drawn_building_and_its_twin_in_space_load_their_columns_alike():
    drawn, space = (shaken(kind, False)[1] for kind in (0, 1))

    def by_place(found):
        members = enumerate(found.members.members)
        rows = sorted((m.ends, at) for at, m in members if m.role == "column")
        return found.demands[[at for _ends, at in rows], Action.SHEAR]

    # The floors' loads reach the beams by strips in one, and by areas in the other.
    assert by_place(drawn) == pytest.approx(by_place(space), rel=0.05)


def test_the_statistic_is_of_each_motions_own_ratio():
    project = loaded(twins(storeys=2)[1], enabled=False)
    grounds = shaking(2.5, 3.0), shaking(1.5, 1.0)
    alone = np.array([assessed(project, [ground]).ratios for ground in grounds])
    both = assessed(project, grounds)
    assert both.ratios[:, Action.SHEAR] == pytest.approx(alone.mean(axis=0)[:, Action.SHEAR])
    assert both.ratios[:, Action.YIELD] == pytest.approx(alone.max(axis=0)[:, Action.YIELD])
    worst = assessed(replace(project, history=History(statistic="envelope")), grounds)
    assert worst.ratios == pytest.approx(alone.max(axis=0))


def test_a_path_and_the_design_points_reach_the_ratio_of_the_check():
    _project, found, *_rest = shaken(1, False)
    at = int(found.ratios[:, Action.BENDING].argmax())
    capacity, ratio = found.capacities[at], found.ratios[at, Action.BENDING]
    path, points = path_of(found, at), design_points(found, [at])[at]
    assert capacity.bending(path.forces[:, [P, M2, M3]]).max() == pytest.approx(ratio, rel=0.01)
    assert capacity.bending(points.forces[:, [P, M2, M3]]).max() == pytest.approx(ratio, rel=0.04)


@cache
def frame_yields():
    project = saved_design("frame-yields")
    criteria = replace(project.criteria, motions_for_mean=2)
    return verified(replace(project, history=History(count=2), criteria=criteria))


def test_a_frame_that_was_meant_to_stay_elastic_fails_and_drifts_as_it_yields():
    study = frame_yields()
    members = verdict_of(study).group("members")
    elastic = next(check for check in members.checks if check.label == "Frame stays elastic")
    assert (elastic.verdict, elastic.remedy) == (Verdict.FAILS, Remedy.LET_YIELD)
    assert study.envelope.drifts["x"].ratios.max() > 0.0100  # 0.0079 with elastic members


def test_plates_put_their_couple_on_the_middle_of_their_beam():
    study = frame_yields()
    found, outcome = study.verification.members, study.envelope.outcomes[0]
    run, slot = outcome.standing[0][0], 1
    place, device = outcome.slots[slot].place, outcome.slots[slot].device
    (beam,) = (
        side.member
        for side in found.members.sides
        if (side.role, side.storey, side.place.position) == ("beam", place.storey, place.bay)
    )
    ((stations, forces),) = forces_in(found, outcome, run.instants, [beam])
    (cut,) = np.flatnonzero((stations.share[:-1] == 1) & (stations.share[1:] == 0))
    depth = study.project.sections[found.members.members[beam].section].depth
    couple = run.force[slot] * place.damper.count * (device.build.height + depth / 2)
    assert np.abs(forces[cut + 1, M3] - forces[cut, M3]).max() == pytest.approx(couple, rel=0.01)


def test_members_without_bars_or_without_gravity_are_not_confirmed():
    project = replace(twins(storeys=2)[0], history=History(count=1))
    checks = {check.label: check for check in verdict_of(verified(project)).group("members").checks}
    assert checks["Members of unknown strength"].remedy is Remedy.REINFORCE
    assert checks["Gravity loads"].verdict is Verdict.DOUBTFUL
    waiting = verdict_of(evaluate(loaded(project))).group("members")
    assert waiting.verdict is Verdict.DOUBTFUL and Remedy.WAIT in {c.remedy for c in waiting.checks}


@pytest.mark.parametrize(("share", "doubted"), [(0.6, True), (0.9, False)])
def test_a_whole_building_must_carry_most_of_its_weight(share, doubted):
    project = loaded(twins(storeys=2)[0])
    weight = take_off(project).seismic.mean() / share
    project = replace(project, storeys=tuple(replace(s, weight=weight) for s in project.storeys))
    labels = {check.label for check in verdict_of(evaluate(project)).group("members").checks}
    assert ("Gravity loads" in labels) == doubted
