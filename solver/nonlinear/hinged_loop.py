"""The loop for yielding members and devices together. It also serves the pushover.

It goes a stretch of steps at a time. Only the places that `screen` puts to work take part in each
step, on copies of their rows, so that a stretch can be taken again.
"""

import math
from typing import NamedTuple

from solver.model.arrays import Array
from solver.model.compiling import fused, lean
from solver.model.packs import Singles
from solver.moved import forwarding
from solver.nonlinear import hinge_laws, screen
from solver.nonlinear.flowing import Work, add_rows, settle
from solver.nonlinear.hinge_laws import (
    AXIAL,
    BEFORE,
    DELTA,
    FIELDS,
    FLOW,
    LAST,
    LAW,
    LAW_FORCE,
    LOWER,
    PARTNER,
    PEAK_ORIENTED,
    STRENGTH,
    SURFACE,
    UPPER,
    USAGE,
    Whole,
)
from solver.nonlinear.pack_maths import multiply
from solver.nonlinear.screen import CHANGE, READY, Model, Roll

__getattr__ = forwarding(__name__)
WIDTH, DONE, STARTED, TURNING = range(4)  # what `march` keeps of its progress


class Scheme(NamedTuple):
    """What a step does to the floors: velocities, drifts, and the shears that Δ has relieved."""

    operator: Array  # Δd for the floors' state, if nothing flows
    drive: Array  # and for the two ground accelerations
    effect: Array  # what each place's Δ adds to Δd, and to the relieved shears
    limits: Array  # of the drifts
    laws: Array  # of the devices
    step: float
    tolerance: float  # of a place's strength
    stretch: int  # steps
    trending: bool  # whether the increments change smoothly, as they do in time


class State(NamedTuple):
    floors: Array
    forces: Array
    places: Array  # the rows of `hinge_laws`


class Log(NamedTuple):
    """What a block keeps. A hinge gets a column of `turns` when it first turns in it."""

    peaks: Array  # of the drifts
    states: Array
    column_of: Whole  # for each hinge, or −1
    turns: Array


class Spare(NamedTuple):
    floors: Array  # by step of a stretch
    change: Array
    effects: Array
    factors: Array
    listed: Whole


@fused
def _read_strengths(work: Work, width: int, surfaces: Array) -> None:
    places, links = work.places, work.links
    for j in range(width):
        if links[j, AXIAL] >= 0:
            axial = work.forces[links[j, AXIAL]]
            found = hinge_laws.strengths(surfaces, links[j, SURFACE], axial, axial)
            places[j, STRENGTH], places[j, STRENGTH + 1] = found
            hinge_laws.bound(places, j)


@fused
def _guess(work: Work, width: int, factors: Array, trending: bool) -> None:
    """Start from the last increments, or from their trend."""
    places, count = work.places, 0
    for j in range(width):
        last = guess = places[j, DELTA]
        if trending and places[j, LAST] != 0:
            guess = 2 * last - places[j, LAST]
            if guess * last <= 0 and places[j, LOWER] <= places[j, UPPER]:
                guess = 0.0
        places[j, LAST], places[j, DELTA], places[j, LAW_FORCE] = last, guess, math.nan
        work.listed[count], factors[count] = j, -guess
        count += guess != 0
    add_rows(work.forces, width, work.resistance, work.listed, factors, count)


@fused
def _note(work: Work, width: int, model: Model, floors: Array, trail: Array, now: int) -> None:
    size, devices = model.size, model.devices
    for i in range(size):
        trail[now, i] = floors[now, size + i]
    for j in range(devices):
        trail[now, size + j] = work.places[j, BEFORE] = work.forces[j]
    for j in range(width):
        trail[now, size + devices + j] = work.places[j, FLOW]


@fused
def _steps(
    grounds: tuple[Array, Array],
    scheme: Scheme,
    model: Model,
    roll: Roll,
    work: Work,
    spare: Spare,
    width: int,
) -> tuple[int, bool]:
    """Return how many steps converged, and whether the building fell in the last."""
    (ground, across), (floors, change, effects, factors, listed) = grounds, spare
    size, places = model.size, work.places
    for now in range(ground.size):
        multiply(scheme.operator, floors, now * floors.shape[1], change)
        factors[0], factors[1] = ground[now], across[now] if across.size else 0.0
        add_rows(change, size, scheme.drive, model.counting, factors, 2)
        add_rows(work.forces, width, roll.left, model.counting, change, size)
        for stage in range(2):  # a trend foretells the axial forces too
            if stage == scheme.trending:
                _read_strengths(work, width, model.surfaces)
            else:
                _guess(work, width, factors, scheme.trending)
        count = settle(work, width, scheme.laws, scheme.step, scheme.tolerance)
        if count < 0:
            return now, False
        for a in range(count):
            j = work.listed[a]
            listed[a], factors[a] = roll.place_of[j], places[j, DELTA]
            if places[j, LAW] == PEAK_ORIENTED and factors[a] != 0:
                hinge_laws.remember(places, j, factors[a])
            places[j, FLOW] += factors[a]
            if places[j, LOWER] <= places[j, UPPER]:
                hinge_laws.bound(places, j)
        for i in range(effects.size):
            effects[i] = 0.0
        add_rows(effects, 2 * size, scheme.effect, listed, factors, count)
        standing = True
        for i in range(size):
            moved = change[i] + effects[i]
            floors[now + 1, i] = 2 / scheme.step * moved - floors[now, i]
            floors[now + 1, size + i] = drift = floors[now, size + i] + moved
            floors[now + 1, 2 * size + i] = floors[now, 2 * size + i] + effects[size + i]
            standing &= abs(drift) <= scheme.limits[i]
        _note(work, width, model, floors, roll.trail, now + 1)
        if not standing:
            return now + 1, True
    return ground.size, False


@fused
def _copy(source: Array, row: int, target: Array, at: int) -> None:
    for field in range(FIELDS):
        target[at, field] = source[row, field]


@fused
def _take_up(state: State, model: Model, roll: Roll, work: Work, floors: Array, width: int) -> None:
    for a in range(width):
        j = roll.place_of[a]
        work.forces[a], work.links[a, SURFACE] = state.forces[j], model.links[j, SURFACE]
        for link in (AXIAL, PARTNER):
            other = model.links[j, link]
            work.links[a, link] = roll.slot_of[other] if other >= 0 else -1
        _copy(state.places, j, work.places, a)
    for i in range(state.floors.size):
        floors[0, i] = state.floors[i]
    _note(work, width, model, floors, roll.trail, 0)


@fused
def _keep(model: Model, roll: Roll, floors: Array, log: Log, first: int, steps: int) -> None:
    size, trail = model.size, roll.trail
    for now in range(1, steps + 1):
        for i in range(size):
            log.peaks[i] = max(log.peaks[i], abs(floors[now, size + i]))
        for i in range(2 * size):
            log.states[first + now, i] = floors[now, i]
        for j in range(2 * model.devices):
            log.states[first + now, 2 * size + j] = trail[now, size + j]


@fused
def _keep_turns(
    model: Model, roll: Roll, causes: int, log: Log, first: int, steps: int, known: int
) -> int:
    """Return how many hinges have a column now, of which `known` had one before."""
    direct, trail, column_of, turns = len(model.direct), roll.trail, log.column_of, log.turns
    for at in range(direct, causes):
        own = roll.place_of[roll.causes[at] - direct]
        for j in (own, model.links[own, PARTNER]):
            if j >= 0 and column_of[j] < 0:
                for now in range(first + 1):
                    turns[now, known] = trail[0, direct + roll.slot_of[j]]
                column_of[j], known = known, known + 1
    for now in range(1, steps + 1):
        for column in range(known):
            turns[first + now, column] = turns[first, column]
        for at in range(direct, causes):
            cause = roll.causes[at]
            turns[first + now, column_of[roll.place_of[cause - direct]]] = trail[now, cause]
    return known


@lean
def march(
    grounds: tuple[Array, Array],
    state: State,
    log: Log,
    scheme: Scheme,
    model: Model,
    scratch: tuple[Roll, Work, Spare],
    progress: Whole,
) -> int:
    """Take a step for each mean ground acceleration, until one fails or `screen` lacks something.

    It then says what, and can be called again.
    """
    (ground, across), (roll, work, spare) = grounds, scratch
    floors = spare.floors
    while progress[DONE] < ground.size:
        width, lacking = screen.enlist(model, roll, work.resistance, progress[WIDTH])
        progress[WIDTH], first = width, progress[DONE]
        if lacking != READY:
            return lacking
        _take_up(state, model, roll, work, floors, width)
        # A stretch of no steps finds the hinges that are at their strength from the start.
        last = min(first + scheme.stretch * progress[STARTED], ground.size)
        stretch, progress[STARTED] = (ground[first:last], across[first:last]), 1
        steps, fallen = _steps(stretch, scheme, model, roll, work, spare, width)
        causes = screen.follow(model, roll, state.forces, width, steps)
        if not screen.stayed_rigid(model, roll, state.forces, state.places, causes, steps):
            continue
        for j in range(roll.ends.shape[1]):
            state.forces[j] += roll.ends[CHANGE, j]
        for a in range(width):
            state.forces[roll.place_of[a]] = work.forces[a]
            _copy(work.places, a, state.places, roll.place_of[a])
        for i in range(state.floors.size):
            state.floors[i] = floors[steps, i]
        _keep(model, roll, floors, log, first, steps)
        progress[TURNING] = _keep_turns(model, roll, causes, log, first, steps, progress[TURNING])
        if fallen or first + steps < last:
            progress[DONE] = first + steps - fallen
            break
        progress[DONE] = last
        if steps:
            screen.review(model, roll, state.places)
    return READY


@lean
def note_usage(places: Array, virgin: Array, model: Model, forces: Singles, spans: Array) -> None:
    """Raise each hinge's usage to that under each row of forces, which `spans` bounds.

    `virgin` is the places at rest. Once a hinge has flowed, its usage says no more.
    """
    links, surfaces = model.links, model.surfaces
    for j in range(model.relief_of.size):
        most = places[j, USAGE]
        if most < 1 and hinge_laws.usage(virgin, links, surfaces, j, spans[0], most) > most:
            for now in range(len(forces)):
                for k in (j, links[j, AXIAL], links[j, PARTNER]):
                    if k >= 0:
                        spans[1, 0, k] = spans[1, 1, k] = forces[now, k]
                most = max(most, hinge_laws.usage(virgin, links, surfaces, j, spans[1], most))
            places[j, USAGE] = most
