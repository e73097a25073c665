"""One run of the loop for yielding members, with the room that it works in."""

import math

import numpy as np

from solver.model.arrays import Array
from solver.model.packs import aligned, whole_packs
from solver.nonlinear.flowing import VECTORS, Work
from solver.nonlinear.flows import Flows, add_effects
from solver.nonlinear.hinge_laws import (
    AXIAL,
    DELTA,
    FIELDS,
    FLOW,
    LEAST,
    MOST,
    PARTNER,
    SCALE,
    Whole,
)
from solver.nonlinear.hinged_loop import (
    DONE,
    TURNING,
    WIDTH,
    Log,
    Scheme,
    Spare,
    State,
    march,
    note_usage,
)
from solver.nonlinear.reliefs import Reliefs
from solver.nonlinear.screen import NEEDS_RELIEFS, Model, Roll
from solver.nonlinear.stepper import Block, Turning

_FIRST_ROOM = 200  # places at work


def _whole(*shape: int) -> Whole:
    return np.zeros(shape, np.intp)


def _vector(length: int) -> Array:
    found: Array = aligned(1, whole_packs(length))[0]
    return found


def _scratch(model: Model, room: int, stretch: int) -> tuple[Roll, Work, Spare]:
    room = whole_packs(room) // 32 * 32 + 16  # an odd number of packs spreads rows over the cache
    total, size, (direct, wide) = len(model.links), model.size, model.direct.shape
    roll = Roll(
        place_of=_whole(room),
        slot_of=_whole(total) - 1,
        wanted=_whole(total),
        left=aligned(size, room),
        trail=np.zeros((stretch + 1, direct + room)),
        causes=_whole(direct + room),
        rows=_whole(direct + room),
        moves=np.zeros((2, direct + room), np.float32),
        ends=aligned(2, wide, np.float32),
        past=aligned(2, wide),
        ahead=aligned(2, wide),
        either=aligned(2, wide),
        boxes=np.full((total, 4), math.inf),
    )
    work = Work(
        forces=_vector(room),
        places=np.zeros((room, FIELDS)),
        links=_whole(room, 3),
        resistance=aligned(room, room, model.resistances.dtype),
        listed=_whole(room),
        matrix=np.empty((room, room)),
        vectors=np.zeros((VECTORS, room)),
    )
    floors = np.zeros((stretch + 1, 3 * size))
    return roll, work, Spare(floors, _vector(size), _vector(2 * size), _vector(room), _whole(room))


class HingedRun:
    """Advances a state and its peak drifts in place. `virgin` is the places at rest.

    The `equations` end with the rows of −G and of Ĝ, which are worked out as they are needed.
    """

    def __init__(
        self,
        equations: tuple[Scheme, Model, Reliefs, Reliefs],
        virgin: Array,
        state: State,
        peaks: Array,
    ) -> None:
        self._scheme, model, self._reliefs, self._resistances = equations
        known = self._resistances.known()  # first, since each of its rows needs one of the others
        self._model = model._replace(
            resistances=self._resistances.rows, resistance_of=known, relief_of=self._reliefs.known()
        )
        self._virgin, self._state, self._peaks, self._progress = virgin, state, peaks, _whole(4)
        self._hinges, total = len(self._model.relief_of), len(virgin)
        self._turns = np.empty((0, self._hinges))
        self._scratch = _scratch(self._model, max(min(total, _FIRST_ROOM), 2), self._scheme.stretch)
        wanted, flowing = self._scratch[0].wanted, np.flatnonzero(state.places[:, DELTA])
        linked = self._model.links[flowing][:, [AXIAL, PARTNER]]
        wanted[total - self._model.devices :] = wanted[flowing] = wanted[linked[linked >= 0]] = 1

    def fill(self, block: Block, *, record: bool) -> int:
        """Take a block's steps, and return how many succeeded."""
        size, count, progress = self._model.size, self._model.devices, self._progress
        steps, before = len(block.ground), self._state.places[: self._hinges, FLOW].copy()
        start, progress[[DONE, TURNING]] = self._state.forces.copy(), 0
        if len(self._turns) <= steps:
            self._turns = np.empty((steps + 1, self._hinges))
        log = Log(self._peaks, block.states, _whole(self._hinges) - 1, self._turns)
        given = (block.ground, block.across), self._state, log
        while lacking := march(*given, self._scheme, self._model, self._scratch, progress):
            if lacking == NEEDS_RELIEFS:
                self._work_out_reliefs()
            else:
                self._widen()
        ends = block.states[:, 2 * size :][:, :count]
        block.forces[:, :count] = (ends[1:] + ends[:-1]) / 2
        if self._hinges and progress[DONE] == steps:
            moved = np.flatnonzero(log.column_of >= 0)
            moved = moved[np.argsort(log.column_of[moved])]
            turns = self._turns[: steps + 1, : len(moved)].copy()
            block.turning = Turning(before, moved, turns)
            if record:
                block.turning = self._with_forces(block.states, block.turning, start)
        return int(progress[DONE])

    def _work_out_reliefs(self) -> None:
        """The hinges that are next nearest to their strengths fill out the batch."""
        hinges, state = self._hinges, self._state
        nearness = np.abs(state.forces[:hinges]) / self._virgin[:hinges, SCALE]
        wanted, likely = np.flatnonzero(self._scratch[0].wanted), np.argsort(-nearness)
        self._reliefs.work_out(wanted[wanted < hinges], likely)
        flowing = wanted[(wanted < hinges) | (wanted >= len(self._virgin) - self._model.devices)]
        self._resistances.work_out(flowing, likely[self._reliefs.known()[likely] >= 0])
        self._model.resistance_of[:] = self._resistances.known()
        self._model.relief_of[:] = self._reliefs.known()

    def _widen(self) -> None:
        (old, work, _spare), width = self._scratch, self._progress[WIDTH]
        room = max(len(work.forces), int(old.wanted.sum())) * 4 // 3 + 32
        self._scratch = new, wider, _spare = _scratch(self._model, room, self._scheme.stretch)
        new.slot_of[:], new.wanted[:] = old.slot_of, old.wanted
        new.place_of[:width], new.left[:, :width] = old.place_of[:width], old.left[:, :width]
        wider.resistance[:width, :width] = work.resistance[:width, :width]

    def _with_forces(self, states: Array, turning: Turning, start: Array) -> Turning:
        """Work out every hinge's force at every step, which the loop only bounds."""
        model, hinges, places = self._model, self._hinges, self._state.places
        direct, flows = (
            states[:, model.size :][:, : len(model.direct)],
            Flows.between(turning.turns),
        )
        forces = (direct - direct[0]).astype(np.float32) @ model.direct
        add_effects(flows, self._reliefs.of(turning.hinges), forces[1:])
        forces += start[: forces.shape[1]].astype(np.float32)
        spans = np.array([[forces[1:].min(axis=0), forces[1:].max(axis=0)]] * 2, float)
        watched = slice(hinges, len(places) - model.devices)
        places[watched, LEAST] = np.minimum(places[watched, LEAST], spans[0, 0, watched])
        places[watched, MOST] = np.maximum(places[watched, MOST], spans[0, 1, watched])
        note_usage(places, self._virgin, model, forces[1:], spans)
        return turning._replace(forces=forces)
