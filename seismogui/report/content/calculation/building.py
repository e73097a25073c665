"""The chapter on the building: what it is, how it is laid out, and what it weighs."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from seismogui.report.content.building.drawings import elevations, plan
from seismogui.report.content.building.imported import agreement_tables, still_holds
from seismogui.report.content.building.inputs import library_table
from seismogui.report.content.calculation.findings import listed
from seismogui.report.content.linear.member_forces import formula
from seismogui.report.story import Block, Figure, Heading, Paragraph, item, shown
from seismogui.report.tables import Table, column, storey_column
from solver.members import TITLES, list_members
from solver.model.fields import specs
from solver.model.frames import GridFrame, Wall
from solver.model.materials import Material
from solver.model.project import Project, Storey
from solver.model.space.objects import Panel
from solver.model.text import Message, _, joined, ngettext, ranges
from solver.model.units import Measure, Quantity
from solver.study import Study

_MOST_ELEVATIONS, _ACROSS = 4, 2
_MOST_SECTIONS = 12


def in_brief(project: Project) -> Message:
    count = len(project.storeys)
    return Message(
        "The building has {storeys}, is {height} high and has a seismic weight of {weight}.",
        storeys=ngettext("{count} storey", "{count} storeys", count).format(count=count),
        height=Measure(sum(project.heights), Quantity.LENGTH),
        weight=Measure(project.total_weight, Quantity.FORCE),
    )


def _as_typed(project: Project) -> Iterator[Block]:
    report = project.report
    yield from map(Paragraph, report.description.splitlines())
    for label, text in (
        (_("Address"), report.address),
        (_("Use"), report.use),
        (_("Soil"), report.soil),
    ):
        if text.strip():
            yield item(f"{label}: {text}")


def _geometry(project: Project) -> Iterator[Block]:
    first = project.storeys[0]
    if first.plan:
        size = {
            axis: Measure(each, Quantity.LENGTH)
            for axis, each in zip("xy", first.plan, strict=True)
        }
        yield from shown(
            Message("The first floor measures {x} along x and {y} along y.", **size),
            Figure(
                title=_(
                    "Plan, with all the floors over one another and x to the right. Wide lines are "
                    "walls or braces, diamonds are dampers and rings are centres of mass"
                ),
                panels=[partial(plan, project)],
                height=220,
            ),
        )
    views = elevations(project)
    # Those with dampers come first, and the directions take turns.
    turns = [
        sum(o.direction == e.direction and o.damped == e.damped for o in views[:at])
        for at, e in enumerate(views)
    ]
    ranked = sorted(range(len(views)), key=lambda at: (not views[at].damped, turns[at]))
    most = min(max(sum(each.damped for each in views), _ACROSS), _MOST_ELEVATIONS)
    chosen = [views[at] for at in ranked[:most]]
    for start in range(0, len(chosen), _ACROSS):
        row = chosen[start : start + _ACROSS]
        title = _("{first} (left). {second} (right)") if row[1:] else "{first}"
        figure = Figure(
            title=title.format(first=row[0].title, second=row[-1].title),
            panels=[each.picture for each in row],
            height=min(260, 110 + 14 * len(project.storeys)),
        )
        if not start:
            said = _(
                "The elevations give the storeys and their heights on the left, and the marks of "
                "any dampers on the right."
            )
            yield Paragraph(said, figure)
        yield figure


def _materials(project: Project) -> Iterator[Block]:
    used = {
        project.sections[each.section].material
        for each in list_members(project).members
        if each.section in project.sections
    }
    slabs = project.space.floors.values() if project.space else ()
    used |= {each.material for each in _walls(project)} | {s.material for s in slabs if s.material}
    materials = {name: each for name, each in project.materials.items() if name in used}
    if not materials:
        return
    table = library_table(_("Materials"), "", materials)
    unknown = [
        _(spec.label)
        for name, spec in specs(Material).items()
        if all(getattr(each, name) in (None, False) for each in materials.values())
    ]
    yield from shown(
        _("The model takes these properties for its materials."), table.without(*unknown)
    )


def _bars(project: Project) -> Iterator[Block]:
    used = {side.reinforcement for side in list_members(project).sides}
    stresses = {
        round(b.yield_stress, -3) for name, b in project.reinforcements.items() if name in used
    }
    if stresses:
        values = [
            Message("{value}", value=Measure(each, Quantity.STRESS)) for each in sorted(stresses)
        ]
        yield Paragraph(
            Message(
                "The reinforcing steel has a yield stress of {stresses}. The workbook gives the "
                "bars and stirrups of each member that has them.",
                stresses=listed(values),
            )
        )


def _sections(project: Project) -> Iterator[Block]:
    members = defaultdict(list)
    for member in list_members(project).members:
        if member.section in project.sections:
            members[member.role, member.section].append(member.storey)
    most = sorted(members, key=lambda key: -len(members[key]))[:_MOST_SECTIONS]
    rows = sorted(most, key=lambda key: (list(TITLES).index(key[0]), min(members[key]), key[1]))
    sections = [project.sections[name] for _role, name in rows]
    table = Table(
        title=_("Sections"),
        note=_("The {shown} most used of {count}; the workbook lists them all.").format(
            shown=len(rows), count=len(members)
        )
        * (len(rows) < len(members)),
        columns=[
            column(_("Member"), Quantity.TEXT, (_(TITLES[role]) for role, _name in rows)),
            column(_("Section"), Quantity.TEXT, (name for _role, name in rows)),
            column(_("Type"), Quantity.TEXT, (_(each.title) for each in sections)),
            column(_("Width"), Quantity.SIZE, (getattr(each, "width", None) for each in sections)),
            column(_("Depth"), Quantity.SIZE, (getattr(each, "depth", None) for each in sections)),
            column(_("Cracking factor"), Quantity.NUMBER, (each.cracking for each in sections)),
            column(_("Material"), Quantity.TEXT, (each.material for each in sections)),
            column(_("Storeys"), Quantity.TEXT, (ranges(members[key]) for key in rows)),
            column(_("Count"), Quantity.COUNT, (len(members[key]) for key in rows)),
        ],
    )
    if project.space:
        table = table.saying(_("A member's own stiffness modifiers multiply its section's factor."))
    if rows:
        yield from shown(_("The members have these sections."), table.with_rows(range(len(rows))))


def _walls(project: Project) -> list[Wall | Panel]:
    placed = (frame for name, frame in project.frames.items() if project.copies(name))
    drawn = [wall for frame in placed if isinstance(frame, GridFrame) for wall in frame.walls]
    return [*drawn, *(project.space.walls.values() if project.space else ())]


def _thicknesses(project: Project) -> Iterator[Block]:
    if found := sorted({round(wall.thickness, 4) for wall in _walls(project)}):
        sizes = [Message("{value}", value=Measure(each, Quantity.SIZE)) for each in found]
        yield Paragraph(Message("The walls are {sizes} thick.", sizes=listed(sizes)))


def _storeys(project: Project) -> Table:
    described, columns = specs(Storey), [storey_column(range(1, len(project.storeys) + 1))]
    for name in ("name", "height", "dead_load", "live_load", "weight"):
        if any(values := [getattr(storey, name) for storey in project.storeys]):
            columns.append(column(_(described[name].label), described[name].quantity, values))
    centres = [storey.mass_centre for storey in project.storeys if storey.mass_centre]
    for at, axis in enumerate("xy" * bool(centres)):
        title = _("Centre of mass, {axis}").format(axis=axis)
        columns.append(column(title, Quantity.LENGTH, (round(each[at], 2) for each in centres)))
    named = _("This report calls each storey by its number, from the base up.")
    note = named * any(storey.name for storey in project.storeys)
    return Table(title=_("Storeys, loads and seismic weights"), note=note, columns=columns)


def _loads(project: Project) -> Iterator[Block]:
    loads = project.loads
    said: str | Message = _("The seismic weights are given floor by floor.")
    if loads.weights == "loads" and project.space:
        said = _("The seismic weights come from the model's loads and self-weight.")
    elif loads.weights == "loads":
        said = Message(
            "The seismic weights come from the dead load and {share} of the live load.",
            share=Measure(loads.live_share, Quantity.SHARE),
        )
    yield from shown(said, _storeys(project))
    yield Paragraph(
        Message(
            "The load combinations of the linear analysis are {combinations}, where {dead} is the "
            "dead load, {live} the live load and E the earthquake.",
            dead=_("D"),
            live=_("L"),
            combinations=listed(
                [formula(each).replace(" ", "\N{NO-BREAK SPACE}") for each in loads.combinations]
            ),
        )
    )


def _import(study: Study) -> Iterator[Block]:
    if (imported := study.project.imported) is None:
        return
    yield Heading(_("The imported model"), 2)
    said = (
        _(
            "The model was read from {program}. This was approximated or left out then; the "
            "other chapters tell the model as it is now."
        )
        if imported.notes
        else _("The model was read from {program}, with nothing approximated or left out.")
    )
    yield Paragraph(said.format(program=imported.program or "ETABS"))
    for note in (each for each in imported.notes if still_holds(each, study.project)):
        count = [Message("({count} in all.)", count=note.count)] * (note.count > 1)
        yield item(joined([note.message, *count], " "))
    for table in agreement_tables(study, imported):
        yield from shown(_("The two programs' results are set side by side."), table)


def building_chapter(study: Study) -> Iterator[Block]:
    project = study.project
    yield Heading(_("The building"), fresh_page=True)
    yield Heading(_("Description and geometry"), 2)
    yield from _as_typed(project)
    yield Paragraph(in_brief(project))
    yield from _geometry(project)
    yield Heading(_("Materials, sections and loads"), 2)
    yield from _materials(project)
    yield from _bars(project)
    yield from _sections(project)
    yield from _thicknesses(project)
    yield from _loads(project)
    yield from _import(study)
