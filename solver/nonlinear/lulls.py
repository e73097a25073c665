"""The course of one history, which takes longer steps in the lulls at its start and its end.

The ground suggests where they are. Their longer steps stand only if they then prove to be quiet.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from solver.model.arrays import Array
from solver.model.errors import Collapse
from solver.model.limits import MAX_STEPS
from solver.nonlinear.gauges import Gauges
from solver.nonlinear.stepper import Block, Ground, NotConverged, Stepper

_STEPS_IN_A_PERIOD, _MOST_LONGER = 40, 8
_LEAST_PERIODS = 6  # a shorter lull saves too little
_IN_A_LULL = 512  # steps in a block, which is the most that one loud moment wastes
_LEAD = 2  # periods between the start's end and the first ground that is not faint
# Shares of the peaks. The start's errors run on into the strong part, so it must be much quieter.
_FAINT_GROUND, _STILL = 0.05, 0.15
_WEAK_GROUND, _CALM, _QUIET = 0.25, 0.2, 0.4  # before the end starts, and the swings within it
_SLIGHT = 0.05  # a peak drift counts as at least this share of the largest


def _swings(block: Block, size: int) -> Array:
    swings: Array = np.ptp(block.states[:, size : 2 * size], axis=0) / 2
    return swings


class Course:
    """`stepper` is that of its latest steps, which have left the `state` and the peak drifts."""

    def __init__(
        self,
        steppers: Callable[[float], Stepper],
        ground: Ground,
        step: float,
        gauges: Gauges,
        watch: Callable[[], None],
        *,
        record: bool,
    ) -> None:
        self._steppers, self._ground, self._step = steppers, ground, step
        self._gauges, self._watch, self._record = gauges, watch, record
        self.stepper, self._done = steppers(step), 0  # of the short steps
        self.state, self.peaks = self.stepper.rest()

    def _blocks(self, longer: int, until: float) -> Iterator[Block]:
        before, self.stepper = self.stepper.step, self._steppers(longer * self._step)
        self.stepper.take_over(self.state, before)
        steps = range(self._done // longer, self.stepper.steps_in(until))
        return self.stepper.run(
            self._ground,
            steps,
            self.state,
            self.peaks,
            record=self._record,
            longest=_IN_A_LULL if longer > 1 else MAX_STEPS,
        )

    def _take(self, block: Block) -> None:
        self._watch()
        self._gauges.read(block)
        self._done = round(block.end / self._step)

    def _within(self, swings: Array, share: float) -> bool:
        peaks = self.peaks[: len(swings)]
        return bool((swings <= share * peaks.clip(_SLIGHT * peaks.max())).all())

    def _head(self, longer: int, until: float) -> Array:
        """Return its largest swings, which are endless if it fails."""
        swings = np.zeros(self.stepper.size)
        try:
            for block in self._blocks(longer, until):
                self._take(block)
                swings = np.maximum(swings, _swings(block, len(swings)))
        except (Collapse, NotConverged):
            return swings + math.inf
        return swings

    def _tail(self, longer: int, until: float) -> float:
        """Go on while it swings little and sets no peak. Return when to try again, if it stops."""
        kept, again = (self.state.copy(), self.peaks.copy(), self.stepper), math.inf
        with suppress(Collapse, NotConverged):
            for block in self._blocks(longer, until):
                quiet = self._within(_swings(block, self.stepper.size), _QUIET)
                if not quiet or self._gauges.would_grow(block):
                    again = (block.first * block.step + block.end) / 2
                    break
                self._take(block)
                kept = self.state.copy(), self.peaks.copy(), self.stepper
        self.state[:], self.peaks[:], self.stepper = kept
        return again

    def run(self, duration: float, *, lulls: bool) -> bool:
        """Return whether it stands. If its start was no lull after all, it must be run without."""
        period, size = self.stepper.system.period, self.stepper.size
        room, least = period / _STEPS_IN_A_PERIOD / self._step, _LEAST_PERIODS * period
        longer = min(2 ** max(math.floor(math.log2(room)), 0), _MOST_LONGER)
        steps, head, weak = self.stepper.steps_in(duration), np.zeros(size), math.inf
        if lulls and longer > 1 and duration > least:
            weak = self._ground.span_above(_WEAK_GROUND)[1]
            faint = min(self._ground.span_above(_FAINT_GROUND)[0], duration) - _LEAD * period
            if faint > least and np.isinf(head := self._head(longer, faint)).any():
                return False
        while self._done < steps:
            for block in self._blocks(1, duration):
                self._take(block)
                due = max(weak, self._gauges.last_peak) < block.end < duration - least
                if due and self._within(_swings(block, size), _CALM):
                    weak = self._tail(longer, duration)
                    break
        return self._within(head, _STILL)
