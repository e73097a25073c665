"""The members' demand over capacity under the histories, which all read the one envelope."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from seismogui.report.content.naming import listed_rows, listing_note
from seismogui.report.content.outcome.verdict import statistic_name, why_unfinished
from seismogui.report.tables import (
    Column,
    Deferred,
    Sheet,
    Table,
    column,
    sentences,
    verdict_column,
)
from solver.members import list_members
from solver.members.naming import name_of
from solver.model.checks import Check, judge
from solver.model.take_off import missing_gravity
from solver.model.text import N_, Message, _
from solver.model.units import Measure, Quantity
from solver.study import Study

if TYPE_CHECKING:  # the assessment loads numba
    from solver.design.assessment.assessment import Assessment
    from solver.design.assessment.checker import Action
from solver.verdict.members import ELASTIC

_TEXT, _COUNT, _NUMBER = Quantity.TEXT, Quantity.COUNT, Quantity.NUMBER
_ASSUMED = N_(
    "Some members' bars are assumed, and not read from drawings. They are still to be confirmed on "
    "site."
)


class Rated(NamedTuple):
    """One action of one member, in the case that governs it."""

    member: int
    action: Action
    name: Message
    case: Message
    check: Check


def assessment_of(study: Study) -> Assessment | None:
    found = study.current_verification
    return found.members.as_stated if found and found.members else None


def why_unsure(study: Study) -> str:
    """Say what keeps any member within its limits from passing."""
    return sentences(why_unfinished(study), missing_gravity(study.project))


def rated(found: Assessment, member: int, action: Action, unsure: str) -> Rated:
    from solver.design.assessment.findings import check_of, doubt_of

    check = check_of(found, member, action)._replace(doubt=doubt_of(found, member) or unsure)
    name, case = name_of(found.members, member), found.outcome_of(member, action).case.name
    return Rated(member, action, name, case, check)


def _note(study: Study, found: Assessment, about: str) -> str:
    basis = _(
        "Gravity plus the simultaneous forces of the histories: the {statistic} of the motions in "
        "each case, and then the worst case."
    ).format(statistic=statistic_name(study))
    unknown = _("Members of unknown strength, which are not checked: {count}.")
    return sentences(
        why_unsure(study),
        _(_ASSUMED) * any(each and each.assumed for each in found.capacities),
        unknown.format(count=found.unknown.sum()) * bool(found.unknown.any()),
        about,
        basis,
    )


def _table(
    study: Study, title: str, about: str, columns: Callable[[Assessment], Sequence[Column]]
) -> Table:
    if (found := assessment_of(study)) is None:
        verification = study.current_verification
        error = verification.member_error if verification else None
        why = error.render(study.project.unit_system) if error else why_unfinished(study)
        return Table(title=title, note=why or _("No member is checked under the histories."))
    note = _note(study, found, about)
    return Table(title=title, note=note, columns=Deferred(lambda: columns(found)))


def _figures(rows: Sequence[Rated]) -> list[Column]:
    checks = [each.check for each in rows]
    ratios = (Measure(check.ratio, _NUMBER) for check in checks)  # so that 1.004 keeps its digits
    return [
        column(_("Demand"), _TEXT, (Measure(c.demand, c.quantity) for c in checks), name="demand"),
        column(_("Limit"), _TEXT, (Measure(c.limit, c.quantity) for c in checks), name="limit"),
        column(_("Unit"), _TEXT, (check.quantity for check in checks)),
        column(_("Ratio"), _NUMBER, ratios, name="ratio", formula="demand / limit"),
    ]


def governing_table(study: Study) -> Table:
    def columns(found: Assessment) -> list[Column]:
        from solver.design.assessment.findings import governing

        groups = sorted(governing(found), key=lambda g: -found.ratios[g.member, g.action])
        unsure = why_unsure(study)
        rows = [rated(found, each.member, each.action, unsure) for each in groups]
        checks = [each.check for each in rows]
        return [
            column(_("Check"), _TEXT, (_(check.label) for check in checks)),
            *_figures(rows),
            verdict_column((c.verdict for c in checks), "ratio", doubt=[c.doubt for c in checks]),
            column(_("Over the limit"), _COUNT, (len(each.over) for each in groups)),
            column(_("Worst member"), _TEXT, (each.name for each in rows)),
            column(_("Case"), _TEXT, (each.case for each in rows)),
            column(_("Source"), _TEXT, (_(check.source) for check in checks)),
        ]

    about = _("The worst member of each kind under each action. Bending is given as a ratio.")
    return _table(study, _("Governing members"), about, columns)


def failing_table(study: Study) -> Table:
    def columns(found: Assessment) -> list[Column]:
        from solver.design.assessment.findings import actions_of
        from solver.design.assessment.naming import ACTIONS

        members = sorted(found.failing.tolist(), key=lambda at: -found.worst[at])
        rows = [rated(found, at, found.action_of(at), "") for at in members]
        others = (
            "; ".join(_(ACTIONS[a]) for a in actions_of(found, at)[1:] if found.ratios[at, a] > 1)
            for at in members
        )
        return [
            column(_("Member"), _TEXT, (each.name for each in rows)),
            column(_("Section"), _TEXT, (found.members.members[at].section for at in members)),
            column(_("Check"), _TEXT, (_(each.check.label) for each in rows)),
            *_figures(rows),
            column(_("Also fails in"), _TEXT, others),
            column(_("Case"), _TEXT, (each.case for each in rows)),
        ]

    found = assessment_of(study)
    about = _("Each member under its worst action, from the largest ratio down.")
    about = about if found and found.failing.size else _("No checked member is over a limit.")
    return _table(study, _("Members that fail"), about, columns)


def ratios_table(study: Study) -> Table:
    def columns(found: Assessment) -> list[Column]:
        from solver.design.assessment.checker import Action
        from solver.design.assessment.findings import SLIGHT, doubt_of
        from solver.design.assessment.naming import ACTIONS

        own, unsure = np.flatnonzero(found.checked | found.unknown), why_unsure(study)
        places = [found.members.by_member[at][0].place for at in own]
        members = own[listed_rows(study.project, places, found.worst[own])].tolist()
        worst = [float(found.worst[at]) if found.checked[at] else None for at in members]
        doubts = [doubt_of(found, at) or unsure for at in members]
        verdicts = (
            _("Strength not known") if ratio is None else judge(ratio, 1.0, doubt)
            for ratio, doubt in zip(worst, doubts, strict=True)
        )
        ratios = found.ratios[members]
        return [
            column(_("Member"), _TEXT, (name_of(found.members, at) for at in members)),
            column(_("Section"), _TEXT, (found.members.members[at].section for at in members)),
            column(_("Ratio"), _NUMBER, worst, name="ratio"),
            column(_("Verdict"), _TEXT, verdicts),
            *(
                column(_(title), _NUMBER, (r if r > SLIGHT else None for r in cells.tolist()))
                for action, title in (*ACTIONS.items(), (Action.YIELD, N_("Yield")))
                if ((cells := ratios[:, action]) > SLIGHT).any()
            ),
        ]

    about = _(
        "Demand over capacity in each action. “Yield” fails no member: it is the largest force "
        "over strength in any history or, past 1, deformation over that at yield."
    )
    if not study.project.yielding.enabled:
        about += " " + _("Above 1 it fails another check, “{check}”.").format(check=_(ELASTIC))
    table = _table(study, _("Ratios of the members"), about + listing_note(study.project), columns)
    return replace(table, ranked=not study.project.report.every_member)


def member_sheets(study: Study) -> list[Sheet]:
    if study.model_error or not list_members(study.project).members:
        return []
    found = assessment_of(study)
    tables = [governing_table(study)]
    if found and found.checked.any():
        tables += [failing_table(study), ratios_table(study)]
    return [Sheet(_("Members"), tables)]
