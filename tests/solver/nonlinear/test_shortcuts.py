"""Sketches of histories, and hinges' deformations kept as increments."""

import numpy as np
import pytest

from solver.model.devices import Viscous
from solver.model.packs import packed
from solver.nonlinear.flows import Flows, add_effects
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.sketches import sketched
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import build_system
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
