"""Trying one set of device sizes against the goal, as cheaply as the search can afford.

A goal of many cases is tried in three ways, each correcting the one before it storey by storey:

- An estimate runs `sketches` of the few cases that govern, at the design level, members elastic.
- A survey sketches every case, and then the governing ones again with hinges if members may yield.
- Only a design whose survey foretells a pass is run in full, just as the verdict runs it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from solver.codes.rule_sets import rules_of
from solver.design.fit import fit_checks
from solver.design.supports.method import reviews_of, with_gussets
from solver.design.tuning.bracing import Bracing
from solver.design.tuning.goal import Goal
from solver.design.tuning.judging import CODE, DRIFT, FORCE, MEMBERS, Judge, Trial
from solver.design.tuning.layout import Layout, Site
from solver.model.arrays import Array
from solver.model.checks import Remedy, Verdict
from solver.model.criteria import Level
from solver.model.devices import Device
from solver.model.errors import AnalysisError
from solver.model.project import Project
from solver.nonlinear.cases import Case
from solver.nonlinear.envelope import Envelope, Steps, run_cases, steps_of
from solver.nonlinear.levels import DRIFT_LABELS, intensity
from solver.nonlinear.yielding import free_to_yield
from solver.strength.hinges import has_strengths

_MOST_BRACINGS = 3
# What the other cases are taken to add before any check has shown it. It errs high, so that the
# first design to be checked tends to pass, and a search that is stopped has something to keep.
_FIRST_MARGIN = {False: 1.08, True: 1.25}  # by whether the mass moves
_BEYOND_A_SURVEY = 1.01  # likewise, what the full histories add to their sketches
_SKETCHED_FORCES = 1.03  # the same of the forces that braces are chosen for
_AFTER_A_FALL = 1.15  # raises the estimates, when a check collapses where they did not
_AFTER_YIELDING = 1.015  # likewise, when hinges fail a check: they shift the drift between storeys

Factors = dict[str, float | Array]  # on a trial's usages, by label


def _may_yield(project: Project) -> bool:
    return has_strengths(project) and free_to_yield(project).yielding.enabled


def _governing_cases(envelope: Envelope, *, at_frames: bool) -> set[Case]:
    levels = {each.case.level for each in envelope.outcomes} - {"service"}
    return {
        profile.governing.case
        for level in levels
        for profile in envelope.only(unseen=False)
        .profiles(at_frames=at_frames, level=level)
        .values()
    }


class Bench:
    """Runs trials, and tells a watcher of each; `None` only says that work goes on."""

    def __init__(self, site: Site, goal: Goal, watch: Callable[[Trial | None], None]) -> None:
        self.site, self.goal, self._watch = site, goal, watch
        self._judge, self._active = Judge(site, goal, self._tick), goal.first_guess
        self._rough_steps: Steps | None = None
        moves = any(each.case.shift for each in goal.others)
        self._margin = 1.0 if goal.is_small else _FIRST_MARGIN[moves]
        self._corrections: Factors = {}  # from estimates to checks
        self._unforeseen: Factors = {}  # from surveys to full histories
        self.for_code = False  # whether the code's own drift limits count too
        self._bracing = Bracing(site) if site.supported else None
        self._sure_of_forces = False
        # Whether the verdict's histories have hinges, which cost too much for an estimate.
        self.yields = not goal.is_small and _may_yield(site.project)
        self.floors = np.zeros(site.size)  # least forces, of cells whose devices relieve another
        self.trials = 0
        self.checked: list[Trial] = []

    def _first_correction(self, label: str, project: Project) -> float:
        """Until a check shows otherwise, a response grows in step with the intensity."""
        levels: dict[str, Level] = {name: level for level, name in DRIFT_LABELS.items()}
        levels[DRIFT] = levels[MEMBERS] = levels[CODE] = "design"
        level = levels.get(label, rules_of(project).devices_level)
        return self._margin * (intensity(project, level) if project.tuning.every_case else 1.0)

    def _tick(self, _share: float) -> None:
        self._watch(None)

    def run(self, layout: Layout, sizes: Array, *, rough: bool = False) -> Trial:
        """Return an estimate. For a small goal it is exact, unless it is `rough`."""
        project = self._filled(self.site.devices(layout, sizes, rounded=False))
        exact = self.goal.is_small and not rough
        trial = self._judged(layout, sizes, project, self._whole if exact else self._governing)
        if trial.envelope and self._bracing and not self._sure_of_forces:
            self._bracing.learn(project, trial.envelope, self._first_correction(FORCE, project))
        if trial.envelope and not self.goal.is_small:
            factors: Factors = {
                each: self._first_correction(each, project) for each in trial.usages
            }
            trial = trial.times(factors | self._corrections)
        self._watch(trial)
        return trial

    def check(self, layout: Layout, sizes: Array, *, doubt: float = 1.0) -> Trial:
        """Judge devices that can be made in every case, and learn from it for the estimates.

        A trial that passes has been run in full, and so has one whose survey is within `doubt`.
        """
        sizes, devices = self.site.rounded(layout, sizes)
        if self.goal.is_small:
            trial = self._fitted(self._built(layout, sizes, devices))
        else:
            survey = self._fitted(self._survey(layout, sizes, devices))
            trial = survey.times(dict.fromkeys(survey.usages, _BEYOND_A_SURVEY) | self._unforeseen)
            if trial.envelope and (trial.feasible or trial.worst <= doubt > 1):
                trial = self._fitted(self._built(layout, sizes, devices, hinged=True))
                self._unforeseen |= trial.over(survey) if trial.envelope else {}
        if trial.envelope and not self.goal.is_small:
            self._learn(trial, trial.envelope)
        elif not self.goal.is_small:
            self._margin *= _AFTER_A_FALL
            self._corrections = {k: _AFTER_A_FALL * v for k, v in self._corrections.items()}
        self.checked.append(trial)
        self._watch(trial)
        return trial

    def in_full(self, checked: Trial) -> Trial:
        """Return a check with the figures of full histories, though its survey may have failed."""
        if not (checked.envelope and checked.envelope.outcomes[0].shaking.sketched):
            return checked
        devices = self.site.rounded(checked.layout, checked.sizes)[1]
        found = self._fitted(self._built(checked.layout, checked.sizes, devices, hinged=True))
        self.checked.append(found)
        return found

    def code_usage(self, checked: Trial) -> float:
        """Return how far a checked design uses the code's limits, and learn from that too."""
        project, whole = self._model(checked.project, hinged=True), checked.envelope
        try:
            usage = self._judge.code_usage(project, None if self.goal.is_small else whole)
        except AnalysisError:
            return 0.0  # the verdict says why the code has no answer
        if usage.max() > 1 and whole and not self.goal.is_small:
            self._learn(replace(checked, usages=checked.usages | {CODE: usage}), whole)
        return float(usage.max())

    def _model(self, project: Project, *, hinged: bool) -> Project:
        if not self.yields:
            return project
        return replace(project, yielding=replace(project.yielding, enabled=hinged))

    def _filled(self, devices: Sequence[Device | None], *, hinged: bool = False) -> Project:
        project = self.site.filled(self._bracing.under(devices) if self._bracing else devices)
        return self._model(project, hinged=hinged)

    def _fitted(self, trial: Trial) -> Trial:
        """Give a check the project's own setting for hinges, and see whether it can be made."""
        project = replace(trial.project, yielding=self.site.project.yielding)
        checks = fit_checks(project) if project.tuning.device_limits else ()
        fits = all(each.verdict is Verdict.PASSES for each in checks if each.remedy is Remedy.TUNE)
        return replace(trial, project=project, fits=fits)

    def _survey(self, layout: Layout, sizes: Array, devices: Sequence[Device | None]) -> Trial:
        elastic = self._built(layout, sizes, devices, sketched=True)
        if (whole := elastic.envelope) is None or not self.yields:
            return elastic
        cases = _governing_cases(whole, at_frames=self.goal.at_frames)
        few = Envelope(tuple(each for each in whole.outcomes if each.case in cases))
        shakings = [each.shaking for each in few.outcomes]
        hinged = self._judged(
            *(layout, sizes, self._model(elastic.project, hinged=True)),
            lambda project: Envelope(run_cases(project, shakings, None, self._tick)),
        )
        if hinged.envelope is None:
            return hinged
        return elastic.times(
            hinged.over(self._judged(layout, sizes, elastic.project, lambda _: few))
        )

    def _built(
        self,
        layout: Layout,
        sizes: Array,
        devices: Sequence[Device | None],
        *,
        hinged: bool = False,
        sketched: bool = False,
    ) -> Trial:
        """Run every case; again, if a design that passes has braces too weak for its forces."""
        project, run = self._filled(devices, hinged=hinged), partial(self._whole, sketched=sketched)
        for _attempt in range(_MOST_BRACINGS):
            trial = self._judged(layout, sizes, project, run, whole=True)
            if not (self._bracing and trial.envelope and sizes.any()):
                return trial
            envelope, self._sure_of_forces = trial.envelope, True
            surveyed = _SKETCHED_FORCES * np.max(self._unforeseen.get(FORCE, 1.0))
            self._bracing.learn(project, envelope, surveyed if sketched else 1.0)
            strong = all(each.brace_holds for each in reviews_of(project, envelope).values())
            if strong or not trial.feasible:
                break
            if (project := self._filled(devices, hinged=hinged)) == trial.project:
                break
        return replace(trial, project=with_gussets(trial.project, envelope))

    def _whole(self, project: Project, *, sketched: bool = False) -> Envelope:
        envelope = self.goal.envelope(project, self._tick, sketched=sketched)
        if self.goal.is_small and not (envelope.failures or self._rough_steps):
            self._rough_steps = steps_of(envelope.outcomes[: len(self.goal.nominal)], 2)
        return envelope

    def _governing(self, project: Project) -> Envelope:
        envelope = Envelope(run_cases(project, self._active, self._rough_steps, self._tick))
        if self._rough_steps is None and not envelope.failures:
            self._rough_steps = steps_of(envelope.outcomes, 2)
        return envelope

    def _learn(self, truth: Trial, envelope: Envelope) -> None:
        profiles = envelope.only(unseen=False).profiles(at_frames=self.goal.at_frames)
        governing = {
            each.governing.case: each.governing.shaking._replace(sketched=True)
            for each in profiles.values()
        }
        self._active = list(governing.values())
        elastic = self._model(truth.project, hinged=False)
        guess = self._judged(truth.layout, truth.sizes, elastic, self._governing)
        if guess.envelope is None:
            return
        for label, ratios in truth.over(guess).items():
            if self.yields and truth.worst > 1 and label != FORCE:
                # A storey that was relieved would yield again if it were trusted at once.
                between = np.sqrt(ratios * self._corrections.get(label, ratios))
                ratios = np.maximum(_AFTER_YIELDING * ratios, between)
            if label != FORCE or truth.sizes.any():
                self._corrections[label] = ratios

    def _judged(
        self,
        layout: Layout,
        sizes: Array,
        project: Project,
        run: Callable[[Project], Envelope],
        *,
        whole: bool = False,
    ) -> Trial:
        """In an estimate the code's drifts go as those of the histories, by its correction."""
        self.trials += 1
        fallen, small = self._judge.fallen(layout, sizes, project), self.goal.is_small
        try:
            trial = self._judge.judged(fallen, run(project))
            if not self.for_code:
                return trial
            code = trial.usages[DRIFT]
            if whole or small:
                code = self._judge.code_usage(project, None if small else trial.envelope)
        except AnalysisError:
            if self.trials == 1 and not project.p_delta:
                raise  # not a matter of size
            return fallen
        return replace(trial, usages=trial.usages | {CODE: code})
