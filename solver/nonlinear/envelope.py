"""The one envelope of demands: the statistic over the motions in each case, then the worst case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, get_args

import numpy as np

from solver.codes.rule_sets import Rules, rules_of
from solver.model.arrays import Array
from solver.model.criteria import Level, Role
from solver.model.errors import AnalysisError, Collapse
from solver.model.motions import statistic_of
from solver.model.places import AnyDamper, Place
from solver.model.project import Project
from solver.nonlinear.cases import Case, Shaking, service_cases, unseen_cases
from solver.nonlinear.levels import as_judged
from solver.nonlinear.margins import Margins, margins_of
from solver.nonlinear.motions import Motion, Progress, unwatched
from solver.nonlinear.peaks import Peaks
from solver.nonlinear.remembered_runs import remembered_peaks
from solver.nonlinear.runs import Run
from solver.nonlinear.sketches import sketched
from solver.nonlinear.suite import Suite
from solver.nonlinear.system import Slot, build_system

Steps = Mapping[str, Sequence[float | None]]  # for each view, one for each motion


class Failure(NamedTuple):
    """A history that has no result."""

    case: Case
    motion: Motion
    error: AnalysisError

    @property
    def collapsed(self) -> bool:
        return isinstance(self.error, Collapse)

    @property
    def named(self) -> AnalysisError:
        """The error with its motion's name as its place. The error itself is shared."""
        named = type(self.error).__new__(type(self.error), *self.error.args)
        vars(named).update(vars(self.error))
        return named.within(self.motion.name)


@dataclass(frozen=True, kw_only=True, eq=False)
class Outcome:
    """One case. Its statistics are over the motions that stand."""

    shaking: Shaking
    project: Project  # as the case has it
    directions: str  # of the rows of its drifts
    slots: tuple[Slot, ...]
    results: tuple[tuple[Peaks | AnalysisError, ...], ...]  # as `Shaking.grounds`

    @property
    def case(self) -> Case:
        return self.shaking.case

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.project)

    @cached_property
    def _finished(self) -> dict[int, list[Peaks]]:
        found = ([run for run in runs if isinstance(run, Peaks)] for runs in self.results)
        return {at: runs for at, runs in enumerate(found) if len(runs) == len(self.results[at])}

    @property
    def brittle_factor(self) -> float:
        """On the earthquake's part of force-controlled actions, at the level that judges them."""
        return self.rules.brittle_factor if self.case.level == self.rules.brittle_level else 1.0

    @property
    def single_limit(self) -> float:
        """The drift ratio that makes one motion's response unacceptable; zero if none does."""
        return self.rules.single_drift * self.rules.maximum_drift * (self.case.level == "maximum")

    @cached_property
    def unacceptable(self) -> list[int]:
        """The motions that have no result or drift too far, where the rules count those."""
        return [
            at
            for at in range(len(self.results) if self.single_limit else 0)
            if at not in self._finished
            or max(run.frame_drift_ratios.max() for run in self._finished[at]) > self.single_limit
        ]

    @property
    def tolerated(self) -> int:
        return self.rules.tolerated * (not any(each.simulated for each in self.shaking.motions))

    @cached_property
    def excused(self) -> list[int]:
        """The unacceptable motions, if they are so few that the rules let them be set aside."""
        count = len(self.unacceptable)
        return self.unacceptable * (count <= self.tolerated and 2 * count < len(self.results))

    @cached_property
    def standing(self) -> dict[int, list[Peaks]]:
        """The runs of each motion that has a result and is not excused, by its index."""
        return {at: runs for at, runs in self._finished.items() if at not in self.excused}

    @property
    def failures(self) -> list[Failure]:
        return [
            Failure(self.case, self.shaking.motions[at], run)
            for at, runs in enumerate(self.results)
            for run in runs
            if isinstance(run, AnalysisError) and at not in self.excused
        ]

    def each(self, name: str) -> Array:
        """Return a field of `Peaks`, one standing motion to a row."""
        return np.array(
            [
                np.max([getattr(run, name) for run in runs], axis=0)
                for runs in self.standing.values()
            ]
        )

    def statistic(self, values: Array) -> Array:
        """Reduce values, one standing motion to a row, to the demand that is judged."""
        usual = statistic_of(values, self.project.history.statistic)
        if not self.excused:
            return usual
        # An excused motion counts in the median, as larger than any other.
        counted = np.concatenate([values, np.full((len(self.excused), *usual.shape), np.inf)])
        raised: Array = np.maximum(usual, self.rules.median_factor * np.median(counted, axis=0))
        return raised

    def judged(self, name: str) -> Array:
        return self.statistic(self.each(name))

    def drifts(self, direction: str, *, at_frames: bool = True) -> Array:
        """Return the peak drift ratios, one standing motion to a row."""
        name = "frame_drift_ratios" if at_frames else "drift_ratios"
        return self.each(name)[:, self.directions.index(direction)]

    def profile(self, direction: str, *, at_frames: bool = True) -> Array:
        return self.statistic(self.drifts(direction, at_frames=at_frames))

    def suite(self, direction: str | None = None) -> Suite:
        """Return the standing runs as seen along a direction, which runs nothing again."""
        direction = direction or self.case.view
        axis, project = self.directions.index(direction), replace(self.project, direction=direction)
        shown = self.shaking.seen_along(direction)
        motions = [shown[at] for at in self.standing]
        # Of a lone component's two runs, that along the direction.
        peaks = [runs[min(axis, len(runs) - 1)] for runs in self.standing.values()]
        peaks = list(map(_swapped, peaks)) if axis else peaks
        system = build_system(project)
        return Suite(project=project, system=system, motions=tuple(motions), peaks=tuple(peaks))


def _swapped(run: Peaks) -> Peaks:
    centres, frames = run.drift_ratios[::-1], run.frame_drift_ratios[::-1]
    return run._replace(
        drift_ratio=centres[0],
        frame_drift_ratio=frames[0],
        drift_ratios=centres,
        frame_drift_ratios=frames,
    )


def run_cases(
    project: Project,
    shakings: Sequence[Shaking],
    steps: Steps | None = None,
    progress: Progress = unwatched,
) -> tuple[Outcome, ...]:
    """Run cases, all in one batch. Without `steps`, each run chooses its own.

    Raises:
        AnalysisError: If a case's model cannot be formed. A history that fails is a result.
    """
    models, systems, runs = {}, {}, []
    keys = [each.case._replace(turned=False, unseen=False, level="design") for each in shakings]
    for shaking, key in zip(shakings, keys, strict=True):
        progress(0.0)
        if key not in models:
            models[key] = key.model(as_judged(project, shaking.motions))
            systems[key] = build_system(models[key])
        own = steps[key.view] if steps else [None] * len(shaking.grounds)
        for grounds, step in zip(shaking.grounds, own, strict=True):
            runs += [
                Run(systems[key], *sketched(systems[key], ground), instants=False)
                if shaking.sketched
                else Run(systems[key], ground, step)
                for ground in grounds
            ]
    results = remembered_peaks(runs, progress)
    # A step that suits the nominal case may be too long for another.
    again = [at for at, run in enumerate(runs) if run.step and not isinstance(results[at], Peaks)]
    retried = remembered_peaks([runs[at]._replace(step=None) for at in again], progress)
    for at, result in zip(again, retried, strict=True):
        results[at] = result
    waiting = iter(results)
    return tuple(
        Outcome(
            shaking=shaking,
            project=models[key],
            directions=systems[key].building.floors.directions,
            slots=systems[key].slots,
            results=tuple(tuple(next(waiting) for _ground in each) for each in shaking.grounds),
        )
        for shaking, key in zip(shakings, keys, strict=True)
    )


def steps_of(nominal: Sequence[Outcome], times: float = 1.0) -> Steps:
    """Return the steps that the nominal cases settled on, for the other cases to take."""
    return {
        outcome.case.view: [
            times * min(run.step for run in outcome.standing[at])
            if at in outcome.standing
            else None
            for at in range(len(outcome.results))
        ]
        for outcome in nominal
    }


class Profile(NamedTuple):
    """The worst frame's drift ratios along one direction: each storey's, in its worst case."""

    ratios: Array
    governing: Outcome  # of the largest

    @property
    def storey(self) -> int:
        return int(self.ratios.argmax()) + 1


class Demand(NamedTuple):
    """What one device of a place must take. Each value is that of its own worst case.

    `force` and `stroke` hold the margins of the rule set, and the other values do not.
    """

    slot: Slot  # its device is at some case's bound; the project has it as ordered
    force: float
    stroke: float
    wear: float  # see `Peaks.wear`
    peak_force: float  # the largest of any single history
    peak_stroke: float
    analysed_force: float = 0.0  # `force` without its margin

    @property
    def place(self) -> Place:
        return self.slot.place

    @property
    def damper(self) -> AnyDamper:
        return self.slot.damper

    @property
    def name(self) -> str:
        return self.damper.device or ""


@dataclass(frozen=True, eq=False)
class Envelope:
    outcomes: tuple[Outcome, ...]

    @cached_property
    def _standing(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.standing]

    @property
    def runs(self) -> int:
        """How many different histories stand behind it."""
        return len({id(run) for each in self.outcomes for runs in each.results for run in runs})

    @cached_property
    def failures(self) -> list[Failure]:
        return [failure for outcome in self.outcomes for failure in outcome.failures]

    def only(self, *, unseen: bool) -> "Envelope":
        return Envelope(tuple(each for each in self.outcomes if each.case.unseen == unseen))

    def at(self, *levels: Level) -> "Envelope":
        return Envelope(tuple(each for each in self.outcomes if each.case.level in levels))

    def judging(self, role: Role) -> "Envelope":
        """Return the cases that something must withstand: those of its level, and any weaker."""
        levels = get_args(Level)
        own = self.outcomes[0].rules.level_of(role) if self.outcomes else "design"
        return self.at(*levels[: levels.index(own) + 1])

    def profiles(self, *, at_frames: bool = True, level: Level = "design") -> dict[str, Profile]:
        found, standing = {}, self.at(level)._standing
        for direction in "xy":
            if own := [each for each in standing if direction in each.directions]:
                ratios = np.array([each.profile(direction, at_frames=at_frames) for each in own])
                found[direction] = Profile(ratios.max(axis=0), own[ratios.max(axis=1).argmax()])
        return found

    @cached_property
    def drifts(self) -> dict[str, Profile]:
        """Of the design level, by direction. One in which no history has a result is left out."""
        return self.profiles()

    @cached_property
    def margins(self) -> Margins:
        return margins_of(self.outcomes[0].project) if self.outcomes else Margins()

    def _demands(self, view: str) -> Iterator[Demand]:
        own = [each for each in self.judging("devices")._standing if each.case.view == view]
        if not own or not own[0].slots:
            return
        judged = [np.max([o.judged(n) for o in own], axis=0) for n in ("force", "stroke", "wear")]
        peaks = [np.vstack([o.each(name) for o in own]).max(axis=0) for name in ("force", "stroke")]
        strongest = next((each for each in own if each.case.bound == "upper"), own[0])
        rows = zip(
            own[0].slots, strongest.slots, np.transpose(judged + peaks).tolist(), strict=True
        )
        for slot, upper, (force, stroke, wear, peak_force, peak_stroke) in rows:
            ordered = self.margins.force(upper.device, force, stroke), self.margins.stroke * stroke
            yield Demand(slot, *ordered, wear, peak_force, peak_stroke, force)

    @cached_property
    def demands(self) -> tuple[Demand, ...]:
        """One for each place that holds a device, in each copy of its frame that moves apart."""
        return tuple(demand for view in "xy" for demand in self._demands(view))

    @property
    def worst_cases(self) -> list[Case]:
        """The design level's cases, in every position and orientation, of each governing bound."""
        bounds = {profile.governing.case.bound for profile in self.drifts.values()}
        cases = [each.case for each in self.at("design").outcomes if not each.case.unseen]
        if any(case.bound == "lower" for case in cases):
            bounds = (bounds - {"nominal"}) | {"lower"}
        return [case for case in cases if case.bound in bounds]


def later_cases(
    project: Project, seen: Envelope, progress: Progress, *, unseen: bool = True
) -> list[Shaking]:
    """Return the cases that follow from which ones govern: the service level, and unseen motions.

    At the maximum level, only those that govern a limited drift meet the unseen motions.
    """
    like = seen.worst_cases
    found = service_cases(project, like, progress)
    if rules_of(project).maximum_drift:
        like += dict.fromkeys(p.governing.case for p in seen.profiles(level="maximum").values())
    return [*found, *(unseen_cases(project, like, progress) if unseen else ())]
