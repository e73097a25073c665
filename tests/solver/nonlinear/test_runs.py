"""Many runs in one call, and the parts that make them fast."""

import os
import subprocess
import sys
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest

from solver.model.bounds import scaled
from solver.model.devices import Bilinear, BoucWen, Friction, Viscous
from solver.model.errors import Collapse
from solver.model.frames import Damper, SpringsFrame
from solver.model.packs import packed
from solver.model.settings import Damping
from solver.model.units import GRAVITY
from solver.nonlinear.envelopes import Envelopes
from solver.nonlinear.gauges import Gauges
from solver.nonlinear.hinged import HingedStepper
from solver.nonlinear.members import Operator, frame_operators
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.response import respond
from solver.nonlinear.runs import Run, peaks_of
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import build_system
from solver.nonlinear.wear import WEAR_EXPONENT, Rainflow
from tests.support.buildings import building, grid
from tests.support.motions import LAWS, excerpt
from tests.support.retrofit import retrofit

MASS = 1e6 / GRAVITY
SHAKING = excerpt("simulated", 6, 8)
SUPPORTED = [name for name in LAWS if "rigid" not in name]


def one_storey(*devices, stiffness=1e7, **changes):
    named = {f"D{bay}": device for bay, device in enumerate(devices, 1)}
    dampers = [
        Damper(bay=bay, storey=1, layout="chevron", device=name, count=bay)
        for bay, name in enumerate(named, 1)
    ]
    frame = SpringsFrame(bays=(4.0, 4.0), stiffness=(stiffness,), dampers=tuple(dampers))
    return build_system(building(frame, storeys=1, devices=named, **changes))


def mixture(laws):
    """Twenty-one places, which is more than a pack of either precision."""
    dampers = tuple(
        Damper(bay=at % 3 + 1, storey=at // 3 + 1, layout="diagonal", device=laws[at % len(laws)])
        for at in range(21)
    )
    frame = grid(storeys=7, bays=(5.0, 6.0, 7.0), dampers=dampers)
    return building(frame, storeys=7, devices={name: LAWS[name] for name in laws})


def test_a_run_does_not_depend_on_its_company_and_a_collapse_stays_in_its_place():
    falling = one_storey(Bilinear(stiffness=2e7, yield_force=2e4), stiffness=0.0, p_delta=True)
    systems = [build_system(mixture(SUPPORTED)), falling, one_storey(LAWS["friction"])]
    grounds = [(SHAKING, None), (excerpt("simulated", 5, 12).times(2), 0.004)]
    runs = [Run(system, ground, step) for ground, step in grounds for system in systems]
    shares = []
    for run, found in zip(runs, peaks_of(runs, shares.append), strict=True):
        if run.system is falling:
            assert isinstance(found, Collapse)
        else:
            alone = Integrator(run.system).peaks(run.ground, run.step)
            np.testing.assert_equal(found[:-1], alone[:-1])
            np.testing.assert_equal(vars(found.instants), vars(alone.instants))
    assert shares and min(shares) >= 0 and max(shares) <= 1


def test_the_step_for_a_full_run_is_that_of_its_peaks():
    integrator, ground = Integrator(build_system(mixture(["rigid friction"]))), SHAKING
    assert integrator.step_for(ground) == integrator.peaks(ground).step < ground.dt


def test_either_component_may_be_silent_and_of_its_own_length():
    project, silence = retrofit(Viscous(coefficient=5e6, exponent=0.4), storeys=3), np.zeros(7)
    along_x, along_y = (build_system(replace(project, direction=name)) for name in "xy")
    direct, across, still = peaks_of(
        [
            Run(along_y, replace(SHAKING, across=Ground(silence, 0.03)), 0.005),
            Run(along_x, Ground(silence, 0.03, SHAKING), 0.005),
            Run(along_x, Ground(silence, 0.03, Ground(silence, 0.02))),
        ]
    )
    for name in ("drift_ratios", "frame_drift_ratios"):
        expected = getattr(direct, name)
        np.testing.assert_allclose(
            getattr(across, name)[::-1], expected, atol=1e-4 * expected.max()
        )
    assert not still.frame_drift_ratios.any()


@pytest.mark.parametrize(
    "laws", [SUPPORTED[:-1], ["exponent 2"], ["bilinear", "friction", "linear"]]
)
def test_mixed_laws_agree_with_the_loop_for_hinges(laws):
    """That loop solves one place at a time, in double precision, and shares no law with these."""
    system = build_system(mixture(laws))
    stepper, gauges = HingedStepper(system, 0.005), Gauges(system)
    for block in stepper.run(SHAKING, range(1600), *stepper.rest()):
        gauges.read(block)
    found, expected = Integrator(system).peaks(SHAKING, 0.005), gauges.peaks(0.005)
    for name in ("drift_ratio", "force", "stroke", "wear"):
        values = getattr(expected, name)
        np.testing.assert_allclose(getattr(found, name), values, atol=1e-3 * values.max())


@pytest.mark.parametrize(
    "device", [Friction(slip_force=1e9), Viscous(coefficient=1e9, exponent=0.2)]
)
@pytest.mark.parametrize(("places", "count"), [(1, 1), (2, 3)])
def test_devices_that_never_slip_carry_the_mass_times_the_ground(device, places, count):
    time = np.arange(20_000) * 0.01
    ground = Ground(np.sin(time * 5) * np.minimum(time, 1), 0.01)
    found = Integrator(one_storey(*[device] * places)).peaks(ground, 0.01)
    np.testing.assert_allclose(found.force, MASS / count, rtol=2e-3)
    assert found.drift_ratio[0] < 1e-5


def test_a_building_that_its_sliders_hold_still_has_a_step():
    assert Integrator(one_storey(Friction(slip_force=1e9))).peaks(SHAKING).drift_ratio[0] < 1e-6


def test_no_neighbour_carries_a_weak_slider_past_its_strength():
    stiff = BoucWen(stiffness=5e10, yield_force=5e4)
    found = Integrator(one_storey(Friction(slip_force=100.0), stiff)).peaks(SHAKING, 0.01)
    np.testing.assert_allclose(found.force, [100, 5e4], rtol=1e-3)


def steps_taken(system, ground, step):
    """Check a run's peaks against even steps, and say which of its stretches took longer ones."""
    taken = []

    class Counting(Gauges):
        def read(self, block):
            taken.append(block.step)
            super().read(block)

    found = Integrator(system).follow(ground, step, lambda: taken.clear() or Counting(system))[0]
    even = Integrator(system).follow(ground, step, lambda: Gauges(system), evenly=True)[0]
    for name in ("drift_ratio", "force", "stroke", "wear"):
        values = (getattr(each.peaks(step), name) for each in (found, even))
        np.testing.assert_allclose(*values, rtol=1e-3)
    return [each > step for each, _blocks in groupby(taken)]


@pytest.mark.parametrize("law", ["bilinear", "exponent 0.4"])
@pytest.mark.parametrize("coda", [0.005, 0.2])
def test_longer_steps_in_a_quiet_end_change_no_peak(law, coda):
    """The stronger coda is weak ground that sets the peak, by a long resonance."""
    device = LAWS[law] if coda < 0.1 else scaled(LAWS[law], 0.02)
    system = one_storey(device, damping=Damping(ratio=0.02))
    size, time = np.abs(SHAKING.acceleration).max(), np.arange(6000) * SHAKING.dt
    late = coda * size * np.sin(2 * np.pi * time / system.period)
    ground = Ground(np.r_[SHAKING.acceleration, np.zeros(15_000), late, 0 * time], SHAKING.dt)
    longer = steps_taken(system, ground, 0.002)
    assert longer[:3] == ([False, True] if coda < 0.1 else [False, True, False])


@pytest.mark.parametrize("law", ["bilinear", "exponent 0.4"])
@pytest.mark.parametrize("resonant", [False, True])
def test_longer_steps_in_a_quiet_start_change_no_peak(law, resonant):
    """Faint ground that swings the building widely is no lull."""
    system = one_storey(scaled(LAWS[law], 0.02), damping=Damping(ratio=0.02))
    size, time = np.abs(SHAKING.acceleration).max(), np.arange(3000) * SHAKING.dt
    early = size * np.sin(2 * np.pi * time / system.period) * (0.045 if resonant else 0.001)
    ground = Ground(np.r_[early, SHAKING.acceleration], SHAKING.dt)
    assert steps_taken(system, ground, 0.002)[0] != resonant


def wear_of(history, pieces=1):
    cycles = Rainflow(np.ones(1, bool))
    for piece in np.array_split(np.array(history, float), pieces):
        cycles.add(packed(piece[:, None]))
    return cycles.wear[0]


@pytest.mark.parametrize("pieces", [1, 4])
def test_wear_counts_the_cycles_of_the_standard(pieces):
    """ASTM E1049, the example of rainflow counting, moved to start from zero."""
    history = np.repeat([-2, 1, -3, 5, -1, 3, -4, 4, -2], 2) + 2
    counts = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}
    expected = sum(count * span**WEAR_EXPONENT for span, count in counts.items())
    assert wear_of(history, pieces) == pytest.approx(expected)


def test_a_long_decay_is_all_half_cycles():
    history = (-0.99) ** np.arange(500)
    assert wear_of(history) == pytest.approx(
        (np.abs(np.diff(history, prepend=0)) ** WEAR_EXPONENT).sum() / 2
    )


def test_the_wear_of_a_device_that_swings_between_rest_and_twice_its_static_stroke():
    device = Bilinear(stiffness=2e7, yield_force=1e9, support_stiffness=2e7)
    system = one_storey(device, stiffness=0.0, damping=Damping(ratio=0.0))
    (found,) = peaks_of([Run(system, Ground(np.full(2, -2.0), 7 * system.period), 1e-3)])
    assert found.wear[0] == pytest.approx(7 * (2 * 2 * MASS / 2e7) ** WEAR_EXPONENT, rel=1e-3)


@pytest.mark.parametrize("steps", [1, 257, 3000])
def test_envelopes_are_those_of_the_full_product(steps):
    random = np.random.default_rng(steps)
    causes = np.sin(np.outer(np.arange(steps), random.uniform(0, 0.1, 19)) + 1)
    causes[steps // 3, 4] += 9  # a peak of a single step
    operators = [
        Operator(random.normal(size=(37, 19)), slice(None), random.normal(size=37)),
        Operator(random.normal(size=(5, 3)), np.array([2, 4, 18]), np.zeros(5)),
    ]
    known = [np.full(37, 8.0), np.zeros(5)]
    envelopes = Envelopes(operators, 19, min(steps, 600), known)
    for block in np.array_split(causes, 4):
        envelopes.add(packed(block))
    for found, operator, least in zip(envelopes.peaks, operators, known, strict=True):
        expected = np.maximum(np.abs(operator.of(causes)).max(axis=0), least)
        np.testing.assert_allclose(found, expected, rtol=1e-5)


def fingerprint():
    """Results of every loop on packs, scaled so that differences are shares of the largest."""
    found = []
    for laws in (SUPPORTED, ["bilinear", "linear"]):
        project = mixture(laws)
        system = build_system(project)
        operators = [frame.operator() for frame in frame_operators(project, system.building)]
        run = respond(Integrator(system), SHAKING, 0.005, operators=operators)
        found += [run.drift_ratio, run.device_force, run.storey_shear, run.peaks.wear, *run.others]
        found += [run.device_energy, np.array(run.energies)]
    return np.concatenate([np.log(each.max()) + each / each.max() for each in found])


def test_a_processor_with_only_the_oldest_vector_instructions_agrees(tmp_path):
    script = "from tests.solver.nonlinear.test_runs import *; np.save(sys.argv[1], fingerprint())"
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "found.npy"],
        env=os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""},
        cwd=Path(__file__).parents[3],
        check=True,
    )
    np.testing.assert_allclose(np.load(tmp_path / "found.npy"), fingerprint(), rtol=0, atol=1e-3)
