"""Which hinges are at work: only those that flow or are about to, yet none yields unnoticed.

A stretch of steps is taken with the other hinges rigid. Then every force is brought to its end. In
between, each cause strays from its chord by a known amount, which bounds how far a force can stray
from its own. If a rigid hinge may have passed its strength, it goes to work and the stretch is
taken again.
"""

import math
from typing import NamedTuple

from solver.model.arrays import Array
from solver.model.compiling import fused
from solver.model.packs import (
    DOUBLES,
    SINGLES,
    Pack,
    Singles,
    larger,
    load,
    load_doubles,
    smaller,
    store,
)
from solver.nonlinear.hinge_laws import AXIAL, DELTA, PARTNER, Whole, fit_box, usage

READY, NEEDS_ROOM, NEEDS_RELIEFS = range(3)
_AHEAD = 1.0  # stretches, over which a force is expected to go on as it went
# The rows of `Roll.ends`.
CHANGE, STRAY = range(2)


class Model(NamedTuple):
    """All the places: hinges, then the axial forces that change their strengths, then devices."""

    links: Whole
    surfaces: Array
    direct: Singles  # the members' forces for unit drifts and device forces, one cause to a row
    reliefs: Singles  # rows of −G
    relief_of: Whole  # each hinge's row there, or −1 if it has not been worked out
    resistances: Singles  # rows of Ĝ, which is G and what the floors and the devices add to it
    resistance_of: Whole  # likewise, for each place that can flow
    left: Array  # P
    counting: Whole  # 0, 1, 2 and so on
    size: int  # of the drifts
    devices: int


class Roll(NamedTuple):
    """Who is at work, and what a stretch of steps has done."""

    place_of: Whole  # for each slot of the work
    slot_of: Whole  # for each place, or −1
    wanted: Whole  # whether each place should be at work
    left: Array  # `Model.left`ᵀ, by slot
    trail: Array  # by step: the drifts, the devices' forces, and then each slot's deformation
    causes: Whole  # the columns of the trail that have changed
    rows: Whole  # and their rows of `direct` or of `reliefs`
    moves: Singles  # their change, and how far they strayed
    ends: Singles  # the same of the forces
    past: Array  # the least and the most that each force can have been
    ahead: Array  # and that it is expected to be
    either: Array
    boxes: Array  # for each rigid hinge, ranges of its force and its axial force that are safe


@fused
def _want(model: Model, wanted: Whole, j: int) -> None:
    wanted[j] = 1
    for link in (AXIAL, PARTNER):
        if model.links[j, link] >= 0:
            wanted[model.links[j, link]] = 1


@fused
def _dismiss(roll: Roll, resistance: Singles, width: int, hinges: int, members: int) -> int:
    """Close up the slots of those that are not wanted, and return how many are left."""
    kept, staying = 0, roll.causes
    for a in range(width):
        j = roll.place_of[a]
        roll.slot_of[j] = kept if roll.wanted[j] else -1
        staying[kept], roll.place_of[kept] = a, j
        kept += roll.wanted[j]
    for a in range(kept):
        for b in range(0 if hinges <= roll.place_of[a] < members else kept):
            resistance[a, b] = resistance[staying[a], staying[b]]
    for row in range(len(roll.left)):
        for b in range(kept):
            roll.left[row, b] = roll.left[row, staying[b]]
    return kept


@fused
def enlist(model: Model, roll: Roll, resistance: Singles, width: int) -> tuple[int, int]:
    """Put the wanted places to work. Return how many are, and what is missing for that."""
    hinges, total, rank = model.relief_of.size, len(model.links), len(roll.left)
    members, new, idle = total - model.devices, 0, 0
    for j in range(total):
        if roll.wanted[j] and roll.slot_of[j] < 0:
            if not hinges <= j < members and model.resistance_of[j] < 0:
                return width, NEEDS_RELIEFS
            new += 1
        idle += roll.slot_of[j] >= 0 and not roll.wanted[j]
    dismissing = 4 * idle > width
    if width + new - idle * dismissing > len(resistance):
        return width, NEEDS_ROOM
    first = width = _dismiss(roll, resistance, width, hinges, members) if dismissing else width
    for at in range(total if new else 0):
        j = members + at if at < model.devices else at - model.devices
        if roll.wanted[j] and roll.slot_of[j] < 0:
            roll.slot_of[j], roll.place_of[width] = width, j
            for i in range(rank):
                roll.left[i, width] = model.left[j, i]
            roll.boxes[j, 0], width = math.inf, width + 1
    place_of = roll.place_of
    for a in range(first, width):
        j = place_of[a]
        if not hinges <= j < members:
            own = model.resistances[model.resistance_of[j]]
            for b in range(width):
                resistance[a, b] = own[place_of[b]]
    for a in range(first if new else 0):
        j = place_of[a]
        for b in range(width if hinges <= j < members else first, width):
            if hinges <= place_of[b] < members:
                resistance[a, b] = model.resistances[model.resistance_of[j], place_of[b]]
            else:  # the same by symmetry, and already in the cache
                resistance[a, b] = resistance[b, a]
    return width, READY


@fused
def _spread(roll: Roll, matrix: Singles, first: int, last: int) -> None:
    """Add what some causes do to the forces' change, and to how far they can have strayed."""
    wide, ends, moves, rows = matrix.shape[1], roll.ends, roll.moves, roll.rows
    for at in range(first, last, 4):
        p, q, r = min(at + 1, last - 1), min(at + 2, last - 1), min(at + 3, last - 1)
        x, y, z = at + 1 < last, at + 2 < last, at + 3 < last
        changes = (
            moves[CHANGE, at],
            moves[CHANGE, p] * x,
            moves[CHANGE, q] * y,
            moves[CHANGE, r] * z,
        )
        strays = moves[STRAY, at], moves[STRAY, p] * x, moves[STRAY, q] * y, moves[STRAY, r] * z
        j, k, m, n = rows[at] * wide, rows[p] * wide, rows[q] * wide, rows[r] * wide
        for i in range(0, wide, SINGLES):
            a, b = load(matrix, j + i), load(matrix, k + i)
            c, d = load(matrix, m + i), load(matrix, n + i)
            change = load(ends, i) + changes[0] * a + changes[1] * b
            store(ends, i, change + changes[2] * c + changes[3] * d)
            stray = load(ends, wide + i) + strays[0] * abs(a) + strays[1] * abs(b)
            store(ends, wide + i, stray + strays[2] * abs(c) + strays[3] * abs(d))


@fused
def _span(spans: Array, i: int, one: Pack, other: Pack, stray: Pack) -> None:
    store(spans, i, smaller(one, other) - stray)
    store(spans, spans.shape[1] + i, larger(one, other) + stray)


@fused
def follow(model: Model, roll: Roll, forces: Array, width: int, steps: int) -> int:
    """Bound every member's force through some steps, and return how many causes changed."""
    trail, direct, count = roll.trail, len(model.direct), 0
    for column in range(direct + width):
        j = roll.place_of[column - direct] if column >= direct else -1
        if j >= model.relief_of.size:
            continue
        change, stray = trail[steps, column] - trail[0, column], 0.0
        for now in range(1, steps):
            stray = max(stray, abs(trail[now, column] - trail[0, column] - now / steps * change))
        if j < 0 or change != 0 or stray != 0:
            roll.causes[count], roll.rows[count] = column, column if j < 0 else model.relief_of[j]
            roll.moves[CHANGE, count], roll.moves[STRAY, count] = change, stray
            count += 1
    wide = roll.ends.shape[1]
    for i in range(wide):
        roll.ends[CHANGE, i] = roll.ends[STRAY, i] = 0.0
    _spread(roll, model.direct, 0, direct if steps else 0)
    _spread(roll, model.reliefs, direct, count)
    for i in range(0, wide, DOUBLES):
        change, stray = load_doubles(roll.ends, i), load_doubles(roll.ends, wide + i)
        start = load(forces, i)
        end, next_end = start + change, start + (1 + _AHEAD) * change
        _span(roll.past, i, start, end, stray)
        _span(roll.ahead, i, end, next_end, stray)
        _span(roll.either, i, start, next_end, stray)
    return count


@fused
def _retrace(model: Model, roll: Roll, start: float, j: int, causes: int, steps: int) -> None:
    """Replace the bounds of one force by its very extremes."""
    factors, trail = roll.moves[STRAY], roll.trail
    for at in range(causes):
        matrix = model.direct if at < len(model.direct) else model.reliefs
        factors[at] = matrix[roll.rows[at], j]
    least = most = start
    for now in range(1, steps + 1):
        force = start
        for at in range(causes):
            force += factors[at] * (trail[now, roll.causes[at]] - trail[0, roll.causes[at]])
        least, most = min(least, force), max(most, force)
    roll.past[0, j], roll.past[1, j] = least, most


@fused
def _boxed(roll: Roll, links: Whole, j: int) -> bool:
    box, spans, axial = roll.boxes, roll.either, links[j, AXIAL]
    inside: bool = (box[j, 0] <= spans[0, j]) & (spans[1, j] <= box[j, 1])
    if axial >= 0:
        inside &= (box[j, 2] <= spans[0, axial]) & (spans[1, axial] <= box[j, 3])
    return inside


@fused
def stayed_rigid(
    model: Model, roll: Roll, forces: Array, places: Array, causes: int, steps: int
) -> bool:
    """Say whether the hinges that were not at work did. Those that may soon flow become wanted."""
    links, surfaces, rigid = model.links, model.surfaces, True
    for j in range(model.relief_of.size):
        if roll.slot_of[j] >= 0 or 0 <= links[j, PARTNER] < j:
            continue
        if _boxed(roll, links, j) and (
            links[j, PARTNER] < 0 or _boxed(roll, links, links[j, PARTNER])
        ):
            continue
        if usage(places, links, surfaces, j, roll.either, 1.0) <= 1:
            fit_box(places, links, surfaces, j, roll.either, roll.boxes)
            continue
        _want(model, roll.wanted, j)
        if rigid and not usage(places, links, surfaces, j, roll.past, 1.0) <= 1:
            for k in (j, links[j, AXIAL], links[j, PARTNER]):
                if k >= 0:
                    _retrace(model, roll, forces[k], k, causes, steps)
            rigid = usage(places, links, surfaces, j, roll.past, 1.0) <= 1
    return rigid


@fused
def review(model: Model, roll: Roll, places: Array) -> None:
    """Say again which of the hinges at work are wanted, and so which axial forces are."""
    hinges, links = model.relief_of.size, model.links
    for j in range(hinges, len(places) - model.devices):
        roll.wanted[j] = 0
    for j in range(hinges):
        k = links[j, PARTNER]
        if roll.slot_of[j] >= 0 and not 0 <= k < j:
            flows = places[j, DELTA] != 0 or (k >= 0 and places[k, DELTA] != 0)
            near = flows or usage(places, links, model.surfaces, j, roll.ahead, 1.0) > 1
            roll.wanted[j] = roll.wanted[max(j, k)] = near
        if roll.wanted[j]:
            _want(model, roll.wanted, j)
