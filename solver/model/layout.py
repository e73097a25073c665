"""The building in plan: its floors, where its frames stand, and where their column lines meet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from solver.model.arrays import Array
from solver.model.errors import InputError
from solver.model.fields import (
    Checked,
    Spec,
    amount,
    check_count,
    check_each,
    number,
    positive,
    reference,
    text,
    whole,
)
from solver.model.frames import Frame, GridFrame
from solver.model.limits import MAX_COORDINATE, MAX_CORNERS, SMALLEST
from solver.model.memo import remembered
from solver.model.slabs import Slab, slab_of
from solver.model.text import N_, Message
from solver.model.units import Quantity

Point = tuple[float, float]
MEETING = 0.01  # m; column lines this close are one
COORDINATE = Spec(
    label=N_("Coordinate"),
    quantity=Quantity.LENGTH,
    minimum=-MAX_COORDINATE,
    maximum=MAX_COORDINATE,
)
PLAN_SIZE = Spec(label=N_("Plan size"), quantity=Quantity.LENGTH, minimum=SMALLEST, maximum=1e5)


@dataclass(frozen=True, kw_only=True)
class Storey(Checked):
    """A storey and the floor on top of it. With a `plan` and a `mass_centre` the floor twists.

    The floor's outline is a rectangle of size `plan` around `plan_centre`, or else around the
    centre of mass. Its slab is that rectangle less the polygons `cutouts`.
    """

    title = N_("Storey")

    height: float = positive(N_("Height"), Quantity.LENGTH, maximum=1e4)
    weight: float = positive(
        N_("Weight"),
        Quantity.FORCE,
        help=N_("The whole seismic weight of the floor on top of the storey, for all frames."),
    )
    plan: Point | None = None
    mass_centre: Point | None = None
    plan_centre: Point | None = None
    cutouts: tuple[tuple[Point, ...], ...] = ()
    gyration_radius: float | None = positive(
        N_("Radius of gyration"),
        Quantity.LENGTH,
        default=None,
        maximum=1e5,
        blank=N_("Of the slab"),
        help=N_("Of the floor's mass, about its centre."),
    )
    dead_load: float = amount(
        N_("Dead load"),
        Quantity.FLOOR_LOAD,
        help=N_("Slab, finishes and partitions, without the members' self-weight."),
    )
    live_load: float = amount(N_("Live load"), Quantity.FLOOR_LOAD)
    lateral_load: float = number(
        N_("Lateral load"),
        Quantity.FORCE,
        default=0.0,
        help=N_("At the floor's centre of mass, along the analysed direction."),
    )
    name: str | None = text(N_("Name"), default=None, blank=N_("Its number"))

    def check(self) -> None:
        check_each(self.plan or (), PLAN_SIZE, "plan")
        check_each(self.mass_centre or (), COORDINATE, "mass_centre")
        check_each(self.plan_centre or (), COORDINATE, "plan_centre")
        if (self.plan is None) != (self.mass_centre is None):
            message = Message("is missing; a floor that twists needs both plan and mass_centre")
            raise InputError(message, "mass_centre" if self.plan else "plan")
        check_count(len(self.cutouts), least=0, most=MAX_CORNERS, name="cutouts")
        for corners in self.cutouts:
            check_count(len(corners), least=3, most=MAX_CORNERS, name="cutouts")
            check_each([value for point in corners for value in point], COORDINATE, "cutouts")
        if self.plan and self.cutouts and not self.slab.area:
            raise InputError(Message("leave no slab inside the floor's outline"), "cutouts")

    @property
    def slab(self) -> Slab:
        """The slab of a floor that twists."""
        return slab_of(self.outline, self.cutouts)

    @property
    def area(self) -> float:
        """The area of the slab; zero without a plan."""
        return self.slab.area if self.plan and self.cutouts else math.prod(self.plan or (0.0,))

    @property
    def radius(self) -> float:
        """The radius of gyration of a floor that twists."""
        if self.plan and self.cutouts:
            return self.gyration_radius or self.slab.radius
        return self.gyration_radius or math.hypot(*self.plan or (0.0, 0.0)) / math.sqrt(12)

    @property
    def outline(self) -> tuple[Point, Point]:
        """The lowest and the highest corner of a floor that twists."""
        assert self.plan is not None and self.mass_centre is not None
        (x, y), (length, width) = self.plan_centre or self.mass_centre, self.plan
        return (x - length / 2, y - width / 2), (x + length / 2, y + width / 2)


def check_floors(storeys: Sequence[Storey]) -> None:
    planned = [storey.plan is not None for storey in storeys]
    if any(planned) and not all(planned):
        message = Message("is missing; give every storey a plan and a mass_centre, or none")
        raise InputError(message, "storeys", planned.index(False), "plan")


@lru_cache(maxsize=512)
def _cosines(degrees: float) -> tuple[float, float]:
    angle = math.radians(degrees)
    return round(math.cos(angle), 12), round(math.sin(angle), 12)


@dataclass(frozen=True, kw_only=True)
class Placement(Checked):
    """One copy of a frame, with line 1 at `origin`, running at `angle` degrees from x.

    One that was split from other copies still goes by their frame's name, which is its `grid`.
    """

    frame: str = reference(N_("Frame"), "frames")
    origin: Point = (0.0, 0.0)
    angle: float = number(N_("Angle"), Quantity.ANGLE, default=0.0, minimum=-720, maximum=720)
    grid: str | None = text(N_("Grid name"), default=None, blank=N_("Its frame's"))

    def check(self) -> None:
        if not all(math.isfinite(coordinate) for coordinate in self.origin):
            raise InputError(Message("must be finite numbers"), "origin")

    def holding(self, frame: str) -> "Placement":
        """Return it with another frame, under the name that it has."""
        grid = self.grid or self.frame
        return replace(self, frame=frame, grid=None if grid == frame else grid)

    def cosines(self, direction: str) -> tuple[float, float]:
        """Return the frame's direction cosines along and across a direction, x or y."""
        return _cosines(self.angle - (90 if direction == "y" else 0))

    def points(self, offsets: Sequence[float] | Array) -> Array:
        """Return x and y, one point to a row, at distances along the frame from its line 1."""
        points: Array = np.outer(offsets, self.cosines("x")) + self.origin
        return points


@dataclass(frozen=True, kw_only=True)
class TorsionCore(Checked):
    """What a core adds against twist, beyond the plane walls that stand for its bending."""

    title = N_("Core")

    material: str = reference(N_("Material"), "materials")
    torsion_constant: float = amount(N_("Torsion constant J"), Quantity.INERTIA)
    warping_constant: float = amount(
        N_("Warping constant Cw"),
        Quantity.WARPING,
        help=N_("About the shear centre. Leave it zero if the core's walls are drawn one by one."),
    )
    top: int | None = whole(N_("Up to storey"), default=None, blank=N_("The roof"))


def placement_names(placements: Sequence[Placement]) -> list[str]:
    """Name each placement for its grid or its frame, with a number if several have that name."""
    names = [placement.grid or placement.frame for placement in placements]
    return [
        f"{name}·{names[: at + 1].count(name)}" if names.count(name) > 1 else name
        for at, name in enumerate(names)
    ]


def _lines_key(frames: Mapping[str, Frame], placements: Sequence[Placement]) -> object:
    return tuple((p, frames[p.frame].bays, frames[p.frame].kind) for p in placements)


@remembered(_lines_key)
def line_labels(
    frames: Mapping[str, Frame], placements: Sequence[Placement]
) -> tuple[tuple[int, ...], ...]:
    """Label each placement's column lines, alike where drawn frames meet in plan."""
    if not placements:
        return ()
    # Slow to import, and reading most projects does not need it.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    lines = [placed.points(frames[placed.frame].offsets) for placed in placements]
    owners = np.repeat(np.arange(len(lines)), [len(each) for each in lines])
    drawn = np.array([isinstance(frames[placed.frame], GridFrame) for placed in placements])[owners]
    first, second = KDTree(np.concatenate(lines)).query_pairs(MEETING, output_type="ndarray").T
    meet = drawn[first] & drawn[second] & (owners[first] != owners[second])
    links = coo_array((np.ones(meet.sum()), (first[meet], second[meet])), (len(owners),) * 2)
    labels = connected_components(links, directed=False)[1]
    return tuple(tuple(labels[owners == at].tolist()) for at in range(len(lines)))
