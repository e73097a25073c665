"""The peaks that every history keeps: drifts, and the devices' forces, strokes and wear."""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Array
from solver.model.compiling import lean
from solver.model.devices import Bilinear, BoucWen
from solver.model.packs import DOUBLES, aligned, filled, larger, load, packed, store, whole_packs
from solver.nonlinear.instants import Instants, Thinner
from solver.nonlinear.stepper import Block
from solver.nonlinear.system import STIFFNESS, System
from solver.nonlinear.wear import Rainflow

_TRACE = 1e-3  # of the largest of a kind


class Peaks(NamedTuple):
    drift_ratio: Array
    step: float
    force: Array  # of one device of each slot
    stroke: Array
    frame_drift_ratio: Array
    drift_ratios: Array  # directions × storeys, in the order of `Floors.directions`
    frame_drift_ratios: Array  # the same, at the worst frame
    wear: Array  # of each slot's stroke, in m: see `Rainflow.wear`. Only yielding devices count it
    instants: Instants | None = None  # none while the run goes on, or if they are not wanted


@lean
def _read_drifts(states: Array, storeys: int, factors: Array, peaks: Array) -> None:
    """`factors` is gauges × sets × storeys, and `peaks` has a row for each gauge."""
    gauges, sets, wide = factors.shape
    for now in range(1, len(states)):
        first = now * states.shape[1] + sets * storeys
        for gauge in range(gauges):
            for i in range(0, storeys, DOUBLES):
                drift, at = filled(states, 0), gauge * wide + i
                for axis in range(sets):
                    factor = load(factors, (gauge * sets + axis) * wide + i)
                    drift = drift + factor * load(states, first + axis * storeys + i)
                store(peaks, at, larger(abs(drift), load(peaks, at)))


@lean
def _read_devices(
    states: Array,
    means: Array,
    first: int,
    count: int,
    elastic: Array,
    peaks: Array,
    strokes: Array,
) -> None:
    width, wide = states.shape[1], peaks.shape[1]
    for now in range(1, len(states)):
        for i in range(0, count, DOUBLES):
            at = now * width + first + i
            force = load(states, at)
            stroke = load(states, at + count) + force * load(elastic, i)
            mean = load(means, (now - 1) * wide + i)
            store(peaks, i, larger(abs(mean), load(peaks, i)))
            store(peaks, wide + i, larger(abs(stroke), load(peaks, wide + i)))
            store(strokes, (now - 1) * wide + i, stroke)


class Gauges:
    """Those of one run. After `last_peak`, no drift has passed its own."""

    def __init__(self, system: System, *, instants: bool = True) -> None:
        self._system, building, count = system, system.building, len(system.slots)
        sets, storeys = building.floors.axes, building.storeys
        centres = np.eye(len(building.outer), sets)[:, :, None] * np.ones(storeys)
        factors = np.concatenate([centres, *building.outer])
        self._factors = packed(factors.reshape(-1, storeys)).reshape(len(factors), sets, -1)
        self._drifts = aligned(len(factors), whole_packs(storeys))
        self._elastic = packed(1 / system.laws[None, :, STIFFNESS])
        self._devices, self._strokes = (aligned(rows, whole_packs(count)) for rows in (2, 0))
        yielding = [isinstance(slot.device, Bilinear | BoucWen) for slot in system.slots]
        self._cycles = Rainflow(np.array(yielding, bool))
        self._thinner = Thinner(len(building.mass), count) if instants else None
        self.last_peak = 0.0

    def _measure(self, block: Block, drifts: Array, devices: Array) -> None:
        building, steps = self._system.building, len(block.ground)
        if len(self._strokes) < steps:
            self._strokes = aligned(steps, self._strokes.shape[1])
        places = 2 * len(building.mass), len(self._system.slots)
        _read_drifts(block.states, building.storeys, self._factors, drifts)
        _read_devices(block.states, block.forces, *places, self._elastic, devices, self._strokes)

    def would_grow(self, block: Block) -> bool:
        """Say whether a block would raise a peak of any kind by more than a trace."""
        count, drifts, devices = (
            len(self._system.slots),
            packed(self._drifts),
            packed(self._devices),
        )
        self._measure(block, drifts, devices)
        storeys = self._system.building.storeys
        pairs = (
            (drifts[:, :storeys], self._drifts[:, :storeys]),
            *zip(devices[:, :count], self._devices[:, :count], strict=True),
        )
        return any((new - old > _TRACE * old.max(initial=0)).any() for new, old in pairs)

    def read(self, block: Block) -> None:
        before, steps = self._drifts.copy(), len(block.ground)
        self._measure(block, self._drifts, self._devices)
        self._cycles.add(self._strokes[:steps])
        if self._thinner:
            self._thinner.add(block)
        if (self._drifts > before).any():
            self.last_peak = block.end

    def peaks(self, step: float) -> Peaks:
        building, slots = self._system.building, self._system.slots
        ratios = self._drifts[:, : building.storeys] / building.heights
        ends = np.cumsum([len(building.outer), *map(len, building.outer)])
        centres, *frames = np.split(ratios, ends[:-1])
        at_frames = np.array([each.max(axis=0, initial=0.0) for each in frames])
        forces, strokes = self._devices[:, : len(slots)].copy()
        forces /= [slot.devices for slot in slots]
        wear = self._cycles.wear
        return Peaks(centres[0], step, forces, strokes, at_frames[0], centres, at_frames, wear)

    def finished(self, step: float) -> Peaks:
        return self.peaks(step)._replace(instants=self._thinner.instants if self._thinner else None)
