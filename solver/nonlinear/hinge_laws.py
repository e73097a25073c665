"""The laws of hinges, braces and sliders, and how near some forces come to them.

Each place has one row of numbers. A column's end that bends both ways is a pair of places with one
yield surface, |m₂|^α + |m₃|^α = 1, where each m is a moment over its strength at the axial force of
the moment. It turns along the surface's normal.
"""

import math

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Array
from solver.model.compiling import fused

Whole = NDArray[np.intp]
PEAK_ORIENTED, WATCHED = 3.0, 4.0  # further laws; the last is an axial force, which never flows
LEAST_STRENGTH = 0.02  # of a hinge's largest, once the axial force has used up its section

# A place's row. In a step: its increment; the force, slope and range of the piece that its law was
# last solved on; the forces between which it is rigid; and the force that its tolerance is of.
DELTA, LAW_FORCE, TANGENT, LOW, HIGH, UPPER, LOWER, SCALE = range(8)
# Its law, its deformation and its last increment. Then pairs, forward and backward: three of the
# law; its farthest deformation; and the share of the force there that it has yet to regain.
LAW, FLOW, LAST, STRENGTH, SLOPE, EXTENT, REACH, LOST = 8, 9, 10, 11, 13, 15, 17, 19
# The α of a pair; what is added to its own resistance; its largest force over its strength; and
# a device's last force, with the two numbers that start the search for its next.
CONTOUR, SLIGHT, USAGE, BEFORE, NEAR, FIELDS = 21, 22, 23, 24, 25, 27
LEAST, MOST = NEAR, NEAR + 1  # a watched force keeps its extremes there instead
# Its links, or −1: the place of its axial force, its P–M surface, and the other of its pair.
AXIAL, SURFACE, PARTNER = range(3)
_FINER = 0.05  # a pair is solved to this share of the tolerance of the step
_ELBOW_ROOM = 0.2  # of a strength or an axial force, so that a box lasts
_LEAST_RADIUS = 1e-4  # of its strength; a peak-oriented hinge reloads from no force at all


@fused
def _top(places: Array, j: int, side: int, strength: float) -> float:
    """Return the force at a peak-oriented place's farthest point."""
    reach = min(places[j, REACH + side], places[j, EXTENT + side])
    top: float = strength + places[j, SLOPE + side] * reach
    return top


@fused
def _radius(places: Array, j: int, side: int, strength: float) -> float:
    """Return how far from its `_centre` a place starts to flow one way."""
    if places[j, LAW] != PEAK_ORIENTED:
        return strength
    radius: float = _top(places, j, side, strength) * (1 - places[j, LOST + side])
    return radius


@fused
def _centre(places: Array, j: int) -> float:
    return 0.0 if places[j, LAW] == PEAK_ORIENTED else places[j, SLOPE] * places[j, FLOW]


@fused
def bound(places: Array, j: int) -> None:
    centre = _centre(places, j)
    places[j, UPPER] = centre + _radius(places, j, 0, places[j, STRENGTH])
    places[j, LOWER] = centre - _radius(places, j, 1, places[j, STRENGTH + 1])


@fused
def remember(places: Array, j: int, delta: float) -> None:
    """Take a peak-oriented place through an increment."""
    side = int(delta < 0)
    gap = places[j, REACH + side] - places[j, FLOW] * (1 - 2 * side)
    places[j, REACH + side] += max(abs(delta) - gap, 0.0)
    places[j, LOST + side] *= 1 - abs(delta) / gap if abs(delta) < gap else 0.0
    places[j, LOST + 1 - side] = 1.0


@fused
def strengths(surfaces: Array, at: int, low: float, high: float) -> tuple[float, float]:
    """Return the least strength of each sense between two axial forces.

    A surface has a row for each point: the axial force, the two moments, and their slopes onward.
    """
    point = 0
    while low >= surfaces[at, point + 1, 0]:
        point += 1
    past = low - surfaces[at, point, 0]
    forward = surfaces[at, point, 1] + past * surfaces[at, point, 3]
    backward = surfaces[at, point, 2] + past * surfaces[at, point, 4]
    while high >= surfaces[at, point + 1, 0]:
        point += 1
        forward = min(forward, surfaces[at, point, 1])
        backward = min(backward, surfaces[at, point, 2])
    past = high - surfaces[at, point, 0]
    return (
        min(forward, surfaces[at, point, 1] + past * surfaces[at, point, 3]),
        min(backward, surfaces[at, point, 2] + past * surfaces[at, point, 4]),
    )


@fused
def flow(places: Array, j: int, trial: float, give: float) -> float:
    """Walk a law's straight pieces from beyond its bounds, and return the increment."""
    side = int(trial < places[j, LOWER])
    sense = 1 - 2 * side
    excess, start, gap, sloped = sense * (trial - places[j, UPPER + side]), 0.0, 0.0, math.inf
    regained = 0.0
    if places[j, LAW] == PEAK_ORIENTED:
        reach = places[j, REACH + side]
        gap = max(reach - sense * places[j, FLOW], 1e-30)
        sloped = max(places[j, EXTENT + side] - reach, 0.0)
        regained = _top(places, j, side, places[j, STRENGTH + side]) * places[j, LOST + side] / gap
    for piece in range(3):
        length = gap if piece == 0 else sloped if piece == 1 else math.inf
        slope = regained if piece == 0 else places[j, SLOPE + side] if piece == 1 else 0.0
        if length > 0:
            if give + slope > 0 and excess <= (give + slope) * length:
                ends = sense * start, sense * (start + length)
                places[j, TANGENT], places[j, LOW], places[j, HIGH] = slope, min(ends), max(ends)
                increment: float = sense * (start + excess / (give + slope))
                return increment
            excess, start = excess - (give + slope) * length, start + length
    return math.nan


@fused
def _powered(share: float, contour: float) -> float:
    return share * (share if contour == 2 else math.sqrt(share))


@fused
def radius_towards(places: Array, j: int, way: float) -> float:
    side = int(way < 0)
    radius = _radius(places, j, side, places[j, STRENGTH + side])
    least: float = _LEAST_RADIUS * places[j, SCALE]
    return max(radius, least)


@fused
def dissipation(first: float, second: float, contour: float) -> float:
    """Return a pair's work, given each radius times the size of its increment."""
    if contour == 2:
        return math.sqrt(first * first + second * second)
    return float(np.cbrt(first * first * first + second * second * second))


@fused
def _along_normal(
    places: Array, j: int, trial: float, give: float, work: float
) -> tuple[float, float, float]:
    """Return one of a pair's increment for a given work, its |m|^α, and how fast that falls.

    The increment is work × |m|^(α − 1) / radius. Hardening adds to the force what it would alone.
    """
    side = int(trial < 0)
    sense, radius, size = 1 - 2 * side, radius_towards(places, j, trial), abs(trial)
    slope, gap, regained = places[j, SLOPE + side], math.inf, 0.0
    if places[j, LAW] == PEAK_ORIENTED:
        gap = max(places[j, REACH + side] - sense * places[j, FLOW], 1e-30)
        regained = _top(places, j, side, places[j, STRENGTH + side]) * places[j, LOST + side]
        slope = regained / gap
    low, high = 0.0, gap
    while True:
        stiffness = (give + slope) / radius
        if places[j, CONTOUR] == 2:
            normal = size / (radius + stiffness * work)
            powered = normal * normal
            fall = 2 * powered * stiffness / (radius + stiffness * work)
        else:
            root = math.sqrt((stiffness * work) ** 2 + 4 * radius * size) + 1e-300
            normal = 2 * size / (stiffness * work + root)
            powered = normal * normal * normal
            fall = 3 * powered * stiffness / root
        if not work * normal / radius > high:
            break
        slope, low, high = places[j, SLOPE + side], gap, math.inf
        size = max(size - regained + slope * gap, 0.0)
    ends = sense * low, sense * high
    places[j, TANGENT], places[j, LOW], places[j, HIGH] = slope, min(ends), max(ends)
    return sense * work * normal / radius, powered, fall


@fused
def flow_together(
    places: Array,
    j: int,
    k: int,
    trials: tuple[float, float],
    gives: tuple[float, float],
    tolerance: float,
) -> tuple[float, float]:
    """Return a pair's increments, by Newton's method on the work that they do."""
    first, second = trials[0] - _centre(places, j), trials[1] - _centre(places, k)
    radius, other = radius_towards(places, j, first), radius_towards(places, k, second)
    shares, contour = (abs(first) / radius, abs(second) / other), places[j, CONTOUR]
    if (
        shares[0] + shares[1] <= 1
        or _powered(shares[0], contour) + _powered(shares[1], contour) <= 1
    ):
        return 0.0, 0.0
    low, high = 0.0, 1.1 * (abs(first) * radius / gives[0] + abs(second) * other / gives[1])
    work = dissipation(radius * abs(places[j, DELTA]), other * abs(places[k, DELTA]), contour)
    work = work if 0 < work < high else 1e-12 * high
    for _attempt in range(200):
        one, powered, fall = _along_normal(places, j, first, gives[0], work)
        two, more, faster = _along_normal(places, k, second, gives[1], work)
        miss = powered + more - 1
        if abs(miss) < _FINER * tolerance or high - low < 1e-14 * high:
            return one, two
        low, high = (work, high) if miss > 0 else (low, work)
        # Far out the sum falls as a power, where plain steps would creep.
        work += miss / (fall + faster) * (1 + min(max(miss, 0.0), 1.0))
        if not low < work < high:
            work = (low + high) / 2
    return math.nan, math.nan


@fused
def _share(places: Array, links: Whole, surfaces: Array, j: int, spans: Array) -> float:
    forward, backward, axial = places[j, STRENGTH], places[j, STRENGTH + 1], links[j, AXIAL]
    if axial >= 0:
        forward, backward = strengths(surfaces, links[j, SURFACE], spans[0, axial], spans[1, axial])
    centre = _centre(places, j)
    share: float = max(
        (spans[1, j] - centre) / (_radius(places, j, 0, forward) + 1e-30),
        (centre - spans[0, j]) / (_radius(places, j, 1, backward) + 1e-30),
    )
    return share


@fused
def usage(
    places: Array, links: Whole, surfaces: Array, j: int, spans: Array, least: float
) -> float:
    """Return the most that a hinge can be of the way to flowing, or any bound under `least`.

    Each force lies between the two rows of `spans`.
    """
    share, partner = _share(places, links, surfaces, j, spans), links[j, PARTNER]
    if partner < 0:
        return share
    other, contour = _share(places, links, surfaces, partner, spans), places[j, CONTOUR]
    if share + other <= least:
        return share + other
    found: float = (_powered(share, contour) + _powered(other, contour)) ** (1 / contour)
    return found


@fused
def fit_box(
    places: Array, links: Whole, surfaces: Array, j: int, spans: Array, boxes: Array
) -> None:
    """Find ranges of a hinge's forces, about `spans` if it can, in which it is surely rigid.

    A box is the least and the most of the force, and then of the axial force.
    """
    partner, share, other = links[j, PARTNER], 1.0, 0.0
    if partner >= 0:
        share = max(_share(places, links, surfaces, j, spans), 0.0) + _ELBOW_ROOM
        other = max(_share(places, links, surfaces, partner, spans), 0.0) + _ELBOW_ROOM
        contour = places[j, CONTOUR]
        size = (_powered(share, contour) + _powered(other, contour)) ** (1 / contour)
        share, other = share / size, other / size
    for k, part in ((j, share), (partner, other)):
        if k < 0:
            break
        forward, backward, axial = places[k, STRENGTH], places[k, STRENGTH + 1], links[k, AXIAL]
        if axial >= 0:
            low, high = spans[0, axial], spans[1, axial]
            room = 2 * (high - low) + _ELBOW_ROOM * abs(low)
            boxes[k, 2], boxes[k, 3] = low, high = low - room, high + room
            forward, backward = strengths(surfaces, links[k, SURFACE], low, high)
        boxes[k, 0] = _centre(places, k) - part * _radius(places, k, 1, backward)
        boxes[k, 1] = _centre(places, k) + part * _radius(places, k, 0, forward)
