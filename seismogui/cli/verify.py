"""The `verify` subcommand."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from seismogui.cli.common import project_of
from seismogui.cli.output import Output
from seismogui.report.content.members import demands
from seismogui.report.content.outcome import verdict
from seismogui.report.content.outcome.rules import rule_tables
from seismogui.report.content.outcome.summary import verdict_terms
from seismogui.report.content.outcome.verdict import Marked, check_title
from seismogui.report.tables import Table, column, prose
from seismogui.report.writers.plain_text import as_text
from seismogui.report.writers.script.opensees import opensees_script
from solver.codes.rule_sets import listed_rules, rule_set_of
from solver.model.checks import Check, Verdict
from solver.model.errors import AnalysisError
from solver.model.files import write_atomically
from solver.model.text import Message, _
from solver.model.units import Quantity
from solver.scripting.judging import CheckResult
from solver.study import Study
from solver.verdict import verdict_of, verified


def _device_data(marks: list[Marked]) -> dict[str, Any]:
    """Describe one device by the largest demands of the directions that it serves."""

    def most(field: str) -> float | None:
        return None if getattr(marks[0], field) is None else max(getattr(m, field) for m in marks)

    return {
        "name": marks[0].name,
        "directions": [mark.direction for mark in marks],
        "count": sum(mark.devices for mark in marks),
        "force": most("force"),
        "stroke": most("stroke"),
        "largest_force": most("peak_force"),
        "largest_stroke": most("peak_stroke"),
        **{field: most(field) for field in ("support_force", "strain", "miner_sum")},
    }


def _member_data(study: Study) -> Iterator[dict[str, Any]]:
    """Describe each member that takes forces, under its worst action."""
    if (found := demands.assessment_of(study)) is None:
        return
    from solver.design.assessment.assessment import JUDGED

    unsure = demands.why_unsure(study)
    for at, member in enumerate(found.members.members):
        own = {"name": member.name, "kind": member.role, "storey": member.storey}
        if found.unknown[at]:
            figures = dict.fromkeys(("action", "demand", "limit", "ratio", "case", "ratios"))
            yield own | figures | {"verdict": Verdict.DOUBTFUL.key, "assumed": False}
        elif found.checked[at] and (capacity := found.capacities[at]):
            worst = demands.rated(found, at, found.action_of(at), unsure)
            yield own | {
                "action": worst.action.name.lower(),
                "demand": worst.check.demand,
                "limit": worst.check.limit,
                "ratio": worst.check.ratio,
                "case": str(worst.case),
                "ratios": {each.name.lower(): float(found.ratios[at, each]) for each in JUDGED},
                "verdict": worst.check.verdict.key,
                "assumed": capacity.assumed,
            }


def verdict_data(study: Study) -> dict[str, Any]:
    judgement, envelope, by_name = verdict_of(study), study.envelope, defaultdict(list)
    for mark in verdict.marked_demands(study):
        by_name[mark.name].append(mark)
    return {
        "verdict": judgement.verdict.key,
        "summary": str(judgement.headline),
        "scope": str(judgement.scope) if judgement.scope else None,
        "statement": str(judgement.statement),
        "rule_set": rule_set_of(study.project).key,
        "rules": [
            {"name": key, "value": value, "clause": clause or None, "evidence": evidence.key}
            for key, (value, clause, evidence) in listed_rules(study.project).items()
        ],
        "checks": [CheckResult.of(check)._asdict() for check in judgement.checks],
        "drift_ratio": study.governing_drifts,
        "devices": [_device_data(marks) for marks in by_name.values()],
        "members": list(_member_data(study)),
        "runs": envelope.runs if envelope else 0,
        "warnings": [str(warning) for warning in study.warnings],
    }


def _governing_script(study: Study) -> str:
    if study.envelope is None or not study.envelope.drifts:
        raise AnalysisError(Message("No history has a result, so there is no case to write."))
    direction, profile = max(study.envelope.drifts.items(), key=lambda each: each[1].ratios.max())
    suite = profile.governing.suite(direction)
    return opensees_script(suite.project, suite)


def _finding(check: Check) -> Message:
    return Message("{mark} {text}", mark=check.sign, text=verdict.finding(check))


def _account(study: Study) -> Iterator[Table]:
    judgement, text = verdict_of(study), Quantity.TEXT
    terms = (Message("{item}: {value}", item=k, value=v) for k, v in verdict_terms(study))
    yield prose(judgement.headline.render(study.project.unit_system), terms)
    worst = [group.checks[0] for group in judgement.groups]
    ratios = (check.ratio if check.measured and check.limit else None for check in worst)
    yield Table(
        title=_("Groups"),
        columns=[
            column(_("Group"), text, (group.title for group in judgement.groups)),
            column(_("Verdict"), text, (group.outcome for group in judgement.groups)),
            column(_("Ratio"), Quantity.NUMBER, ratios),
            column(_("Worst check"), text, map(check_title, worst)),
        ],
    )
    open_checks = (check for check in judgement.checks if check.verdict is not Verdict.PASSES)
    yield prose(_("What does not pass"), map(_finding, open_checks))
    yield verdict.drifts_table(study)
    yield verdict.demands_table(study)
    yield demands.governing_table(study).without(_("Verdict"), _("Case"), _("Source"))
    yield demands.failing_table(study).without(_("Section"), _("Also fails in"), _("Case"))
    yield verdict.failures_table(study)
    yield from rule_tables(study)
    yield prose(_("Warnings"), study.warnings)


def verify(options: Namespace) -> Output:
    study = verified(project_of(options))
    if study.model_error:
        raise study.model_error
    if options.opensees:
        write_atomically(options.opensees, _governing_script(study).encode())
    tables = (table for table in _account(study) if table.row_count)
    return Output(verdict_data(study), as_text(tables, study.project.unit_system))
