"""The tables that repeat what the engineer entered."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from seismogui.report.content.building.space_parts import space_parts
from seismogui.report.tables import Cell, Fact, Table, column, facts, storey_column
from solver.analysis.code_checks import CodeAnalysis
from solver.design.places import held_dampers
from solver.model.criteria import RULE_KEYS
from solver.model.fields import Checked, specs
from solver.model.frames import (
    BASES,
    MEMBER_GROUPS,
    STOREY_STIFFNESS,
    Damper,
    GridFrame,
    Member,
    SpringsFrame,
)
from solver.model.layout import placement_names
from solver.model.materials import EXISTING
from solver.model.project import Project, Storey
from solver.model.space.model import SpaceModel
from solver.model.text import Message, _, ranges
from solver.model.units import Measure, Quantity, UnitSystem
from solver.strength.hinges import has_strengths

# The tuning's fields that hold for the verdict, however the devices were sized.
_JUDGED = (
    "lower_bound",
    "upper_bound",
    "ductility_limit",
    "stroke_limit",
    "force_limit",
    "elastic_in_service",
)


def field_cell(item: Checked, name: str) -> Cell:
    """Return a described field as a cell, which is empty if the item has no such field."""
    spec = specs(type(item)).get(name)
    if spec is None:
        return None
    value = getattr(item, name)
    if value is None:
        return _(spec.blank)
    if spec.choices is not None:
        return _(spec.choices[value])
    return str(value) if spec.quantity is Quantity.TEXT else item.measure(name)


def field_rows(item: Checked, *, without: Iterable[str] = ()) -> list[tuple[str, Cell]]:
    described = specs(type(item)).items()
    return [(_(s.label), field_cell(item, name)) for name, s in described if name not in without]


def field_facts(item: Checked, prefix: str = "", *, without: Iterable[str] = ()) -> list[Fact]:
    """Return described fields as inputs, which formulas know by the prefix and the field's name."""
    return [
        Fact(_(spec.label), field_cell(item, name), prefix + name, entered=True)
        for name, spec in specs(type(item)).items()
        if name not in without
    ]


_SHOWN_BY = {EXISTING: "existing"}  # the field that brings a whole group into a table


def library_table(title: str, prefix: str, entries: Mapping[str, Checked]) -> Table:
    items = list(entries.values())
    merged = {name: spec for item in items for name, spec in specs(type(item)).items()}
    columns = [column(_("Name"), Quantity.TEXT, entries)]
    if any(item.title for item in items):
        columns.append(column(_("Type"), Quantity.TEXT, (_(item.title) for item in items)))
    columns += [
        column(
            _(spec.label),
            spec.quantity,
            (field_cell(item, name) for item in items),
            name=prefix + name,
            entered=True,
        )
        for name, spec in merged.items()
        if not spec.group
        or any(getattr(item, _SHOWN_BY.get(spec.group, name), 0) for item in items)
    ]
    return Table(title=title, columns=columns)


def _storeys(project: Project) -> Table:
    columns = [storey_column(range(1, len(project.storeys) + 1))]
    for name, spec in specs(Storey).items():
        if any(values := [getattr(storey, name) for storey in project.storeys]):
            columns.append(
                column(_(spec.label), spec.quantity, values, name=f"storey_{name}", entered=True)
            )
    columns += [
        column(_("Stiffness of {frame}").format(frame=name), STOREY_STIFFNESS.quantity, f.stiffness)
        for name, f in project.frames.items()
        if isinstance(f, SpringsFrame)
    ]
    return Table(title=_("Storeys"), columns=columns)


def _plan_tables(project: Project) -> Iterator[Table]:
    placements, length = project.placements, Quantity.LENGTH
    in_plan = project.twists or project.share_columns or any(each.angle for each in placements)
    if placements and in_plan:
        yield Table(
            title=_("Frames in plan"),
            columns=[
                column(_("Frame"), Quantity.TEXT, placement_names(placements)),
                column(_("Line 1, x"), length, (each.origin[0] for each in placements)),
                column(_("Line 1, y"), length, (each.origin[1] for each in placements)),
                column(_("Angle from x"), Quantity.ANGLE, (each.angle for each in placements)),
            ],
        )
    if project.twists:
        titles = _("From {axis}"), _("To {axis}"), _("Mass, {axis}")
        points = np.array([(*storey.outline, storey.mass_centre) for storey in project.storeys])
        points = points.round(6) + 0.0  # an edge at zero comes from rounded centres and sizes
        yield Table(
            title=_("Floors in plan"),
            columns=[
                column(_("Floor"), Quantity.COUNT, range(1, len(points) + 1)),
                *(
                    column(title.format(axis=axis), length, points[:, at, along])
                    for along, axis in enumerate("xy")
                    for at, title in enumerate(titles)
                ),
                column(_("Radius of gyration"), length, (s.radius for s in project.storeys)),
            ],
        )


def _space(space: SpaceModel) -> Table:
    counted = (
        (_("Joints"), space.joints),
        (_("Members"), space.members),
        (_("Wall panels"), space.walls),
        (_("Floor panels"), space.floors),
        (_("Supported joints"), space.supports),
        (_("Damper places"), space.dampers),
    )
    return facts(
        _("Space model"),
        [*((name, Measure(len(own), Quantity.COUNT)) for name, own in counted), *field_rows(space)],
        note=_("The project file lists each of these, with its loads."),
    )


def _frame(project: Project, name: str) -> Table:
    frame = project.frames[name]
    rows: list[tuple[str, Cell]] = [
        (_("Type"), _(frame.title)),
        (_("Copies placed"), Measure(project.copies(name), Quantity.COUNT)),
    ]
    rows += [
        (_("Bay {number}").format(number=number), Measure(width, Quantity.LENGTH))
        for number, width in enumerate(frame.bays, 1)
    ]
    rows += field_rows(frame)
    if isinstance(frame, GridFrame):
        label = _("Base of line {line}")
        rows += [(label.format(line=s.line), _(BASES[s.base])) for s in frame.supports]
        zones = frame.rigid_zones
        rows += field_rows(zones) if zones else [(_("Rigid joint zones"), _("None"))]
    return replace(facts(_("Frame {name}").format(name=name), rows), frame=name)


def _particulars(member: Member, units: UnitSystem) -> str:
    rows = field_rows(member, without=("line", "bay", "storey"))
    given = ((label, v) for label, v in rows if not isinstance(v, Measure) or v.value)
    return "; ".join(f"{k}: {units.describe(v) if isinstance(v, Measure) else v}" for k, v in given)


def _members(project: Project, name: str) -> Table:
    """List a frame's members, with those that are alike on one row."""
    positions = defaultdict(list)
    for group in MEMBER_GROUPS:
        for member in project.frames[name].members(group):
            if isinstance(member, Damper) and project.tuning.adopted and not member.device:
                continue
            positions[
                _(member.title), _particulars(member, project.unit_system), member.storey
            ].append(member.position)
    storeys = defaultdict(list)
    for (kind, particulars, storey), found in positions.items():
        storeys[kind, ranges(found), particulars].append(storey)
    return Table(
        title=_("Members of frame {name}").format(name=name),
        frame=name,
        columns=[
            column(_("Member"), Quantity.TEXT, (key[0] for key in storeys)),
            column(_("Storeys"), Quantity.TEXT, map(ranges, storeys.values())),
            column(_("Lines or bays"), Quantity.TEXT, (key[1] for key in storeys)),
            column(_("Properties"), Quantity.TEXT, (key[2] for key in storeys)),
        ],
    )


def _history_rows(project: Project) -> list[tuple[str, Cell]]:
    damping = project.damping
    rayleigh = damping.model == "rayleigh"
    rows = field_rows(project.history) + field_rows(
        damping, without=() if rayleigh else ("include_devices",)
    )
    return [*rows, (_("Rayleigh modes"), ", ".join(map(str, damping.modes)))] if rayleigh else rows


def _code_rows(project: Project, code: CodeAnalysis | None) -> list[tuple[str, Cell]]:
    """Give the code's own number where none is typed, and leave out what the model has not."""
    settings, described = project.code_check, specs(type(project.code_check))
    rows = {name: field_cell(settings, name) for name in described}
    provisions = code.directions[0].provisions if code else None
    if provisions and settings.accidental is None:
        least, most = (
            Measure(float(pick(provisions.accidental)), Quantity.SHARE) for pick in (min, max)
        )
        span = Message("From {least} to {most}, by storey", least=least, most=most)
        rows["accidental"] = most if least == most else span
    if provisions and settings.stability_limit is None:
        rule, number = provisions.stability, Quantity.NUMBER
        counts = Message(
            "None; P-delta counts above {index}", index=Measure(rule.negligible, number)
        )
        rows["stability_limit"] = Measure(rule.most, number) if rule.most else counts
    idle = () if project.twists else ("accidental", "orthogonal")
    return [(_(described[name].label), cell) for name, cell in rows.items() if name not in idle]


def input_tables(project: Project, code: CodeAnalysis | None = None) -> Iterator[Table]:
    yield facts(
        _("Analysis"),
        [
            *field_facts(project, without=("name",)),
            (_("Damping ratio"), project.damping.measure("ratio")),
        ],
        note=_("The verdict holds the target at the worst frame, along x and along y.")
        * project.twists,
    )
    pairs = _("The verdict runs pairs of components. “Components” is for the one case on show.")
    yield facts(_("Nonlinear check"), _history_rows(project), note=pairs * project.twists)
    if has_strengths(project) and not project.yielding.enabled:  # else they go with the hinges
        said = _("The members are meant to stay elastic, and the verdict checks that they do.")
        rows = field_rows(project.yielding, without=("enabled",))
        yield facts(_("How members yield"), rows, note=said)
    yield facts(_("Code checks"), _code_rows(project, code))
    idle = ("tributary_width",) if project.twists else ("spanning",)
    yield facts(_("Loads"), field_facts(project.loads, "loads_", without=idle))
    yield _storeys(project)
    yield from _plan_tables(project)
    if project.space:
        yield _space(project.space)
        yield from space_parts(project)
    for title, prefix, entries in (
        (_("Materials"), "material_", project.materials),
        (_("Sections"), "section_", project.sections),
        (_("Cores"), "core_", project.cores),
        (_("Devices in the model"), "device_", project.devices),
        (_("Stored records"), "record_", project.records),
    ):
        if entries:
            yield library_table(title, prefix, entries)
    for name in project.frames:
        yield _frame(project, name)
        if (members := _members(project, name)).row_count:
            yield members
    by_hand = not project.tuning.adopted or project.report.every_table
    if by_hand and (settings := project.energy_design):
        yield facts(
            _("Damper design settings"), field_facts(settings, "design_", without=settings.idle)
        )
    yield facts(
        _("Criteria of the verdict"),
        field_facts(project.criteria, "criteria_", without=("rule_set", *RULE_KEYS)),
        note=_("The defaults of these limits are this program's own, and no code's."),
    )
    if factors := project.criteria.factors:
        yield facts(_("Property factors of the devices"), field_rows(factors))
    if held_dampers(project):
        tuning = field_facts(project.tuning, "tuning_")
        judged = [fact for fact in tuning if fact.name.removeprefix("tuning_") in _JUDGED]
        yield facts(
            _("Device bounds and limits"),
            judged,
            note=_(
                "The verdict runs the devices at both bounds, and checks each limit that is given."
            ),
        )
        if project.tuning.adopted:
            yield facts(_("Tuning settings"), (fact for fact in tuning if fact not in judged))
