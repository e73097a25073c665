"""The first sheet: whose work it is, whether the design passes, and on what terms."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import cache, partial
from math import isfinite

from seismogui import __version__
from seismogui.report.content.nonlinear.yielding import (
    analysed,
    members_may_yield,
    only_the_verdict_yields,
)
from seismogui.report.content.outcome.checks import estimates_over, leading_checks, linked_checks
from seismogui.report.content.outcome.verdict import CHECKS_NOTE, check_title, where_it_governs
from seismogui.report.tables import Cell, Column, Deferred, Fact, Table, column, facts, prose
from solver.design.braced_steel.design import steel_warnings
from solver.design.concrete.checks import check_concrete, is_reinforced
from solver.design.stiffness_ratio import findings
from solver.design.stiffness_ratio.method import design_frame
from solver.design.stiffness_ratio.writing import follows_ratio
from solver.model.checks import Verdict
from solver.model.errors import SeismoError
from solver.model.project import Project
from solver.model.text import Message, _, joined
from solver.model.units import Measure, Quantity
from solver.nonlinear.damping import damping_statement
from solver.nonlinear.levels import with_capped_damping
from solver.nonlinear.suite_rule import scale_warnings
from solver.record_check import MEMBERS_YIELD, ONLY_DEVICES_YIELD
from solver.study import Study
from solver.verdict import verdict_of, with_members

_TEXT = Quantity.TEXT


def all_warnings(study: Study, *, pushover: bool = True) -> list[str]:
    """Return the study's warnings, and those of the slower designs and of the pushover."""
    project = study.project
    # How the one case on show yields is no finding of the verdict's, which has its own rotations.
    idle = str(study.records.elastic_answer) if study.records and study.envelope else ""
    said = [*(each for each in study.warnings if str(each) != idle), *steel_warnings(project)]
    if found := study.current_verification:
        said += scale_warnings(found.motions)
    with suppress(SeismoError):  # a check says so
        said += check_concrete(project).cautions() if is_reinforced(project) else ()
    if follows_ratio(project):
        try:
            said += findings.cautions(design_frame(project), project)
        except SeismoError as error:
            said.append(error.cause)
    if (
        pushover
        and members_may_yield(project)
        and "pushover" not in project.report.without_sections
    ):
        from solver.nonlinear.capacity import capacity_of  # which loads numba

        try:
            said += capacity_of(analysed(study)).warnings()
        except SeismoError as error:
            said.append(Message("The pushover has no result. {cause}", cause=error.cause))
    return list(dict.fromkeys(each.render(project.unit_system) for each in said))


def verdict_terms(study: Study) -> Iterator[tuple[str, Cell]]:
    """Yield what must stand beside the verdict: its causes, what it leaves to others, its reach."""
    judgement = verdict_of(study)
    for label, verdict in (
        (_("Fails in"), Verdict.FAILS),
        (_("Not confirmed in"), Verdict.DOUBTFUL),
    ):
        if titles := [group.title for group in judgement.groups if group.has(verdict)]:
            yield label, joined(titles)
    for group in judgement.groups:
        if group.elsewhere:
            reason = Message("{group}: {reason}", group=group.title, reason=group.elsewhere)
            yield _("Checked elsewhere"), reason
    if judgement.scope:
        yield _("Scope"), judgement.scope
    yield _("Rules"), judgement.statement
    if study.unapplied:
        yield _("Draft"), _("The hand design is not applied, so the verdict does not count it.")
    runs = study.envelope.runs if study.envelope else 0
    yield _("Histories behind it"), Measure(runs, Quantity.COUNT)


def _verdict_rows(study: Study, warnings: int) -> Iterator[tuple[str, Cell] | Fact]:
    judgement = verdict_of(study)
    yield Fact(_("The design"), judgement.verdict, formula="worst(every_verdict)")
    if provisos := [*filter(None, dict.fromkeys(check.proviso for check in judgement.checks))]:
        yield _("Provisos"), joined([Message(each) for each in provisos])
    yield from verdict_terms(study)
    ratios = [check.ratio for check in judgement.checks if check.measured]
    if any(ratios) and all(map(isfinite, ratios)):
        largest = Measure(max(ratios), Quantity.NUMBER)
        yield Fact(_("Largest ratio"), largest, formula="max(every_ratio)")
        worst = next(c for c in judgement.checks if c.measured and c.ratio == largest.value)
        yield _("Its check"), check_title(worst)
    yield Fact(_("Warnings to read"), Measure(warnings, Quantity.COUNT))
    if over := estimates_over(study):
        said = _("These estimates are over their limits, but are no part of the verdict: {names}.")
        yield _("Estimates"), said.format(names=", ".join(over))
    every, listed = (
        Counter(check.instead or check.verdict.value for check in checks)
        for checks in (judgement.checks, leading_checks(study))
    )
    if others := every - listed:
        words = dict.fromkeys((*(each.value for each in reversed(Verdict)), *others))
        counts = "; ".join(f"{_(word)}: {others[word]}" for word in words if others[word])
        yield _("Other checks"), _("{counts}. See the sheet “All checks”.").format(counts=counts)


def _assumptions(study: Study) -> list[str]:
    """Whether the frame stays elastic is for the verdict to say, and not for one of its cases."""
    project, records = study.project, study.records
    said = [*study.assumptions, *(findings.ASSUMPTIONS if follows_ratio(project) else ())]
    with suppress(SeismoError):  # a check says so
        said += [damping_statement(with_capped_damping(project))] if study.verifies else []
    texts = dict.fromkeys(each.render(project.unit_system) for each in said)
    if records and records.elastic_answer:
        texts.pop(records.elastic_answer.render(project.unit_system), None)
    if only_the_verdict_yields(study):
        texts.pop(_(ONLY_DEVICES_YIELD), None)  # true of the one case, and not of the verdict's
        texts[_(MEMBERS_YIELD)] = None
    return list(texts)


def project_name(project: Project) -> str:
    return project.name or _("Untitled")


def report_date(project: Project) -> str:
    return project.report.date or date.today().isoformat()


def _title_block(project: Project) -> Table:
    report = project.report
    rows = [
        (_("Project"), project_name(project)),
        (_("Client"), report.client),
        (_("Engineer"), report.engineer),
        (_("Revision"), report.revision),
        (_("Date"), report_date(project)),
        (_("Made with"), f"SeismoGUI {__version__}"),
    ]
    return facts(_("Title block"), (row for row in rows if row[1]), form=True)


def _signatures(project: Project) -> Table:
    report = project.report
    rows = [
        (_("Prepared by"), report.engineer),
        (_("Licence"), report.licence),
        (_("Signature and date"), ""),
        (_("Checked by"), report.checker),
        (_("Signature and date"), ""),
    ]
    return facts(_("Signatures"), rows, form=True)


def _building(study: Study) -> Table:
    project = study.project
    rows: list[tuple[str, Cell] | Fact] = [
        (_("Units"), project.unit_system.label),
        (_("Storeys"), Measure(len(project.storeys), Quantity.COUNT)),
        (_("Height"), Measure(sum(project.heights), Quantity.LENGTH)),
        (_("Seismic weight"), Measure(project.total_weight, Quantity.FORCE)),
    ]
    if study.bare:
        shear = float(study.bare.spectral.storey_shear[0])
        rows += [
            (_("Bare period"), Measure(study.bare.modes.period, Quantity.TIME)),
            (_("Bare drift"), Measure(study.bare.spectral.peak_drift_ratio, Quantity.DRIFT)),
            (_("Bare elastic base shear"), Measure(shear, Quantity.FORCE)),
        ]
    if study.analysis and study.analysis is not study.bare:
        period = Measure(study.analysis.modes.period, Quantity.TIME)
        rows.append((_("Period, devices elastic"), period))
    note = _("Periods, drift and shear are along {direction}, by the spectrum.")
    return facts(_("Building"), rows, note=note.format(direction=project.direction))


def _places(study: Study) -> list[Column]:
    """These sentences stand apart from the figures, beside which they would be too narrow."""
    said = [
        Message("{check}: {detail}", check=check_title(check), detail=detail)
        for check in leading_checks(study)
        if (detail := where_it_governs(check))
    ]
    return [column(_("Where each check governs"), _TEXT, said)]


def summary_tables(study: Study) -> Iterator[Table]:
    """Yield the tables. The slow checks are worked out once, when a table first needs them."""
    whole = cache(partial(with_members, study))
    warnings = cache(lambda: all_warnings(whole()))
    yield _title_block(study.project)
    yield Table(
        title=_("Overall verdict"),
        columns=Deferred(lambda: facts("", _verdict_rows(whole(), len(warnings()))).columns),
        form=True,
    )
    yield Table(
        title=_("Checks"),
        note=_(CHECKS_NOTE),
        columns=Deferred(lambda: linked_checks(whole(), leading_checks(whole())).columns[:-1]),
    )
    yield Table(title=_("Where each check governs"), columns=Deferred(lambda: _places(whole())))
    if study.design:
        title = _("Hand design, a draft") if study.unapplied else _("Hand design")
        yield prose(title, [study.design.explanation]).saying(
            _("The hand method gives an estimate, and not the verdict.")
        )
    yield Table(
        title=_("Warnings"),
        columns=Deferred(lambda: [column(_("Warnings"), _TEXT, warnings() or [_("No warnings")])]),
    )
    yield Table(
        title=_("Assumptions"), columns=[column(_("Assumptions"), _TEXT, _assumptions(study))]
    )
    yield _signatures(study.project)
    yield _building(study)
