"""Many histories at once, of any systems, side by side on threads.

Each run is stepped by itself, so its answer does not depend on its company.
"""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from threading import Lock
from typing import NamedTuple, TypeVar

from solver.model.errors import AnalysisError
from solver.nonlinear.motions import Progress, unwatched
from solver.nonlinear.peaks import Integrator, Peaks
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import System

Result = TypeVar("Result")
_MOST_THREADS = 8


class Run(NamedTuple):
    system: System
    ground: Ground
    step: float | None = None  # None: halved until the peak drifts settle
    instants: bool = True  # whether to keep what member forces are worked out from

    @property
    def length(self) -> float:
        """About how many steps it takes."""
        return max(self.ground.duration / (self.step or self.ground.dt), 1.0)


def for_each_run(
    runs: Sequence[Run], work: Callable[[Integrator, int], Result], progress: Progress = unwatched
) -> list[Result | AnalysisError]:
    """Do some work for each run's index. An error of the analysis stands in place of its result."""
    lengths, left, lock = [run.length for run in runs], Counter(run.system for run in runs), Lock()
    whole, done = sum(lengths), [0.0]
    integrators = {each: Integrator(each, lambda: progress(done[0] / whole)) for each in left}
    # A system's matrices may be large, so its runs go together; the longest first, to end evenly.
    places = {system: place for place, system in enumerate(left)}
    order = sorted(range(len(runs)), key=lambda at: (places[runs[at].system], -lengths[at]))

    def one(at: int) -> Result | AnalysisError:
        system = runs[at].system
        try:
            return work(integrators[system], at)
        except AnalysisError as error:
            return error.with_traceback(None)
        finally:
            with lock:
                done[0], left[system] = min(done[0] + lengths[at], whole), left[system] - 1
                if not left[system]:
                    del integrators[system]

    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        found = dict(zip(order, pool.map(one, order), strict=True))
    return [found[at] for at in range(len(runs))]


def peaks_of(runs: Sequence[Run], progress: Progress = unwatched) -> list[Peaks | AnalysisError]:
    """Return each run's peaks, or in their place the error that ended that run alone."""

    def peaks(integrator: Integrator, at: int) -> Peaks:
        return integrator.peaks(runs[at].ground, runs[at].step, instants=runs[at].instants)

    return for_each_run(runs, peaks, progress)
