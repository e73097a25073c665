"""What `analyze` and `design` print after their own tables."""

from collections.abc import Iterable
from typing import Any

from seismogui.cli.output import Output
from seismogui.report.content.outcome.checks import checks_table
from seismogui.report.tables import Table, prose
from seismogui.report.writers.plain_text import as_text
from solver.model.text import _
from solver.study import Study
from solver.verdict.estimates import estimates


def with_findings(study: Study, data: dict[str, Any], tables: Iterable[Table]) -> Output:
    data["checks"] = [
        {"name": c.label, "demand": c.demand, "limit": c.limit, "verdict": c.verdict.name.lower()}
        for c in estimates(study)
    ]
    data["warnings"] = [str(warning) for warning in study.warnings]
    checks = [] if study.sizing else [checks_table(study)]  # or they are among its steps
    findings = [*checks, prose(_("Warnings"), study.warnings)]
    shown = (table for table in (*tables, *findings) if table.row_count)
    return Output(data, as_text(shown, study.project.unit_system))
