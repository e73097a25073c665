"""Each member's demand over its capacity, in its worst case of the envelope."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from solver.analysis.building import assemble
from solver.analysis.member_forces import is_drawn
from solver.design.assessment.checker import Action, Checker, Usage, checker_of
from solver.members import Members, list_members
from solver.model.arrays import Array, Indices, Mask
from solver.model.project import Project
from solver.nonlinear.cases import Case
from solver.nonlinear.envelope import Envelope, Outcome
from solver.nonlinear.motions import Progress, unwatched
from solver.strength.capacity import Capacity

JUDGED = [action for action in Action if action < Action.TORSION]
_NO_ROTATION = 1e-3  # rad; a smaller limit amounts to saying that the member must not yield
_USAGES: WeakKeyDictionary[Outcome, tuple[Checker, Usage]] = WeakKeyDictionary()


@dataclass(frozen=True, kw_only=True, eq=False)
class Assessment:
    """Arrays are members × `Action`s. Of frames that move alike, only the first has forces."""

    members: Members
    checkers: dict[str, Checker]  # for each view
    outcomes: tuple[Outcome, ...]
    ratios: Array
    demands: Array
    axial: Array  # that acts with each demand
    governing: Indices  # among the outcomes
    unyielding: frozenset[int] = frozenset()  # whose ratio of rotation is a ductility

    @cached_property
    def as_stated(self) -> "Assessment":
        """The same with the ratios that a reader is given, of which the same ones are above 1.

        A rotation over a limit of next to nothing says little. So a member that yields, and is
        allowed no real rotation, is rated by its largest rotation over that at yield.
        """
        ratios, settings = self.ratios.copy(), next(iter(self.checkers.values())).project.yielding
        turned, ductility = ratios[:, Action.ROTATION], ratios[:, Action.YIELD]
        roles = (member.role for member in self.members.members)
        tabled = np.array([role != "brace" and not settings.typed_limit(role) for role in roles])
        own = tabled & (np.minimum(turned, ductility) > 1 + 1e-6)
        own &= self.demands[:, Action.ROTATION] < _NO_ROTATION * turned
        turned[own] = ductility[own]
        return replace(self, ratios=ratios, unyielding=frozenset(np.flatnonzero(own).tolist()))

    @property
    def capacities(self) -> tuple[Capacity | None, ...]:
        return next(iter(self.checkers.values())).capacities

    @cached_property
    def checked(self) -> Mask:
        checked: Mask = np.any([each.known for each in self.checkers.values()], axis=0)
        return checked

    @cached_property
    def unknown(self) -> Mask:
        """Flags the members that take forces, and whose strength is not known."""
        acting: Mask = np.any([each.acting for each in self.checkers.values()], axis=0)
        return acting & ~self.checked

    @cached_property
    def worst(self) -> Array:
        """Each member's largest ratio, of those that can fail it."""
        worst: Array = self.ratios[:, JUDGED].max(axis=1)
        return worst

    @property
    def failing(self) -> Indices:
        return np.flatnonzero(self.worst > 1 + 1e-6)

    def action_of(self, member: int) -> Action:
        return JUDGED[int(self.ratios[member, JUDGED].argmax())]

    def outcome_of(self, member: int, action: Action) -> Outcome:
        return self.outcomes[int(self.governing[member, action])]


def _usage(checker: Checker, outcome: Outcome) -> Usage:
    if _USAGES.get(outcome, (None,))[0] is not checker:
        _USAGES[outcome] = checker, checker.usage(outcome, outcome.brittle_factor)
    return _USAGES[outcome][1]


def _search(checkers: dict[str, Checker], outcomes: Sequence[Outcome], progress: Progress) -> None:
    """Search the histories side by side. Their checkers remember what they find."""
    jobs = [
        (checkers[outcome.case.view], outcome.project, run.instants, outcome.brittle_factor)
        for outcome in outcomes
        for runs in outcome.standing.values()
        for run in runs
        if run.instants
    ]

    def one(at: int) -> None:
        progress(at / len(jobs))
        jobs[at][0].peaks(*jobs[at][1:])

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        list(pool.map(one, range(len(jobs))))


def assess(
    project: Project, envelope: Envelope, progress: Progress = unwatched
) -> Assessment | None:
    """Check a project's members under its own envelope; `None` without members or results.

    Raises:
        AnalysisError: If a member has bars that do not suit it.
    """
    ductile, brittle = (envelope.judging(role).outcomes for role in ("members", "brittle"))
    outcomes = tuple(each for each in envelope.outcomes if each in (*ductile, *brittle))
    views = {each.case.view: Case(each.case.view).model(project) for each in outcomes}
    checkers = {view: checker_of(model) for view, model in views.items() if _has_members(model)}
    outcomes = tuple(each for each in outcomes if each.standing and each.case.view in checkers)
    if not outcomes:
        return None
    _search(checkers, outcomes, progress)
    found = np.array([_usage(checkers[each.case.view], each) for each in outcomes])
    counts = [[each in (brittle if a.brittle else ductile) for a in Action] for each in outcomes]
    governing = np.where(np.array(counts)[:, None], found[:, 0], -1.0).argmax(axis=0)
    ratios, demands, axial = np.take_along_axis(found, governing[None, None], axis=0)[0]
    return Assessment(
        members=list_members(project),
        checkers=checkers,
        outcomes=outcomes,
        ratios=ratios,
        demands=demands,
        axial=axial,
        governing=governing,
    )


def _has_members(project: Project) -> bool:
    parts = assemble(project).parts
    return any(part.in_space or is_drawn(project, part) for part in parts)
