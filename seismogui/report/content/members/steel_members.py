"""Steel members of any model under the code's load combinations."""

from collections.abc import Sequence

from seismogui.report.content.building.inputs import field_rows
from seismogui.report.tables import (
    Column,
    Deferred,
    Table,
    column,
    facts,
    verdict_column,
)
from solver.analysis.directions import views_of
from solver.design.steel.checks import Rated, rated_members
from solver.members import list_members
from solver.members.naming import name_of
from solver.model.checks import judge
from solver.model.errors import SeismoError
from solver.model.project import Project
from solver.model.take_off import missing_gravity
from solver.model.text import N_, _
from solver.model.units import Quantity

_TEXT, _FORCE, _MOMENT = Quantity.TEXT, Quantity.FORCE, Quantity.MOMENT
_H1 = "max(v / vc, abs(p) / pc + 8 / 9 * {0} if abs(p) / pc >= 0.2 else abs(p) / pc / 2 + {0})"
_NOTE = N_(
    "The worst member of each section in each storey, by AISC 360-22. Tension is positive, and "
    "the moments hold B₁ and the sway. The ratio is the larger of eq. H1-1 and V / Vc."
)


def worst_members(project: Project) -> list[Rated]:
    """Return the worst member of each section in each storey, in any direction, worst first."""
    members, worst = list_members(project).members, dict[tuple[object, ...], Rated]()
    rated = (each for view in views_of(project) for each in rated_members(view))
    for each in sorted(rated, key=lambda each: -round(each.ratio, 9)):
        own = members[each.member]
        worst.setdefault((own.role, own.storey, own.section), each)
    return list(worst.values())


def _columns(project: Project) -> Sequence[Column]:
    try:
        rated, listed = worst_members(project), list_members(project)
    except SeismoError as error:
        return [column(_("Does not apply"), _TEXT, [error.cause])]
    figures = [
        column(heading, quantity, [getattr(each, field)[at] for each in rated], name=name)
        for field, quantity, headings, names in (
            ("axial", _FORCE, ("Pr", "Pc"), ("p", "pc")),
            ("moment", _MOMENT, ("Mr3", "Mc3"), ("m", "mc")),
            ("across", _MOMENT, ("Mr2", "Mc2"), ("n", "nc")),
            ("shear", _FORCE, ("V", "Vc"), ("v", "vc")),
        )
        for at, (heading, name) in enumerate(zip(headings, names, strict=True))
    ]
    ratios, formula = [each.ratio for each in rated], _H1.format("(m / mc + n / nc)")
    doubt = next((each.doubt for each in rated if each.doubt), "")
    return [
        column(_("Member"), _TEXT, (name_of(listed, each.member) for each in rated)),
        column(_("Section"), _TEXT, (listed.members[each.member].section for each in rated)),
        column(_("Ratio"), Quantity.NUMBER, ratios, name="ratio", formula=formula),
        verdict_column((judge(ratio, 1.0, doubt) for ratio in ratios), "ratio", doubt=doubt),
        column(_("Combination"), _TEXT, (each.combination for each in rated)),
        *figures,
    ]


def member_tables(project: Project) -> list[Table]:
    """Return none unless some member is of steel with a yield stress."""
    sections = {project.sections[m.section] for m in list_members(project).members if m.section}
    if not any(project.materials[each.material].yield_stress for each in sections):
        return []
    columns = Deferred(lambda: _columns(project))
    held = facts(_("Steel settings"), field_rows(project.steel, without=("rules",)))
    members = Table(title=_("Steel members"), note=_(_NOTE), columns=columns)
    return [members.saying(missing_gravity(project)), held]
