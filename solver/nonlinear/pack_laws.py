"""The devices' laws for sixteen places at once, in single precision.

Each splits a given amount into x, the rise from the last force to the step's mean one, and the
inelastic increment that the law ties to it. Forces are times √ρ and deformations over √ρ, so that
the two can be added. `relative` is the last force less its back force.
"""

import numpy as np

from solver.model.arrays import Array
from solver.model.compiling import fused
from solver.model.packs import (
    Pack,
    Singles,
    lanes_of,
    larger,
    load,
    packed,
    root,
    signed,
    smaller,
    where,
)
from solver.nonlinear import system
from solver.nonlinear.pack_maths import exp2, log2, power_above

# The rows of `law_table`. A dashpot's increment is STROKE · (force / STRENGTH)^POWER.
# A law's force changes by REACH · x in the whole step.
KIND, HARDENING, SHARE, STRENGTH, STIFFNESS, POWER, EXPONENT, STROKE, REACH = range(9)
_TINY = 1e-18
_MOST_TRIES = 30
_CLOSE = 0.1  # a law is solved to this share of how far the amount has just moved


def law_table(laws: Array, roots: Array, reach: Array, step: float) -> Singles:
    """Return rows of constants, given each place's √ρ. Spare lanes hold idle sliders."""
    kind, power = laws[:, system.KIND], laws[:, system.POWER]
    smooth = kind == system.SMOOTH
    share = np.where(smooth, laws[:, system.HARDENING], 0)
    stiffness = np.where(smooth, laws[:, system.STIFFNESS] * roots**2, 1)
    rows = [
        kind,
        np.where(smooth, stiffness * share / (1 - share), laws[:, system.HARDENING] * roots**2),
        share,
        laws[:, system.STRENGTH] * roots,
        stiffness,
        np.where(smooth, power, 1 / power),
        power,
        step / roots,
        reach,
    ]
    table: Singles = packed(np.array(rows), np.float32)
    table[STRENGTH:, len(laws) :] = 1
    return table


@fused
def _row(table: Singles, row: int, at: int) -> Pack:
    return load(table, row * table.shape[1] + at)


@fused
def plastic(table: Singles, at: int, given: Pack, relative: Pack) -> tuple[Pack, Pack]:
    """The law holds at the end of the step."""
    strength, hardening = _row(table, STRENGTH, at), _row(table, HARDENING, at)
    reach = _row(table, REACH, at)
    elastic = smaller(larger(reach * given, 0 - strength - relative), strength - relative)
    slip = (reach * given - elastic) / (reach + hardening)
    return (elastic + hardening * slip) / reach, slip


@fused
def dashpot(
    table: Singles, at: int, given: Pack, force: Pack, last: tuple[Pack, Pack, Pack], slack: Pack
) -> tuple[Pack, Pack, Pack]:
    """Return x, the stroke and the mean force, by Newton's method from the `last` three.

    The mean force is kept beside x, since either may be far the smaller.
    """
    rise, stroke, mean = last
    strength, power = _row(table, STRENGTH, at), _row(table, POWER, at)
    unit, whole = _row(table, STROKE, at), given + force
    # Neither part passes the whole, and one of them is at least half of it.
    size, sense = larger(abs(whole), _TINY), signed(1, whole)
    if not lanes_of((abs(power - 2) > 0) & (_row(table, KIND, at) == system.DASHPOT)):
        # An exponent of one half, which is the commonest, makes it a quadratic.
        curve = unit / strength / strength
        mean = 2 * whole / (1 + root(1 + 4 * curve * size))
        stroke = curve * mean * larger(abs(mean), _TINY)
        return where(abs(stroke) < abs(force), given - stroke, mean - force), stroke, mean
    high = smaller(1.001 * size, strength * power_above(size / unit, _row(table, EXPONENT, at)))
    miss = given - rise - stroke
    slack = larger(slack, _CLOSE * abs(miss))
    for _try in range(_MOST_TRIES):
        own = abs(mean) + _TINY * _TINY
        change = miss * (own / (own + power * abs(stroke)))
        free = sense * (mean + change)
        held = smaller(larger(free, 0.19 * high), high)
        mean = sense * held
        rise = where(held == free, rise + change, mean - force)
        stroke = sense * unit * exp2(power * log2(held / strength))
        miss = given - rise - stroke
        if not lanes_of((abs(miss) > slack) & (_row(table, KIND, at) == system.DASHPOT)):
            break
    return rise, stroke, mean


@fused
def _rate(gap: Pack, sharpness: Pack) -> Pack:
    """Return (1 − zⁿ)/(1 − z), given 1 − z. Near z = 1 it is taken as level."""
    gap = larger(gap, 1e-4)
    return (1 - exp2(sharpness * log2(larger(1 - gap, _TINY)))) / gap


@fused
def smooth(
    table: Singles, at: int, given: Pack, relative: Pack, last: tuple[Pack, Pack], slack: Pack
) -> tuple[Pack, Pack]:
    """Bouc and Wen's law, stepped as `device_laws.smooth` steps it."""
    stiffness, strength = _row(table, STIFFNESS, at), _row(table, STRENGTH, at)
    share, sharpness = _row(table, SHARE, at), _row(table, POWER, at)
    part, z = 1 / _row(table, REACH, at), relative / strength
    sense, size, give = signed(1, given), abs(given), 1 / (part * stiffness)
    back, gap = larger(0 - sense * z, 0), larger(1 - larger(sense * z, 0), 0)
    first, pace = _rate(gap, sharpness), stiffness / strength
    low, high = size * smaller(give, 1), size * larger(give, 1)
    # The last answer, stretched to the new amount.
    before = abs(last[0] + last[1])
    travel = size * ((abs(give * last[0] + last[1]) + _TINY) / (before + _TINY))
    slack = larger(slack, _CLOSE * abs(size - before))
    rise = size
    for _try in range(_MOST_TRIES):
        travel = smaller(larger(travel, low), high)
        loading = larger(travel * pace - back, 0)
        rate = _rate(gap / (1 + 0.5 * loading * first), sharpness)
        x = loading * rate
        series = x * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120)))))
        closed = where(x < 0.1, series, 1 - exp2(x * -1.4426950408889634))
        gain = smaller(travel * pace, back) + gap * closed
        rise = part * (share * stiffness * travel + (1 - share) * strength * gain)
        miss = size - travel - (1 - give) * rise
        if not lanes_of((abs(miss) > slack) & (_row(table, KIND, at) == system.SMOOTH)):
            break
        slope = where(loading > 0, smaller(gap * (1 - closed) * rate, 1), 1)
        travel = travel + miss / (1 + (part * stiffness - 1) * (share + (1 - share) * slope))
    return sense * rise, sense * (travel - give * rise)
