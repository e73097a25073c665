"""Quick estimates of histories, for a search that checks its answer in full afterwards.

A sketch runs only the strong part of a motion, at a long step. Its peak drifts
are usually within a few hundredths of the history's. No verdict rests on one.
"""

import math

import numpy as np

from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import System

_STRONG = 0.45  # of the peak ground acceleration
_BEFORE, _AFTER = 4.0, 3.0  # periods of the building that are run beside the strong part
_STEPS_IN_A_PERIOD = 56
_LONGEST_STEP = 4  # samples of the motion; more would hide its short periods from a tall building


def _part(ground: Ground, start: float, end: float, ramp: float) -> Ground:
    """The ground is brought in gradually, since a sudden start would be a blow."""
    first = min(round(start / ground.dt), len(ground.acceleration) - 2)
    values = ground.acceleration[first : max(math.ceil(end / ground.dt), first) + 2]
    if first:
        values = values * np.minimum(np.arange(len(values)) * ground.dt / ramp, 1.0)
    return Ground(values, ground.dt, ground.across and _part(ground.across, start, end, ramp))


def sketched(system: System, ground: Ground) -> tuple[Ground, float]:
    """Return the part of a motion that a sketch runs, and its step."""
    (first, last), period = ground.span_above(_STRONG), system.period
    start = max(first - _BEFORE * period, 0.0) // ground.dt * ground.dt
    step = min(period / _STEPS_IN_A_PERIOD, _LONGEST_STEP * max(ground.dt, 0.01))
    return _part(ground, start, last + _AFTER * period, period), step
