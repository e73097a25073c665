"""Levels whose floors are in separate pieces, which one rigid floor would wrongly tie together."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solver.model.arrays import Indices
from solver.model.errors import AnalysisError
from solver.model.memo import remembered
from solver.model.polygons import moments
from solver.model.space.geometry import level_at, levels_of, lines_of, space_of
from solver.model.space.model import TOLERANCE
from solver.model.space.network import groups_of, network_of
from solver.model.space.surfaces import sides_of, surfaces_of
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity

if TYPE_CHECKING:
    from solver.model.project import Project

_GAP = 0.02  # m; pieces of floor this close are one
_MOST_APART = 0.2  # the share of a level's floor that may lie apart from its largest piece


class Split(NamedTuple):
    storey: int
    pieces: int
    share: float  # of the level's floor area, outside the largest piece
    floor: str  # one that lies outside it


def held_storeys(project: Project, ways: str = "xy") -> list[int]:
    """Return the storeys whose floor a support holds in any of the ways."""
    space, network, levels = space_of(project), network_of(project), levels_of(project.heights)
    node = dict(zip(space.joints, network.of_joint.tolist(), strict=True))
    nodes = [node[name] for name, own in space.supports.items() if set(ways) & set(own.held)]
    on = level_at(levels, network.points[nodes, 2])[network.tied[nodes]]
    return sorted(set(on.tolist()))


def base_of(project: Project) -> int:
    """Return the highest floor under the roof that is held both ways, or 0 for the ground."""
    both = set(held_storeys(project, "x")) & set(held_storeys(project, "y"))
    return max(both - {len(project.storeys)}, default=0)


@remembered(lambda project: (space_of(project).without_dampers, project.heights))
def split_levels(project: Project) -> tuple[Split, ...]:
    return tuple(_splits(project)) if space_of(project).floors else ()


def _cornered(corners: list[Indices]) -> bool:
    """Say whether floors are all one through the corners that they share."""
    nodes = np.unique(np.concatenate(corners), return_inverse=True)[1]
    owners = np.repeat(np.arange(len(corners)), [len(each) for each in corners])
    return not groups_of(len(corners) + nodes.max() + 1, np.c_[owners, len(corners) + nodes]).any()


def _splits(project: Project) -> Iterator[Split]:
    """Floors are one piece if they touch, or if members or walls of their storey join them."""
    import shapely

    network, (walls, floors) = network_of(project), surfaces_of(project)
    lines, levels = lines_of(project), levels_of(project.heights)
    ends = network.points[np.concatenate([network.of_joint[lines.joints], sides_of(walls)])]
    ends = ends[np.linalg.norm(np.diff(ends[..., :2], axis=1), axis=(1, 2)) > _GAP]
    links = np.searchsorted((levels[1:] + levels[:-1]) / 2, ends[..., 2])
    corners = [network.points[floor.nodes] for floor in floors]
    on = level_at(levels, np.array([each[:, 2].max() for each in corners]))
    on *= np.array([network.tied[floor.nodes].any() for floor in floors])
    for storey in sorted(set(on[on > 0].tolist()) - set(held_storeys(project))):
        own = np.flatnonzero(on == storey)
        if _cornered([floors[at].nodes for at in own]):
            continue
        slabs = [shapely.polygons(corners[at][:, :2]) for at in own]
        shapes = [*slabs, *shapely.linestrings(ends[(links == storey).all(axis=1), :, :2])]
        pairs = shapely.STRtree(shapes).query(shapes, "dwithin", _GAP).T
        labels = groups_of(len(shapes), pairs)[: len(own)]
        areas = np.bincount(labels, shapely.area(slabs))
        if (pieces := np.count_nonzero(areas)) > 1:
            apart = floors[own[labels != areas.argmax()][0]].name
            yield Split(storey, int(pieces), float(1 - areas.max() / areas.sum()), apart)


def refuse_several_bodies(project: Project) -> None:
    for split in split_levels(project):
        if split.share > _MOST_APART:
            message = Message(
                "The floor of storey {storey} is in {count} separate pieces, which can move apart, "
                "but each level has only one rigid floor.",
                storey=split.storey,
                count=split.pieces,
            ).advising(
                N_(
                    "Model each tower or block by itself, or add the floor or the beams that join "
                    "them."
                )
            )
            raise AnalysisError(message, "space", "floors", split.floor)


def _untied(project: Project) -> Iterator[Message]:
    """Warn of mezzanines and roof houses that are too large to be lumped with the rigid floors."""
    network, floors = network_of(project), surfaces_of(project)[1]
    raised = [floor for floor in floors if network.points[floor.nodes, 2].min() > TOLERANCE]
    loose = [floor for floor in raised if not network.tied[floor.nodes].any()]
    if not loose:
        return
    apart, whole = (sum(moments(f.outline).area for f in each) for each in (loose, raised))
    if apart > _MOST_APART * whole / len(project.storeys):
        yield (
            Message(
                "Floors such as “{name}” are not tied to any level. Their weight moves with the "
                "levels above and below, and their own sway is not checked.",
                name=loose[0].name,
            )
            .advising(N_("Give them a storey of their own."))
            .about(Spot("frames", objects=tuple(("floors", floor.name) for floor in loose)))
        )


def unrigid_floors(project: Project) -> Iterator[Message]:
    """Name the floors that sway by themselves, and whose drift is therefore unknown."""
    yield from _untied(project)
    for split in split_levels(project):
        yield Message(
            "In storey {storey}, {share} of the floor, such as “{name}”, is not joined to the "
            "rest. One rigid floor moves it all together.",
            storey=split.storey,
            share=Measure(split.share, Quantity.SHARE),
            name=split.floor,
        ).about(Spot("frames", storeys=(split.storey,), objects=(("floors", split.floor),)))


def floor_warnings(project: Project) -> Iterator[Message]:
    yield from unrigid_floors(project)
    for storey in held_storeys(project):
        yield Message(
            "Supports hold the floor of storey {storey} sideways, and with it the whole rigid "
            "floor. The code's base shear is taken above the highest floor that is held both ways.",
            storey=storey,
        ).about(Spot("storeys", storeys=(storey,)))
