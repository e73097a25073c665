"""The few steps of a history at which a force can peak, kept so that any force can be had later.

Every force is linear in the causes: the drifts, the slots' forces and the hinges' deformations. So
is a member's demand over its strength, or else convex, and along a straight path it peaks at an
end. The path of the causes is therefore thinned to a polygon, and its quiet corners are dropped.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Array, Indices, Mask
from solver.model.compiling import fused, lean
from solver.model.packs import (
    SINGLES,
    Singles,
    aligned,
    filled,
    lanes_of,
    larger,
    largest,
    load,
    load_singles,
    packed,
    smaller,
    store,
    whole_packs,
)
from solver.nonlinear.flows import Flows, add_effects
from solver.nonlinear.stepper import Block, Turning

# Shares of a cause's peak: how far the polygon may stray from it, and the most that a quiet
# instant's drifts and velocities reach.
_STRAY, _QUIET = 0.004, 0.3
_STRAY_WHILE_TURNING = 0.002  # a force is then the small difference of large effects
_SLIGHT = 0.2  # a cause's peak counts as at least this share of the largest of its kind
_FULL = 32767  # what a cause's peak is stored as
_USED, _PEAK, _STRAYS, _LOW, _HIGH = _ROWS = range(5)


def _at_extremes(values: Singles | NDArray[np.int16]) -> Indices:
    return np.union1d(values.argmin(axis=0), values.argmax(axis=0))


@dataclass(frozen=True, kw_only=True, eq=False)
class Instants:
    """The causes at mid-step, where the scheme is in equilibrium."""

    times: Singles
    shares: NDArray[np.int16]  # instants × the drifts and the slots' forces
    units: Singles  # of each one's shares
    moved: Indices  # the hinges that turn
    flows: Flows | None  # of the `moved`, from each instant before

    @property
    def causes(self) -> Singles:
        """The drifts and the slots' forces, with time down the rows."""
        return self.shares * self.units

    @property
    def extremes(self) -> Singles:
        """The same at the few instants in which one of them is at its least or its most."""
        found: Singles = self.shares[_at_extremes(self.shares)] * self.units
        return found

    @property
    def bytes(self) -> int:
        return sum(each.nbytes for each in (self.shares, *(self.flows or ())))

    def values(self, direct: Singles, turns: Singles | None, causes: Singles) -> Singles:
        """Return some functions, with time down the rows and filled out to whole packs.

        `direct` has a row for each function, and `turns` one for each of the `moved`.
        """
        values: Singles = causes @ packed(direct.T, np.float32)
        if self.flows and turns is not None:
            add_effects(self.flows, packed(turns[:, : len(direct)], np.float32), values)
        return values


@fused
def _allow(door: Singles, first: int, stop: int, stray: float) -> None:
    """Set how far the causes of one kind may stray."""
    width, most = door.shape[1], filled(door, 0)
    for i in range(first, stop, SINGLES):
        most = larger(load(door, _PEAK * width + i), most)
    least = filled(door, _SLIGHT * largest(most))
    for i in range(first, stop, SINGLES):
        store(door, _STRAYS * width + i, stray * larger(load(door, _PEAK * width + i), least))


@lean
def _thin(
    states: Array,
    forces: Array,
    size: int,
    stray: float,
    middles: Singles,
    door: Singles,
    corners: Indices,
) -> int:
    """Fill in a block's `middles`, list the corners of its polygon, and return their number.

    From the last corner, each step leaves a fan of slopes open to every cause. The next corner is
    the last step that lies in all the fans so far.
    """
    (steps, places), width, full = forces.shape, door.shape[1], states.shape[1]
    wide = width - places
    for now in range(steps):
        for i in range(0, width, SINGLES):
            if i < wide:
                at = now * full + size + i
                value = 0.5 * (load_singles(states, at) + load_singles(states, at + full))
            else:
                value = load_singles(forces, now * places + i - wide)
            value = value * load(door, _USED * width + i)
            store(middles, now * width + i, value)
            store(door, _PEAK * width + i, larger(abs(value), load(door, _PEAK * width + i)))
    _allow(door, 0, wide, stray)
    _allow(door, wide, width, stray)
    corners[0], count, corner, now = 0, 1, 0, 1
    while now < steps:
        outside, over = 0, np.float32(1 / (now - corner))
        for i in range(0, width, SINGLES):
            slope = (load(middles, now * width + i) - load(middles, corner * width + i)) * over
            room = load(door, _STRAYS * width + i) * over
            low, high = slope - room, slope + room
            if now > corner + 1:
                least, most = load(door, _LOW * width + i), load(door, _HIGH * width + i)
                outside |= lanes_of(slope < least) | lanes_of(slope > most)
                low, high = larger(low, least), smaller(high, most)
            store(door, _LOW * width + i, low)
            store(door, _HIGH * width + i, high)
        if outside:
            corners[count] = corner = now - 1
            count += 1
        else:
            now += 1
    corners[count] = steps - 1
    return count + 1


@lean
def _note_loud(values: Singles, count: int, rest: Singles, peaks: Singles, loud: Mask) -> None:
    """Flag the rows in which one of the first values is far both from zero and from its `rest`."""
    for i in range(count):
        peaks[i] = 0.0
    for judging in range(2):
        for now in range(len(values)):
            for i in range(0, count, SINGLES):
                value = load(values, now * values.shape[1] + i)
                size = smaller(abs(value), abs(value - load(rest, i)))
                if judging:
                    loud[now] |= lanes_of(size > load(peaks, i)) != 0
                else:
                    store(peaks, i, larger(size, load(peaks, i)))
        least = 1e-30
        for i in range(count):
            least = max(least, _SLIGHT * peaks[i])
        for i in range(count):
            peaks[i] = _QUIET * max(peaks[i], least)


class Thinner:
    """That of one run."""

    def __init__(self, size: int, count: int) -> None:
        self._size, self._count, wide = size, count, whole_packs(size)
        self._door = aligned(len(_ROWS), wide + whole_packs(count), np.float32)
        self._door[_USED, :size] = self._door[_USED, wide : wide + count] = 1.0
        self._middles, self._corners = self._door[:0], np.zeros(0, np.intp)
        self._kept: list[tuple[Array, Singles, Singles]] = []
        self._flows: list[Flows] = []
        self._last_turns: Array | float = 0.0  # at the last corner

    def add(self, block: Block) -> None:
        size, steps, states = self._size, len(block.ground), block.states
        if len(self._middles) < steps:
            self._middles = aligned(steps, self._door.shape[1], np.float32)
            self._corners = np.zeros(steps + 1, np.intp)
        stray = _STRAY_WHILE_TURNING if block.turning and block.turning.hinges.size else _STRAY
        count = _thin(states, block.forces, size, stray, self._middles, self._door, self._corners)
        at = self._corners[:count]
        speeds = packed(states[at, :size], np.float32)
        self._kept.append(((block.first + at + 0.5) * block.step, self._middles[at], speeds))
        if block.turning:
            self._add_turns(block.turning, at)

    def _add_turns(self, turning: Turning, at: Indices) -> None:
        middles = (turning.turns[at] + turning.turns[at + 1]) / 2
        bridge = np.array([turning.before] * 2)
        bridge[0], bridge[1, turning.hinges] = self._last_turns, middles[0]
        own = Flows.between(middles)
        own = own._replace(columns=turning.hinges.astype(np.int32)[own.columns])
        self._flows += Flows.between(bridge), own
        self._last_turns = bridge[1]
        self._last_turns[turning.hinges] = middles[-1]

    @property
    def instants(self) -> Instants:
        times, causes, speeds = map(np.concatenate, zip(*self._kept, strict=True))
        wide, loud = speeds.shape[1], np.arange(len(times)) == 0
        (rest, peaks), moved, flows = aligned(2, wide, np.float32), np.zeros(0, np.intp), None
        _note_loud(speeds, wide, rest, peaks, loud)
        if self._flows:
            # A frame that has yielded comes to rest leaning, and is as quiet there as upright.
            rest[:], flows = causes[-1, :wide], Flows.joined(self._flows)
            flowing = np.diff(flows.starts) > 0
            loud |= flowing | np.r_[flowing[1:], True]
            last = np.flatnonzero(flowing).max(initial=0)
            loud[last + _at_extremes(causes[last:, : self._size])] = True
        # What has yielded may push back hardest just as the frame is upright and still.
        loud[_at_extremes(causes)] = True
        _note_loud(causes, wide, rest, peaks, loud)
        if flows:
            turned = np.bincount(flows.columns) > 0
            moved, column_of = np.flatnonzero(turned), (turned.cumsum() - 1).astype(np.int32)
            flows = Flows(flows.starts[np.r_[True, loud]], column_of[flows.columns], flows.amounts)
        used = self._door[_USED] > 0
        units = self._door[_PEAK].clip(1e-20) / np.float32(_FULL)
        shares = np.rint(causes[loud] / units).astype(np.int16)
        return Instants(
            times=times[loud].astype(np.float32),
            shares=np.hstack([shares[:, : self._size], shares[:, wide : wide + self._count]]),
            units=units[used],
            moved=moved,
            flows=flows if moved.size else None,
        )
