"""The checks of every family, by group, and the worst of them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from solver.analysis.directions import directions_of
from solver.design.concrete.kinds import Kind
from solver.model.checks import NOT_CHECKED_HERE, Check, Remedy, Verdict
from solver.model.project import Project
from solver.model.text import N_, Message, joined
from solver.study import Study, evaluate, ratio_cautions, with_result
from solver.verdict import code, devices, drift, foundation, members, motions, supports
from solver.verdict.citing import statement
from solver.verdict.marks import has_lapsed
from solver.verification import Progress, verification_of

_DETAILING = {kind.label for kind in Kind if kind.is_detailing}
GROUPS = {
    "motions": N_("Motions"),
    "drift": N_("Drift"),
    "devices": N_("Devices"),
    "supports": N_("Supports"),
    "members": N_("Members"),
    "foundation": N_("Foundation"),
    "code": N_("Code"),
}
_FAMILIES = dict(
    zip(GROUPS, (motions, drift, devices, supports, members, foundation, code), strict=True)
)
# What the program is about to know, or could know at a click, is not the engineer's to settle.
_NOT_ELSEWHERE = (Remedy.WAIT, Remedy.LET_YIELD)


def _worst(checks: Iterable[Check]) -> Verdict:
    verdicts = (check.verdict for check in checks)
    return max(verdicts, key=lambda each: each.severity, default=Verdict.PASSES)


def is_met_detailing(check: Check) -> bool:
    """Rules of detailing are mostly met exactly, and would crowd out the strengths."""
    return check.verdict is Verdict.PASSES and check.label in _DETAILING


def _urgency(check: Check) -> tuple[int, bool, float]:
    return -check.verdict.severity, is_met_detailing(check), -check.ratio


class Group(NamedTuple):
    key: str
    checks: tuple[Check, ...]  # the worst first
    elsewhere: str  # the engineer's reason, if it is marked as checked elsewhere

    @property
    def title(self) -> Message:
        return Message(GROUPS[self.key])

    @property
    def verdict(self) -> Verdict:
        return _worst(self.checks)

    def has(self, verdict: Verdict) -> bool:
        return any(check.verdict is verdict for check in self.checks)

    @property
    def outcome(self) -> Verdict | Message:
        """What a reader is told of it, which is no pass if nothing in it was checked."""
        checked = not self.checks or not all(check.instead for check in self.checks)
        return self.verdict if checked else Message(NOT_CHECKED_HERE)


@dataclass(frozen=True, kw_only=True, eq=False)
class Judgement:
    groups: tuple[Group, ...]  # the worst first; one with nothing to check is left out
    scope: Message | None  # what a plane model leaves uncovered
    statement: Message  # whether it meets the rules, and whose they are

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for group in self.groups for check in group.checks)

    @property
    def verdict(self) -> Verdict:
        return _worst(self.checks)

    @property
    def running(self) -> bool:
        """Whether results are still to come."""
        return any(check.remedy is Remedy.WAIT for check in self.checks)

    def group(self, key: str) -> Group:
        return next((each for each in self.groups if each.key == key), Group(key, (), ""))

    @property
    def causes(self) -> Message | None:
        """The groups that make it what it is or, beside a pass, what it rests on."""
        if self.verdict is not Verdict.PASSES:
            return joined(each.title for each in self.groups if each.verdict is self.verdict)
        provisos = [Message(text) for text in dict.fromkeys(c.proviso for c in self.checks) if text]
        if elsewhere := [each.title for each in self.groups if each.elsewhere]:
            provisos.append(Message("checked elsewhere: {groups}", groups=joined(elsewhere)))
        return joined(provisos) if provisos else None

    @property
    def headline(self) -> Message:
        word, causes = Message(self.verdict.value), self.causes
        return Message("{verdict} ({causes})", verdict=word, causes=causes) if causes else word


def _open(checks: list[Check]) -> list[Check]:
    doubts = (check for check in checks if check.verdict is Verdict.DOUBTFUL)
    return [check for check in doubts if not (check.firm or check.remedy in _NOT_ELSEWHERE)]


def _lapsed(checks: list[Check], reason: str) -> list[Check]:
    why = Message(
        "The design or its motions changed after this was marked as checked elsewhere "
        "(“{reason}”).",
        reason=reason,
    )
    advice = N_("Check it again, and renew the mark.")
    outdated = Check.unknown(N_("Mark of an earlier design"), why, Remedy.ELSEWHERE, advice=advice)
    return [outdated, *checks] if _open(checks) else checks


def _settled(checks: list[Check], reason: str) -> list[Check]:
    """Let the engineer's word stand for what is not confirmed. A failure stays one."""
    doubts = _open(checks)
    why = Message("{reason}", reason=reason)
    word = Check.unknown(N_("Checked elsewhere"), why, Remedy.ELSEWHERE).unopposed(NOT_CHECKED_HERE)
    return [*(check for check in checks if check not in doubts), word]


def _group(study: Study, key: str) -> Group:
    checks, reason = list(_FAMILIES[key].checks(study)), study.project.criteria.elsewhere
    stated = getattr(reason, key).strip()
    if stated and has_lapsed(study.project, key):
        checks, stated = _lapsed(checks, stated), ""
    checks = _settled(checks, stated) if stated else checks
    return Group(key, tuple(sorted((c._replace(group=key) for c in checks), key=_urgency)), stated)


def _scope(project: Project) -> Message | None:
    if project.twists:
        return None
    if len(directions := directions_of(project)) > 1:
        return Message("The floors have no plan, so the verdict covers no torsion.")
    return Message(
        "The model is plane: the verdict covers one direction, {direction}, and no torsion.",
        direction=directions,
    )


@lru_cache(maxsize=2)
def verdict_of(study: Study) -> Judgement:
    """Judge the model's own devices by the results that a study has so far."""
    groups = [group for key in GROUPS if (group := _group(study, key)).checks]
    return Judgement(
        groups=tuple(sorted(groups, key=lambda group: _urgency(group.checks[0]))),
        scope=_scope(study.project),
        statement=statement(study.project, _worst(c for group in groups for c in group.checks)),
    )


def with_members(study: Study) -> Study:
    """Return a study with the slow checks of its concrete and steel members."""
    if study.members is not None:
        return study
    if study.model_error is None:
        ratio_cautions(study.project)  # which are remembered, for `Study.warnings`
    slow = members.has_design_checks(study.project) and not study.model_error
    return replace(study, members=members.design_checks(study.project) if slow else ())


def verified(project: Project, progress: Progress = lambda _share: None) -> Study:
    """Return a study with all that its verdict rests on."""
    study = with_members(evaluate(project))
    return with_result(study, verification_of(project, None, progress)) if study.verifies else study
