"""Shaping noise until its response spectrum follows a target."""

import math

import numpy as np

from solver.model.arrays import Array
from solver.records.envelope import Envelope
from solver.records.spectra import Oscillators

_DAMPING = 0.05
_FOURIER_PASSES = 10
_CLIPPED_PASSES = 7
_FREE_PASSES = 2
_GROUND_PEAK = 0.95  # as a share of the target at its shortest period
_RESTRAINT = 0.02  # keeps close oscillators, which respond alike, from pulling against each other


def _first_amplitudes(frequencies: Array, periods: Array, target: Array) -> Array:
    """Return Fourier amplitudes that random vibration theory suggests, fading beyond the band."""
    inside = np.clip(frequencies, 1 / periods[-1], 1 / periods[0])
    fading = np.minimum(frequencies / inside, inside / np.maximum(frequencies, inside)) ** 2
    amplitudes: Array = np.interp(1 / inside, periods, target) / np.sqrt(inside) * fading
    return amplitudes


def _reversed_impulse_responses(periods: Array, *, dt: float, count: int) -> Array:
    """Return ω²u after one unit sample of ground acceleration, latest first, a row a period."""
    angles = 2 * math.pi * dt / periods
    damped = math.sqrt(1 - _DAMPING**2)
    responses = np.zeros((periods.size, count))
    for row, angle in zip(responses, angles, strict=True):
        phases = angle * np.arange(min(count, round(8 / (_DAMPING * angle))))
        row[::-1][: phases.size] = (
            -angle / damped * np.exp(-_DAMPING * phases) * np.sin(damped * phases)
        )
    return responses


def _peak_correction(responses: Array, times: Array, changes: Array, shape: Array) -> Array:
    """Return the least change of the motion, weighed by its envelope, that moves every peak.

    The response at a given time is linear in the samples, so this is a least-norm problem.
    """
    ends = np.rint(times).astype(int) + 1
    length = int(ends.max())
    influence = np.zeros((ends.size, length))
    for row, response, end in zip(influence, responses, ends, strict=True):
        np.multiply(response[-end:], shape[:end], out=row[:end])
    coupling = influence @ influence.T
    coupling[np.diag_indices(ends.size)] *= 1 + _RESTRAINT
    correction = np.zeros(shape.size)
    correction[:length] = np.linalg.solve(coupling, changes) @ influence
    return correction * shape


def matched_motion(
    noise: Array, envelope: Envelope, *, dt: float, periods: Array, target: Array
) -> tuple[Array, Array]:
    """Return a motion made from white noise, and its 5 % spectrum over the target.

    Fourier amplitudes are first multiplied by the ratio of the spectra, which settles the broad
    shape. The peak of each oscillator is then corrected in time. The best pass is returned.
    """
    oscillators = Oscillators(periods, dt=dt, damping=_DAMPING)
    frequencies = np.arange(noise.size // 2 + 1.0) / (noise.size * dt)
    phases = np.exp(1j * np.angle(np.fft.rfft(noise)))
    amplitudes = _first_amplitudes(frequencies, periods, target)
    for _pass in range(_FOURIER_PASSES):
        motion = envelope.at_rest(envelope.shape * np.fft.irfft(amplitudes * phases))
        peaks, times = oscillators.peaks(motion)
        amplitudes *= np.interp(frequencies, 1 / periods[::-1], (target / np.abs(peaks))[::-1])
    responses = _reversed_impulse_responses(periods, dt=dt, count=noise.size)
    passes = []
    # On soft soil, slow waves alone can carry the ground past the short-period ordinates, and
    # lowering one crest only uncovers the next. Clipping lowers them all at once.
    for cap in [_GROUND_PEAK * target[0]] * _CLIPPED_PASSES + [math.inf] * _FREE_PASSES:
        changes = np.copysign(target, peaks) - peaks
        correction = _peak_correction(responses, times, changes, envelope.shape)
        motion = envelope.at_rest((motion + correction).clip(-cap, cap))
        peaks, times = oscillators.peaks(motion)
        passes.append((motion, np.abs(peaks) / target))
    return min(passes, key=lambda found: float(np.sum(np.log(found[1]) ** 4)))
