"""The checks that every calculation on a history of acceleration starts with."""

import math

import numpy as np

from solver.model.arrays import Array
from solver.model.errors import InputError
from solver.model.text import Message


def checked_motion(acceleration: Array, dt: float) -> Array:
    """Return the samples as a new contiguous array of floats."""
    samples = np.array(acceleration, dtype=np.float64)
    if samples.ndim != 1 or samples.size < 2 or not np.isfinite(samples).all():
        raise InputError(Message("must be a series of two or more finite values"), "acceleration")
    if not 0 < dt < math.inf:
        raise InputError(Message("must be greater than zero, not {value}", value=dt), "dt")
    return samples


def silent_record() -> InputError:
    return InputError(Message("The record holds no motion: its accelerations are all zero."))
