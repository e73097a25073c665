"""Only the hinges near yield are stepped, yet none passes its strength unnoticed."""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.member_forces import joints_of
from solver.analysis.recovery import MemberForces
from solver.analysis.spans import FIRST_AXIAL, TORQUE
from solver.model.yielding import Yielding
from solver.nonlinear import hinged
from solver.nonlinear.cases import Case
from solver.nonlinear.hinged import HingedStepper
from solver.nonlinear.members import foot_columns, foot_operator, slot_shares
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.response import respond
from solver.nonlinear.runs import Run, peaks_of
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import build_system
from tests.support.motions import LAWS, excerpt
from tests.support.retrofit import retrofit
from tests.support.turns import all_turns

STEP = 0.01


def building(beam=3e5, column=6e5):
    project = retrofit(LAWS["exponent 0.4"], storeys=3, yielding=Yielding(), p_delta=False)
    sections = {
        name: replace(section, yield_moment=beam if name == "B" else column)
        for name, section in project.sections.items()
    }
    return replace(project, sections=sections)


def jolts(seed=0, size=12.0):
    """White noise, which no trend foretells."""
    along, across = np.random.default_rng(seed).normal(0, size, (2, 300))
    return Ground(along, STEP, Ground(across, STEP))


def causes_and_forces(system, ground):
    """Return drifts, device forces and hinges' turns, and the hinges' forces, at every step."""
    stepper = HingedStepper(system, STEP)
    blocks = stepper.run(ground, range(299), *stepper.rest(), record=True)
    rows = [
        np.hstack([b.states, b.turning.forces[:, : len(stepper.hinges)], all_turns(b)])[
            bool(b.first) :
        ]
        for b in blocks
    ]
    ends = np.cumsum([stepper.size] * 2 + [stepper.count] * 2 + [len(stepper.hinges)])
    _velocity, drifts, forces, _slips, moments, turns = np.split(np.vstack(rows), ends, axis=1)
    return drifts, forces, turns, moments


def recovered(project, system, drifts, forces, turns):
    """Solve the joints' equations afresh, for one state to a row."""
    sites = [hinge.site for hinge in system.yielding.hinges]
    dampers = slot_shares(project, system.building) @ forces.T
    return MemberForces(project, system.building).ends(drifts.T, dampers, sites, turns.T)


@pytest.mark.parametrize("stretch", [4, 48])
def test_no_force_ever_lies_outside_its_surface(stretch, monkeypatch):
    monkeypatch.setattr(hinged, "_SHORTEST", stretch)
    monkeypatch.setattr(hinged, "_LONGEST", stretch)
    system = build_system(project := building())
    *causes, moments = causes_and_forces(system, jolts())
    yielders = system.yielding
    exact = yielders.listed.among(recovered(project, system, *causes)).T + yielders.start
    np.testing.assert_allclose(moments, exact, atol=30.0)
    powers = np.abs(exact / [hinge.surface.sagging[0] for hinge in yielders.hinges]) ** 1.5
    usage, flows = powers + yielders.of_partners(powers), np.diff(causes[2], axis=0) != 0
    assert 0.1 < flows.any(axis=0).mean() < 0.95
    assert usage.max() < 1.0005
    assert usage[1:][flows].min() > 0.9995


def test_member_envelopes_and_watched_forces_take_in_the_hinges():
    system, ground = build_system(project := building()), jolts()
    frames = system.yielding.frames
    asked = {"operators": [frame.operator() for frame in frames], "watched": foot_operator(frames)}
    found = respond(Integrator(system), ground, STEP, **asked)
    middles = [(each[1:] + each[:-1]) / 2 for each in causes_and_forces(system, ground)[:3]]
    ends = {
        frame: own + frame.initial[..., None]
        for frame, own in zip(frames, recovered(project, system, *middles), strict=True)
    }
    for frame, peaks in zip(frames, found.others, strict=True):
        expected = np.abs(ends[frame][frame.enveloped, :TORQUE]).max(axis=-1).ravel()
        np.testing.assert_allclose(peaks, expected, atol=1e-5 * expected.max())
    feet = np.array([ends[frame][row, FIRST_AXIAL] for frame, row, _side in foot_columns(frames)])
    np.testing.assert_allclose(found.watched.least, feet.min(axis=1), atol=10.0)


def test_a_run_does_not_depend_on_its_company():
    alone = Integrator(build_system(building(3.1e5))).peaks(jolts(1), STEP)
    system = build_system(replace(building(3.1e5), yielding=Yielding(severe_rotation=0.02)))
    together = peaks_of([Run(system, jolts(seed), STEP) for seed in range(4)])
    np.testing.assert_allclose(together[1].drift_ratios, alone.drift_ratios, rtol=1e-6)


def test_cases_share_their_hinges_and_work_out_only_those_near_yield():
    project = building(1e6, 3e6)
    nominal, other = (build_system(Case("x", *c).model(project)) for c in ((), ("upper", "+y")))
    assert nominal.yielding is not other.yielding
    assert nominal.yielding.listed is other.yielding.listed
    Integrator(other).peaks(excerpt("simulated", 8, 1).times(0.1), STEP)
    assert (other.yielding.listed.reliefs.row_of < 0).all()


def test_many_cases_solved_by_blocks_equal_those_solved_one_at_a_time():
    project = building()
    joints = joints_of(project, build_system(project).building.parts[0])
    loads = np.random.default_rng(0).normal(size=(joints.band.shape[1], 70))
    alone = np.hstack([joints.solve(loads[:, [case]]) for case in range(70)])
    assert len(joints.band) > 40
    np.testing.assert_allclose(joints.solve(loads), alone, atol=1e-10 * np.abs(alone).max())
