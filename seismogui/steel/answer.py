"""What the Steel workspace shows of a project, worked out behind the window."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from seismogui.editor.usage import Usage
from seismogui.report.content.members.steel import step_tables
from seismogui.report.content.members.steel_members import member_tables
from seismogui.report.tables import Table
from solver.analysis.directions import views_of
from solver.design.braced_steel.design import Design, check_design
from solver.design.braced_steel.rules import Finding, Place
from solver.design.steel.checks import rated_members
from solver.members import SPACE, list_members
from solver.members import Place as MemberPlace
from solver.members.naming import name_of
from solver.model.checks import judge
from solver.model.errors import SeismoError
from solver.model.frames import MEMBER_GROUPS
from solver.model.member_edits import Item, item_of
from solver.model.project import Project
from solver.model.text import _
from solver.model.units import UnitSystem

_GROUP_OF = {kind: group for group, kind in MEMBER_GROUPS.items()}


class Request(NamedTuple):
    project: Project
    step: str
    placement: int | None


class Answer(NamedTuple):
    request: Request
    design: Design
    frames: dict[int, str]
    placement: int
    findings: dict[Item, Finding]
    usages: dict[Item, Usage]
    tables: list[Table]
    whole: bool  # whether the findings are of all the steps, and not of the one on show


class Unbraced(NamedTuple):
    """A building that the braced design does not cover, and why, with its members' own checks."""

    project: Project
    why: SeismoError
    table: Table | None = None
    usages: dict[MemberPlace, Usage] | None = None
    worst: Usage | None = None


def _unbraced(project: Project, why: SeismoError) -> Unbraced:
    try:
        rated = [each for view in views_of(project) for each in rated_members(view)]
    except SeismoError:
        rated = []
    if not rated:
        return Unbraced(project, why)
    listed, usages = list_members(project), dict[MemberPlace, Usage]()
    doubtful, usage = any(each.doubt for each in rated), None
    for each in sorted(rated, key=lambda each: each.ratio):
        verdict = _(judge(each.ratio, 1.0, each.doubt).value)
        text = f"{name_of(listed, each.member)}: {each.ratio:.2f} {verdict}"
        text = f"{text}. {_(each.doubt)}" if each.doubt else text
        usage = Usage(each.ratio, text, doubtful)
        usages |= {side.place.first: usage for side in listed.by_member[each.member]}
    table = member_tables(project)[0]
    return Unbraced(project, why, replace(table, columns=list(table.columns)), usages, usage)


def item_at(place: Place) -> Item | None:
    return item_of(_GROUP_OF[type(place.member)], place.member) if place.member else None


def headline(finding: Finding) -> str:
    check, member = finding.check, finding.place.member
    section = f"{member.section} · " if member else ""
    return f"{section}{_(check.label)}: {check.ratio:.2f} {_(check.verdict.value)}"


def worked(finding: Finding, units: UnitSystem) -> str:
    rule, title = finding.rule, f"{finding.place.described}\n{headline(finding)}"
    return "\n\n".join((title, rule.formula, finding.worked.render(units), _(rule.source)))


def answer(request: Request, progress: Callable[[float], None]) -> Answer | Unbraced:
    try:
        design = check_design(request.project)
    except SeismoError as error:
        return _unbraced(request.project, error)
    progress(0.5)
    members = design.members
    frames = {p.placement: p.label for p in (*members.columns.places, *members.braces.places)}
    sides = list_members(request.project).by_placement
    frames |= {at: own[0].frame for at, own in sides.items() if at == request.placement != SPACE}
    placement = request.placement
    if placement is None or placement not in frames:
        placement = members.braces.places[0].placement
    of_members = any(r.rule.step == request.step and r.places[0].member for r in design.results)
    governing = design.governing(placement, request.step if of_members else "")
    findings = {item: each for place, each in governing.items() if (item := item_at(place))}
    usages = {
        item: Usage(each.check.ratio, headline(each), bool(design.doubt))
        for item, each in findings.items()
    }
    tables = [
        replace(t, columns=list(t.columns)) for t in step_tables(request.project, request.step)
    ]
    return Answer(request, design, frames, placement, findings, usages, tables, not of_members)
