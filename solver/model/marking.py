"""Marking bays for dampers. Placements go by their index from 0, and a space model's lines of
bays count on after them.

Copies of a frame that come to differ get frames of their own, and share one again once alike.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from itertools import combinations, groupby
from typing import Any, NamedTuple

import numpy as np

from solver.model.arrays import Array
from solver.model.bays import refusals, skipped, unframed
from solver.model.copies import regrouped
from solver.model.frames import Damper
from solver.model.layout import MEETING
from solver.model.member_edits import Item, new_members
from solver.model.plan_edits import is_wall, runs_along
from solver.model.project import Project
from solver.model.space import marking as in_space
from solver.model.space.bays import WALLED, BayLine, cells_of, lines_of_bays
from solver.model.space.cuts import NEAR
from solver.model.space.objects import SpaceDamper
from solver.model.text import N_, Message

Dampers = tuple[Damper, ...]


class Bay(NamedTuple):
    """A bay of one placed frame or line, as the plan shows it."""

    placement: int
    number: int


class Cell(NamedTuple):
    """One storey of a `Bay`."""

    placement: int
    bay: int
    storey: int


def line_of(project: Project, placement: int) -> BayLine | None:
    """Return the space model's line with this index, or None for a placed frame."""
    at = placement - len(project.placements)
    return lines_of_bays(project)[at] if at >= 0 else None


def line_count(project: Project) -> int:
    return len(project.placements) + len(lines_of_bays(project))


def name_of(project: Project, placement: int) -> str:
    line = line_of(project, placement)
    return line.cut.name if line else project.frame_label(placement)


def direction_of(project: Project, placement: int) -> str:
    if line := line_of(project, placement):
        return line.cut.direction
    return "x" if runs_along(project.placements[placement], "x") else "y"


def dampers_of(project: Project, placement: int) -> Dampers:
    """Return the dampers of a placed frame."""
    return project.frames[project.placements[placement].frame].dampers


def space_cells(project: Project) -> dict[str, Cell]:
    """Return the cell of each of the space model's dampers that stands in one."""
    first = len(project.placements)
    return {name: Cell(first + at, b, s) for name, (at, b, s) in cells_of(project).items()}


def held(project: Project) -> dict[Cell, list[Damper | SpaceDamper]]:
    """Return the dampers in each marked cell."""
    found: dict[Cell, list[Damper | SpaceDamper]] = defaultdict(list)
    for at in range(len(project.placements)):
        for damper in dampers_of(project, at):
            found[Cell(at, damper.bay, damper.storey)].append(damper)
    if project.space:
        for name, cell in space_cells(project).items():
            found[cell].append(project.space.dampers[name])
    return dict(found)


def marked(project: Project) -> set[Cell]:
    return set(held(project))


def has_places(project: Project) -> bool:
    """Say whether there is any damper place, in a bay or between two joints."""
    return bool((project.space and project.space.dampers) or marked(project))


def bays_of(project: Project) -> list[Bay]:
    """Return the bays of all lines, and of all placed frames but those that are only a wall."""
    frames = (project.frames[placed.frame] for placed in project.placements)
    counts = [0 if is_wall(frame) else len(frame.bays) for frame in frames]
    counts += [len(line.spans) for line in lines_of_bays(project)]
    return [Bay(at, number) for at, last in enumerate(counts) for number in range(1, last + 1)]


def ends_of(project: Project, bay: Bay) -> Array:
    if line := line_of(project, bay.placement):
        return np.array([line.cut.point(along) for along in line.spans[bay.number - 1]])
    placed = project.placements[bay.placement]
    return placed.points(project.frames[placed.frame].offsets[bay.number - 1 : bay.number + 1])


def whole_height(project: Project, bay: Bay) -> list[Cell]:
    return [Cell(*bay, storey) for storey in range(1, len(project.storeys) + 1)]


def _lack_in(line: BayLine, cell: Cell) -> str | None:
    if (cell.bay, cell.storey) in line.walled:
        return WALLED
    gap = line.gaps.get((cell.bay, cell.storey))
    return gap.lack if gap else N_("it has no column or wall on one side, or one stands in it")


def is_sound(project: Project, cell: Cell) -> bool:
    if line := line_of(project, cell.placement):
        return not _lack_in(line, cell)
    frame = project.placements[cell.placement].frame
    return not unframed(project, frame, cell.bay, cell.storey, cell.placement)


def skips(project: Project, cells: Collection[Cell]) -> list[Message]:
    """Say why some cells take no damper."""
    drawn, lacks = set(), []
    for cell in sorted(cells):
        if line := line_of(project, cell.placement):
            lacks.append((line.cut.name, cell.bay, cell.storey, _lack_in(line, cell)))
        elif not is_sound(project, cell):
            drawn.add((project.placements[cell.placement].frame, cell.bay, cell.storey))
    return skipped(project, drawn) + refusals(lacks, on_lines=True)


def opposite(project: Project, bay: Bay) -> Bay | None:
    """Return the bay that faces this one across the building, or None for one in the middle."""
    own, apart = ends_of(project, bay), NEAR if project.space else MEETING
    along = (own[1] - own[0]) / np.linalg.norm(own[1] - own[0])
    across, middle = np.array([-along[1], along[0]]), float(own.mean(axis=0) @ along)
    offsets: dict[Bay, float] = {}
    for other in sorted(bays_of(project), key=lambda each: -_storeys_in(project, each)):
        ends = ends_of(project, other)
        (first, last), (near, far) = sorted(ends @ along), ends @ across
        if abs(near - far) < apart and first <= middle < last:
            offsets[other] = float(near)
    if bay not in offsets:
        return None
    span = min(offsets.values()) + max(offsets.values())

    def facing(one: Bay) -> Bay:
        return min(offsets, key=lambda each: abs(span - offsets[one] - offsets[each]))

    twin = facing(bay)
    distant = abs(offsets[twin] - offsets[bay]) > apart
    return twin if distant and abs(offsets[facing(twin)] - offsets[bay]) < apart else None


def _storeys_in(project: Project, bay: Bay) -> int:
    """Count the storeys that a bay exists in, since those of a line may overlap."""
    line = line_of(project, bay.placement)
    storeys = range(1, len(project.storeys) + 1)
    return sum((bay.number, storey) in line.gaps for storey in storeys) if line else len(storeys)


def with_twins(project: Project, cells: Iterable[Cell], *, mirror: bool) -> set[Cell]:
    """Add the cells that are marked along with some: without a plan, those of every copy."""
    own = set(cells)
    if not (project.twists or project.space):
        names = [placed.frame for placed in project.placements]
        copies = range(len(names))
        return {
            c._replace(placement=at)
            for c in own
            for at in copies
            if names[at] == names[c.placement]
        }
    bays = {Bay(cell.placement, cell.bay) for cell in own} if mirror else set()
    twins = {bay: twin for bay in bays if (twin := opposite(project, bay))}
    return own | {
        Cell(*twin, c.storey) for c in own if (twin := twins.get(Bay(c.placement, c.bay)))
    }


def _on_lines(project: Project, cells: Iterable[Cell]) -> set[in_space.Cell]:
    first = len(project.placements)
    return {(at - first, bay, storey) for at, bay, storey in cells if at >= first}


def _in_order(dampers: Iterable[Damper]) -> Dampers:
    return tuple(sorted(dampers, key=lambda each: (each.storey, each.bay)))


def _redrawn(project: Project, change: Callable[[int, Dampers], Iterable[Damper]]) -> Project:
    """Change each placement's dampers."""
    wanted = {}
    for at, placed in enumerate(project.placements):
        frame = project.frames[placed.frame]
        if set(dampers := _in_order(change(at, frame.dampers))) != set(frame.dampers):
            wanted[at] = replace(frame, dampers=dampers)
    return regrouped(project, wanted)


def _new(bay: int, storey: int, **properties: Any) -> list[Damper]:
    made = new_members([Item("dampers", bay, storey)], **properties)
    return [each for each in made if isinstance(each, Damper)]


def mark(project: Project, cells: Collection[Cell], *, layout: str, count: int) -> Project:
    """Put unsized places in those of the cells that are sound and still empty."""
    empty = [cell for cell in set(cells) - marked(project) if is_sound(project, cell)]
    new: dict[int, list[Damper]] = defaultdict(list)
    for cell in (each for each in empty if each.placement < len(project.placements)):
        new[cell.placement] += _new(cell.bay, cell.storey, layout=layout, count=count)
    project = in_space.place(project, _on_lines(project, empty), layout=layout, count=count)
    return _redrawn(project, lambda at, dampers: (*dampers, *new[at]))


def clear(project: Project, cells: Collection[Cell]) -> Project:
    return _redrawn(
        in_space.clear(project, _on_lines(project, cells)),
        lambda at, dampers: (d for d in dampers if (at, d.bay, d.storey) not in cells),
    )


def clear_all(project: Project) -> Project:
    """Clear every bay, and the dampers that stand in none."""
    project = clear(project, marked(project))
    return replace(project, space=project.space and replace(project.space, dampers={}))


def _laid_out(dampers: Dampers, layout: str, chosen: Callable[[Damper], bool]) -> list[Damper]:
    """A new layout takes the place of all that a bay held, be that one damper or a pair."""
    bays = {(d.bay, d.storey): d for d in reversed(dampers) if chosen(d)}
    kept = [d for d in dampers if (d.bay, d.storey) not in bays]
    return kept + [
        new
        for cell, old in bays.items()
        for new in _new(*cell, layout=layout, count=old.count, device=old.device)
    ]


def with_layout(project: Project, layout: str) -> Project:
    """Give every marked bay one of the `ARRANGEMENTS`."""
    project = in_space.laid_out(project, layout, lambda _each: True)
    return _redrawn(project, lambda _at, dampers: _laid_out(dampers, layout, lambda _each: True))


def with_count(project: Project, count: int) -> Project:
    project = in_space.with_count(project, count)
    return _redrawn(project, lambda _at, dampers: (replace(d, count=count) for d in dampers))


def unsized_in(project: Project, layouts: tuple[str, ...]) -> Project:
    """Turn the other layouts of the places without a device, in any direction, into the first."""

    def unfit(damper: Damper | SpaceDamper) -> bool:
        return damper.device is None and damper.layout not in layouts

    project = in_space.laid_out(project, layouts[0], unfit)
    return _redrawn(project, lambda _at, dampers: _laid_out(dampers, layouts[0], unfit))


def run_of(project: Project, bay: Bay) -> range:
    """Return the sound storeys of a bay, unbroken from the base.

    On a line, whose lowest storeys may be basements with other bays, return the longest stretch.
    """
    sound = [is_sound(project, cell) for cell in whole_height(project, bay)]
    if line_of(project, bay.placement) is None:
        return range(1, [*sound, False].index(False) + 1)
    storeys = range(1, len(sound) + 1)
    runs = [list(own) for flag, own in groupby(storeys, key=lambda n: sound[n - 1]) if flag]
    return max((range(own[0], own[-1] + 1) for own in runs), key=len, default=range(0))


def _best_bays(project: Project, placement: int, runs: Mapping[int, range]) -> tuple[int, ...]:
    """Choose two bays of a façade, or one of a short one, given the storeys that each reaches.

    Tall and unbraced bays come first, then a symmetric pair, then one that spares the corner
    columns, which the other direction loads too, then bays that share no column.
    """
    if line := line_of(project, placement):
        last, braced = len(line.spans), {bay for (bay, _s), gap in line.gaps.items() if gap.braced}
    else:
        frame = project.frames[project.placements[placement].frame]
        last, braced = len(frame.bays), {brace.position for brace in frame.members("braces")}

    def faults(bays: tuple[int, ...]) -> tuple[float, ...]:
        return (
            -sum(len(runs[bay]) for bay in bays),
            len(braced.intersection(bays)),
            abs(sum(bays) / len(bays) - (last + 1) / 2),
            len({1, last}.intersection(bays)),
            bays[-1] - bays[0] == 1,
        )

    return min(combinations(sorted(runs), min(len(runs), 1 + (last > 2))), key=faults)


def perimeter(project: Project) -> set[Cell]:
    """Propose bays on the outermost frames of each direction, continuous from the base.

    Above a setback the outermost frame is another one, which is then marked from the base too.
    """
    runs: dict[int, dict[int, range]] = defaultdict(dict)
    ends: dict[int, list[Array]] = defaultdict(list)
    for bay in bays_of(project):
        ends[bay.placement] += list(ends_of(project, bay))
        if run := run_of(project, bay):
            runs[bay.placement][bay.number] = run
    tops = {at: max(run[-1] for run in own.values()) for at, own in runs.items()}
    chosen: set[int] = set()
    for direction, axis in (("x", 1), ("y", 0)):
        offsets = {
            at: float(np.min(ends[at], axis=0)[axis] + np.max(ends[at], axis=0)[axis]) / 2
            for at in runs
            if direction_of(project, at) == direction
        }
        for top in {tops[at] for at in offsets}:
            there = {at: o for at, o in offsets.items() if tops[at] >= top}
            low, high = min(there.values()), max(there.values())
            chosen |= {at for at, o in there.items() if min(o - low, high - o) < MEETING}
    return {
        Cell(at, bay, storey)
        for at in chosen
        for bay in _best_bays(project, at, runs[at])
        for storey in runs[at][bay]
    }
