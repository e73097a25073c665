"""The one table of the foundation's reactions, before and after the dampers."""

import math
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from seismogui.report.content.outcome.verdict import statistic_name, why_unfinished
from seismogui.report.tables import Cell, Column, Deferred, Sheet, Table, column, sentences, watcher
from solver.analysis.footings import feet_of
from solver.design.places import held_dampers
from solver.members import list_members
from solver.model.checks import Verdict
from solver.model.errors import AnalysisError
from solver.model.take_off import missing_gravity
from solver.model.text import _
from solver.model.units import Quantity
from solver.study import Study
from solver.verdict import verdict_of
from solver.verdict.foundation import LABELS, checks_at

if TYPE_CHECKING:
    from solver.design.foundation import Reactions

_FORCE, _TEXT = Quantity.FORCE, Quantity.TEXT
_COMPRESSION, _UPLIFT, _SHEAR, _MOMENT = range(4)


def _before(study: Study) -> "Mapping[str, Reactions] | str":
    """Return the bare building's reactions, or in a few words why it has none."""
    from solver.design.foundation import reactions_under, without_devices  # which load numba

    if study.awaits_verification or study.envelope is None:
        return _("Running")
    try:
        bare, envelope = without_devices(study.project, study.envelope, watcher())
        if envelope.failures:  # the motions that are left would understate them
            return _("Collapses") if envelope.failures[0].collapsed else _("No result")
        return reactions_under(bare, envelope, watcher())
    except AnalysisError:
        return _("Cannot stand")


def _governs(study: Study, name: str, own: "Reactions") -> tuple[Cell, Cell, Cell, Cell]:
    """Return what governs a support, in which case, and with capacities its ratio and verdict."""
    checks, labels = list(checks_at(study.project, name, own)), list(LABELS.values())
    if not checks:
        at = _UPLIFT if own.peaks[_UPLIFT] > 0 else _COMPRESSION
        return _(labels[at]), own.cases[at].name, None, None
    worst = max(checks, key=lambda check: check.ratio)
    group = verdict_of(study).group("foundation")
    sure = worst.verdict is Verdict.FAILS or all(
        check.verdict is not Verdict.DOUBTFUL for check in group.checks
    )
    case, ratio = own.cases[labels.index(worst.label)].name, worst.ratio
    verdict = worst.verdict if sure else Verdict.DOUBTFUL
    return _(worst.label), case, ratio if math.isfinite(ratio) else None, verdict


def _columns(study: Study, after: "Mapping[str, Reactions]", brief: bool) -> list[Column]:
    project, feet = study.project, feet_of(study.project)
    names = [name for name in feet if name in after]
    before = _before(study) if held_dampers(project) else None

    def peaks(found: "Mapping[str, Reactions] | str", at: int) -> list[Cell]:
        if isinstance(found, str):
            return [found] * len(names)
        return [max(found[name].peaks[at], 0.0) if name in found else None for name in names]

    columns = [column(_("Support"), _TEXT, (feet[name].title for name in names))]
    columns += [column(_("Gravity"), _FORCE, (after[name].gravity for name in names))] * (not brief)
    titles = [
        (_("Compression"), _("Compression before"), _("Compression after"), _FORCE),
        (_("Uplift"), _("Uplift before"), _("Uplift after"), _FORCE),
        (_("Shear"), _("Shear before"), _("Shear after"), _FORCE),
        (_("Moment"), _("Moment before"), _("Moment after"), Quantity.MOMENT),
    ]
    for at, (alone, earlier, later, quantity) in enumerate(titles[: 2 if brief else None]):
        columns += [] if before is None else [column(earlier, quantity, peaks(before, at))]
        columns.append(column(alone if before is None else later, quantity, peaks(after, at)))
    rows = (_governs(study, name, after[name]) for name in names)
    governs, cases, ratios, verdicts = zip(*rows, strict=True)
    if project.foundation.is_typed or not brief:  # without capacities, it only names the case
        columns.append(column(_("Governs"), _TEXT, governs))
    if project.foundation.is_typed:
        columns.append(column(_("Ratio"), Quantity.NUMBER, ratios))
        columns.append(column(_("Verdict"), _TEXT, verdicts))
    return columns if brief else [*columns, column(_("Case"), _TEXT, cases)]


def reactions_table(study: Study, *, brief: bool = False) -> Table:
    """A `brief` one has at most eight columns. The bare building is run when the table is read."""
    project, found, title = study.project, study.current_verification, _("Foundation reactions")
    if not (found and found.reactions):
        error = found.reaction_error if found else None
        why = error.render(project.unit_system) if error else why_unfinished(study)
        said = _("The reactions come from the histories of drawn frames or of a space model.")
        return Table(title=title, note=sentences(said, why))
    note = sentences(
        why_unfinished(study),
        missing_gravity(project),
        _(
            "Gravity plus the histories, with no load factor: the {statistic} of the motions, in "
            "each value's worst case."
        ).format(statistic=statistic_name(study)),
        _("Shear and moment are resultants.") * (not brief),
        _("A drawn wall bears on its edges.")
        * any(
            side.role == "wall" and side.place.frame != "" for side in list_members(project).sides
        ),
        _(
            "The values after the dampers govern the foundation. Those before are of the same "
            "building without its dampers, under the same motions."
        )
        * bool(held_dampers(project)),
        _("No capacity was given, so the foundation is left to others.")
        * (not project.foundation.is_typed),
    )
    columns = Deferred(partial(_columns, study, found.reactions, brief))
    return Table(title=title, note=note, columns=columns)


def foundation_sheets(study: Study) -> list[Sheet]:
    return [Sheet(_("Foundation"), [reactions_table(study)])] if feet_of(study.project) else []
