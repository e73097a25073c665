"""A drawn building as a space model."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple

from solver.model.errors import InputError
from solver.model.frames import LAYOUT_BARS, Beam, Column, GridFrame, RigidZones, Wall
from solver.model.layout import MEETING, Point, placement_names
from solver.model.project import Project
from solver.model.sections import General, Polygon, Rectangle, Section
from solver.model.space.model import SpaceModel
from solver.model.space.objects import (
    FIXED,
    MOVEMENTS,
    PINNED,
    Force,
    GridLine,
    Joint,
    LineLoad,
    LoadLine,
    Modifiers,
    Panel,
    Restraint,
    ShellModifiers,
    Slab,
    SpaceDamper,
    SpaceMember,
)
from solver.model.take_off import drawn_frames
from solver.model.text import N_, Message, _

Node = tuple[int, int]  # level, and half bays from the left
_PANEL_STRETCH = 1e-3  # the share of its stiffness in tension that a shear panel keeps
# Drawn members do not resist twist, nor drawn walls bending out of their plane. This share of
# either changes no result, and still holds a new joint.
_TRACE = 0.01
_ROLES = {"column": N_("column"), "beam": N_("beam")}


class _Placed(NamedTuple):
    at: int
    label: str
    frame: GridFrame
    angle: float
    plan: list[Point]  # of every half bay

    def name(self, kind: str, position: int, storey: int) -> str:
        """Name an object. The name is then the user's text, and keeps its language."""
        return f"{self.label}·{kind} {position}·{storey}"


def _in_space(section: Section) -> Section:
    """A general section that says nothing of space is taken as a rectangle of its own area."""
    if not isinstance(section, General):
        return section
    depth = math.sqrt(12 * section.inertia / section.area)
    like = Rectangle(material=section.material, depth=depth, width=section.area / depth).across
    return replace(
        section,
        inertia_across=section.inertia_across or like.inertia,
        torsion_constant=section.torsion_constant or like.torsion,
    )


def _has_sides(section: Section) -> bool:
    return isinstance(section, Polygon) or section.hogging_moment not in (
        None,
        section.yield_moment,
    )


def _check_strengths(name: str, own: Section, crossing: Section) -> None:
    """A square section's typed strength holds in both planes, so it must be the other's too."""
    square = own.properties.width == own.properties.depth
    if square and own.yield_moment and own.yield_moment != crossing.yield_moment:
        message = Message(
            "Two frames give “{name}” different yield moments, and a square column in space has "
            "only one. Make them alike, or give it bars instead, before converting.",
            name=name,
        )
        raise InputError(message)


class _Builder:
    def __init__(self, project: Project) -> None:
        self.project, self.space = project, project.space or SpaceModel()
        self.levels = list(accumulate(project.heights, initial=0.0))
        self.sections = {name: _in_space(section) for name, section in project.sections.items()}
        self.groups: dict[str, dict[str, Any]] = {}
        self.plan: list[tuple[Point, str]] = []
        self.columns: dict[tuple[str, str], str] = {}
        self.spans: set[tuple[str, ...]] = set()
        self.held: dict[str, set[str]] = {}
        self.owners: dict[tuple[str, str], list[int]] = {}
        self.placing: list[int] = []  # the placement that is being added, if any

    def group(self, group: str) -> dict[str, Any]:
        if group not in self.groups:
            self.groups[group] = dict(getattr(self.space, group))
        return self.groups[group]

    def add(self, group: str, name: str, item: Any) -> str:
        while name in self.group(group):
            name += "′"
        self.group(group)[name], self.owners[group, name] = item, [*self.placing]
        return name

    def joint_at(self, point: Point, level: int, label: str) -> str:
        """Return the joint at a place, which takes the name of the first line that stood there."""
        known = next((each for each in self.plan if math.dist(each[0], point) <= MEETING), None)
        if known is None:
            self.plan.append(known := (point, label))
        joint, name = (
            Joint(x=known[0][0], y=known[0][1], z=self.levels[level]),
            f"{known[1]}·{level}",
        )
        while self.group("joints").setdefault(name, joint) != joint:
            name += "′"
        return name

    def joint(self, placed: _Placed, node: Node) -> str:
        level, across = node
        return self.joint_at(placed.plan[across], level, f"{placed.label}·{across / 2 + 1:g}")

    def corners(self, placed: _Placed, bay: int, storey: int) -> tuple[str, ...]:
        nodes = ((level, 2 * bay - back) for level in (storey - 1, storey) for back in (2, 0))
        return tuple(self.joint(placed, node) for node in nodes)

    def _depths(self, frame: GridFrame) -> tuple[dict[Node, float], dict[Node, float]]:
        """Return the deepest column, and the deepest beam, at each joint with a rigid zone."""
        columns, beams = dict[Node, float](), dict[Node, float]()
        for member in _bending(frame) if frame.rigid_zones else ():
            depths = columns if isinstance(member, Column) else beams
            for node in _ends(member):
                depth = self.sections[member.section].properties.depth or 0.0
                depths[node] = max(depths.get(node, 0.0), depth)
        return columns, beams

    def add_frame(self, placed: _Placed) -> None:
        frame, (columns, beams) = placed.frame, self._depths(placed.frame)
        self.placing = [placed.at]
        zones, shear = frame.rigid_zones or RigidZones(factor=0.0), float(frame.shear_deformation)
        for member in _bending(frame):
            first, last = _ends(member)
            skew = bool(self.sections[member.section].across.product)  # which drawn frames ignore
            made = SpaceMember(
                start=self.joint(placed, first),
                end=self.joint(placed, last),
                section=member.section,
                reinforcement=member.reinforcement,
                rigid_share=zones.factor,
                modifiers=Modifiers(
                    shear2=shear, shear3=shear, torsion=_TRACE, product=float(not skew)
                ),
            )
            name = placed.name(_(_ROLES[member.role]), member.position, member.storey)
            if isinstance(member, Column):
                top = zones.column_top_share
                inside = (1 - top) * beams.get(first, 0.0), top * beams.get(last, 0.0)
                # A drawn column's axis 2 points back along its frame.
                angle = (placed.angle + 180 * _has_sides(self.sections[member.section])) % 360
                made = replace(made, end_lengths=inside, angle=angle)
                self._add_column(name, made, zones, self.project.heights[member.storey - 1])
            else:
                inside = columns.get(first, 0.0) / 2, columns.get(last, 0.0) / 2
                self._add_beam(name, replace(made, end_lengths=inside), member, frame)
        self._add_braces(placed)
        for wall in frame.walls:
            self._add_wall(placed, wall)
        self._add_loads(placed)
        self._add_supports(placed)
        for damper in frame.dampers:
            joints, own = self.corners(placed, damper.bay, damper.storey), damper.layout
            place = SpaceDamper(joints=joints, layout=own, device=damper.device, count=damper.count)
            self.add("dampers", placed.name(_("damper"), damper.bay, damper.storey), place)
        self.add("grids", placed.label, GridLine(start=placed.plan[0], end=placed.plan[-1]))
        self.placing = []

    def _add_column(self, name: str, made: SpaceMember, zones: RigidZones, height: float) -> None:
        assert made.end_lengths is not None
        clear = height - zones.factor * sum(made.end_lengths)
        if zones.clear_axial_length and clear > 0:
            made = replace(made, modifiers=replace(made.modifiers, area=height / clear))
        if (known := self.columns.get((made.start, made.end))) is None:
            self.columns[made.start, made.end] = self.add("members", name, made)
            return
        first = self.group("members")[known]
        self.owners["members", known] += self.placing
        zoned = max(first, made, key=lambda each: each.rigid_share * sum(each.end_lengths or ()))
        modifiers = first.modifiers
        if abs(math.cos(math.radians(made.angle - first.angle))) < 1e-6:
            # Each frame keeps the stiffness that it gave the column.
            theirs, own = self.sections[made.section], self.sections[first.section]
            _check_strengths(known, own, theirs)
            moduli = [
                self.project.materials[each.material].elastic_modulus for each in (theirs, own)
            ]
            ratio = moduli[0] * theirs.cracking * theirs.properties.inertia
            ratio /= moduli[1] * own.cracking * own.across.inertia
            modifiers = replace(modifiers, inertia2=round(ratio, 9), shear3=made.modifiers.shear2)
        self.group("members")[known] = replace(
            first,
            modifiers=modifiers,
            end_lengths=zoned.end_lengths,
            rigid_share=zoned.rigid_share,
        )

    def _claim(self, *joints: str) -> None:
        if (span := tuple(sorted(joints))) in self.spans:
            message = Message(
                "Two frames stand in the same place. Move them apart under Plan before converting."
            )
            raise InputError(message)
        self.spans.add(span)

    def _add_beam(self, name: str, made: SpaceMember, beam: Beam, frame: GridFrame) -> None:
        """A drawn beam weighs what lies below the slab, from centre to centre."""
        self._claim(made.start, made.end)
        section, span = self.sections[beam.section], frame.bays[beam.bay - 1]
        weight = span / max(span - sum(made.end_lengths or ()), 0.1 * span)
        if isinstance(section, Rectangle):
            weight *= max(1 - self.project.loads.slab_thickness / section.depth, 0.0)
        load = LineLoad(dead_load=beam.dead_load, live_load=beam.live_load)
        made = replace(
            made,
            start_releases=("m3",) * (beam.pinned in ("left", "both")),
            end_releases=("m3",) * (beam.pinned in ("right", "both")),
            modifiers=replace(made.modifiers, weight=weight, mass=weight),
            line_loads=(load,) * bool(beam.dead_load or beam.live_load),
        )
        self.add("members", name, made)

    def _add_braces(self, placed: _Placed) -> None:
        for brace in placed.frame.braces:
            left, storey = 2 * brace.bay - 2, brace.storey
            for bar, (foot, head) in enumerate(LAYOUT_BARS[brace.layout], 1):
                made = SpaceMember(
                    start=self.joint(placed, (storey - 1, left + foot)),
                    end=self.joint(placed, (storey, left + head)),
                    section=brace.section,
                    start_releases=PINNED,
                    end_releases=(*PINNED, "t"),
                    connects=False,
                    length_factor=brace.length_factor,
                )
                name = placed.name(_("brace"), brace.bay, storey)
                self.add("members", f"{name}·{bar}", made)
                if storey == 1:
                    self.held.setdefault(made.start, set()).update(MOVEMENTS[:3])

    def _add_wall(self, placed: _Placed, wall: Wall) -> None:
        a, b, c, d = self.corners(placed, wall.bay, wall.storey)
        self._claim(a, b, c, d)
        own = wall.cracking
        modifiers = ShellModifiers(f11=own, f22=own, m11=_TRACE, m22=_TRACE, m12=_TRACE)
        if wall.action == "panel":
            little = dict.fromkeys(("f11", "f22", "m11", "m22", "m12"), _PANEL_STRETCH)
            modifiers = ShellModifiers(f12=own, **little)
        run = next(run for run in placed.frame.wall_runs() if wall in run)
        made = Panel(
            corners=(a, b, d, c),
            material=wall.material,
            thickness=wall.thickness,
            modifiers=modifiers,
            pier=f"{placed.label}·{run[0].bay}",
            reinforcement=wall.reinforcement,
            jacket=wall.jacket,
        )
        self.add("walls", placed.name(_("wall"), wall.bay, wall.storey), made)
        if wall.storey == 1:
            for joint in (a, b):
                self.held.setdefault(joint, set()).update(
                    MOVEMENTS[: 6 if wall.action == "wall" else 3]
                )

    def _add_loads(self, placed: _Placed) -> None:
        project, frame = self.project, placed.frame
        for load in frame.loads:
            joint = self.joint(placed, (load.storey, 2 * load.line - 2))
            before = self.group("joint_loads").get(joint, Force())
            dead, live = before.dead_load + load.dead_load, before.live_load + load.live_load
            self.group("joint_loads")[joint] = Force(dead_load=dead, live_load=live)
        if project.twists or not (width := project.loads.tributary_width):
            return
        beams = {m.joints: name for name, m in self.group("members").items()}
        for bay, level in sorted({(m.bay, m.storey) for m in (*frame.beams, *frame.walls)}):
            storey, (start, end) = project.storeys[level - 1], self.corners(placed, bay, level)[2:]
            strip = LineLoad(dead_load=width * storey.dead_load, live_load=width * storey.live_load)
            if name := beams.get((start, end)):
                beam = self.group("members")[name]
                self.group("members")[name] = replace(beam, line_loads=(*beam.line_loads, strip))
            else:
                line = LoadLine(start=start, end=end, line_loads=(strip,))
                self.add("load_lines", placed.name(_("floor"), bay, level), line)

    def _add_supports(self, placed: _Placed) -> None:
        """A base that is fixed in one frame and pinned in the other turns in that one only."""
        about = {0.0: ("ry",), 90.0: ("rx",)}.get(placed.angle % 180, ("rx", "ry"))
        for line in (column.line for column in placed.frame.columns if column.storey == 1):
            held = self.held.setdefault(self.joint(placed, (0, 2 * line - 2)), set())
            held.update(("x", "y", "z", "rz"))
            fixed = placed.frame.base_of(line) == "fixed"
            held.update(about if fixed else (f"free {each}" for each in about))

    def add_floors(self) -> None:
        spanning = {"x": 0.0, "y": 90.0}.get(self.project.loads.spanning)
        corner, floor = _("corner"), _("floor")
        for level, storey in enumerate(self.project.storeys, 1):
            loads: dict[str, Any] = {"dead_load": storey.dead_load, "live_load": storey.live_load}
            for edge, *holes in storey.slab.pieces:
                names = (self.joint_at(p, level, f"{corner} {len(self.plan) + 1}") for p in edge)
                slab = Slab(
                    corners=tuple(names), openings=tuple(holes), span_angle=spanning, **loads
                )
                self.add("floors", f"{floor} {level}", slab)

    def hold_in_plane(self, across: str) -> None:
        """Hold each floor as a plane model's is held: across the frames, and against twist."""
        joints, held = self.group("joints"), set[float]()
        made = (*self.group("members").values(), *self.group("walls").values())
        for name in (joint for item in made for joint in item.joints):
            if joints[name].z > 0 and joints[name].z not in held:
                held.add(joints[name].z)
                self.held[name] = {across, "rz"}

    def model(self) -> SpaceModel:
        for joint, held in self.held.items():
            if held & {"rx", "ry"}:  # it is fixed every way that no frame pins
                held |= {each for each in FIXED.held if f"free {each}" not in held}
            self.group("supports")[joint] = Restraint(held=tuple(m for m in MOVEMENTS if m in held))
        changes: dict[str, Any] = self.groups
        return replace(self.space, **changes)


def _bending(frame: GridFrame) -> tuple[Column | Beam, ...]:
    return *frame.columns, *frame.beams


def _ends(member: Column | Beam) -> tuple[Node, Node]:
    across = 2 * member.position - 2
    if isinstance(member, Column):
        return (member.storey - 1, across), (member.storey, across)
    return (member.storey, across), (member.storey, across + 2)


def _placed(project: Project) -> Iterator[_Placed]:
    names = placement_names(project.placements)
    for at, frame in drawn_frames(project):
        halves = accumulate((bay / 2 for bay in frame.bays for _half in (0, 1)), initial=0.0)
        plan = [(x, y) for x, y in project.placements[at].points(list(halves)).round(9).tolist()]
        yield _Placed(at, names[at], frame, project.placements[at].angle, plan)


def converted(project: Project) -> Project:
    """Return the project with its drawn frames as members, walls and floors in space.

    The floors keep their weights and centres, as typed values. Frames of storey springs stay.
    """
    return conversion_of(project)[0]


def conversion_of(project: Project) -> tuple[Project, dict[tuple[str, str], list[int]]]:
    """Also return the placements that each new object comes from, by its group and name."""
    builder, frames = _Builder(project), list(_placed(project))
    if not frames:
        raise InputError(Message("There is no drawn frame to convert."))
    for placed in frames:
        builder.add_frame(placed)
    if project.twists and (
        not project.space or any(s.dead_load or s.live_load for s in project.storeys)
    ):
        builder.add_floors()
    angles = {placed.angle % 180 for placed in project.placements}
    if not project.twists and angles in ({0.0}, {90.0}):
        builder.hold_in_plane("x" if 90.0 in angles else "y")
    kept = {
        name: frame for name, frame in project.frames.items() if not isinstance(frame, GridFrame)
    }
    whole = replace(
        project,
        space=builder.model(),
        frames=kept,
        placements=tuple(placed for placed in project.placements if placed.frame in kept),
        sections=builder.sections,
        storeys=tuple(replace(s, dead_load=0.0, live_load=0.0) for s in project.storeys),
        loads=replace(project.loads, weights="typed"),
        share_columns=False,
        stiffness_ratio=None,
        braced_steel=None,
    )
    return whole, builder.owners
