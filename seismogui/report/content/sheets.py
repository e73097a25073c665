"""The report: which tables a study gives, in which sheets."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from seismogui.report.content.building.drawings import drawing_sheets
from seismogui.report.content.building.imported import imported_sheets
from seismogui.report.content.building.inputs import input_tables
from seismogui.report.content.by_hand.hand_methods import hand_method_sheets, is_sized_by_hand
from seismogui.report.content.devices import added_forces, dampers
from seismogui.report.content.devices.foundation import foundation_sheets
from seismogui.report.content.devices.stiffness_ratio import stiffness_ratio_sheets
from seismogui.report.content.devices.supply import supply_tables
from seismogui.report.content.devices.supports import support_sheets
from seismogui.report.content.earthquake.hazard import hazard_sheets
from seismogui.report.content.earthquake.motions import motion_tables
from seismogui.report.content.earthquake.spectra import spectrum_tables
from seismogui.report.content.linear import results
from seismogui.report.content.linear.code_checks import code_sheets
from seismogui.report.content.linear.member_forces import load_sheets
from seismogui.report.content.linear.sharing import sharing_sheets
from seismogui.report.content.members.concrete import concrete_sheets
from seismogui.report.content.members.demands import member_sheets
from seismogui.report.content.members.jackets import jacket_sheets
from seismogui.report.content.members.steel import steel_sheets
from seismogui.report.content.nonlinear import comparisons, histories
from seismogui.report.content.nonlinear.across import with_across
from seismogui.report.content.nonlinear.pushover import pushover_sheets
from seismogui.report.content.nonlinear.yielding import (
    analysed,
    of_draft,
    only_the_verdict_yields,
    yielding_sheets,
)
from seismogui.report.content.outcome import verdict
from seismogui.report.content.outcome.checks import (
    check_tables,
    checks_table,
    estimates_over,
    unjudged,
)
from seismogui.report.content.outcome.rules import rule_tables
from seismogui.report.content.outcome.summary import summary_tables
from seismogui.report.tables import Sheet, Table, sentences
from solver.design.places import held_dampers
from solver.model.checks import Verdict
from solver.model.report import SECTIONS
from solver.model.text import _
from solver.study import Study, reworded
from solver.verdict import verdict_of

__all__ = [
    "analysis_sheets",
    "as_reported",
    "checks_table",
    "damper_sheets",
    "report_sheets",
    "result_sheets",
]


def _as_analysed(study: Study, sheets: Sequence[Sheet]) -> list[Sheet]:
    """Mark sheets that show the hand design's devices as a draft, if it is not applied."""
    if not study.unapplied:
        return list(sheets)
    return [
        sheet._replace(
            tables=list(map(of_draft, sheet.tables)),
            remark="; ".join(filter(None, (_("draft, not applied"), sheet.remark))),
        )
        for sheet in sheets
    ]


def _only_a_draft(study: Study) -> bool:
    return bool(study.unapplied) and not held_dampers(study.project)


def _no_devices(study: Study, title: str) -> list[Sheet]:
    said = study.design.explanation.render(study.project.unit_system) if study.design else ""
    return [
        Sheet(title, [Table(title=title, note=sentences(_("The model has no devices."), said))])
    ]


def _estimated_forces(study: Study) -> list[Table]:
    said = _("An estimate by the hand method, with no bounds and no histories.")
    if study.sizing is None:
        return []
    tables = added_forces.force_tables(study.sizing.forces)
    if _only_a_draft(study):  # or else the histories give the foundation's
        tables.append(added_forces.foundation_forces(study.sizing.forces))
    return [table.saying(said) for table in tables]


def _schedule_sheets(study: Study) -> list[Sheet]:
    title = _("Device schedule")
    if held_dampers(study.project):
        return [Sheet(title, supply_tables(study.project, study))]
    if study.unapplied:
        return _as_analysed(study, [Sheet(title, supply_tables(analysed(study), None))])
    return _no_devices(study, title)


def _envelope_sheets(study: Study) -> list[Sheet]:
    envelope, tables = study.envelope, [verdict.drifts_table(study)]
    if held_dampers(study.project):
        tables.append(verdict.demands_table(study))
    if envelope and envelope.failures:
        tables.append(verdict.failures_table(study))
    return [Sheet(_("Envelope"), [*tables, *([verdict.cases_table(study)] if envelope else [])])]


def _rule_sheets(study: Study) -> list[Sheet]:
    return [Sheet(_("Rules"), rule_tables(study))]


def _force_sheets(study: Study) -> list[Sheet]:
    title, unfinished = _("Added forces"), verdict.why_unfinished(study)
    if _only_a_draft(study):
        return _as_analysed(study, [Sheet(title, _estimated_forces(study))])
    if not held_dampers(study.project):
        return _no_devices(study, title)
    if study.envelope is None or not study.envelope.demands:
        note = sentences(_("These forces come from the histories."), unfinished)
        return [Sheet(title, [Table(title=title, note=note)])]
    from solver.design.device_demands import forces_under  # which loads numba

    bays, *others = added_forces.force_tables(forces_under(study.envelope, study.project))
    basis = _(
        "All the devices act at once, each with its largest force in any history of any case, and "
        "no less than its strength at the upper bound, with hardening."
    )
    return [Sheet(title, [each.saying(unfinished) for each in (bays.saying(basis), *others)])]


def _hand_design_sheets(study: Study) -> list[Sheet]:
    """A draft for a model without devices has the schedule's and the forces' own sheets."""
    if study.design is None or study.sizing is None:
        return []
    checks = checks_table(study)
    if estimates_over(study) and verdict_of(study).verdict is not Verdict.FAILS:
        checks = unjudged(checks)
    steps = [*dampers.design_steps(study.design, study.sizing), checks]
    sheets = [Sheet(_("Design steps"), steps, remark=_("the hand method's estimate"))]
    if not _only_a_draft(study):
        steps += _estimated_forces(study)
        if study.unapplied:
            sheets.append(Sheet(_("Draft schedule"), supply_tables(analysed(study), None)))
    return _as_analysed(study, sheets)


def damper_sheets(study: Study) -> list[Sheet]:
    return [
        *_hand_design_sheets(study),
        *_schedule_sheets(study),
        *support_sheets(study),
        *_force_sheets(study),
    ]


def _code_sheets(study: Study) -> list[Sheet]:
    if study.code_drifts or study.project.code_check.enabled:
        return code_sheets(study)
    off = _("switched off, and no part of the verdict")
    return [s._replace(tables=[*map(unjudged, s.tables)], remark=off) for s in code_sheets(study)]


def _drawing_sheets(study: Study) -> list[Sheet]:
    if _only_a_draft(study):
        return _as_analysed(study, drawing_sheets(analysed(study)))
    return drawing_sheets(study.project)


def _not_governing(study: Study, table: Table) -> Table:
    said = _("The drifts that govern are those of the sheet “Envelope”.")
    return table.saying(said) if study.envelope and not study.unapplied else table


def _drift_sheets(study: Study) -> list[Sheet]:
    return [Sheet(_("Drifts"), [_not_governing(study, t) for t in results.drift_tables(study)])]


def _one_case(study: Study, sheet: Sheet) -> Sheet:
    first, *others = sheet.tables
    first = _not_governing(study, first)
    if only_the_verdict_yields(study):
        said = _(
            "The members stay elastic on this sheet. The verdict's histories let them yield, so "
            "its drifts may differ even in the nominal case."
        )
        first = first.saying(said)
    return sheet._replace(tables=[first, *others], remark=_("one case, not the verdict"))


def comparison_sheets(study: Study) -> list[Sheet]:
    found, project = study.comparison, study.project
    if found is None:
        return []
    hidden = set(project.report.without_alternatives)
    # The present design comes first, and an alternative may share its name.
    own = len(found.alternatives) - len(project.alternatives)
    cases = [c for at, c in enumerate(found.alternatives) if at < own or c.name not in hidden]
    if not project.report.every_table:
        cases[own:] = [c for c in cases[own:] if not comparisons.is_same(c, cases[own - 1])]
    compared = comparisons.cases_table(_("Alternatives"), cases)
    changes = [comparisons.changes_table(cases)] if cases[own:] else []
    sheets = [
        Sheet(_("Alternatives"), [compared, *changes, *comparisons.profile_tables(cases)]),
        Sheet(_("Sweep"), list(comparisons.sweep_tables(project, found.sweep))),
    ]
    return _as_analysed(study, [_one_case(study, s) for s in sheets if s.tables])


def history_sheets(study: Study) -> list[Sheet]:
    check = study.records
    if check is None or check.suite is None or check.details is None or study.records_outdated:
        return []
    suite, details = check.suite, check.details
    motions = motion_tables(suite.project, suite.motions)
    drifts, *tables = histories.history_tables(
        suite, details, study.project.target_drift, study.history_doubt
    )
    drifts = with_across(drifts, check)
    verified = study.current_verification
    if verified and verified.members and not (study.sizing or study.project.report.every_table):
        tables.pop()  # the members' envelopes in one case, where the verdict has those of all
    tables[:0] = histories.for_paper(drifts, len(suite.motions))
    nominal = _one_case(study, Sheet(_("Histories"), tables))  # Excel reserves "History"
    return [Sheet(_("Motions"), motions), *_as_analysed(study, [nominal])]


# In the workbook's order: a key of the report's `SECTIONS`, and what gives some of its sheets.
_PARTS: tuple[tuple[str, Callable[[Study], Sequence[Sheet]]], ...] = (
    ("dampers", _schedule_sheets),
    ("envelope", _envelope_sheets),
    ("envelope", _rule_sheets),
    ("dampers", support_sheets),
    ("dampers", _force_sheets),
    ("envelope", foundation_sheets),
    ("envelope", member_sheets),
    ("drawings", _drawing_sheets),
    ("inputs", lambda study: [Sheet(_("Inputs"), list(input_tables(study.project, study.code)))]),
    ("etabs", imported_sheets),
    ("modes", lambda study: [Sheet(_("Modes"), list(results.mode_tables(study)))]),
    ("spectrum", lambda study: [Sheet(_("Spectrum"), list(spectrum_tables(study)))]),
    ("hazard", hazard_sheets),
    ("drifts", _drift_sheets),
    ("code", _code_sheets),
    ("sharing", sharing_sheets),
    ("forces", lambda study: load_sheets(study.project)),
    ("hand-methods", hand_method_sheets),
    ("stiffness-ratio", stiffness_ratio_sheets),
    ("dampers", _hand_design_sheets),
    ("concrete", lambda study: concrete_sheets(study) + jacket_sheets(study.project)),
    ("steel", steel_sheets),
    ("history", history_sheets),
    ("yielding", yielding_sheets),
    ("pushover", lambda study: _as_analysed(study, pushover_sheets(study))),
    ("comparison", comparison_sheets),
)
_ANALYSES = ("modes", "spectrum", "hazard", "drifts", "code", "sharing", "forces", "hand-methods")


def _sheets(study: Study, sections: Collection[str]) -> list[Sheet]:
    chosen = ((key, part) for key, part in _PARTS if key in sections)
    return [sheet._replace(section=key) for key, part in chosen for sheet in part(study)]


def analysis_sheets(study: Study) -> list[Sheet]:
    return _sheets(study, _ANALYSES)


def result_sheets(study: Study) -> list[Sheet]:
    """Return the sheets of the Results workspace."""
    has_devices = bool(study.sizing or study.project.devices)
    sections = ["envelope", "etabs", *_ANALYSES, *["dampers"] * has_devices]
    return [Sheet(_("Verdict"), [verdict.verdict_table(study)]), *_sheets(study, sections)]


def as_reported(study: Study) -> Study:
    """Return a study in the report's units, with no text of another language kept in it."""
    project = study.project
    if project.report.units not in (None, project.units):
        project = replace(project, units=project.report.units or project.units)
    return replace(reworded(study) if project.report.language else study, project=project)


def _idle_sections(study: Study) -> set[str]:
    """Return the sections that say nothing of this design."""
    project = study.project
    bare = not (held_dampers(project) or study.design)
    hidden = set(project.report.without_alternatives)
    compared = study.sizing or held_dampers(project) or project.sweep
    idle = {
        "dampers": bare,
        "hand-methods": not is_sized_by_hand(project),
        "comparison": not (compared or set(project.alternatives) - hidden),
    }
    return {key for key, is_idle in idle.items() if is_idle}


def _without_asides(study: Study, sheet: Sheet) -> Sheet:
    """Leave out what the envelope supersedes, for devices that no hand method has sized."""
    if not (study.envelope and held_dampers(study.project)) or study.sizing:
        return sheet
    return sheet._replace(tables=[table for table in sheet.tables if not table.aside])


def report_sheets(study: Study) -> list[Sheet]:
    """Return the summary, and the sheets of the sections that the project's report holds.

    Raises:
        SeismoError: If the model has no analysis.
    """
    if study.error:
        raise study.error
    report = study.project.report
    chosen = set(SECTIONS) - set(report.without_sections)
    sheets = _sheets(study, chosen if report.every_table else chosen - _idle_sections(study))
    sheets = sheets if report.every_table else [_without_asides(study, each) for each in sheets]
    whole, sources = check_tables(study)
    checks = Sheet(_("All checks"), [whole, sources])
    for at, sheet in enumerate(sheets):
        if sheet.title == _("Rules"):  # whose page has room for them
            sheets[at] = sheet._replace(tables=[*sheet.tables, sources])
            checks = checks._replace(tables=[whole])
    first = [sheet for sheet in sheets if sheet.title in (_("Device schedule"), _("Envelope"))]
    summary = Sheet(_("Summary"), list(summary_tables(study)))
    return [summary, *first, checks, *sheets[len(first) :]]
