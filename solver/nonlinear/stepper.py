"""Newmark's average acceleration for one system and one step, condensed onto the devices.

Over a step h the drifts change by Δd and the forces by Δf, with mean ground acceleration ā:

    (2M/h² + C/h + K/2) Δd = (2/h) M v − K d − Aᵀ (f + Δf/2) − b ā
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Array, Indices
from solver.model.errors import AnalysisError
from solver.model.limits import MAX_STEPS
from solver.model.packs import Singles, aligned, whole_packs
from solver.model.text import Message
from solver.model.units import Measure, Quantity
from solver.nonlinear import active_set, splitting
from solver.nonlinear.elastic_steps import condense
from solver.nonlinear.system import System

_WORK_IN_A_BLOCK = 64_000_000  # multiplications; a run can be cancelled between blocks
_NUMBERS_IN_A_BLOCK = 130_000  # of its states
_BLOCKS_OF_GROUND = 32  # whose means are worked out together


class NotConverged(AnalysisError):
    """A step found no equilibrium. A shorter one may."""


@dataclass(frozen=True, eq=False)
class Ground:
    """A ground acceleration in m/s² that is straight between samples, the first at time 0.

    `across` acts with it, at right angles.
    """

    acceleration: Array
    dt: float
    across: "Ground | None" = None

    @property
    def duration(self) -> float:
        own = (len(self.acceleration) - 1) * self.dt
        return max(own, self.across.duration) if self.across else own

    def times(self, factor: float) -> "Ground":
        across = self.across and self.across.times(factor)
        return self if factor == 1 else Ground(factor * self.acceleration, self.dt, across)

    def span_above(self, share: float) -> tuple[float, float]:
        """Return the first and the last time at which a component reaches a share of the peak."""
        parts = [(np.abs(each.acceleration), each.dt) for each in (self, self.across) if each]
        least = share * max(sizes.max() for sizes, _dt in parts)
        times = np.concatenate([np.flatnonzero(sizes >= least) * dt for sizes, dt in parts])
        return float(times.min()), float(times.max())

    def means(self, step: float, first: int, last: int) -> Array:
        """Return the exact mean over each of some steps; the ground rests after its last sample."""
        values = self.acceleration
        if step == self.dt and last < len(values):
            return (values[first:last] + values[first + 1 : last + 1]) / 2
        at = np.minimum(np.arange(first, last + 1) * (step / self.dt), len(values) - 1)
        start = min(int(at[0]), len(values) - 2)
        values, at = values[start : int(at[-1]) + 2], at - start
        index = np.minimum(at.astype(np.intp), len(values) - 2)
        part, whole = at - index, np.cumsum(values) - values / 2
        here = values[index]
        velocity = whole[index] + part * (here + part / 2 * (values[index + 1] - here))
        means: Array = np.diff(velocity) * (self.dt / step)
        return means


class Turning(NamedTuple):
    """What the hinges do in a block. Rows are those of `Block.states`."""

    before: Array  # every hinge's deformation as the block starts
    hinges: Indices  # those that turn in it, with their partners
    turns: Array  # their deformations
    forces: Singles | None = None  # of every hinge, `packed`; only if they are asked for


@dataclass(kw_only=True, eq=False)
class Block:
    """Some steps of a run. The next block overwrites them."""

    first: int
    step: float
    ground: Array
    across: Array  # empty without a second component
    states: Array  # velocities, drifts, forces and slips; it starts where the last block ended
    forces: Array  # each step's mean ones, which are in equilibrium; `packed`
    turning: Turning | None = None

    @property
    def end(self) -> float:
        return (self.first + len(self.ground)) * self.step


class Stepper:
    """Formed once, then run for any number of motions, from any threads."""

    def __init__(self, system: System, step: float) -> None:
        self.system, self.step = system, step
        self.size, self.count = len(system.building.mass), len(system.laws)
        condensed = condense(system, step)
        self._by_force = condensed.operators.by_force
        loop = active_set if active_set.suits(system.laws) else splitting
        self._march: Callable[..., int] = loop.march
        self._arguments: tuple[object, ...] = (
            condensed.operators,
            loop.arguments(system, condensed, step),
        )
        self._scratch: Callable[[int, int], tuple[object, ...]] = loop.scratch

    @property
    def width(self) -> int:
        """How many numbers of the state a block keeps."""
        return 2 * (self.size + self.count)

    def kept(self, state: Array) -> Array:
        """Return velocities, drifts, forces and slips, and then the same two of any hinges."""
        size, count, wide = self.size, self.count, whole_packs(self.size)
        forces, slips = state[3 * wide :], state[3 * wide + whole_packs(count) :]
        return np.concatenate([state[:size], state[wide:][:size], forces[:count], slips[:count]])

    def failure(self, state: Array, time: float) -> AnalysisError:
        at = Measure(time, Quantity.TIME)
        return NotConverged(Message("The history did not converge at {time}.", time=at))

    def steps_in(self, duration: float) -> int:
        if duration / self.step > MAX_STEPS:
            raise AnalysisError(
                Message("The history would take over {limit} steps.", limit=MAX_STEPS)
            )
        return max(int(np.ceil(duration / self.step - 1e-6)), 1)

    def rest(self) -> tuple[Array, Array]:
        """Return a state at rest, and what starts with its peak drifts."""
        wide, places = whole_packs(self.size), whole_packs(self.count)
        return aligned(1, 3 * wide + 2 * places)[0], aligned(1, wide)[0]

    def take_over(self, state: Array, _step: float) -> None:
        """Make the state that another step has left fit this one."""
        wide = whole_packs(self.size)
        state[2 * wide : 3 * wide] = state[3 * wide :][: self.count] @ self._by_force

    def _block_length(self, width: int) -> int:
        work = self.width * min(self.width, 300) + 2000
        return max(min(_WORK_IN_A_BLOCK // work, _NUMBERS_IN_A_BLOCK // width), 16)

    def _filler(self, state: Array, peaks: Array, _record: bool) -> Callable[[Block], int]:
        """Return what takes the steps of one run's blocks, and says how many succeeded."""
        own = *self._arguments, self._scratch(whole_packs(self.size), whole_packs(self.count))

        def fill(block: Block) -> int:
            kept = peaks, block.states[1:], block.forces
            return self._march(block.ground, block.across, self.step, state, kept, *own)

        return fill

    def run(
        self,
        ground: Ground,
        steps: range,
        state: Array,
        peaks: Array,
        *,
        record: bool = False,
        longest: int = MAX_STEPS,
    ) -> Iterator[Block]:
        """Advance a state and its peak drifts in place. Only `record` keeps hinges' forces.

        No block has more steps than `longest`.
        """
        width = self.width
        length = min(self._block_length(width), longest)
        length -= length % 8  # so that a longer step can take over after any block
        rows, fill = min(length, len(steps)), self._filler(state, peaks, record)
        room, forces = aligned(rows + 1, width), aligned(rows, whole_packs(self.count))
        for start in range(steps.start, steps.stop, length * _BLOCKS_OF_GROUND):
            span = self.step, start, min(start + length * _BLOCKS_OF_GROUND, steps.stop)
            along = ground.means(*span)
            across = ground.across.means(*span) if ground.across else along[:0]
            for first in range(0, len(along), length):
                means, others = along[first : first + length], across[first : first + length]
                states = room[: len(means) + 1]
                states[0] = self.kept(state)[:width]
                block = Block(
                    first=start + first,
                    step=self.step,
                    ground=means,
                    across=others,
                    states=states,
                    forces=forces[: len(means)],
                )
                done = fill(block)
                if done < len(means) or not np.isfinite(states[-1]).all():
                    raise self.failure(state, (block.first + done) * self.step)
                yield block
