"""How far one set of devices uses each limit of the goal, given its histories."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from solver.analysis.code_checks import code_analysis
from solver.analysis.directions import views_of
from solver.design import device_demands
from solver.design.tuning.goal import Goal
from solver.design.tuning.layout import Layout, Site
from solver.model.arrays import Array
from solver.model.criteria import Level
from solver.model.project import Project
from solver.model.text import N_
from solver.nonlinear.code_histories import by_histories, with_histories
from solver.nonlinear.envelope import Envelope
from solver.nonlinear.levels import DRIFT_LABELS
from solver.nonlinear.motions import Progress

DRIFT, CODE = N_("Drift"), N_("The code's drift")
MEMBERS = N_("The drift that the members can take")
FORCE = "force"
_FALLEN = 3.0  # the usage given to sizes under which the building does not stand


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial:
    """Arrays are by cell, but `sizes` by group. A usage of 1 sits on its limit."""

    layout: Layout
    sizes: Array
    project: Project
    envelope: Envelope | None  # missing if the building did not stand
    usages: dict[str, Array]  # of what larger devices relieve, by label
    force_usage: Array
    capacity: float
    fits: bool = True  # whether its devices can be made; only a check asks

    @property
    def usage(self) -> Array:
        usage: Array = np.max(list(self.usages.values()), axis=0)
        return usage

    @property
    def worst(self) -> float:
        return float(self.usage.max())

    @property
    def feasible(self) -> bool:
        return self.worst <= 1 and self.force_usage.max() <= 1 and self.fits

    def over(self, other: "Trial") -> dict[str, Array]:
        """Return its usages over another's, by label."""
        own, others = ({**each.usages, FORCE: each.force_usage} for each in (self, other))
        found = {}
        for label, usage in others.items():
            ratios = np.divide(own[label], usage, out=np.full_like(usage, np.nan), where=usage > 0)
            found[label] = np.nan_to_num(ratios, nan=np.fmax.reduce(ratios, initial=1))
        return found

    def times(self, factors: Mapping[str, float | Array]) -> "Trial":
        usages = {label: usage * factors.get(label, 1.0) for label, usage in self.usages.items()}
        return replace(self, usages=usages, force_usage=self.force_usage * factors.get(FORCE, 1.0))


class Judge:
    def __init__(self, site: Site, goal: Goal, progress: Progress) -> None:
        self.site, self.goal, self._progress = site, goal, progress

    def fallen(self, layout: Layout, sizes: Array, project: Project) -> Trial:
        return Trial(
            layout=layout,
            sizes=sizes,
            project=project,
            envelope=None,
            usages={DRIFT: np.full(self.site.size, _FALLEN)},
            force_usage=np.zeros(self.site.size),
            capacity=np.inf,
        )

    def judged(self, fallen: Trial, envelope: Envelope) -> Trial:
        """Return a trial that stood after all.

        Raises:
            AnalysisError: If some history has no result.
        """
        for failure in envelope.failures[:1]:
            raise failure.named
        drifts = self._drifts(envelope)
        usages = {
            DRIFT: drifts / fallen.project.target_drift,
            **({MEMBERS: drifts / self.site.most_drift} if self.site.caps.drifts else {}),
            **dict(self._levels(envelope)),
        }
        return self._with_devices(replace(fallen, envelope=envelope, usages=usages), envelope)

    def code_usage(self, project: Project, whole: Envelope | None) -> Array:
        """With an envelope of every case, histories judge the rules that the verdict gives them."""
        drifts = [each for view in views_of(project) for each in code_analysis(view).drifts]
        found = list(by_histories(project, whole, self._progress)) if whole else []
        usage = np.zeros((len(self.goal.directions), self.site.storeys))
        for direction, rule, ratios in with_histories(drifts, found):
            if (at := self.goal.directions.find(direction)) >= 0:
                usage[at] = np.maximum(usage[at], ratios / rule.limit)
        return usage.ravel()

    def _levels(self, envelope: Envelope) -> Iterator[tuple[str, Array]]:
        """An estimate has the design level alone, and its correction carries it to the others."""
        for level, limit in self.goal.limits.items():
            own = envelope.at(level).outcomes
            usage = self._drifts(envelope, level if own else "design") / limit
            for each in own:
                for at, name in enumerate(self.goal.directions if each.single_limit else ""):
                    if name in each.directions:
                        cells = usage.reshape(-1, self.site.storeys)[at]
                        cells[:] = np.maximum(cells, each.drifts(name).max(0) / each.single_limit)
            yield DRIFT_LABELS[level], usage

    def _drifts(self, envelope: Envelope, level: Level = "design") -> Array:
        """Unseen motions raise a whole direction alike, so that no storey is fitted to them."""
        seen, every = (
            each.profiles(at_frames=self.goal.at_frames, level=level)
            for each in (envelope.only(unseen=False), envelope)
        )
        return np.concatenate(
            [
                seen[name].ratios * (every[name].ratios.max() / (seen[name].ratios.max() or 1.0))
                for name in self.goal.directions
            ]
        )

    def _with_devices(self, trial: Trial, envelope: Envelope) -> Trial:
        site, project, demands, cells = self.site, trial.project, [], []
        for demand in envelope.demands:
            served = demand.place.direction
            if len(site.directions) == 1 and demand.slot.frame.serves():
                served = site.directions  # a frame at 45° serves whichever is asked for
            if served in site.directions:
                demands.append(demand)
                cells.append(site.cell(served, demand.place.level))
        limits = device_demands.deformation_limits(project, demands)
        if project.tuning.device_limits:
            limits += device_demands.material_limits(project, demands)
        capacities = [device_demands.capacity(project.devices[d.name], d) for d in demands]
        forces = site.largest(cells, np.maximum(capacities, [each.force for each in demands]))
        return replace(
            trial,
            usages=trial.usages | {each.label: site.largest(cells, each.usage) for each in limits},
            force_usage=np.maximum(
                forces / site.most_force, site.plate_usage(trial.layout, trial.sizes)
            ),
            capacity=float(np.dot(capacities, [each.slot.devices for each in demands])),
        )
