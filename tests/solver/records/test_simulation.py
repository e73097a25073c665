"""Simulated motions, against the spectra that they are made for."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from solver.codes import Ntc2004A, TabulatedSpectrum
from solver.model.errors import AnalysisError, InputError
from solver.model.units import GRAVITY
from solver.records.simulation import SIMULATED_DT, simulate
from solver.records.spectra import pseudo_acceleration

KINDS = ["matched", "narrow-band"]
FIRM, SOFT = Ntc2004A(site_period=0.5), Ntc2004A(site_period=2.0)


def code_shape(*, ground, start, end, far, last):
    """Return a table that rises to 2.5 times `ground`, and falls as 1/T and after `far` as 1/T²."""
    periods = np.concatenate([[0, start], np.geomspace(end, last, 60)])
    rise = np.minimum(1 + 1.5 * periods / start, 2.5)
    ordinates = ground * rise * end / np.maximum(periods, end) * far / np.maximum(periods, far)
    return TabulatedSpectrum(periods=tuple(periods.tolist()), ordinates=tuple(ordinates.tolist()))


TARGETS = {
    **{
        f"{variant} {period}": Ntc2004A(site_period=period, variant=variant)
        for variant in ("code", "castillo-2014")
        for period in (0.5, 1.0, 1.5, 2.5, 4.0)
    },
    "like ASCE 7": code_shape(ground=0.4, start=0.12, end=0.6, far=8, last=8),
    "like ASCE 7, to 3 s": code_shape(ground=0.4, start=0.12, end=0.6, far=8, last=3),
    "like Eurocode 8, to 4 s": code_shape(ground=0.3, start=0.15, end=0.5, far=2, last=4),
}


def suite(spectrum, kind, count, seed=7):
    return np.array([simulate(spectrum, kind=kind, seed=seed, index=i) for i in range(count)])


@pytest.mark.parametrize(
    ("name", "count"), [*((name, 3) for name in TARGETS), ("code 2.5", 11), ("like ASCE 7", 11)]
)
def test_mean_of_a_matched_suite_follows_the_target(name, count):
    spectrum = TARGETS[name]
    periods = np.geomspace(0.1, spectrum.sample_periods(5.0)[-1], 401)
    motions = suite(spectrum, "matched", count)
    mean = np.mean([pseudo_acceleration(motion, SIMULATED_DT, periods) for motion in motions], 0)
    ratio = mean / (GRAVITY * spectrum.elastic(periods))
    assert ratio == pytest.approx(1, abs=0.10)
    assert ratio.mean() == pytest.approx(1, abs=0.01)
    assert np.abs(motions).max() < 1.1 * GRAVITY * spectrum.elastic(periods)[0]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("spectrum", "samples"), [(FIRM, 4096), (SOFT, 8192)])
def test_motion_starts_and_ends_at_rest(spectrum, samples, kind):
    motion = simulate(spectrum, kind=kind, seed=1, index=0)
    velocity = cumulative_trapezoid(motion, dx=SIMULATED_DT, initial=0)
    displacement = cumulative_trapezoid(velocity, dx=SIMULATED_DT, initial=0)
    assert (motion.size, motion[0], motion[-1]) == (samples, 0, 0)
    assert (velocity[-1], displacement[-1]) == pytest.approx((0, 0), abs=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_motions_repeat_in_any_order_and_thread(kind):
    motions = suite(FIRM, kind, 3)
    with ThreadPoolExecutor(3) as pool:
        again = list(pool.map(lambda i: simulate(FIRM, kind=kind, seed=7, index=i), [2, 1, 0]))
    assert np.array_equal(motions, again[::-1])
    # 0.3 is the usual bound for independent components.
    others = np.vstack([motions, suite(FIRM, kind, 1, seed=8)])
    assert np.abs(np.corrcoef(others) - np.eye(4)).max() < 0.3


@pytest.mark.parametrize(
    "spectrum", [SOFT, TabulatedSpectrum(periods=(0.0, 2.0, 4.0), ordinates=(0.2, 1.2, 0.1))]
)
def test_narrow_band_peaks_at_the_site_with_the_largest_ordinate(spectrum):
    periods = np.geomspace(0.1, 6, 1000)
    for motion in suite(spectrum, "narrow-band", 3):
        ordinates = pseudo_acceleration(motion, SIMULATED_DT, periods)
        assert motion.size == 8192
        # Periods 0.7 % apart can miss the top of a 5 % resonance by 0.3 %.
        assert ordinates.max() == pytest.approx(1.2 * GRAVITY, rel=0.003)
        assert periods[ordinates.argmax()] == pytest.approx(2.0, rel=0.2)  # the filter's bandwidth


@pytest.mark.parametrize(
    ("periods", "ordinates", "cause"),
    [
        ((0.0, 5.0), (0.0, 0.0), "is zero"),
        ((0.0, 0.05), (0.3, 0.4), "must cover"),
        ((0.0, 1.0, 1.01, 5.0), (0.4, 1.0, 0.01, 0.01), "No motion was found"),
    ],
)
def test_impossible_targets_are_refused(periods, ordinates, cause):
    with pytest.raises(AnalysisError, match=cause):
        suite(TabulatedSpectrum(periods=periods, ordinates=ordinates), "matched", 1)


@pytest.mark.parametrize("change", [{"kind": "loud"}, {"seed": -1}, {"index": -1}])
def test_bad_arguments_are_named(change):
    with pytest.raises(InputError) as caught:
        simulate(FIRM, **{"kind": "matched", "seed": 1, "index": 0, **change})
    assert caught.value.place == tuple(change)
