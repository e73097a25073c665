"""The smooth laws, one place at a time, for the loop of yielding members.

Each answers: given the deformation left to its place, how much of it is inelastic?
"""

import math

from solver.model.compiling import fused
from solver.nonlinear.system import HARDENING, POWER, STIFFNESS, STRENGTH

TOLERANCE = 1e-5  # of the largest deformation increment

Pair = tuple[float, float]
Answer = Pair  # the force's slope with the deformation, and the inelastic increment
Law = tuple[float, float, float, float, float, float]  # a row of `System.laws`; a view is slower


@fused
def _power(value: float, exponent: float) -> float:
    return value * value if exponent == 2 else value if exponent == 1 else value**exponent


@fused
def _bouc_wen(z: float, travel: float, sharpness: float) -> tuple[float, float]:
    """Return z and its slope after a forward travel, in yield displacements.

    Unloading is elastic. Loading follows z′ = 1 − zⁿ, as an exponential approach to 1 whose rate is
    taken half way, which is of second order and never overshoots.
    """
    if z + travel <= 0:
        return z + travel, 1.0
    start, travel = max(z, 0.0), travel + min(z, 0.0)
    if start > 1 - 1e-9:
        return start, 0.0
    half = start + (1 - start) * (
        1 - 1 / (1 + travel / 2 * (1 - _power(start, sharpness)) / (1 - start))
    )
    half = min(half, 1 - 1e-9)
    end = 1 - (1 - start) * math.exp(-travel * (1 - _power(half, sharpness)) / (1 - half))
    return end, 1 - _power(end, sharpness)


@fused
def smooth(given: float, give: float, z: float, law: Law, guess: float) -> Answer:
    """`give` includes the device's own elastic compliance; `guess` is an inelastic increment."""
    stiffness, strength, share = law[STIFFNESS], law[STRENGTH], law[HARDENING]
    outer, sense = give - 1 / stiffness, math.copysign(1.0, given)
    low, high = 0.0, abs(given)
    travel = min(max((high - sense * guess) / (give * stiffness) + sense * guess, low), high)
    force = slope = 0.0
    for _attempt in range(60):
        end, rate = _bouc_wen(sense * z, travel * stiffness / strength, law[POWER])
        force = share * stiffness * travel + (1 - share) * strength * (end - sense * z)
        slope = stiffness * (share + (1 - share) * rate)
        miss = travel + outer * force - abs(given)
        if abs(miss) <= 0.01 * TOLERANCE * abs(given):
            break
        low, high = (low, travel) if miss > 0 else (travel, high)
        travel -= miss / (1 + outer * slope)
        if not low < travel < high:
            travel = (low + high) / 2
    inelastic = sense * (travel - force / stiffness)
    return slope / (1 + outer * slope), inelastic


@fused
def _root(
    linear: float, factor: float, power: float, total: float, near: Pair
) -> tuple[Pair, Pair]:
    """Solve linear·t + factor·t^power = total, for a power of 1 or more.

    Returns t with t^power, and the last such pair that was worked out in full. Close to that pair,
    which comes back as `near` next time, a series replaces the costly power.
    """
    t, raised = near
    bounded = False
    while True:
        curved = factor * raised
        slope = linear * t + power * curved
        shift = (total - linear * t - curved) / slope if slope > 0 else math.inf  # as a share of t
        if abs(shift) * power < 0.02:
            shift -= power * (power - 1) * curved * shift * shift / (2 * slope)
            grown = raised * (1 + power * shift * (1 + (power - 1) * shift / 2))
            return (t * (1 + shift), grown), (t, raised)
        if bounded or -0.6 < shift * power < 0.6:
            t *= 1 + shift
        else:
            # From this bound, Newton's method falls steadily to the root.
            t, bounded = min(total / linear, (total / factor) ** (1 / power)), True
        if not 1e-150 < t < math.inf:
            return (0.0, 0.0), (0.0, 0.0)
        raised = _power(t, power)


@fused
def dashpot(
    given: float, give: float, force: float, law: Law, step: float, near: Pair
) -> tuple[Answer, Pair]:
    """The stroke is the step times the rate at the step's mean force, which is smooth at rest."""
    coefficient, exponent = law[STRENGTH], law[POWER]
    total, spring = given + 2 * give * force, 2 * give * coefficient
    if exponent <= 1:
        (mean, rate), near = _root(spring, step, 1 / exponent, abs(total), near)
    else:
        (rate, mean), near = _root(step, spring, exponent, abs(total), near)
    stroke, mean = math.copysign(step * rate, total), mean * coefficient
    slope = exponent * mean / (exponent * mean * give + step * rate / 2) if mean > 0 else 1 / give
    return (slope, stroke), near
