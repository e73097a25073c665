"""Which bays have a frame around them that can take a damper."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from typing import NamedTuple

import numpy as np

from solver.model.frames import GridFrame, SpringsFrame
from solver.model.layout import line_labels
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.text import N_, Message, Spot, storeys_named

Cell = tuple[int, int]  # a bay or a column line, and a storey
_WALL_REACH = 0.3  # m: a wall this close to a bay's plane, and this far into the bay, is in it


class _Surroundings(NamedTuple):
    uprights: set[Cell]  # by line: columns, and the edges of walls
    beams: set[Cell]  # by bay: beams, and the feet and tops of walls
    walls: set[Cell]
    other_walls: dict[int, set[Cell]]  # of other frames, by the placement that they stand in


def _uprights(frame: GridFrame) -> set[Cell]:
    walls = (wall for wall in frame.walls if wall.action == "wall")
    edges = {(wall.bay + side, wall.storey) for wall in walls for side in (0, 1)}
    return edges | {(column.line, column.storey) for column in frame.columns}


def _lent_uprights(project: Project, name: str) -> set[Cell]:
    """Return the columns that crossing frames share with every copy of a frame."""
    labels = line_labels(project.frames, project.placements)
    standing = {
        (own[line - 1], storey)
        for placed, own in zip(project.placements, labels, strict=True)
        if isinstance(frame := project.frames[placed.frame], GridFrame)
        for line, storey in _uprights(frame)
    }
    copies = [own for p, own in zip(project.placements, labels, strict=True) if p.frame == name]
    return {
        (line, storey)
        for line, shared in enumerate(zip(*copies, strict=True), 1)
        for storey in range(1, len(project.storeys) + 1)
        if all((label, storey) in standing for label in shared)
    }


def _walled_by_others(project: Project, placement: int) -> set[Cell]:
    """Return the bays of a placed frame that the wall of another one stands in."""
    own, found = project.placements[placement], set[Cell]()
    lines = np.array(project.frames[own.frame].offsets)
    cosine, sine = own.cosines("x")
    for at, placed in enumerate(project.placements):
        frame = project.frames[placed.frame]
        if at == placement or not isinstance(frame, GridFrame) or not frame.walls:
            continue
        along, across = [[cosine, sine], [-sine, cosine]] @ (
            placed.points(frame.offsets) - own.origin
        ).T
        for wall in frame.walls:
            ends = slice(wall.bay - 1, wall.bay + 1)
            if np.abs(across[ends]).max() < _WALL_REACH:
                inside = np.diff(lines.clip(*sorted(along[ends]))) > _WALL_REACH
                found |= {(bay + 1, wall.storey) for bay in np.flatnonzero(inside).tolist()}
    return found


def _key(project: Project, name: str) -> Hashable:
    return name, project.frames, project.placements, project.share_columns, project.twists


@remembered(_key, size=32)
def _surroundings(project: Project, name: str) -> _Surroundings:
    frame = project.frames[name]
    assert isinstance(frame, GridFrame)
    lent = _lent_uprights(project, name) if project.share_columns else set()
    solid = (wall for wall in frame.walls if wall.action == "wall")
    edges = {(wall.bay, wall.storey - down) for wall in solid for down in (0, 1)}
    # Without a plan, frames that lie on each other stand side by side.
    copies = [at for at, p in enumerate(project.placements) if p.frame == name and project.twists]
    return _Surroundings(
        uprights=_uprights(frame) | lent,
        beams=edges | {(beam.bay, beam.storey) for beam in frame.beams},
        walls={(wall.bay, wall.storey) for wall in frame.walls},
        other_walls={at: _walled_by_others(project, at) for at in copies},
    )


def _lack(
    project: Project, name: str, bay: int, storey: int, placement: int | None = None
) -> str | None:
    frame = project.frames[name]
    if not (1 <= bay <= len(frame.bays) and 1 <= storey <= len(project.storeys)):
        return N_("the frame does not reach there")
    if isinstance(frame, SpringsFrame):
        return None if frame.stiffness[storey - 1] else N_("the frame does not reach there")
    around = _surroundings(project, name)
    left, right = ((line, storey) in around.uprights for line in (bay, bay + 1))

    def bears(line: int) -> bool:
        beams = {(line - 1, storey - 1), (line, storey - 1)}
        return storey == 1 or (line, storey - 1) in around.uprights or bool(beams & around.beams)

    others = (cells for at, cells in around.other_walls.items() if placement in (None, at))
    needs = (
        (
            all((bay, storey) not in cells for cells in (around.walls, *others)),
            N_("a wall fills it"),
        ),
        (left or right, N_("it has no column or wall on either side")),
        (left, N_("it has no column or wall on its left")),
        (right, N_("it has no column or wall on its right")),
        ((bay, storey) in around.beams, N_("it has no beam above")),
        (bears(bay) and bears(bay + 1), N_("it has nothing below to bear on")),
    )
    return next((lack for met, lack in needs if not met), None)


def _refusal(
    frame: str, bay: int, storeys: Collection[int], lack: str, *, on_line: bool = False
) -> Message:
    return Message(
        N_("Bay {bay} of {storeys} on line {frame} cannot take a damper: {lack}.")
        if on_line
        else N_("Bay {bay} of {storeys} in frame {frame} cannot take a damper: {lack}."),
        bay=bay,
        storeys=storeys_named(storeys),
        frame=frame,
        lack=Message(lack),
    ).about(Spot("frames", frame, tuple(storeys)))


def unframed(
    project: Project, frame: str, bay: int, storey: int, placement: int | None = None
) -> Message | None:
    """Say what a bay lacks to take a damper, or return None if it is sound.

    A damper needs a column or a wall at each side, a beam or a wall above, and under each lower
    corner the ground, a column, a wall or a beam. A storey-spring frame needs only stiffness in
    that storey. No wall may stand in it: in the copy that `placement` gives, or else in any.
    """
    lack = _lack(project, frame, bay, storey, placement)
    return None if lack is None else _refusal(frame, bay, [storey], lack)


def skipped(project: Project, cells: Iterable[tuple[str, int, int]]) -> list[Message]:
    """Say why some cells, each a frame, a bay and a storey, take no damper: once for each cause."""
    return refusals((*cell, _lack(project, *cell)) for cell in sorted(cells))


def refusals(
    lacks: Iterable[tuple[str, int, int, str | None]], *, on_lines: bool = False
) -> list[Message]:
    """Gather the storeys of each bay that lack the same thing."""
    storeys = defaultdict(list)
    for frame, bay, storey, lack in lacks:
        if lack:
            storeys[frame, bay, lack].append(storey)
    return [
        _refusal(frame, bay, own, lack, on_line=on_lines)
        for (frame, bay, lack), own in storeys.items()
    ]
