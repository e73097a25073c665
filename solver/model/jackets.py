"""What a retrofit adds round an existing column or wall, or along a beam.

A section or a wall holds its jacket, and its own sizes are the finished ones. The member keeps the
bars that it had.
"""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Discriminator

from solver.model.errors import InputError
from solver.model.fields import Checked, choice, flag, number, text
from solver.model.reinforcement import BARS, MAX_BARS, bar_yield_stress, check_boundary
from solver.model.text import N_, Message
from solver.model.units import KGF_PER_CM2, Quantity

STEEL_STIFFER, STEEL_HEAVIER = 8.0, 7.85 / 2.4  # than concrete, in modulus and in unit weight


def _size(label: str, default: float, least: float, most: float, about: str = "") -> Any:
    return number(label, Quantity.SIZE, default=default, minimum=least, maximum=most, help=about)


def _steel() -> Any:
    return number(
        N_("Steel Fy"), Quantity.STRESS, default=2530 * KGF_PER_CM2, minimum=2e8, maximum=5.6e8
    )


@dataclass(frozen=True, kw_only=True)
class ConcreteJacket(Checked):
    """Its bars pass through the floors, and are anchored in the foundation."""

    title = N_("Concrete jacket")
    kind: Literal["concrete"] = "concrete"
    thickness: float = _size(N_("Thickness"), 0.1, 0.05, 0.6, N_("On every face."))
    strength: float = number(
        N_("Concrete f′c"), Quantity.STRESS, default=300 * KGF_PER_CM2, minimum=1e7, maximum=1e8
    )
    count: int = number(
        N_("Bars"),
        Quantity.COUNT,
        default=12,
        minimum=8,
        maximum=MAX_BARS,
        help=N_("Evenly round the column, and continuous through the floors."),
    )
    bar: str = choice(N_("Bar size"), {name: name for name in BARS}, default="#8")
    stirrup: str = choice(N_("Ties"), {name: name for name in BARS}, default="#4")
    spacing: float = _size(N_("Tie spacing"), 0.1, 0.04, 0.5, N_("Over the whole height."))
    legs: int = number(
        N_("Legs each way"),
        Quantity.COUNT,
        default=2,
        minimum=2,
        maximum=8,
        help=N_("Those beyond two are drilled through the old column. A round jacket has two."),
    )
    yield_stress: float = bar_yield_stress()

    def check(self) -> None:
        if self.count % 4:
            raise InputError(Message("must be a multiple of 4"), "count")


@dataclass(frozen=True, kw_only=True)
class PlateJacket(Checked):
    """A welded, grouted tube that stops short of the floors, and so adds no bending strength."""

    title = N_("Steel plate jacket")
    kind: Literal["plate"] = "plate"
    thickness: float = _size(N_("Plate thickness"), 0.0064, 0.003, 0.05)
    yield_stress: float = _steel()


@dataclass(frozen=True, kw_only=True)
class AngleJacket(Checked):
    """An equal angle on each corner, with battens welded across every face."""

    title = N_("Angles and battens")
    kind: Literal["angles"] = "angles"
    leg: float = _size(N_("Angle leg"), 0.102, 0.04, 0.3)
    thickness: float = _size(N_("Angle thickness"), 0.0095, 0.003, 0.04)
    batten_width: float = _size(N_("Batten width"), 0.1, 0.03, 0.5)
    batten_thickness: float = _size(N_("Batten thickness"), 0.0064, 0.003, 0.04)
    spacing: float = _size(N_("Batten spacing"), 0.25, 0.05, 1.0, N_("From centre to centre."))
    continuous: bool = flag(
        N_("Continuous through the floors"),
        default=True,
        help=N_("Only angles that are anchored beyond both ends add strength in bending."),
    )
    yield_stress: float = _steel()

    def check(self) -> None:
        if self.batten_width > self.spacing:
            raise InputError(Message("must not be under the battens' width"), "spacing")

    @property
    def angle_area(self) -> float:
        return self.thickness * (2 * self.leg - self.thickness)

    @property
    def inset(self) -> float:
        """How far an angle's centroid lies inside each face of the column."""
        leg, t = self.leg, self.thickness
        return max((leg**2 + leg * t - t**2) / (2 * (2 * leg - t)) - t, 0.0)


@dataclass(frozen=True, kw_only=True)
class CoverPlates(Checked):
    """Welded over both flanges of a steel I, or the four faces of a box, in its own steel."""

    title = N_("Cover plates")
    kind: Literal["cover"] = "cover"
    thickness: float = _size(N_("Plate thickness"), 0.0127, 0.003, 0.1)
    designation: str | None = text(
        N_("Designation"), default=None, blank=N_("None"), group="rolled"
    )  # of the catalogue's shape under them


@dataclass(frozen=True, kw_only=True)
class WallJacket(Checked):
    """A layer on both faces of a wall, of concrete at least as strong as the old."""

    title = N_("Wall thickening")
    kind: Literal["wall"] = "wall"
    thickness: float = _size(N_("Thickness"), 0.1, 0.05, 0.6, N_("On every face."))
    bar: str = choice(N_("Mesh bars"), {name: name for name in BARS}, default="#4")
    spacing: float = _size(N_("Mesh spacing"), 0.2, 0.05, 0.5, N_("Both ways, in each layer."))
    boundary: str | None = text(
        N_("Boundary bars"),
        default=None,
        blank=N_("None"),
        help=N_("At each end of the wall, besides the mesh and any column. Such as 8#8 or 6Ø20."),
    )
    yield_stress: float = bar_yield_stress()

    def check(self) -> None:
        check_boundary(self.boundary)


@dataclass(frozen=True, kw_only=True)
class Collector(Checked):
    """A plate anchored along each face of a beam. They take its whole axial force, and no more."""

    title = N_("Steel collector")
    kind: Literal["collector"] = "collector"
    thickness: float = _size(N_("Plate thickness"), 0.0127, 0.003, 0.1, N_("One on each face."))
    depth: float = _size(N_("Plate depth"), 0.2, 0.05, 2.0)
    spacing: float = _size(
        N_("Anchor spacing"), 0.2, 0.05, 1.0, N_("The plates buckle over this length.")
    )
    yield_stress: float = _steel()

    @property
    def area(self) -> float:
        return 2 * self.thickness * self.depth


RectangleJacket = Annotated[
    ConcreteJacket | PlateJacket | AngleJacket | Collector, Discriminator("kind")
]
RoundJacket = Annotated[ConcreteJacket | PlateJacket, Discriminator("kind")]
Jacket = ConcreteJacket | PlateJacket | AngleJacket | CoverPlates | WallJacket | Collector


def growth(jacket: Jacket | None) -> float:
    """Return what it adds to the section's sizes: twice its thickness, or nothing."""
    grows = isinstance(jacket, ConcreteJacket | CoverPlates | WallJacket)
    return 2 * jacket.thickness if jacket and grows else 0.0


def check_room(jacket: Jacket | None, *sizes: float) -> None:
    if jacket and growth(jacket) >= min(sizes):
        raise InputError(Message("leaves nothing of the old member"), "jacket", "thickness")


def outer_steel(jacket: Jacket | None, perimeter: float) -> float:
    """Return the volume of plates, angles and battens round a unit length of concrete."""
    if isinstance(jacket, Collector):
        return jacket.area
    if isinstance(jacket, AngleJacket):
        battens = jacket.batten_width * jacket.batten_thickness / jacket.spacing
        return 4 * jacket.angle_area + battens * perimeter
    return jacket.thickness * perimeter if isinstance(jacket, PlateJacket) else 0.0
