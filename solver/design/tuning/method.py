"""The search from end to end. It has no randomness, so it gives the same answer twice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.analysis.directions import directions_of, views_of
from solver.codes.rule_sets import with_own_rules
from solver.design.energy.method import designed
from solver.design.places import held_dampers, in_layouts, is_designed, places_to_size
from solver.design.products import family, kind_name
from solver.design.tuning.explanation import Outcome, explained
from solver.design.tuning.goal import Goal, one_direction, whole_building
from solver.design.tuning.judging import DRIFT, Trial
from solver.design.tuning.kinds import held_devices, settings_for
from solver.design.tuning.layout import NO_CAPS, Caps, Site
from solver.design.tuning.stages import Found, searched
from solver.design.tuning.start import Start, afresh, as_they_are
from solver.design.tuning.trials import Bench
from solver.model.arrays import Array
from solver.model.errors import AnalysisError, InputError
from solver.model.library_edits import free_name
from solver.model.limits import MAX_ALTERNATIVES
from solver.model.project import Alternative, Project
from solver.model.settings import EnergyDesign
from solver.model.text import Message, Spot, _
from solver.nonlinear.envelope import Envelope
from solver.nonlinear.motions import Motion
from solver.nonlinear.periods import longest_period
from solver.nonlinear.suite_rule import suite_strength

_USUAL_TRIALS = 30  # only paces the progress that is reported


@dataclass(frozen=True, kw_only=True, eq=False)
class Tuned:
    """For an `unreachable` target, the figures are those of the nearest design found."""

    outcome: Outcome
    explanation: Message
    project: Project
    drift_ratio: Array  # of the nominal devices as rounded, along the analysed direction
    drifts: dict[str, Array]  # the envelope of every case that was asked for, by direction
    envelope: Envelope
    unrounded_drift: float
    capacity: float
    uniform_capacity: float | None  # of the starting devices scaled alike to the target
    trials: int
    weak_motions: bool = False


class Sighting(NamedTuple):
    """What a search has to show after a trial."""

    drifts: dict[str, Array]  # by direction; an estimate, unless the trial was a check
    best: Tuned | None  # the leanest design that has passed every case so far


# Told the share done, and of each new trial. It may raise to cancel.
Watcher = Callable[[float, Sighting | None], None]


def _result(bench: Bench, found: Found) -> Tuned:
    final, goal = found.final, bench.goal
    if final.envelope is None:
        raise AnalysisError(
            Message("The building collapses with every size of device that was tried.")
        )
    profiles = final.envelope.profiles(at_frames=goal.at_frames)
    shown = (
        final.project.direction
        if final.project.direction in goal.directions
        else goal.directions[0]
    )
    nominal = next(each for each in final.envelope.outcomes if shown in each.directions)
    strength = suite_strength(final.project, final.envelope.outcomes[0].shaking.motions)
    outcome, explanation = explained(bench, found, strength)
    return Tuned(
        outcome=outcome,
        explanation=explanation,
        project=final.project,
        drift_ratio=nominal.profile(shown, at_frames=goal.at_frames),
        drifts={name: profiles[name].ratios for name in goal.directions},
        envelope=final.envelope,
        unrounded_drift=float(found.exact.usages[DRIFT].max()) * final.project.target_drift,
        capacity=final.capacity,
        uniform_capacity=found.uniform.capacity if found.uniform else None,
        trials=bench.trials,
        weak_motions=strength.weak,
    )


def _tuned(
    site: Site, goal: Goal, start: Start, watch: Watcher, finish: Callable[[Tuned], Tuned]
) -> Tuned:
    best: Tuned | None = None
    for_code = False  # whether `best` meets the code's limits too

    def tell(trial: Trial | None) -> None:
        nonlocal best, for_code
        share = 1 - 0.5 ** (2 * (bench.trials + 4 * len(bench.checked)) / _USUAL_TRIALS / 2)
        if trial is None or trial.envelope is None:
            return watch(share, None)
        if (
            trial.feasible
            and trial in bench.checked
            and not (best and for_code == bench.for_code and best.capacity <= trial.capacity)
        ):
            for_code = bench.for_code
            best = finish(_result(bench, Found(trial, trial, None, start.stiffened)))
        drifts = np.split(trial.usages[DRIFT] * site.project.target_drift, len(goal.directions))
        return watch(share, Sighting(dict(zip(goal.directions, drifts, strict=True)), best))

    bench = Bench(site, goal, tell)
    return finish(_result(bench, searched(bench, start)))


def _adopted(project: Project) -> Project:
    return replace(project, tuning=replace(project.tuning, adopted=True))


def tune(
    project: Project, motions: Sequence[Motion], watch: Watcher = lambda *_told: None
) -> Tuned:
    """Resize the devices of the analysed direction until some motions just meet the target.

    No code's rule set applies: there is one level, and the damping is the model's.

    Raises:
        AnalysisError: If there are no devices, or the model cannot be run at all.
    """
    criteria, project = project.criteria, _adopted(with_own_rules(project))
    site = Site(project, places_to_size(project), project.direction)

    def finish(tuned: Tuned) -> Tuned:
        return replace(tuned, project=replace(tuned.project, criteria=criteria))

    return _tuned(site, one_direction(project, motions), as_they_are(site), watch, finish)


def _settings_to_start_from(project: Project, device: str | None) -> EnergyDesign | None:
    """Return the kind of device to fill the places with, or `None` to keep the model's own."""
    names = [place.damper.device or "" for place in held_dampers(project)]
    held, settings = held_devices(project), project.energy_design
    if device or not held:
        return settings_for(project, device)
    ours = settings and {kind_name(each) for each in held} == {settings.device}
    return settings if ours and all(map(is_designed, names)) else None


def _with_alternatives(before: Project, tuned: Tuned) -> Tuned:
    """Keep the result, and any hand design that it takes the place of, unless they are kept."""
    try:
        hand = designed(before)
    except AnalysisError:
        hand = before
    kept = {_("Hand {device}"): hand} if hand is not before else {}
    kept[_("Tuned {device}")] = tuned.project
    alternatives = {**before.alternatives}
    for name, design in kept.items():
        held = {family(design.devices[p.damper.device or ""]) for p in held_dampers(design)}
        if held and (alternative := Alternative.of(design)) not in alternatives.values():
            alternatives[free_name(alternatives, name.format(device="+".join(sorted(held))))] = (
                alternative
            )
    if len(alternatives) > MAX_ALTERNATIVES:
        return tuned
    return replace(tuned, project=replace(tuned.project, alternatives=alternatives))


def tune_project(
    project: Project,
    watch: Watcher = lambda *_told: None,
    *,
    device: str | None = None,
    caps: Caps = NO_CAPS,
) -> Tuned:
    """Size every marked place, in both directions at once, under the project's own motions.

    It is held to as much of the verdict as `project.tuning` asks for. Devices keep their kinds,
    unless `device` names one of `DEVICE_TYPES`; with none yet, they are those of `energy_design`.

    Raises:
        SeismoError: If no bay is marked, or the model cannot be run at all.
    """
    settings, given = _settings_to_start_from(project, device), project
    project = replace(_adopted(project), history=replace(project.history, enabled=True))
    if settings:
        project = replace(in_layouts(project, settings.layouts, "xy"), energy_design=settings)
    places = places_to_size(project, "xy")
    if not places:
        message = Message("No bay is marked for dampers. Mark some, then tune.")
        raise InputError(message.about(Spot("design")))
    # Which way a frame stands may depend on its devices, so ask with every place filled.
    site = Site(project, places, "xy")
    first = afresh(site, settings, 1.0)
    filled = site.filled(site.devices(first.layout, first.sizes, rounded=False))
    directions = directions_of(filled)
    places = places_to_size(project, directions)
    site = Site(project, places, directions, project.tuning.supports, caps)
    if not site.places:
        message = Message("No bay is marked for dampers along {direction}.", direction=directions)
        raise InputError(message.about(Spot("design")))
    start = afresh(site, settings, max(map(longest_period, views_of(filled))))
    goal = whole_building(filled, lambda _share: watch(0.0, None))
    return _tuned(site, goal, start, watch, lambda tuned: _with_alternatives(given, tuned))
