import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.codes import Ntc2004A, TabulatedSpectrum
from solver.codes.ntc_2004_a import site_shape
from solver.codes.valley_damping import hysteretic_reduction, viscous_reduction
from solver.model.errors import AnalysisError, InputError


@given(st.floats(0.5, 6.0))
def test_site_parameters_follow_the_branches_of_appendix_a(ts):
    assert site_shape(ts) == pytest.approx(
        (
            min(0.1 + 0.15 * (ts - 0.5), 0.25),
            min(0.28 + 0.92 * (ts - 0.5), 1.2, max(1.2 - 0.5 * (ts - 2.5), 0.7)),
            min(0.2 + 0.65 * (ts - 0.5), 1.5, max(4.75 - ts, 0.85)),
            min(max(1.2 * ts, 1.35), 4.2),
            max(2 - ts, 0.35),
        )
    )


@given(st.floats(0.5, 4.0))
def test_spectrum_and_reductions_are_continuous(site):
    periods = np.linspace(0, 10, 20001)
    factors = (
        hysteretic_reduction(site_period=site, alpha=1.0, gamma=0.3),
        viscous_reduction(site_period=site, damping=0.2, return_period=125),
    )
    for curve in (Ntc2004A(site_period=site).elastic, *factors):
        assert np.abs(np.diff(curve(periods))).max() < 2e-3


def test_viscous_reduction_stops_at_35_percent():
    assert viscous_reduction(
        site_period=2.0, damping=0.8, return_period=125
    ).plateau == pytest.approx((0.05 / 0.35) ** 0.5)


def test_table_is_linear_and_never_extrapolated():
    table = TabulatedSpectrum(periods=(0.1, 1.0, 3.0), ordinates=(0.2, 1.0, 0.4))
    assert table.elastic(np.array([0.55, 2.0, 3.0])) == pytest.approx([0.6, 0.7, 0.4])
    for period in (0.05, 3.5):
        with pytest.raises(AnalysisError, match=f"period of {period} s"):
            table.elastic(np.array([1.0, period]))


@pytest.mark.parametrize(
    ("periods", "ordinates", "cause"),
    [
        ((0.0, 1.0, 1.0), (1.0, 1.0, 1.0), "periods, item 3: must be longer"),
        ((0.0, 1.0), (1.0,), "1 values for 2 periods"),
        ((0.0, 1.0), (1.0, 981.0), "ordinates, item 2: must be at most 20 g"),
    ],
)
def test_bad_table(periods, ordinates, cause):
    with pytest.raises(InputError, match=cause):
        TabulatedSpectrum(periods=periods, ordinates=ordinates)
