"""Checks on paper, each linked to the table where its demand and its limit are worked out."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from seismogui.report.content.linear.code_checks import code_drifts
from seismogui.report.content.nonlinear.yielding import members_may_yield
from seismogui.report.content.outcome.verdict import (
    CHECKS_NOTE,
    check_title,
    figure_columns,
    where_it_governs,
)
from seismogui.report.tables import Column, Deferred, Live, Table, column
from solver.model.checks import Check, Remedy, Verdict
from solver.model.text import _
from solver.model.units import Quantity
from solver.nonlinear.levels import DRIFT_LABELS
from solver.study import Study
from solver.verdict import GROUPS, verdict_of, with_members
from solver.verdict.code import STABILITY
from solver.verdict.drift import LABEL as STOREY_DRIFT
from solver.verdict.estimates import estimates

_TEXT = Quantity.TEXT
_FITS_A_PAGE = 16  # checks
_MOST_OPEN, _MOST_MET = 4, 2  # of a group, on the first page
# By a check's label: the cell of its demand among the device demands, and the input of its limit.
_OF_DEVICES = {
    "Fatigue (Miner) sum": ("largest_miner_sum", "criteria_miner_sum"),
    "Core strain": ("largest_core_strain", "criteria_core_strain"),
    "Plate strain": ("largest_strain", "criteria_plate_strain"),
    "Device stroke": ("largest_stroke", "tuning_stroke_limit"),
    "Device ductility": ("largest_ductility", "tuning_ductility_limit"),
    "Device force": ("", "tuning_force_limit"),
    "Service force over first yield": ("", ""),
}


class Origin(NamedTuple):
    """Where a check is worked out: its sheet, and the formulas of its demand and limit."""

    sheet: str = ""
    demand: str = ""
    limit: str = ""


def _of_devices(check: Check) -> Origin:
    if check.label not in _OF_DEVICES:
        plates = "criteria_plates" * (check.label == "Plates in one device")
        return Origin(_("Device schedule"), limit=plates)
    demand, limit = _OF_DEVICES[check.label]
    return Origin(_("Envelope"), demand and f"{demand}_{check.direction}", limit)


def _origin(check: Check, study: Study) -> Origin:
    topic = check.spot.topic if check.spot else ""
    if check.group in ("supports", "foundation"):
        return Origin(_("Supports") if check.group == "supports" else _("Foundation"))
    if not check.measured:
        return Origin()
    if check.group == "code":
        for at, each in enumerate(code_drifts(study)):
            if (each.direction, each.rule.label) == (check.direction, check.label):
                return Origin(_("Code checks"), f"max(code_drift_{at})", f"code_limit_{at}[1]")
        if check.label == STABILITY:
            return Origin(_("Code checks"), f"max(stability_{check.direction})")
    if check.group == "drift" and check.label == STOREY_DRIFT:
        kind = "envelope" if study.envelope else "bare"
        return Origin(_("Envelope"), f"max({kind}_drift_{check.direction})", "target_drift")
    if check.label in DRIFT_LABELS.values() or check.remedy is Remedy.CRITERIA:
        return Origin(_("Rules"))
    if check.group == "devices" and topic != "design":
        return _of_devices(check)
    sheets = {
        "concrete": _("Concrete"),
        "steel": _("Steel checks"),
        "yielding": _("Yielding") if members_may_yield(study.project) else _("Members"),
        "members": _("Members"),
        "motions": _("Motions"),
        "histories": _("Envelope"),
    }
    return Origin(sheets.get(topic, ""))


def _linked(
    checks: Sequence[Check], origins: Sequence[Origin], study: Study, name: str = "check"
) -> list[Column]:
    demand, limit, *others = figure_columns(checks, study.project, name)
    return [
        demand._replace(live=[Live(origin.demand) for origin in origins]),
        limit._replace(live=[Live(origin.limit) for origin in origins]),
        *others,
    ]


def check_name(check: Check) -> str:
    return f"{check_title(check)} ({_(check.doubt)})" if check.doubt else check_title(check)


def linked_checks(study: Study, checks: Sequence[Check] | None = None) -> Table:
    """Describe some checks of the verdict, or else all, each with the way to its sheet."""
    whole, checks = checks is None, verdict_of(study).checks if checks is None else checks
    origins = [_origin(check, study) for check in checks]
    links = [Live(origin.demand, link=origin.sheet) for origin in origins]
    return Table(
        title=_("Checks"),
        note=_(CHECKS_NOTE),
        columns=[
            column(_("Check"), _TEXT, map(check_title, checks)),
            column(_("Group"), _TEXT, (_(GROUPS[check.group]) for check in checks)),
            *_linked(checks, origins, study, "every" if whole else "check"),
            column(_("Sheet"), _TEXT, (origin.sheet for origin in origins))._replace(live=links),
            column(_("Where it governs"), _TEXT, map(where_it_governs, checks)),
        ],
    )


def leading_checks(study: Study) -> list[Check]:
    """Return those for the first page: each group's worst, and a few more if they do not pass."""
    judgement, leading = verdict_of(study), list[Check]()
    if len(judgement.checks) <= _FITS_A_PAGE:
        return list(judgement.checks)
    for group in judgement.groups:
        open_ = [check for check in group.checks if check.verdict is not Verdict.PASSES]
        met = [c for c in group.checks if c not in open_]
        leading += open_[:_MOST_OPEN] + met[: max(_MOST_MET - len(open_), 0)]
    return leading


def _source_columns(study: Study) -> list[Column]:
    labels = defaultdict(list)
    for label, source in dict.fromkeys((c.label, c.source) for c in verdict_of(study).checks):
        labels[source].append(_(label))
    lines = [f"{'; '.join(own)}: {_(source)}" for source, own in labels.items() if source]
    return [column(_("Sources of the checks"), _TEXT, lines)]


def check_tables(study: Study) -> tuple[Table, Table]:
    """Return the whole list, which the summary's formulas read, and its sources."""
    whole = cache(partial(with_members, study))
    columns = Deferred(lambda: linked_checks(whole()).columns)
    return (
        Table(title=_("All checks"), note=_(CHECKS_NOTE), columns=columns),
        Table(title=_("Sources of the checks"), columns=Deferred(lambda: _source_columns(whole()))),
    )


def estimates_over(study: Study) -> list[str]:
    """Name what later sheets show over its limit, though the verdict does not count it."""
    over = [_(c.label) for c in estimates(study) if study.sizing and c.verdict is Verdict.FAILS]
    if not study.code_drifts:
        rules = (each for each in code_drifts(study) if each.ratios.max() > each.rule.limit)
        over += [_(each.rule.label) for each in rules]
    return list(dict.fromkeys(over))


def unjudged(table: Table) -> Table:
    """Keep the verdict's words for the verdict: a table that is no part of it keeps its ratios."""
    return replace(table, columns=[c for c in table.columns if c.title != _("Verdict")])


def checks_table(study: Study) -> Table:
    """Describe the hand design's own checks or, without one, the spectral drift."""
    checks = estimates(study)
    known = {
        "Design drift": Origin("", "max(hand_drift_ratio)", "target_drift"),
        "Service drift": Origin("", "max(service_drift)", "design_service_drift_limit"),
        "Service drift over plate yield": Origin("", "service_over_yield"),
    }
    origins = [known.get(check.label, Origin()) for check in checks]
    return Table(
        title=_("Checks of the hand method") if study.sizing else _("Checks"),
        note=_("Estimates by the spectrum, along {direction}. They are not the verdict.").format(
            direction=study.project.direction
        ),
        columns=[
            column(_("Check"), _TEXT, map(check_name, checks)),
            *_linked(checks, origins, study),
            column(_("Source"), _TEXT, (_(check.source) for check in checks)),
        ],
    )
