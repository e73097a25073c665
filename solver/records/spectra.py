"""Elastic response spectra, exact for a ground acceleration that is straight between samples.

With q = ω²u, p = ωu̇, the ground acceleration a and its change d over one step, the state
(q, p, a, d) obeys a linear equation with constant coefficients. Its matrix exponential advances
it exactly, with no special case for zero, critical or greater damping.
"""

import math

import numpy as np
from numba import njit
from scipy.linalg import expm

from solver.model.arrays import Array
from solver.model.errors import InputError
from solver.model.text import Message
from solver.records.motion import checked_motion

# The peak is sought at 100 points a cycle or more, down to a period of half a step.
_POINTS_A_STEP = 20
_POINTS_A_STEP_IF_SHORT = 200
_SHORT_PERIOD = 5.0  # in steps
_RIGID_PERIOD = 1e-6  # in steps


@njit(cache=True, nogil=True)
def _advance(matrix: Array, q: float, p: float, a: float, d: float) -> tuple[float, float]:
    return (
        (matrix[0, 0] * q + matrix[0, 1] * p) + (matrix[0, 2] * a + matrix[0, 3] * d),
        (matrix[1, 0] * q + matrix[1, 1] * p) + (matrix[1, 2] * a + matrix[1, 3] * d),
    )


@njit(cache=True, nogil=True)
def _peaks(
    ground: Array, angles: Array, damping: float, steps: Array, parts: Array, points: int
) -> Array:
    """Return each oscillator's peak, and its time in steps, as two rows."""
    found = np.zeros((2, angles.size))
    for index in range(angles.size):
        step, part = steps[index], parts[index]
        per_angle, bulge = 1 / angles[index], angles[index] ** 2 / 8
        q = p = peak = time = 0.0
        for sample in range(ground.size - 1):
            a = ground[sample]
            d = ground[sample + 1] - a
            next_q, next_p = _advance(step, q, p, a, d)
            # Within a step the second derivative of q vibrates freely, so these two bound it,
            # and with it how far q can stray from its chord. Most steps need no closer look.
            second = a + q + 2 * damping * p
            third = d * per_angle + p - 2 * damping * second
            if max(abs(q), abs(next_q)) + bulge * (abs(second) + abs(third)) > abs(peak):
                for point in range(points):
                    q, p = _advance(part, q, p, a + d * point / points, d)
                    if abs(q) > abs(peak):
                        peak, time = q, sample + (point + 1) / points
            q, p = next_q, next_p
        found[0, index], found[1, index] = peak, time
    return found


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
                self._groups.append((members, np.linalg.matrix_power(parts, points), parts, points))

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
