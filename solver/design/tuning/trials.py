"""Trying one set of device sizes against the motions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.design.places import Place, by_storey, install
from solver.design.products import buildable, scaled, strength
from solver.design.tuning.demands import (
    at_bound,
    capacities,
    deformation_limits,
    device_forces,
    total_capacity,
)
from solver.model.arrays import Array, from_above
from solver.model.devices import Device
from solver.model.errors import AnalysisError
from solver.model.project import Project
from solver.model.text import N_
from solver.nonlinear.motions import Motion
from solver.nonlinear.suite import Suite, run_motions

DRIFT = N_("Drift")
_STRONGEST = 2.0  # a storey's devices may carry this many times the weight above them
_FALLEN = 3.0  # the usage given to sizes under which the building does not stand


@dataclass(frozen=True, kw_only=True, eq=False)
class Layout:
    """The devices that sizes multiply: one for each place, and a group for each storey."""

    bases: tuple[Device, ...]
    groups: NDArray[np.intp]
    idle: int | None = None  # the group of the storeys that are to stay without devices

    def largest_in_groups(self, by_level: Array) -> Array:
        largest = np.zeros(self.groups.max() + 1)
        np.maximum.at(largest, self.groups, by_level)
        return largest


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial:
    """Arrays are by storey, but `sizes` by group. A usage of 1 sits on its limit."""

    layout: Layout
    sizes: Array
    project: Project
    suite: Suite | None  # missing if the building did not stand
    drift_ratio: Array
    usages: dict[str, Array]  # of what larger devices relieve, by label
    force_usage: Array
    capacity: float

    @property
    def usage(self) -> Array:
        usage: Array = np.max(list(self.usages.values()), axis=0)
        return usage

    @property
    def worst(self) -> float:
        return float(self.usage.max())

    @property
    def feasible(self) -> bool:
        return self.worst <= 1 and self.force_usage.max() <= 1


class Bench:
    """Runs trials of one project, and tells a watcher of each."""

    def __init__(
        self,
        project: Project,
        places: list[Place],
        motions: Sequence[Motion],
        watch: Callable[[Trial | None], None],
    ) -> None:
        self.project, self.places, self._motions, self._watch = project, places, motions, watch
        self.levels = np.array([place.level for place in places])
        self.counts = by_storey(places, len(project.storeys))
        weights = from_above(np.array([storey.weight for storey in project.storeys]))
        self._most_force = np.minimum(
            _STRONGEST * weights / np.maximum(self.counts, 1), project.tuning.force_limit or np.inf
        )
        self._rough_steps: list[float] | None = None
        self.trials = 0

    def strengths(self, layout: Layout) -> Array:
        """Return each storey's strongest device at size 1."""
        return self._by_level(self.levels, np.array([strength(base) for base in layout.bases]))

    def _by_level(self, levels: Sequence[int] | NDArray[np.intp], values: Array) -> Array:
        largest = np.zeros(len(self.project.storeys))
        np.maximum.at(largest, np.asarray(levels, dtype=np.intp), values)
        return largest

    def run(
        self, layout: Layout, sizes: Array, *, rough: bool = False, rounded: bool = False
    ) -> Trial:
        """A `rough` trial takes fixed, long steps. A `rounded` one has buildable devices."""
        settings, tuning = self.project.energy_design, self.project.tuning
        devices: list[Device | None] = []
        for base, size in zip(
            layout.bases, sizes[layout.groups[self.levels]].tolist(), strict=True
        ):
            device = scaled(base, size) if size else None
            step = settings.plate_rounding if settings else None
            devices.append(buildable(device, step) if device and rounded else device)
        project = install(self.project, devices)
        trial = Trial(
            layout=layout,
            sizes=sizes,
            project=project,
            suite=None,
            drift_ratio=np.full(len(self.counts), np.nan),
            usages={DRIFT: np.full(len(self.counts), _FALLEN)},
            force_usage=np.zeros(len(self.counts)),
            capacity=np.inf,
        )
        self.trials += 1
        subject = at_bound(project, tuning.lower_bound) if tuning.at_lower_bound else project
        try:
            steps = self._rough_steps if rough else None
            suite = run_motions(
                subject, self._motions, lambda _share: self._watch(None), steps=steps
            )
        except AnalysisError:
            if self.trials == 1 and not subject.p_delta:
                raise  # not a matter of size
            return trial
        self._rough_steps = self._rough_steps or [2 * peaks.step for peaks in suite.peaks]
        trial = self._judged(trial, suite)
        self._watch(trial)
        return trial

    def _judged(self, trial: Trial, suite: Suite) -> Trial:
        drifts = suite.profile(self.project.history.statistic)
        levels = [slot.damper.storey - 1 for slot in suite.system.slots]
        usages = {DRIFT: drifts / self.project.target_drift}
        for limit in deformation_limits(suite, self.project.tuning):
            usages[limit.label] = self._by_level(levels, limit.demands / limit.limit)
        # Sized at the lower bound, the devices are stronger than those that were run.
        bound = self.project.tuning.lower_bound if self.project.tuning.at_lower_bound else 1.0
        forces = np.maximum(device_forces(suite), capacities(suite)) / bound
        return replace(
            trial,
            suite=suite,
            drift_ratio=drifts,
            usages=usages,
            force_usage=self._by_level(levels, forces) / self._most_force,
            capacity=total_capacity(suite) / bound,
        )
