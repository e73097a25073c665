"""Peak drifts under one motion, with the step chosen by halving it until they settle."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from threading import Lock
from typing import TypeVar

import numpy as np

from solver.model.arrays import Array
from solver.model.devices import Friction, locks
from solver.model.errors import AnalysisError, Collapse
from solver.model.text import Message
from solver.nonlinear.gauges import Gauges, Peaks
from solver.nonlinear.hinged import COLLAPSE, HingedStepper
from solver.nonlinear.lulls import Course
from solver.nonlinear.sketches import sketched
from solver.nonlinear.stepper import Ground, NotConverged, Stepper
from solver.nonlinear.system import Slot, System

__all__ = ["Integrator", "Peaks"]

# The scheme is of second order, so the shorter step's own error is about a third of this change.
SETTLED = 0.008
# Abrupt laws converge less evenly, and two steps may agree by chance: they must agree twice.
_SETTLED_IF_ABRUPT = 0.005
_STUCK = 1e-4  # a drift ratio. They may hold a building so still that it has none to compare
_STEPS_IN_A_PERIOD = 50
_MOST_HALVINGS = 10
_SURELY_YIELDS = 1.15  # times the strengths, in an elastic sketch

Reader = TypeVar("Reader", bound=Gauges)
Watcher = Callable[[], None]  # called often while a history runs; it may raise to cancel it


def _is_abrupt(slot: Slot) -> bool:
    return isinstance(slot.device, Friction) or locks(slot.device)


class Integrator:
    """One system, with the steppers that it has needed so far."""

    def __init__(self, system: System, watch: Watcher = lambda: None) -> None:
        self.system, self.watch = system, watch
        self._steppers: dict[float, Stepper] = {}
        self._forming = Lock()
        self._elastic = system.yielding and Integrator(replace(system, yielding=None), watch)

    def stepper(self, step: float) -> Stepper:
        with self._forming:
            if step not in self._steppers:
                kind = HingedStepper if self.system.yielding else Stepper
                self._steppers[step] = kind(self.system, step)
            return self._steppers[step]

    def peaks(self, ground: Ground, step: float | None = None, *, instants: bool = True) -> Peaks:
        """Return each storey's peak drift ratio while the motion lasts.

        The members are first taken as elastic, which is far quicker, and stands if none yields.

        Raises:
            AnalysisError: If the history does not converge or settle, or the building collapses.
        """
        if instants and self._elastic and (members := self.system.yielding):
            with suppress(AnalysisError):
                hint = self._elastic.peaks(*sketched(self.system, ground)).instants
                if hint and members.stay_elastic(hint.extremes / _SURELY_YIELDS):
                    found = self._elastic.peaks(ground, step)
                    if found.instants and members.stay_elastic(found.instants.causes):
                        return found
        if step is None:
            return self._settled(ground, whole=True)
        gauges = self.follow(ground, step, lambda: Gauges(self.system, instants=instants))[0]
        return gauges.finished(step)

    def step_for(self, ground: Ground) -> float:
        """Return the step that `peaks` settles on, with less work, for a run that is to follow."""
        return self._settled(ground, whole=False).step

    def _settled(self, ground: Ground, *, whole: bool) -> Peaks:
        longest = self.system.period / _STEPS_IN_A_PERIOD
        # A building far stiffer than the samples resolve just follows the ground.
        step = 2 * ground.dt / 2 ** min(max(math.ceil(math.log2(ground.dt / longest)), 0), 4)
        abrupt = any(map(_is_abrupt, self.system.slots))
        settled, needed, least = (_SETTLED_IF_ABRUPT, 2, _STUCK) if abrupt else (SETTLED, 1, 0.0)
        shaken = [bool(each and each.acceleration.any()) for each in (ground, ground.across)]
        previous, agreements = None, 0
        failure = AnalysisError(Message("The peak drifts do not settle as the step shrinks."))
        for found in self._halvings(ground, step, whole=whole):
            if isinstance(found, AnalysisError):
                # With yielding members, one collapse may be the long step's doing.
                sure = isinstance(failure, Collapse) or not self.system.yielding
                if isinstance(found, Collapse) and sure:
                    raise found
                previous, agreements, failure = None, 0, found
                continue
            ratios = np.hstack([found.drift_ratios, found.frame_drift_ratios])
            # A direction that is shaken must settle by its own size, however large the other.
            sizes = np.where(shaken[: len(ratios)], ratios.max(axis=1), ratios.max()).clip(least)
            agreed = previous is not None and (settled * sizes >= np.abs(ratios - previous).T).all()
            previous, agreements = ratios, agreements + 1 if agreed else 0
            if agreements == needed:
                return found
        raise failure

    def _halvings(
        self, ground: Ground, step: float, *, whole: bool
    ) -> Iterator[Peaks | AnalysisError]:
        """Yield the outcome of ever shorter steps.

        The first only checks the second, so it stops a period after the second's last peak. So do
        the later ones, unless they are to be `whole`.
        """

        def attempt(step: float, duration: float) -> tuple[Peaks | AnalysisError, float]:
            fresh = partial(Gauges, self.system, instants=whole and duration == math.inf)
            try:
                gauges = self.follow(ground, step, fresh, duration=duration)[0]
                return gauges.finished(step), gauges.last_peak
            except (Collapse, NotConverged) as error:
                return error, math.inf

        second, last_peak = attempt(step / 2, math.inf)
        enough = last_peak + self.system.period
        yield attempt(step, enough)[0]
        yield second
        for times in range(2, _MOST_HALVINGS):
            yield attempt(step / 2**times, math.inf if whole else enough)[0]

    def follow(
        self,
        ground: Ground,
        step: float,
        fresh: Callable[[], Reader],
        *,
        duration: float = math.inf,
        evenly: bool = False,
        record: bool = False,
    ) -> tuple[Reader, Course]:
        """Run a history past some fresh gauges; unless `evenly`, with longer steps in its lulls."""
        duration = min(duration, ground.duration)
        for lulls in (not evenly, False):
            gauges = fresh()
            course = Course(self.stepper, ground, step, gauges, self.watch, record=record)
            try:
                if course.run(duration, lulls=lulls):
                    break
            finally:
                self.standing(course.peaks)
        return gauges, course

    def standing(self, peaks: Array) -> Array:
        """Return peak drifts as ratios, unless they are those of a building that has fallen."""
        building = self.system.building
        ratios: Array = peaks[: building.storeys] / building.heights
        sways = (
            peaks[: len(building.mass)].reshape(-1, building.storeys).max(axis=0) / building.heights
        )
        if (
            sways.max() > COLLAPSE
            and not self.system.yielding
            and np.linalg.eigvalsh(building.bare)[0] <= 0
        ):
            message = Message(
                "Storey {storey} collapses: once its devices yield, nothing holds up the weight.",
                storey=int(sways.argmax()) + 1,
            )
            raise Collapse(message, storey=int(sways.argmax()) + 1)
        return ratios
