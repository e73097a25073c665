"""Sketches of histories, their instants, and hinges' deformations kept as increments."""

import numpy as np
import pytest

from solver.model.devices import Bilinear, Viscous
from solver.model.frames import Damper
from solver.model.packs import packed
from solver.model.sections import General
from solver.nonlinear.flows import Flows, add_effects
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.sketches import sketched
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import build_system
from tests.support.buildings import building, grid
from tests.support.motions import excerpt
from tests.support.retrofit import retrofit


def test_a_sketch_is_short_and_within_a_twentieth_of_its_history():
    system = build_system(retrofit(Viscous(coefficient=5e6, exponent=0.5), storeys=4))
    strong, faint = excerpt("simulated", 8, 12), np.random.default_rng(1).normal(0, 0.01, 3000)
    along = np.r_[faint, strong.acceleration, faint]
    ground = Ground(along, strong.dt, Ground(-0.7 * np.roll(along, 40)[:-2000], strong.dt))
    part, step = sketched(system, ground)
    assert part.duration < ground.duration / 3
    sketch, whole = Integrator(system).peaks(part, step), Integrator(system).peaks(ground)
    np.testing.assert_allclose(sketch.frame_drift_ratios, whole.frame_drift_ratios, rtol=0.05)


@pytest.mark.parametrize("functions", [1, 37, 200])
def test_increments_give_what_the_full_product_gives(functions):
    random = np.random.default_rng(functions)
    moves = random.normal(size=(300, 23)) * (random.random((300, 23)) < 0.1)
    turns, effects = (
        np.vstack([np.zeros(23), moves.cumsum(axis=0)]),
        random.normal(size=(23, functions)),
    )
    flows = Flows.joined([Flows.between(turns[:101]), Flows.between(turns[100:])])
    assert len(flows.amounts) == np.count_nonzero(moves)
    values = packed(np.ones((300, functions)), np.float32)
    add_effects(flows, packed(effects, np.float32), values)
    np.testing.assert_allclose(values[:, :functions], 1 + turns[1:] @ effects, atol=1e-4)


def after_a_pulse(project, periods):
    """Return a system, all the steps of its history under half a sine, and the instants."""
    system, time = build_system(project), np.arange(400) * 0.01
    length = periods * system.period
    ground = Ground(2.6 * np.sin(np.pi * time / length) * (time < length), 0.01)
    stepper = Integrator(system).stepper(0.005)
    blocks = stepper.run(ground, range(798), *stepper.rest(), record=True)
    steps = [(each.turning.forces if each.turning else each.forces).copy() for each in blocks]
    return system, np.vstack(steps), Integrator(system).peaks(ground, 0.005).instants


def test_the_instants_hold_the_swing_back_of_a_frame_that_has_yielded():
    """It turns about nearly upright, and so looks quiet, while its moments are almost at yield."""
    column = General(material="m", area=1.0, inertia=0.001, yield_moment=2e5)
    system, steps, instants = after_a_pulse(building(grid(), sections={"column": column}), 0.5)
    members = system.yielding
    turns = members.listed.reliefs.of(instants.moved)
    moments = instants.values(members.direct, turns, instants.causes)
    np.testing.assert_allclose(np.ptp(moments, axis=0), np.ptp(steps, axis=0), rtol=0.005)


def test_the_instants_hold_the_push_back_of_a_device_that_has_yielded():
    frame = grid(dampers=(Damper(bay=1, storey=1, layout="diagonal", device="D"),))
    column = General(material="m", area=1.0, inertia=0.001)
    devices = {"D": Bilinear(stiffness=1.5e8, yield_force=3e5)}
    project = building(frame, sections={"column": column}, devices=devices)
    _system, steps, instants = after_a_pulse(project, 1.0)
    assert np.ptp(instants.causes[:, 1]) == pytest.approx(np.ptp(steps[:, 0]), rel=0.005)
