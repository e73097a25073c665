"""Pictures of the plan and of the elevations, drawn without a display."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from seismogui.report.paper import FAINT, INK, LABEL, Paper
from seismogui.report.tables import WHOLE_PAGE, Picture, Sheet, Table, sentences
from solver.members import SPACE, Side, list_members
from solver.model.frames import LAYOUT_BARS, Damper, GridFrame
from solver.model.layout import Point, placement_names
from solver.model.places import every_damper, held_dampers
from solver.model.project import Project
from solver.model.space.bays import cuts_of, grid_cuts
from solver.model.space.cuts import Cut
from solver.model.space.geometry import Bay, bays_of, space_of
from solver.model.space.objects import SpaceDamper, Vector
from solver.model.text import _
from solver.model.units import Measure, Quantity, UnitSystem

_WALL, _BRACE, _DEVICE = "#C9D2DC", "#1B7A3D", "#D9730D"
_LONGEST_LABEL = 18


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"


def _length(units: UnitSystem, metres: float) -> str:
    return units.describe(Measure(metres, Quantity.LENGTH))


def _bars(
    layout: str, bay: int, storey: int, x: list[float], y: list[float]
) -> list[tuple[Point, Point]]:
    left, half = x[bay - 1], (x[bay] - x[bay - 1]) / 2
    return [
        ((left + foot * half, y[storey - 1]), (left + head * half, y[storey]))
        for foot, head in LAYOUT_BARS[layout]
    ]


def _flat(cut: Cut, points: Iterable[Vector]) -> list[Point]:
    own = np.array(list(points))
    return list(zip(cut.along(own).round(9).tolist(), own[:, 2].tolist(), strict=True))


def _draw_wall(paper: Paper, corners: Sequence[Point]) -> None:
    paper.shape((0, 0), [(x * paper.scale, y * paper.scale) for x, y in corners], _WALL, FAINT)


def _draw_members(paper: Paper, cut: Cut, sides: Sequence[Side]) -> None:
    for role, colour, width in (("brace", _BRACE, 1), ("column", INK, 1.7), ("beam", INK, 1.3)):
        for side in (each for each in sides if each.role == role):
            ends = _flat(cut, side.ends)
            paper.line(ends[0], ends[1], colour, width)
            for end in (0, 1):
                if role == "beam" and side.pinned[end]:
                    paper.ring(
                        ends[end], 1.8, (math.copysign(4, ends[1 - end][0] - ends[end][0]), 0)
                    )


def _draw_support(paper: Paper, at: Point, *, pinned: bool) -> None:
    if pinned:
        paper.shape(at, [(0, 0), (-4, -6), (4, -6)], "white")
    else:
        paper.shape(at, [(-5, 0), (5, 0), (5, -3), (-5, -3)], INK)


def _draw_damper(
    paper: Paper, damper: Damper | SpaceDamper, bars: Sequence[tuple[Point, Point]]
) -> None:
    foot, head = bars[0]
    half = min(3.0, max(abs(head[1] - foot[1]), 1.0) * paper.scale / 6)
    # Below the middle, so that the two of a crossed pair stand apart.
    at = (0.62 * foot[0] + 0.38 * head[0], 0.62 * foot[1] + 0.38 * head[1])
    if damper.layout == "chevron":
        at = (head[0], head[1] - half / paper.scale)
        bars = [(start, at) for start, _end in bars]
    for bar in bars:
        paper.line(*bar, _DEVICE, 1)
    paper.block(at, (1.6 * half, half), _DEVICE if damper.device else "white", _DEVICE)


def _awaits_devices(project: Project) -> bool:
    """Empty places are drawn only before there is a design, where they cannot pass for devices."""
    return not (project.tuning.adopted or held_dampers(project))


def _drawn(project: Project, name: str) -> list[Damper]:
    empty = _awaits_devices(project)
    return [damper for damper in project.frames[name].dampers if damper.device or empty]


def _space_dampers(project: Project) -> list[tuple[SpaceDamper, Bay]]:
    pairs = (
        zip(project.space.dampers.values(), bays_of(project).values(), strict=True)
        if project.space
        else ()
    )
    empty = _awaits_devices(project)
    return [(damper, bay) for damper, bay in pairs if damper.device or empty]


def _corners(project: Project, joints: Iterable[str]) -> list[Vector]:
    return [space_of(project).joints[name].point for name in joints]


def _gridded(
    project: Project,
    units: UnitSystem,
    most: Point,
    lines: dict[float, str],
    devices: Iterable[tuple[int, str | None]],
) -> Paper:
    """Return an elevation's paper with its storeys, their devices and its named upright lines."""
    x, y, held = sorted(lines), list(accumulate(project.heights, initial=0.0)), set(devices)
    marks = [
        ", ".join(sorted({_short(device) for storey, device in held if device and storey == at}))
        for at in range(1, len(y))
    ]
    room = min(most[0] / 4 + 20, 16 + 6 * max(map(len, marks)))
    paper = Paper((x[0], 0), (x[-1], y[-1]), most, (72, 10, room, 42))
    for at in x:
        paper.line((at, 0), (at, y[-1]), FAINT, 0.4)
    for at in y:
        paper.line((x[0], at), (x[-1], at), FAINT, 0.4)
    size = max(6, min(9, int(min(project.heights) * paper.scale)))
    for storey, (low, high) in enumerate(pairwise(y), 1):
        middle = (low + high) / 2
        paper.text((x[0], middle), (-58, 0), str(storey), "rm", size)
        paper.text((x[0], middle), (-8, 0), _length(units, high - low), "rm", size)
        paper.text((x[-1], middle), (8, 0), marks[storey - 1], "lm", size)
    # Where bays are too narrow for a label each, only some have one.
    every = math.ceil(40 / (np.diff(x).max(initial=1e-3) * paper.scale))
    for left, right in list(pairwise(x))[::every]:
        paper.text(((left + right) / 2, 0), (0, -14), _length(units, right - left))
    for at in (each for each in x[:: math.ceil(every / 2)] if lines[each]):
        paper.ring((at, 0), 7, (0, -30))
        paper.text((at, 0), (0, -30), lines[at][:4])
    return paper


def elevation(project: Project, name: str, units: UnitSystem, most: Point = WHOLE_PAGE) -> Paper:
    frame, first = project.frames[name], [each.frame for each in project.placements].index(name)
    x, y = frame.offsets, list(accumulate(project.heights, initial=0.0))
    lines = {at: str(line) for line, at in enumerate(x, 1)}
    paper = _gridded(project, units, most, lines, ((d.storey, d.device) for d in frame.dampers))
    cut = Cut(name, project.placements[first].origin, project.placements[first].cosines("x"))
    sides = list_members(project).by_placement.get(first, [])
    for bay, storey in ((wall.position, wall.storey) for wall in frame.members("walls")):
        paper.box((x[bay - 1], y[storey - 1]), (x[bay], y[storey]), _WALL)
    _draw_members(paper, cut, sides)
    for side in (each for each in sides if each.role == "column" and each.storey == 1):
        _draw_support(paper, _flat(cut, side.ends)[0], pinned=side.pinned[0])
    for damper in _drawn(project, name):
        _draw_damper(paper, damper, _bars(damper.layout, damper.bay, damper.storey, x, y))
    return paper


def line_elevation(
    project: Project, cut: Cut, units: UnitSystem, most: Point = WHOLE_PAGE
) -> Paper:
    """Draw what lies in a vertical plane through the space model."""

    def held(points: Iterable[Vector]) -> bool:
        return bool(cut.holds(np.array(list(points))).all())

    space, listed = space_of(project), list_members(project)
    inside = np.asarray(cut.holds(listed.ends).all(axis=1))
    sides = [s for s in listed.by_placement.get(SPACE, []) if inside[s.member] and not s.turned]
    panels = (_corners(project, wall.corners) for wall in space.walls.values())
    walls = [_flat(cut, corners) for corners in panels if held(corners)]
    dampers = [(d, bay) for d, bay in _space_dampers(project) if held((bay.foot, bay.head))]
    drawn = [at for own in (*walls, *(_flat(cut, s.ends) for s in sides)) for at, _z in own]
    lines = dict.fromkeys(
        (round(min(drawn, default=0.0), 2), round(max(drawn, default=1.0), 2)), ""
    )
    low, high = min(lines), max(lines)
    for other in grid_cuts(project):
        first, second = other.across(np.array([cut.point(0.0), cut.point(1.0)])).tolist()
        if abs(first - second) > 0.2 and low <= (at := round(first / (first - second), 2)) <= high:
            lines[at] = other.name
    paper = _gridded(project, units, most, lines, ((bay.storey, d.device) for d, bay in dampers))
    for corners in walls:
        _draw_wall(paper, corners)
    _draw_members(paper, cut, sides)
    for name, support in space.supports.items():
        if held(point := _corners(project, [name])):
            _draw_support(paper, _flat(cut, point)[0], pinned=not {"rx", "ry"} & {*support.held})
    for damper, bay in dampers:
        feet = _corners(project, damper.joints[:2]) if damper.layout == "chevron" else [bay.foot]
        head = _flat(cut, [bay.head])[0]
        _draw_damper(paper, damper, [(foot, head) for foot in _flat(cut, feet)])
    return paper


def _mark_damper(paper: Paper, start: Point, end: Point) -> None:
    """Give a damper's bay a sign that a print in grey keeps."""
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    paper.shape(middle, [(-4.5, 0), (0, 4.5), (4.5, 0), (0, -4.5)], _DEVICE)


def _draw_space(paper: Paper, project: Project) -> None:
    """Draw all the floors of the space model over one another."""
    sides, space = list_members(project).by_placement.get(SPACE, []), space_of(project)
    seen = {(side.role, side.ends[0][:2], side.ends[1][:2]) for side in sides}
    for wall in space.walls.values():
        seen |= {("panel", a[:2], b[:2]) for a, b in pairwise(_corners(project, wall.corners))}
    for damper, _bay in _space_dampers(project):
        left, right = _corners(project, damper.joints[:2])
        seen.add(("damper", left[:2], right[:2]))
    strokes = (
        ("beam", INK, 1),
        ("panel", LABEL, 5),
        ("brace", _BRACE, 3.5),
        ("damper", _DEVICE, 2.5),
    )
    for kind, colour, width in strokes:
        for _kind, start, end in sorted(each for each in seen if each[0] == kind):
            paper.line(start, end, colour, width)
    for _kind, start, end in sorted(each for each in seen if each[0] == "damper"):
        _mark_damper(paper, start, end)
    for _kind, foot, _head in (each for each in seen if each[0] == "column"):
        paper.block(foot, (2.2, 2.2), INK)
    for name, grid in space.grids.items():
        (along, up), start = (
            Cut.through(name, grid.start, grid.end).way,
            min(grid.start, grid.end, key=math.fsum),
        )
        paper.text(start, (-14 * along, -14 * up), _short(name))
    bars = np.reshape([(bay.foot, bay.head) for _d, bay in _space_dampers(project)], (-1, 2, 3))
    for cut in (each for each in _cuts_to_draw(project) if each.name not in space.grids):
        for x, y, _z in bars[cut.holds(bars).all(axis=1)][:1].mean(axis=1).tolist():
            paper.text((x, y), (0, -9) if cut.direction == "x" else (-14, 0), _short(cut.name))


def plan(project: Project, units: UnitSystem, most: Point = WHOLE_PAGE) -> Paper:
    placements = project.placements
    lines = [
        [(x, y) for x, y in each.points(project.frames[each.frame].offsets).tolist()]
        for each in placements
    ]
    outlines = list(dict.fromkeys(s.outline for s in project.storeys)) if project.twists else []
    grids = [(g.start, g.end) for g in project.space.grids.values()] if project.space else []
    points = np.array([point for each in (*lines, *outlines, *grids) for point in each])
    low, high = tuple(points.min(axis=0)), tuple(points.max(axis=0))
    paper = Paper(low, high, (most[0], min(most[1], 480)), (110, 26, 80, 44))
    for slab in dict.fromkeys(storey.slab for storey in project.storeys if storey.plan):
        for edge, *holes in slab.pieces:
            paper.polygon(edge, "#F4F6F9")
            for hole in holes:
                paper.polygon(hole, "white")
    if project.space:
        _draw_space(paper, project)
    names: dict[tuple[Point, float], list[str]] = {}
    for placed, line, name in zip(placements, lines, placement_names(placements), strict=True):
        frame = project.frames[placed.frame]
        paper.line(line[0], line[-1], INK, 1)
        for group, colour, width in (("walls", LABEL, 5), ("braces", _BRACE, 3.5)):
            for bay in {member.position for member in frame.members(group)}:
                paper.line(line[bay - 1], line[bay], colour, width)
        for bay in {damper.bay for damper in _drawn(project, placed.frame)}:
            paper.line(line[bay - 1], line[bay], _DEVICE, 2.5)
            _mark_damper(paper, line[bay - 1], line[bay])
        names.setdefault((line[0], placed.angle), []).append(_short(name))
    for placed, line in zip(placements, lines, strict=True):
        for at in {post.position for post in project.frames[placed.frame].members("columns")}:
            paper.block(line[at - 1], (2.2, 2.2), INK)
    for (start, angle), found in names.items():
        along, up = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        anchor = ("m" if abs(along) < 0.5 else "r" if along > 0 else "l") + "m"
        text = found[0] if len(found) == 1 else f"{found[0]} … {found[-1]}"
        paper.text(start, (-9 * along, -12 * up), text, anchor)
    for centre in {storey.mass_centre for storey in project.storeys if storey.mass_centre}:
        paper.ring(centre, 4.5)
        paper.ring(centre, 1.6, fill=INK)
    if grids:  # which may reach beyond the building
        corners = np.reshape(outlines, (-1, 2))
        low, high = tuple(corners.min(axis=0)), tuple(corners.max(axis=0))
    wide, deep = high[0] - low[0], high[1] - low[1]
    paper.text((low[0] + wide / 2, low[1]), (0, -32), f"x: {_length(units, wide)}")
    if deep > 1e-6:
        paper.text((high[0], low[1] + deep / 2), (14, 0), f"y: {_length(units, deep)}", "lm")
    return paper


def _cuts_to_draw(project: Project) -> list[Cut]:
    """Return the planes that hold dampers, or else the fullest along each direction."""
    cuts = cuts_of(project) if project.space else []
    bars = np.reshape(
        [(bay.foot, bay.head) for _damper, bay in _space_dampers(project)], (-1, 2, 3)
    )
    if damped := [cut for cut in cuts if cut.holds(bars).all(axis=1).any()]:
        return damped
    ends = list_members(project).ends
    ranked = sorted(cuts, key=lambda cut: int(cut.holds(ends).all(axis=1).sum()))
    return sorted({cut.direction: cut for cut in ranked}.values())


class Elevation(NamedTuple):
    title: str
    picture: Picture
    direction: str
    damped: bool
    springs: bool = False
    frame: str = ""


def elevations(project: Project) -> list[Elevation]:
    """Return those of the drawn frames, and then those of the space model."""
    placed = {each.frame: each for each in project.placements}
    frames = [
        Elevation(
            _("Elevation of frame {name}").format(name=project.frame_title(name)),
            partial(elevation, project, name),
            max("xy", key=lambda axis: abs(placed[name].cosines(axis)[0])),
            any(damper.device for damper in frame.dampers),
            not isinstance(frame, GridFrame),
            project.frame_title(name),
        )
        for name, frame in project.frames.items()
        if name in placed
    ]
    damped = bool(_space_dampers(project))
    lines = [
        Elevation(
            _("Elevation of line {name}").format(name=cut.name),
            partial(line_elevation, project, cut),
            cut.direction,
            damped,
        )
        for cut in _cuts_to_draw(project)
    ]
    return frames + lines


def drawing_sheets(project: Project) -> list[Sheet]:
    """Describe the pictures of a project. Each is drawn only when it is shown."""
    about = _(
        "Each frame is named at its line 1; x runs to the right. Bays with walls are grey, "
        "with braces green and with dampers orange. A ring marks a centre of mass."
    )
    if not project.placements:
        about = _(
            "All the floors, one over another; x runs to the right. Walls are grey, braces green "
            "and dampers orange. A ring marks a centre of mass."
        )
    tables = [Table(title=_("Plan"), note=about, picture=partial(plan, project))]
    if len(project.placements) == 1 and not (project.twists or project.report.every_table):
        tables = []  # the plan of a lone frame is a line
    drawn = _(
        "Storeys and their heights are on the left, and their devices on the right. Walls are "
        "grey, braces green and dampers orange."
    )
    if every_damper(project) and _awaits_devices(project):
        drawn = sentences(drawn, _("A hollow damper is a place that has no device yet."))
    springs = _("Storey springs: the grid only gives the dampers their geometry.")
    tables += [
        Table(
            title=e.title,
            note=sentences(springs * e.springs, drawn),
            picture=e.picture,
            frame=e.frame,
        )
        for e in elevations(project)
    ]
    return [Sheet(_("Drawings"), tables)]
