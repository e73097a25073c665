"""Everything that one history gives beyond its peak drifts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from solver.model.arrays import Array
from solver.model.units import GRAVITY
from solver.nonlinear.damage import Damage, DamageTally
from solver.nonlinear.envelopes import Envelopes, HingedEnvelopes
from solver.nonlinear.gauges import Gauges, Peaks
from solver.nonlinear.hinged import HingedStepper
from solver.nonlinear.members import Operator
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.stepper import Block, Ground, Stepper
from solver.nonlinear.system import STIFFNESS, STRENGTH, System
from solver.nonlinear.tally import Energies, Extremes, Matrices, Tally

__all__ = ["Energies", "Extremes", "HistoryResponse", "Trace", "respond"]

_FREE_PERIODS = 12  # of free vibration after the motion; the residual is the last half's mean
_MOST_FRAMES, _MOST_NUMBERS = 6000, 1_500_000  # kept for plots and playback


@dataclass(frozen=True, kw_only=True, eq=False)
class Trace:
    """Histories at some of the steps, time down the rows. Devices are single ones."""

    time: Array
    ground: Array
    drift: Array  # of all the building's unknowns
    force: Array
    deformation: Array
    energies: Energies
    base_shear: Array
    watched: Array  # the values of the operator asked for
    reached: Array  # each hinge's largest inelastic deformation so far, in either sense
    travel: Array  # each device's inelastic travel so far


@dataclass(frozen=True, kw_only=True, eq=False)
class HistoryResponse:
    """Peaks by storey, and by slot for one device of each."""

    peaks: Peaks
    step: float
    drift_ratio: Array
    frame_drift_ratio: Array
    residual_drift_ratio: Array
    displacement: Array
    storey_shear: Array  # frames and devices, without the inherent damping
    acceleration: Array  # absolute, in g
    device_force: Array
    stroke: Array  # without the support's part
    ductility: Array  # NaN for a device with no yield displacement
    travel: Array  # the sum of the inelastic increments' sizes
    device_energy: Array
    energies: Energies  # at the end of the motion
    energy_error: float  # the largest imbalance, over the largest input
    outlasts_motion: bool  # whether a drift grows further after the last sample
    others: tuple[Array, ...]  # the peaks of the operators asked for, or the known ones if larger
    trace: Trace | None
    sways: Extremes  # of the floors' displacements
    base_shear: Extremes
    strokes: Extremes
    watched: Extremes
    damage: Damage | None  # if members may yield


class _Tracer:
    """Keeps some of a run's steps, which must be even."""

    def __init__(self, system: System, steps: int, watched: int) -> None:
        count, hinges = len(system.slots), len(system.yielding.hinges) if system.yielding else 0
        numbers = len(system.building.mass) + 2 * count + hinges
        self._stride = math.ceil(steps / min(_MOST_FRAMES, _MOST_NUMBERS // numbers))
        self._system, self._watched, self._travel = system, watched, np.zeros(count)
        self._frames: list[tuple[Array, ...]] = []

    def add(
        self,
        block: Block,
        matrices: Matrices,
        summed: tuple[Array, Array],
        turned: tuple[Array, Array] | None,
    ) -> None:
        """`summed` and `turned` are what the two tallies return for the block."""
        system, rows = self._system, slice(-block.first % self._stride, None, self._stride)
        size, count = len(system.building.mass), len(system.slots)
        slips, causes = block.states[:, 2 * size + count :], summed[0][rows, : len(matrices.shear)]
        travel = self._travel + np.abs(np.diff(slips, axis=0)).cumsum(axis=0)
        self._travel, force, reached = travel[-1], causes[:, size : size + count], causes[:, :0]
        if turned and block.turning:
            reached, at = np.tile(turned[0], (len(causes), 1)), block.turning.hinges
            reached[:, at] = np.maximum(reached[:, at], np.maximum.accumulate(turned[1])[rows])
        series = (
            (block.first + np.arange(len(block.ground))[rows] + 0.5) * block.step,
            block.ground[rows],
            causes[:, :size],
            force / [slot.devices for slot in system.slots],
            (slips[1:][rows] + slips[:-1][rows]) / 2 + force / system.laws[:, STIFFNESS],
            summed[1][rows],
            causes @ matrices.shear[:, 0] + matrices.relieved[0, 0],
            (causes @ matrices.watched + matrices.initial)[:, : self._watched],
            reached,
            travel[rows],
        )
        self._frames.append(tuple(each.copy() for each in series))

    @property
    def trace(self) -> Trace:
        time, ground, drift, force, deformation, energies, shear, watched, reached, travel = map(
            np.concatenate, zip(*self._frames, strict=True)
        )
        return Trace(
            time=time,
            ground=ground,
            drift=drift,
            force=force,
            deformation=deformation,
            energies=Energies(*energies.T),
            base_shear=shear,
            watched=watched,
            reached=reached,
            travel=travel,
        )


class _Readings(Gauges):
    """The gauges of a run that keeps everything."""

    def __init__(
        self,
        system: System,
        steps: int,
        operators: Sequence[Operator],
        known: Sequence[Array],
        watched: Operator | None,
        trace: bool,
    ) -> None:
        super().__init__(system, instants=False)
        self.tally = Tally(system, watched, traced=trace)
        self.damages = DamageTally(system.yielding) if system.yielding else None
        self.tracer = _Tracer(system, steps, len(watched.rows) if watched else 0) if trace else None
        causes = len(system.building.mass) + len(system.slots)
        self.envelopes = (
            HingedEnvelopes(operators, causes, known)
            if system.yielding
            else Envelopes(operators, causes, steps, known)
        )

    def read(self, block: Block) -> None:
        super().read(block)
        summed, turned = self.tally.add(block), None
        if isinstance(self.envelopes, Envelopes):
            self.envelopes.add(summed[0])
        elif self.damages and block.turning:
            self.envelopes.add(summed[0], block.turning)
            times = (block.first + 1 + np.arange(len(block.ground), dtype=float)) * block.step
            turned = self.damages.add(block.turning, times)
        if self.tracer:
            self.tracer.add(block, self.tally.matrices, summed, turned)


def _residual(
    integrator: Integrator, stepper: Stepper, ground: Ground, state: Array, peaks: Array
) -> Array:
    """Go on from the end of a motion, and return the drift ratios that stay."""
    system, steps = integrator.system, stepper.steps_in(ground.duration)
    half, heights = stepper.steps_in(_FREE_PERIODS * system.period / 2), system.building.heights
    residual = np.zeros(len(heights))
    try:
        for block in stepper.run(ground, range(steps, steps + 2 * half), state, peaks):
            integrator.watch()
            # A smooth window, so that what vibration is left averages out.
            part = (block.first + np.arange(len(block.ground)) - steps - half).clip(0) / half
            drifts = block.states[1:, stepper.size :][:, : len(heights)]
            residual += 2 / half * np.sin(np.pi * part) ** 2 @ drifts
    finally:
        integrator.standing(peaks)
    return np.abs(residual) / heights


def respond(
    integrator: Integrator,
    ground: Ground,
    step: float,
    *,
    operators: Sequence[Operator] = (),
    known: Sequence[Array] = (),
    watched: Operator | None = None,
    trace: bool = False,
) -> HistoryResponse:
    """Run one history. `operators` give values to envelope, and `watched` values to follow.

    Their envelopes start from any `known` ones, which spares the search for lesser peaks.
    """
    system, steps = integrator.system, integrator.stepper(step).steps_in(ground.duration)
    fresh = partial(_Readings, system, steps, operators, known, watched, trace)
    gauges, course = integrator.follow(ground, step, fresh, evenly=trace, record=True)
    stepper, state, peaks = course.stepper, course.state, course.peaks
    tally, damages, tracer = gauges.tally, gauges.damages, gauges.tracer
    hinged = None
    if damages and isinstance(stepper, HingedStepper):
        hinged = damages.result(stepper.usage(state), stepper.axial_range(state))
    residual = _residual(integrator, stepper, ground, state, peaks)

    found, seen = gauges.finished(step), tally.extremes
    yields = system.laws[:, STRENGTH] / system.laws[:, STIFFNESS]
    return HistoryResponse(
        peaks=found,
        step=step,
        drift_ratio=found.drift_ratio,
        frame_drift_ratio=found.frame_drift_ratio,
        residual_drift_ratio=residual,
        displacement=seen["sways"].size,
        storey_shear=seen["shear"].size,
        acceleration=seen["acceleration"].size / GRAVITY,
        device_force=found.force,
        stroke=seen["strokes"].size,
        ductility=seen["strokes"].size / np.where(yields > 0, yields, np.nan),
        travel=tally.travel,
        device_energy=tally.work / [slot.devices for slot in system.slots],
        energies=tally.energies,
        energy_error=tally.energy_error,
        outlasts_motion=bool(integrator.standing(peaks).max() > 1.01 * found.drift_ratio.max()),
        others=gauges.envelopes.peaks,
        damage=hinged,
        sways=seen["sways"],
        base_shear=Extremes(*(row[:1] for row in seen["shear"])),
        strokes=seen["strokes"],
        watched=seen["watched"],
        trace=tracer.trace if tracer else None,
    )
