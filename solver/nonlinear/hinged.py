"""Steps of a building whose members yield, in a history or under a controlled displacement.

Devices and hinges are all places with an inelastic deformation x. Their forces are P d − G x and
the storey shears K d − Pᵀ x, where K has the devices elastic.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from solver.model.arrays import Array, Indices
from solver.model.errors import AnalysisError, Collapse
from solver.model.packs import packed
from solver.model.text import Message
from solver.model.units import Measure, Quantity
from solver.nonlinear.hinge_laws import (
    DELTA,
    FIELDS,
    FLOW,
    LAST,
    LEAST,
    MOST,
    SLIGHT,
    STRENGTH,
    USAGE,
)
from solver.nonlinear.hinge_rows import rows_at_rest
from solver.nonlinear.hinged_loop import Scheme, State
from solver.nonlinear.hinged_run import HingedRun
from solver.nonlinear.reliefs import Reliefs
from solver.nonlinear.screen import Model
from solver.nonlinear.stepper import Block, Stepper
from solver.nonlinear.system import COMPLIANCE, System

COLLAPSE = 0.2  # drift ratio
_RIGID = 1e4  # a rigid support is this many times stiffer than the stiffest storey
_STIFF = 500  # times the building's stiffness; stiffer devices need double precision
# How far a force may be from its law, as a share of the strength. The miss does not build up.
_IN_A_HISTORY, _IN_A_PUSH = 2e-4, 5e-7
_STRETCHES_IN_A_PERIOD, _SHORTEST, _LONGEST = 24, 4, 48
_STEPS_IN_A_BLOCK = 256
_MOST_SHARED = 4000  # places. With more, rows of Ĝ take too much memory to outlast their run


def support_compliance(system: System) -> Array:
    """Return all that is elastic in series with each slot, which here cannot be zero."""
    least = 1 / (_RIGID * system.building.stiffness.diagonal().max())
    given = system.laws[:, COMPLIANCE]
    return np.where(given > 0, given, least)


def _resistances(members: Reliefs, left: Array, right: Array, slight: Array, at: Indices) -> Array:
    """Return some places' rows of Ĝ: G, among the members alone, plus `right` times `left`ᵀ."""
    rows, own = right[at] @ left.T, (np.arange(len(at)), at)
    hinges = at < len(members.row_of)
    reliefs = members.of(at[hinges])[:, : len(left)]
    rows[hinges, : reliefs.shape[1]] -= reliefs
    rows[own] = rows[own].clip(0) + slight[at]
    return rows


class HingedStepper(Stepper):
    """With a `pattern` of loads, it takes no time: a step moves their mean displacement."""

    def __init__(self, system: System, step: float, pattern: Array | None = None) -> None:
        building, yielders = system.building, system.yielding
        self.system, self.step = system, step
        self.size, self.count = size, count = len(building.mass), len(system.slots)
        self.hinges = yielders.hinges if yielders else ()
        direct = yielders.direct if yielders else np.zeros((0, size + count))
        self._reliefs = yielders.listed.reliefs if yielders else Reliefs(0, 0, np.asarray)
        self._start = np.r_[yielders.start if yielders else (), np.zeros(count)]

        in_series = system.flexibility + np.diag(support_compliance(system))
        springs: Array = np.linalg.inv(in_series).astype(np.float64)
        self.stiffness = stiffness = building.bare + system.motion.T @ springs @ system.motion
        by_force = np.vstack([direct[:, size:], np.eye(count)])
        by_drift = by_force @ springs @ system.motion
        by_drift[: len(direct)] += direct[:, :size]
        if pattern is None:
            effective = 2 / step**2 * building.mass + system.damping / step + stiffness / 2
            inverse = np.linalg.inv(effective)
            operator = inverse @ np.hstack([2 / step * building.mass, -stiffness, np.eye(size)])
            drive = -np.array([system.load, system.load_across]) @ inverse
            by_flow = by_drift @ inverse / 2
        else:
            inverse = np.linalg.inv(stiffness)
            shape = inverse @ pattern
            operator, drive = np.zeros((size, 0)), np.array([shape, shape]) / (pattern @ shape)
            by_flow = by_drift @ (inverse - np.outer(shape, drive[0]))

        rows = rows_at_rest(yielders.listed if yielders else None, system.laws, springs.diagonal())
        self._virgin, stretch = rows.places, round(system.period / step / _STRETCHES_IN_A_PERIOD)
        self._watched = slice(len(self.hinges), len(direct))
        self._virgin[self._watched, LEAST : MOST + 1] = self._start[self._watched, None]
        limit = COLLAPSE if system.p_delta else math.inf
        self._scheme = Scheme(
            operator=packed(operator.T),
            drive=packed(drive),
            effect=packed(np.hstack([by_flow, by_drift])),
            limits=np.tile(building.heights, building.floors.axes) * limit,
            laws=system.laws,
            step=float(step),
            tolerance=_IN_A_HISTORY if pattern is None else _IN_A_PUSH,
            stretch=min(max(stretch, _SHORTEST), _LONGEST),
            trending=pattern is None,
        )
        left, right = np.hstack([by_drift, by_force]), np.hstack([-by_flow, by_force @ springs])
        # Rounding in Ĝ acts as a spring beside each place, which a rigid support would make felt.
        met = (left * right)[len(direct) :].sum(axis=1).max(initial=0.0)
        swaying = building.mass[0, 0] * (2 * math.pi / system.period) ** 2
        self._new_resistances = partial(
            Reliefs,
            len(left),
            len(left),
            partial(_resistances, self._reliefs, left, right, self._virgin[:, SLIGHT]),
            np.float64 if met > _STIFF * swaying else np.float32,
        )
        self._resistances = self._new_resistances() if len(left) <= _MOST_SHARED else None
        self._model = Model(
            links=rows.links,
            surfaces=rows.surfaces,
            direct=packed(direct.T, np.float32),
            reliefs=self._reliefs.rows,
            relief_of=self._reliefs.row_of,
            resistances=self._reliefs.rows,  # until a run brings its own
            resistance_of=self._reliefs.row_of,
            left=by_drift,
            counting=np.arange(size + 2),
            size=size,
            devices=count,
        )
        self._stand()

    def _stand(self) -> None:
        """Refuse members that gravity alone turns into a mechanism."""
        state, hinges = self.rest()[0], len(self.hinges)
        done = self.mover(state)(0.0)
        turns = np.abs(self._parts(state).places[:hinges, FLOW])
        if hinges and (not done or turns.max() > COLLAPSE):
            usage = np.abs(self._start[:hinges]) / self._virgin[:hinges, STRENGTH]
            storey = self.hinges[int(usage.argmax())].side.storey
            message = Message("Storey {storey} collapses under gravity alone.", storey=storey)
            raise Collapse(message, storey=storey, time=0.0)

    def _parts(self, state: Array) -> State:
        floors, places = 3 * self.size, len(state) - self._virgin.size
        return State(state[:floors], state[floors:places], state[places:].reshape(-1, FIELDS))

    def usage(self, state: Array) -> Array:
        """Return each hinge's largest force over its strength, in the steps that were kept."""
        return self._parts(state).places[: len(self.hinges), USAGE].copy()

    def axial_range(self, state: Array) -> Array:
        """Return the least and the most of each axial force in the same steps, as two rows."""
        return self._parts(state).places[self._watched, LEAST : MOST + 1].T.copy()

    def storey_shears(self, state: Array) -> Array:
        drifts, relieved = state[self.size : 3 * self.size].reshape(2, -1)
        shears: Array = self.stiffness @ drifts - relieved
        return shears

    def kept(self, state: Array) -> Array:
        floors, forces, places = self._parts(state)
        parts = slice(len(places) - self.count, len(places)), slice(len(self.hinges))
        pairs = (values for part in parts for values in (forces[part], places[part, FLOW]))
        return np.concatenate([floors[: 2 * self.size], *pairs])

    def rest(self) -> tuple[Array, Array]:
        forces = packed(self._start[None])[0]
        state = np.concatenate([np.zeros(3 * self.size), forces, self._virgin.ravel()])
        return state, np.zeros(self.size)

    def _block_length(self, width: int) -> int:
        return _STEPS_IN_A_BLOCK

    def take_over(self, state: Array, step: float) -> None:
        self._parts(state).places[:, [DELTA, LAST]] *= self.step / step  # the next guesses

    def _filler(self, state: Array, peaks: Array, record: bool) -> Callable[[Block], int]:
        equations = (
            self._scheme,
            self._model,
            self._reliefs,
            self._resistances or self._new_resistances(),
        )
        run = HingedRun(equations, self._virgin, self._parts(state), peaks)
        return partial(run.fill, record=record)

    def mover(self, state: Array) -> Callable[[float], bool]:
        """Return what takes one step under a given drive, and says whether it succeeded.

        A step that fails leaves the state as it was.
        """
        fill = self._filler(state, np.zeros(self.size), False)
        block = Block(
            first=0,
            step=self.step,
            ground=np.zeros(1),
            across=np.zeros(0),
            states=np.zeros((2, self.width)),
            forces=np.zeros((1, self.count)),
        )

        def move(drive: float) -> bool:
            before = state.copy()
            block.ground[0] = drive
            moved = fill(block) == 1
            if not moved:
                state[:] = before
            return moved

        return move

    def failure(self, state: Array, time: float) -> AnalysisError:
        leaning = np.abs(state[self.size : 2 * self.size]) / self._scheme.limits
        if not leaning.max() > 1:
            return super().failure(state, time)
        storey = int(leaning.argmax()) % self.system.building.storeys + 1
        message = Message(
            "Storey {storey} collapses under P-delta, {time} into the motion.",
            storey=storey,
            time=Measure(time, Quantity.TIME),
        )
        return Collapse(message, storey=storey, time=time)
