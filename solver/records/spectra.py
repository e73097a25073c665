"""Elastic response spectra, exact for a ground acceleration that is straight between samples.

With q = ω²u, p = ωu̇, the ground acceleration a and its change d over one step, the state
(q, p, a, d) obeys a linear equation with constant coefficients. Its matrix exponential advances
it exactly, with no special case for zero, critical or greater damping.
"""

import math

import numpy as np
from scipy.linalg import expm

from solver.model.arrays import Array
from solver.model.compiling import compiled, inlined
from solver.model.errors import InputError
from solver.model.text import Message
from solver.records.motion import checked_motion

# The peak is sought at 100 points a cycle or more, down to a period of half a step.
_POINTS_A_STEP = 20
_POINTS_A_STEP_IF_SHORT = 200
_SHORT_PERIOD = 5.0  # in steps
_RIGID_PERIOD = 1e-6  # in steps


@inlined
def _advance(m: Array, i: int, q: float, p: float, a: float, d: float) -> tuple[float, float]:
    """Return q and p after applying the matrix of oscillator `i` to its state."""
    return (
        (m[0, 0, i] * q + m[0, 1, i] * p) + (m[0, 2, i] * a + m[0, 3, i] * d),
        (m[1, 0, i] * q + m[1, 1, i] * p) + (m[1, 2, i] * a + m[1, 3, i] * d),
    )


@compiled
def _peaks_at_samples(ground: Array, steps: Array) -> Array:
    count = steps.shape[2]
    q, p, peaks = np.zeros(count), np.zeros(count), np.zeros(count)
    for sample in range(ground.size - 1):
        a, d = ground[sample], ground[sample + 1] - ground[sample]
        for i in range(count):
            q[i], p[i] = _advance(steps, i, q[i], p[i], a, d)
            peaks[i] = max(peaks[i], abs(q[i]))
    return peaks


@compiled
def _peaks(
    ground: Array, angles: Array, damping: float, steps: Array, parts: Array, points: int
) -> tuple[Array, Array]:
    """Look inside only those steps in which the peak at the samples could be passed.

    Within a step the second derivative of q vibrates freely, so it and the third bound it, and
    with it how far q can stray from its chord. The oscillators are the inner loop, so that the
    processor takes several at once.
    """
    count = angles.size
    floors = _peaks_at_samples(ground, steps) * (1 - 1e-9)
    q, p, peaks, times = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)
    next_q, next_p, excess = np.zeros(count), np.zeros(count), np.zeros(count)
    for sample in range(ground.size - 1):
        a, d = ground[sample], ground[sample + 1] - ground[sample]
        candidates = 0
        for i in range(count):
            next_q[i], next_p[i] = _advance(steps, i, q[i], p[i], a, d)
        for i in range(count):
            second = (a + q[i] + 2 * damping * p[i]) * angles[i]
            third = d + p[i] * angles[i] - 2 * damping * second
            bulge = angles[i] / 8 * (abs(second) + abs(third))
            excess[i] = max(abs(q[i]), abs(next_q[i])) + bulge - floors[i]
            candidates += excess[i] > 0
        for i in range(count if candidates else 0):
            for point in range(points if excess[i] > 0 else 0):
                q[i], p[i] = _advance(parts, i, q[i], p[i], a + d * point / points, d)
                if abs(q[i]) > abs(peaks[i]):
                    peaks[i], times[i] = q[i], sample + (point + 1) / points
        for i in range(count):
            q[i], p[i] = next_q[i], next_p[i]
    return peaks, times


def _oscillator_last(matrices: Array) -> Array:
    return np.ascontiguousarray(np.moveaxis(matrices, 0, -1))


class Oscillators:
    """Linear oscillators with periods above zero, ready for many motions of one time step."""

    def __init__(self, periods: Array, *, dt: float, damping: float) -> None:
        self._angles, self._damping = 2 * math.pi * dt / periods, float(damping)
        rates = np.zeros((periods.size, 4, 4))
        rates[:, 0, 1] = self._angles
        rates[:, 1, :3] = -np.outer(self._angles, [1, 2 * damping, 1])
        rates[:, 2, 3] = 1
        short = periods < _SHORT_PERIOD * dt
        self._groups = []
        for members, points in ((short, _POINTS_A_STEP_IF_SHORT), (~short, _POINTS_A_STEP)):
            if members.any():
                parts = np.asarray(expm(rates[members] / points), dtype=np.float64)
                steps = _oscillator_last(np.linalg.matrix_power(parts, points))
                self._groups.append((members, steps, _oscillator_last(parts), points))

    def peaks(self, acceleration: Array) -> tuple[Array, Array]:
        """Return ω²u with its sign where it is largest, and the time of that in steps."""
        found = np.empty((2, self._angles.size))
        for members, steps, parts, points in self._groups:
            angles = self._angles[members]
            found[:, members] = _peaks(acceleration, angles, self._damping, steps, parts, points)
        return found[0], found[1]


def pseudo_acceleration(
    acceleration: Array, dt: float, periods: Array, damping: float = 0.05
) -> Array:
    """Return ω² times the peak relative displacement at each period, in m/s².

    The oscillator starts at rest at the first sample and is followed to the last, between the
    samples too. `damping` is a ratio to critical. A period of zero gives the ground's peak.
    """
    ground = checked_motion(acceleration, dt)
    periods = np.asarray(periods, dtype=np.float64)
    for name, values in (("periods", periods), ("damping", np.asarray(damping))):
        if not (np.isfinite(values) & (values >= 0)).all():
            raise InputError(Message("must be finite and not negative"), name)
    ordinates = np.full(periods.shape, np.abs(ground).max())
    flexible = periods > _RIGID_PERIOD * dt
    oscillators = Oscillators(periods[flexible], dt=dt, damping=damping)
    ordinates[flexible] = np.abs(oscillators.peaks(ground)[0])
    return ordinates
