"""One step's inelastic increments Δ, for the places at work, whose forces are q_trial − Ĝ Δ.

Solving each law in turn lowers the step's energy, so it converges even where Ĝ is singular, as at a
joint whose members have all hinged. Where that is slow, a Newton step over the places that flow
helps, and is kept only as far as it too lowers the energy.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Array
from solver.model.compiling import fused
from solver.model.packs import DOUBLES, Singles, load, load_doubles, store
from solver.nonlinear import hinge_laws, system
from solver.nonlinear.device_laws import dashpot, smooth
from solver.nonlinear.hinge_laws import (
    BEFORE,
    CONTOUR,
    DELTA,
    FLOW,
    HIGH,
    LAW,
    LAW_FORCE,
    LOW,
    LOWER,
    NEAR,
    PARTNER,
    SCALE,
    TANGENT,
    UPPER,
    Whole,
    dissipation,
    radius_towards,
)
from solver.nonlinear.system import DASHPOT, SMOOTH

_MOST_SWEEPS = 3000
_MOST_SHARES = 10  # of a Newton step that are tried
# The rows of Newton's vectors. The last three are a pair's: the slope of its work, and of that.
_MISS, _STEP, _MOVE, _SLOPE, _CURVE, _CROSS = range(6)
VECTORS = 6


class Work(NamedTuple):
    """The places at work, devices first. Each array has room for more."""

    forces: Array
    places: Array  # with the rows and links of `hinge_laws`
    links: Whole
    resistance: Singles  # Ĝ, whose size sets the speed; doubles beside very stiff devices
    listed: Whole  # those that flow
    matrix: Array  # and what follows is for a Newton step
    vectors: Array


@fused
def add_rows(
    out: Array, width: int, matrix: Array | Singles, listed: Whole, factors: Array, count: int
) -> None:
    """Add some listed rows, times their factors, to the start of `out`; four at a time."""
    wide, last = matrix.shape[1], count - 1
    for at in range(0, count, 4):
        second, third, fourth = min(at + 1, last), min(at + 2, last), min(at + 3, last)
        a, b = factors[at], factors[second] * (at < last)
        c, d = factors[third] * (at + 1 < last), factors[fourth] * (at + 2 < last)
        j, k = listed[at] * wide, listed[second] * wide
        m, n = listed[third] * wide, listed[fourth] * wide
        for i in range(0, width, DOUBLES):
            some = load(out, i) + a * load_doubles(matrix, j + i) + b * load_doubles(matrix, k + i)
            store(
                out, i, some + (c * load_doubles(matrix, m + i) + d * load_doubles(matrix, n + i))
            )


@fused
def _device(places: Array, j: int, trial: float, give: float, laws: Array, step: float) -> float:
    """Solve a smooth law, and return its increment."""
    law = laws[j, 0], laws[j, 1], laws[j, 2], laws[j, 3], laws[j, 4], laws[j, 5]
    before = places[j, BEFORE]
    if law[system.KIND] == SMOOTH:
        share, strength = law[system.HARDENING], law[system.STRENGTH]
        back = law[system.STIFFNESS] * share / (1 - share) * places[j, FLOW]
        z = min(max((before - back) / strength, -1.0), 1.0)
        given = (trial - back - z * strength) / give
        slope, increment = smooth(given, 1 / give, z, law, places[j, DELTA])
    else:
        near = places[j, NEAR], places[j, NEAR + 1]
        (slope, increment), near = dashpot(
            (trial - before) / give, 1 / give, before, law, step, near
        )
        places[j, NEAR], places[j, NEAR + 1] = near
        places[j, SCALE] = max(places[j, SCALE], 0.3 * abs(trial - give * increment))
    places[j, TANGENT] = slope / max(1 - slope / give, 1e-12)
    return increment


@fused
def _work_of(places: Array, j: int, k: int, one: float, two: float) -> tuple[float, float, float]:
    """Return a pair's work through some increments, and its radius along each."""
    radius, other = radius_towards(places, j, one), radius_towards(places, k, two)
    return dissipation(radius * abs(one), other * abs(two), places[j, CONTOUR]), radius, other


@fused
def _curve(places: Array, j: int, k: int, vectors: Array, a: int) -> None:
    """Find the slopes and curvatures of the work of a pair, listed at `a` and after it."""
    one, two = places[j, DELTA], places[k, DELTA]
    work, radius, other = _work_of(places, j, k, one, two)
    first, second = radius * abs(one) / work, other * abs(two) / work
    power = 1.0 if places[j, CONTOUR] == 2 else 2.0
    bends = (1.0, 1.0) if power == 1 else (first, second)
    slope = math.copysign(radius * first * bends[0], one)
    further = math.copysign(other * second * bends[1], two)
    vectors[_SLOPE, a], vectors[_SLOPE, a + 1] = slope, further
    vectors[_CURVE, a] = power * (radius * radius * bends[0] - slope * slope) / work
    vectors[_CURVE, a + 1] = power * (other * other * bends[1] - further * further) / work
    vectors[_CROSS, a + 1] = -power * slope * further / work
    # The lesser of the two may change its sense without passing the corner at no increment.
    lesser = j if first < second else k
    if places[lesser, LAW] != hinge_laws.PEAK_ORIENTED:
        places[lesser, LOW], places[lesser, HIGH] = -math.inf, math.inf


@fused
def _energy(work: Work, count: int) -> float:
    """Return how much the moves would add to the step's energy."""
    _forces, places, links, resistance, listed, _matrix, vectors = work
    energy = 0.0
    for a in range(count):
        j, move = listed[a], vectors[_MOVE, a]
        total = places[j, TANGENT] * move
        for b in range(count):
            total += resistance[j, listed[b]] * vectors[_MOVE, b]
        energy += move * (total / 2 - vectors[_MISS, a])
        if links[j, PARTNER] > j:
            k = links[j, PARTNER]
            one, two = places[j, DELTA] + move, places[k, DELTA] + vectors[_MOVE, a + 1]
            energy += _work_of(places, j, k, one, two)[0]
            energy -= vectors[_SLOPE, a] * one + vectors[_SLOPE, a + 1] * two
    return energy


@fused
def _cut(work: Work, count: int, share: float) -> float:
    """Make moves of a share of Newton's step, each cut to its law's piece.

    Return the largest share that nothing cuts.
    """
    places, vectors, whole = work.places, work.vectors, share
    for a in range(count):
        j, own = work.listed[a], share * vectors[_STEP, a]
        low, high = places[j, LOW] - places[j, DELTA], places[j, HIGH] - places[j, DELTA]
        vectors[_MOVE, a] = cut = min(max(own, low), high)
        if cut * own > 0:
            whole = min(whole, share * cut / own)
    return whole


@fused
def _search(work: Work, width: int, count: int) -> None:
    """Take the best share of Newton's step: all, or from the first cut up; or less, if need be."""
    share, best, chosen, rate = 1.0, 0.0, 0.0, 1.0
    for attempt in range(_MOST_SHARES):
        uncut = _cut(work, count, share)
        energy = _energy(work, count)
        gains = energy < best
        if gains:
            best, chosen = energy, share
        if attempt == 0 and uncut < 1:
            share, rate = uncut, 3.0
            continue
        if best == 0:
            rate = 0.4
        elif not gains or rate <= 1 or share * rate >= 1:
            break
        share *= rate
    _cut(work, count, chosen)
    moves = work.vectors[_MOVE]
    for a in range(count if chosen else 0):
        work.places[work.listed[a], DELTA] += moves[a]
        work.places[work.listed[a], LAW_FORCE], moves[a] = math.nan, -moves[a]
    add_rows(work.forces, width, work.resistance, work.listed, moves, count if chosen else 0)


@fused
def _newton(work: Work, width: int, count: int) -> None:
    forces, places, links, resistance, listed, matrix, vectors = work
    for a in range(count):
        j = listed[a]
        if links[j, PARTNER] < 0:
            vectors[_CURVE, a] = 0.0
        elif links[j, PARTNER] > j:
            _curve(places, j, links[j, PARTNER], vectors, a)
        for b in range(a + 1):  # Cholesky, with a floor under its pivots
            total = np.float64(resistance[j, listed[b]])
            for c in range(b):
                total -= matrix[a, c] * matrix[b, c]
            if b < a:
                total += vectors[_CROSS, a] if listed[b] == links[j, PARTNER] else 0.0
                matrix[a, b] = total / matrix[b, b]
            else:
                total += places[j, TANGENT] + vectors[_CURVE, a]
                matrix[a, a] = math.sqrt(max(abs(total), 1e-10 * resistance[j, j]))
        vectors[_MISS, a] = total = forces[j] - places[j, LAW_FORCE]
        for c in range(a):
            total -= matrix[a, c] * vectors[_STEP, c]
        vectors[_STEP, a] = total / matrix[a, a]
    for a in range(count - 1, -1, -1):
        vectors[_STEP, a] = own = vectors[_STEP, a] / matrix[a, a]
        for c in range(a):
            vectors[_STEP, c] -= matrix[a, c] * own

    _search(work, width, count)


@fused
def _move(work: Work, width: int, j: int, new: float) -> None:
    by, row = work.places[j, DELTA] - new, j * work.resistance.shape[1]
    for i in range(0, width, DOUBLES):
        store(work.forces, i, load(work.forces, i) + by * load_doubles(work.resistance, row + i))
    work.places[j, DELTA] = new


@fused
def _obeys(work: Work, j: int, tolerance: float) -> bool:
    """Say whether a force is still where its law was last solved."""
    miss = abs(work.forces[j] - work.places[j, LAW_FORCE])
    return bool(miss <= tolerance * work.places[j, SCALE])


@fused
def _sweep(work: Work, width: int, laws: Array, step: float, tolerance: float) -> tuple[int, int]:
    """Solve each law that is not obeyed. Return how many places flow, or −1, and how many moved."""
    forces, places, links, resistance, listed = work[:5]
    count = moved = 0
    for j in range(width):
        old, k = places[j, DELTA], links[j, PARTNER]
        if k < 0:
            if old == 0 and places[j, LOWER] <= forces[j] <= places[j, UPPER]:
                continue
            if not _obeys(work, j, tolerance):
                give = np.float64(resistance[j, j])
                trial, new = forces[j] + give * old, 0.0
                if places[j, LAW] == SMOOTH or places[j, LAW] == DASHPOT:
                    new = _device(places, j, trial, give, laws, step)
                elif not places[j, LOWER] <= trial <= places[j, UPPER]:
                    new = hinge_laws.flow(places, j, trial, give)
                if not abs(new) < 1e3:
                    return -1, 0
                places[j, LAW_FORCE] = trial - give * new
                missed = not _obeys(work, j, tolerance)
                if missed or new * old <= 0:  # however slightly, it starts or stops
                    _move(work, width, j, new)
                moved += missed
            if places[j, DELTA] != 0 or places[j, LOWER] > places[j, UPPER]:
                listed[count] = j
                count += 1
        elif k > j:
            if not (_obeys(work, j, tolerance) and _obeys(work, k, tolerance)):
                # Each takes on their coupling too, so that solving them apart cannot overshoot.
                shared, other = np.float64(abs(resistance[j, k])), places[k, DELTA]
                gives = resistance[j, j] + shared, resistance[k, k] + shared
                trials = forces[j] + gives[0] * old, forces[k] + gives[1] * other
                new, further = hinge_laws.flow_together(places, j, k, trials, gives, tolerance)
                if not abs(new) + abs(further) < 1e3:
                    return -1, 0
                places[j, LAW_FORCE] = trials[0] - gives[0] * new
                places[k, LAW_FORCE] = trials[1] - gives[1] * further
                stops = (new == 0 and further == 0) != (old == 0 and other == 0)
                missed = not (_obeys(work, j, tolerance) and _obeys(work, k, tolerance))
                if missed or stops:
                    _move(work, width, j, new)
                    _move(work, width, k, further)
                moved += 2 * missed
            if places[j, DELTA] != 0 or places[k, DELTA] != 0:
                listed[count], listed[count + 1] = j, k
                count += 2
    return count, moved


@fused
def settle(work: Work, width: int, laws: Array, step: float, tolerance: float) -> int:
    """Find the increments; return how many places flow, as `listed`, or else −1."""
    spent, patience = 0, 2.0
    for _attempt in range(_MOST_SWEEPS):
        count, moved = _sweep(work, width, laws, step, tolerance)
        if not moved:
            return count
        # A Newton step is due once the sweeps have cost about as much as it will; then sooner.
        spent += (moved + 4) * (width + 500)
        if spent > patience * count * count * (count + 60):
            _newton(work, width, count)
            spent, patience = 0, max(patience / 2, 0.125)
    return -1
