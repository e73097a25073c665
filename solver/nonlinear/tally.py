"""Forces, accelerations and energies, summed up from the blocks of a history.

Forces and accelerations are those of mid-step, where the scheme is in equilibrium.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Array
from solver.model.compiling import fused, lean
from solver.model.packs import (
    DOUBLES,
    Pack,
    aligned,
    filled,
    larger,
    load,
    packed,
    smaller,
    store,
    total,
    where,
    whole_packs,
)
from solver.nonlinear.hinged import support_compliance
from solver.nonlinear.members import Operator
from solver.nonlinear.pack_maths import multiply
from solver.nonlinear.stepper import Block, Turning
from solver.nonlinear.system import COMPLIANCE, STIFFNESS, System

_BALANCED_EVERY = 8  # steps. An imbalance builds up slowly


class Energies(NamedTuple):
    """In J, relative to the ground. The input equals the sum of the others."""

    input: Array
    kinetic: Array
    strain: Array
    inherent: Array
    devices: Array
    members: Array


class Extremes(NamedTuple):
    """The least and the most of some signed values, and when they came."""

    least: Array
    most: Array
    least_at: Array
    most_at: Array

    @property
    def peak(self) -> tuple[Array, Array]:
        """The extremes of the larger size, with their signs, and when they came."""
        high = self.most >= -self.least
        return np.where(high, self.most, self.least), np.where(high, self.most_at, self.least_at)

    @property
    def size(self) -> Array:
        return np.maximum(self.most, -self.least)


class Matrices(NamedTuple):
    """All `packed`. Shears and watched values are of the causes, as `Tally.add` returns them."""

    mass: Array
    damping: Array
    stiffness: Array
    series: Array  # what the supports give
    along: Array  # the floors' displacements
    shear: Array
    watched: Array
    initial: Array  # of the watched values, as a block starts
    relieved: Array  # the same of the shears
    loads: Array
    elastic: Array  # each device's own compliance, over a row of ones that marks the devices


class Steps(NamedTuple):
    """A block, as compiled code takes it."""

    first: int
    step: float
    ground: Array
    across: Array
    states: Array
    forces: Array
    turned: Array  # how far the hinges that turn in it have gone since its start; `packed`


class Seen(NamedTuple):
    """The `Extremes` of each kind of value, as rows."""

    sways: Array
    acceleration: Array
    shear: Array
    strokes: Array
    watched: Array


@fused
def _widen(seen: Array, at: int, value: Pack, time: float) -> None:
    wide = seen.shape[1]
    least, most = load(seen, at), load(seen, wide + at)
    store(seen, at, smaller(value, least))
    store(seen, wide + at, larger(value, most))
    store(seen, 2 * wide + at, where(value < least, time, load(seen, 2 * wide + at)))
    store(seen, 3 * wide + at, where(value > most, time, load(seen, 3 * wide + at)))


@fused
def _quadratic(matrix: Array, vector: Array, first: int, spare: Array) -> float:
    multiply(matrix, vector, first, spare)
    products = filled(matrix, 0)
    for i in range(0, len(matrix), DOUBLES):
        products = products + load(spare, i) * load(vector, first + i)
    found: float = total(products)
    return found


@fused
def _middles(states: Array, first: int, count: int, causes: Array, at: int) -> None:
    for i in range(0, count, DOUBLES):
        ends = load(states, first + i) + load(states, first + i - states.shape[1])
        store(causes, at + i, 0.5 * ends)


@lean
def _sum_up(
    block: Steps, stride: int, matrices: Matrices, seen: Seen, out: tuple[Array, ...]
) -> None:
    """Widen what is `seen`, and write each step's causes and energies, but for the hinges' share.

    The energies' first row is the last block's last. The kinetic and strain energies are only
    of every `stride`th step and the last. `sums` is each device's travel and work.
    """
    causes, energies, sums, moved, spare = out
    states, size, count = block.states, len(matrices.mass), len(matrices.series)
    width, places, loads = states.shape[1], sums.shape[1], matrices.loads
    step, turned = block.step, block.turned
    for now in range(block.ground.size):
        end, row, time = (now + 1) * width, now * causes.shape[1], (block.first + now + 0.5) * step
        forces, ground = end + 2 * size, block.ground[now]
        across = block.across[now] if block.across.size else 0.0
        _middles(states, end + size, size, causes, row)
        for i in range(0, count, DOUBLES):
            store(causes, row + size + i, load(block.forces, now * places + i))
        _middles(turned, (now + 1) * turned.shape[1], turned.shape[1], causes, row + size + count)

        fed = worked = filled(states, 0)
        for i in range(0, count, DOUBLES):
            force, elastic = load(causes, row + size + i), load(matrices.elastic, i)
            slip, before = (
                load(states, forces + count + i),
                load(states, forces + count + i - width),
            )
            slipped = (slip - before) * load(matrices.elastic, places + i)
            worked = worked + force * slipped
            store(sums, i, load(sums, i) + abs(slipped))
            store(sums, places + i, load(sums, places + i) + force * slipped)
            _widen(seen.strokes, i, 0.5 * (slip + before) + force * elastic, time)
        for i in range(0, size, DOUBLES):
            change = load(states, end + size + i) - load(states, end + size + i - width)
            fed = fed + change * (
                ground * load(loads, i) + across * load(loads, loads.shape[1] + i)
            )
            store(moved, i, change)
            store(moved, moved.shape[1] + i, load(states, end + i) - load(states, end + i - width))
        energies[now + 1, 0] = energies[now, 0] - total(fed)
        if (block.ground.size - 1 - now) % stride == 0:
            frame = _quadratic(matrices.stiffness, states, end + size, spare)
            energies[now + 1, 1] = _quadratic(matrices.mass, states, end, spare) / 2
            energies[now + 1, 2] = (frame + _quadratic(matrices.series, states, forces, spare)) / 2
        energies[now + 1, 3] = (
            energies[now, 3] + _quadratic(matrices.damping, moved, 0, spare) / step
        )
        energies[now + 1, 4] = energies[now, 4] + total(worked)

        multiply(matrices.along, states, end + size, spare)
        for i in range(0, seen.sways.shape[1], DOUBLES):
            _widen(seen.sways, i, load(spare, i), time + step / 2)
        multiply(matrices.along, moved, moved.shape[1], spare)
        for i in range(0, seen.sways.shape[1], DOUBLES):
            _widen(seen.acceleration, i, load(spare, i) * (1 / step) + ground, time)
        multiply(matrices.shear, causes, row, spare)
        for i in range(0, seen.sways.shape[1], DOUBLES):
            _widen(seen.shear, i, load(spare, i) + load(matrices.relieved, i), time)
        multiply(matrices.watched, causes, row, spare)
        for i in range(0, seen.watched.shape[1], DOUBLES):
            _widen(seen.watched, i, load(spare, i) + load(matrices.initial, i), time)


@lean
def _worst(energies: Array, stride: int) -> tuple[float, float]:
    """Return the largest imbalance and the largest input."""
    imbalance = most = 0.0
    for now in range(len(energies) - 1, 0, -stride):
        left = energies[now, 0]
        for kind in range(1, energies.shape[1]):
            left -= energies[now, kind]
        imbalance, most = max(imbalance, abs(left)), max(most, energies[now, 0])
    return imbalance, most


def _matrices(system: System, watched: Operator | None) -> Matrices:
    building, hinges = system.building, system.yielding
    shear = np.vstack([building.bare, system.motion])
    by_cause = np.zeros((len(shear), len(watched.rows) if watched else 0))
    if watched:
        by_cause[watched.causes] = watched.rows.T
    # With yielding members, a rigid support gives a little too.
    own = support_compliance(system) if hinges else system.laws[:, COMPLIANCE]
    plain = Matrices(
        mass=building.mass,
        damping=system.damping,
        stiffness=building.bare,
        series=system.flexibility + np.diag(own),
        along=building.floors.displacement[: building.storeys].T,
        shear=shear[:, : building.storeys],
        watched=by_cause,
        initial=watched.initial[None] if watched else by_cause[:1],
        relieved=np.zeros((1, building.storeys)),
        loads=np.array([system.load, system.load_across]),
        elastic=np.array([1 / system.laws[:, STIFFNESS], np.ones(len(own))]),
    )
    return Matrices(*map(packed, plain))


class Tally:
    """That of one run. What `add` returns lasts only until the next block."""

    def __init__(self, system: System, watched: Operator | None, *, traced: bool) -> None:
        self._stride = 1 if traced else _BALANCED_EVERY
        self._turns = watched.turns if watched else None
        self._system, self._at_rest = system, _matrices(system, watched)
        self.matrices = self._at_rest  # of the latest block
        storeys, count = system.building.storeys, len(system.slots)
        self._counts = (storeys, storeys, storeys, count, len(watched.rows) if watched else 0)
        unseen = [np.inf, -np.inf, 0.0, 0.0]
        self._seen = Seen(*(packed(np.outer(unseen, np.ones(each))) for each in self._counts))
        widest = whole_packs(max(len(system.building.mass), *self._counts))
        self._scratch = aligned(2, whole_packs(count)), aligned(2, widest), aligned(1, widest)
        self._causes, self._energies = aligned(0, 0), np.zeros(6)
        self._imbalance = self._most_input = 0.0

    def add(self, block: Block) -> tuple[Array, Array]:
        """Return each step's causes, `packed`, and its `Energies`, whole only if `traced`.

        The causes end with how far the hinges that turn in the block have gone since its start.
        """
        steps, turning, turned = len(block.ground), block.turning, aligned(0, 0)
        if turning:
            self.matrices, turned = (
                self._with_turns(turning),
                packed(turning.turns - turning.turns[0]),
            )
        wide = whole_packs(len(self._at_rest.shear) + turned.shape[1])
        if len(self._causes) < steps or self._causes.shape[1] != wide:
            self._causes = aligned(steps, wide)
        energies = np.zeros((steps + 1, 6))
        energies[0] = self._energies
        given = block.first, block.step, block.ground, block.across, block.states, block.forces
        out = (self._causes, energies, *self._scratch)
        _sum_up(Steps(*given, turned), self._stride, self.matrices, self._seen, out)
        if turning:
            self._add_hinges(block.states, turning, energies)
        imbalance, most = _worst(energies, self._stride)
        self._imbalance, self._most_input = (
            max(self._imbalance, imbalance),
            max(self._most_input, most),
        )
        self._energies = energies[-1]
        return self._causes[:steps], energies[1:]

    def _with_turns(self, turning: Turning) -> Matrices:
        rest, members = self._at_rest, self._system.yielding
        assert members is not None
        shears = -members.by_drift[:, : self._system.building.storeys]
        watched, initial = np.zeros((len(turning.hinges), rest.watched.shape[1])), rest.initial
        if self._turns:
            bent = np.flatnonzero(turning.before)
            watched = packed(self._turns.rows(turning.hinges))
            initial = initial + packed(turning.before[None, bent] @ self._turns.rows(bent))
        return rest._replace(
            shear=np.vstack([rest.shear, packed(shears[turning.hinges])]),
            watched=np.vstack([rest.watched, watched]),
            initial=initial,
            relieved=packed(turning.before[None] @ shears),
        )

    def _add_hinges(self, states: Array, turning: Turning, energies: Array) -> None:
        members, (before, moved, turn, forces) = self._system.yielding, turning
        assert members is not None
        assert forces is not None
        causes = states[:, len(self.matrices.mass) :][:, : len(self._at_rest.shear)]
        by_cause, initial = np.hstack([members.by_drift, -members.by_force]), members.initial
        # What the turns release, and what gravity does through them; first as the block found them.
        released = causes @ (before @ by_cause) + initial @ before
        released += forces[:, : len(before)] @ before.astype(np.float32)
        moment = forces[:, moved].astype(float)
        bare = causes @ by_cause[moved].T + moment + initial[moved]
        energies[1:, 2] -= (released + ((turn - turn[0]) * bare).sum(axis=1))[1:] / 2
        work = ((moment[1:] + moment[:-1]) * np.diff(turn, axis=0)).sum(axis=1) / 2
        energies[1:, 5] = energies[0, 5] + np.cumsum(work)

    @property
    def extremes(self) -> dict[str, Extremes]:
        """By the names in `Seen`."""
        kinds = zip(Seen._fields, self._seen, self._counts, strict=True)
        return {name: Extremes(*rows[:, :count]) for name, rows, count in kinds}

    @property
    def travel(self) -> Array:
        return self._scratch[0][0, : len(self._system.slots)].copy()

    @property
    def work(self) -> Array:
        return self._scratch[0][1, : len(self._system.slots)].copy()

    @property
    def energies(self) -> Energies:
        return Energies(*self._energies)

    @property
    def energy_error(self) -> float:
        return self._imbalance / self._most_input if self._most_input else 0.0
