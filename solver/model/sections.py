"""Cross-sections. A section's depth lies in its frame's plane, or along axis 2."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Discriminator

from solver.model import polygons
from solver.model.catalogue import Shape, nearest, shape_named
from solver.model.errors import InputError
from solver.model.fields import (
    Checked,
    Spec,
    amount,
    check_count,
    check_each,
    choice,
    positive,
    reference,
    specs,
    text,
)
from solver.model.jackets import (
    STEEL_HEAVIER,
    STEEL_STIFFER,
    AngleJacket,
    CoverPlates,
    Jacket,
    RectangleJacket,
    RoundJacket,
    check_room,
    outer_steel,
)
from solver.model.limits import MAX_CORNERS
from solver.model.text import N_, Message
from solver.model.units import Quantity
from solver.moved import forwarding

__getattr__ = forwarding(__name__)

HINGE = "hinge"  # the group of the fields that only nonlinear analyses read
AXES = {"strong": N_("Strong axis"), "weak": N_("Weak axis")}
_OTHER_AXIS = {"strong": "weak", "weak": "strong"}
_CORNER = Spec(label=N_("Coordinate"), quantity=Quantity.SIZE, minimum=-1e3, maximum=1e3)
_AXIS_HELP = N_("The axis about which the member bends in the plane of its frame.")


class Properties(NamedTuple):
    """Gross properties. An unknown size or shear area is `None`."""

    area: float
    inertia: float
    shear_area: float | None
    depth: float | None
    width: float | None


class Across(NamedTuple):
    """What a member in space needs besides its `Properties`, which are for bending about axis 3."""

    inertia: float  # about axis 2
    shear_area: float | None  # along axis 3
    torsion: float
    product: float = 0.0  # the integral over the area of the distances along axes 2 and 3


def _solid_torsion(one: float, other: float) -> float:
    """Return a rectangle's torsion constant by Saint-Venant's series."""
    thin, wide = sorted((one, other))
    series = sum(math.tanh(n * math.pi * wide / (2 * thin)) / n**5 for n in range(1, 20, 2))
    return wide * thin**3 * (1 / 3 - 64 / math.pi**5 * thin / wide * series)


def _strength(label: str, quantity: Quantity, blank: str, about: str) -> Any:
    return positive(label, quantity, default=None, blank=blank, help=about, group=HINGE)


@dataclass(frozen=True, kw_only=True)
class _Section(Checked):
    material: str = reference(N_("Material"), "materials")
    cracking: float = positive(
        N_("Cracking factor"),
        Quantity.NUMBER,
        default=1.0,
        maximum=1.0,
        help=N_("Multiplies the moment of inertia; 1 is the gross section."),
    )
    yield_moment: float | None = _strength(
        N_("Yield moment"),
        Quantity.MOMENT,
        N_("Not typed"),
        N_("Puts a hinge at both member ends."),
    )
    hogging_moment: float | None = _strength(
        N_("Hogging moment"), Quantity.MOMENT, N_("The same"), N_("Stretches a beam's top.")
    )
    hinge_stiffness: float = amount(
        N_("Hinge stiffness"),
        Quantity.MOMENT,
        group=HINGE,
        help=N_("The moment that a hinge gains for each radian that it turns."),
    )
    squash_load: float | None = _strength(
        N_("Squash load"),
        Quantity.FORCE,
        N_("No P–M"),
        N_("The compression that leaves no moment."),
    )
    tension_load: float | None = _strength(
        N_("Tension load"), Quantity.FORCE, N_("The same"), N_("The tension that leaves no moment.")
    )
    balanced_load: float | None = _strength(
        N_("Balanced load"),
        Quantity.FORCE,
        N_("None"),
        N_("The compression at the largest moment."),
    )
    balanced_moment: float | None = _strength(
        N_("Balanced moment"), Quantity.MOMENT, N_("The yield one"), N_("The largest moment.")
    )

    def check(self) -> None:
        if self.balanced_load and self.balanced_load >= (self.squash_load or 0):
            raise InputError(Message("needs a larger squash load"), "balanced_load")


@dataclass(frozen=True, kw_only=True)
class Rectangle(_Section):
    title = N_("Rectangle")
    shape: Literal["rectangle"] = "rectangle"
    width: float = positive(N_("Width"), Quantity.SIZE)
    depth: float = positive(N_("Depth"), Quantity.SIZE)
    jacket: RectangleJacket | None = None

    def check(self) -> None:
        super().check()
        check_room(self.jacket, self.width, self.depth)
        if isinstance(self.jacket, AngleJacket) and 2 * self.jacket.leg > min(
            self.width, self.depth
        ):
            raise InputError(Message("must not pass half the column's side"), "jacket", "leg")

    def _with_angles(self, depth: float) -> tuple[float, float]:
        """Return the area and the inertia over one side, with continuous angles as concrete."""
        area, jacket = self.width * self.depth, self.jacket
        if not (isinstance(jacket, AngleJacket) and jacket.continuous):
            return area, area * depth**2 / 12
        angles = 4 * STEEL_STIFFER * jacket.angle_area
        return area + angles, area * depth**2 / 12 + angles * (depth / 2 - jacket.inset) ** 2

    @property
    def properties(self) -> Properties:
        shear_area = self.width * self.depth * 5 / 6
        return Properties(*self._with_angles(self.depth), shear_area, self.depth, self.width)

    @property
    def across(self) -> Across:
        shear_area, torsion = (
            self.width * self.depth * 5 / 6,
            _solid_torsion(self.width, self.depth),
        )
        return Across(self._with_angles(self.width)[1], shear_area, torsion)


@dataclass(frozen=True, kw_only=True)
class Circle(_Section):
    """A solid circle, whose shear area is 0.9 of its area."""

    title = N_("Circle")
    shape: Literal["circle"] = "circle"
    diameter: float = positive(N_("Diameter"), Quantity.SIZE)
    jacket: RoundJacket | None = None

    def check(self) -> None:
        super().check()
        check_room(self.jacket, self.diameter)

    @property
    def properties(self) -> Properties:
        size = self.diameter
        area = math.pi * size**2 / 4
        return Properties(area, area * size**2 / 16, 0.9 * area, size, size)

    @property
    def across(self) -> Across:
        own = self.properties
        return Across(own.inertia, own.shear_area, 2 * own.inertia)


@dataclass(frozen=True, kw_only=True)
class _Plated(_Section):
    """Two flanges joined by webs. The shear area is that of the webs over the full depth."""

    width: float = positive(N_("Width"), Quantity.SIZE)
    depth: float = positive(N_("Depth"), Quantity.SIZE)
    flange_thickness: float = positive(N_("Flange thickness"), Quantity.SIZE)
    web_thickness: float = positive(N_("Web thickness"), Quantity.SIZE)
    jacket: CoverPlates | None = None

    @property
    def _webs(self) -> float:
        return self.web_thickness

    @property
    def _covered(self) -> float:
        """The thickness of the two webs that cover plates lie on, if they do."""
        return math.inf

    def check(self) -> None:
        super().check()
        check_room(self.jacket, 2 * self.flange_thickness, self._covered)
        if 2 * self.flange_thickness >= self.depth:
            raise InputError(Message("the two flanges fill the whole depth"), "flange_thickness")
        if self._webs >= self.width:
            raise InputError(Message("the web fills the whole width"), "web_thickness")

    @property
    def properties(self) -> Properties:
        void_width, void_depth = self.width - self._webs, self.depth - 2 * self.flange_thickness
        area = self.width * self.depth - void_width * void_depth
        inertia = (self.width * self.depth**3 - void_width * void_depth**3) / 12
        return Properties(area, inertia, self._webs * self.depth, self.depth, self.width)


@dataclass(frozen=True, kw_only=True)
class Box(_Plated):
    title = N_("Box")
    shape: Literal["box"] = "box"

    @property
    def _webs(self) -> float:
        return 2 * self.web_thickness

    @property
    def _covered(self) -> float:
        return self._webs

    @property
    def across(self) -> Across:
        flange, web = self.flange_thickness, self.web_thickness
        void = (self.depth - 2 * flange) * (self.width - 2 * web) ** 3
        wide, deep = self.width - web, self.depth - flange
        torsion = 2 * (wide * deep) ** 2 / (wide / flange + deep / web)
        return Across((self.depth * self.width**3 - void) / 12, 2 * flange * self.width, torsion)


@dataclass(frozen=True, kw_only=True)
class IShape(_Plated):
    title = N_("I shape")
    shape: Literal["i"] = "i"
    axis: str = choice(N_("Bends about"), AXES, default="strong", help=_AXIS_HELP)

    @property
    def properties(self) -> Properties:
        strong = super().properties
        if self.axis == "strong":
            return strong
        flanges = 2 * self.flange_thickness
        inertia = (flanges * self.width**3 + (self.depth - flanges) * self.web_thickness**3) / 12
        return Properties(
            strong.area, inertia, flanges * self.width * 5 / 6, self.width, self.depth
        )

    @property
    def across(self) -> Across:
        other = replace(self, axis=_OTHER_AXIS[self.axis]).properties
        web = _solid_torsion(self.depth - 2 * self.flange_thickness, self.web_thickness)
        torsion = 2 * _solid_torsion(self.width, self.flange_thickness) + web
        return Across(other.inertia, other.shear_area, torsion)


@dataclass(frozen=True, kw_only=True)
class Rolled(_Section):
    """A shape of the catalogue. Whichever of its names is given, it keeps the AISC one."""

    title = N_("Catalogue")
    shape: Literal["catalogue"] = "catalogue"
    designation: str = text(
        N_("Designation"), help=N_("An AISC or metric name: W18X71, W460X106, HSS8X8X1/2.")
    )
    axis: str = choice(N_("Bends about"), AXES, default="strong", help=_AXIS_HELP)

    def check(self) -> None:
        super().check()
        try:
            object.__setattr__(self, "designation", self.listed.name)
        except InputError as error:
            raise error.within("designation") from None

    @property
    def listed(self) -> Shape:
        return shape_named(self.designation)

    @property
    def properties(self) -> Properties:
        shape = self.listed
        strong, weak = 2 * shape.web * shape.depth, 2 * shape.flange * shape.width
        if shape.family == "w":
            strong, weak = strong / 2, weak * 5 / 6
        elif shape.family == "round":
            strong = weak = shape.area / 2
        if self.axis == "strong":
            return Properties(shape.area, shape.ix, strong, shape.depth, shape.width)
        return Properties(shape.area, shape.iy, weak, shape.width, shape.depth)

    @property
    def across(self) -> Across:
        other = replace(self, axis=_OTHER_AXIS[self.axis]).properties
        return Across(other.inertia, other.shear_area, self.listed.j)


@dataclass(frozen=True, kw_only=True)
class Polygon(_Section):
    """A solid outline. Each corner is its distance along axis 2 (the depth), then along axis 3."""

    title = N_("Polygon")
    shape: Literal["polygon"] = "polygon"
    corners: tuple[tuple[float, float], ...]

    def check(self) -> None:
        super().check()
        check_count(len(self.corners), least=3, most=MAX_CORNERS, name="corners")
        check_each([value for corner in self.corners for value in corner], _CORNER, "corners")
        own = polygons.moments(self.corners)
        flat = own.xx * own.yy - own.xy**2 <= 1e-9 * (own.xx + own.yy) ** 2
        if flat or own.area < 1e-10 or polygons.crosses_itself(self.corners):
            raise InputError(Message("must enclose an area, without crossing"), "corners")

    @cached_property
    def properties(self) -> Properties:
        own, turned = polygons.moments(self.corners), tuple((b, a) for a, b in self.corners)
        depth, width = (max(each) - min(each) for each in zip(*self.corners, strict=True))
        return Properties(own.area, own.xx, polygons.shear_area(turned), depth, width)

    @cached_property
    def across(self) -> Across:
        own, corners = polygons.moments(self.corners), self.corners
        return Across(
            own.yy, polygons.shear_area(corners), polygons.torsion_constant(corners), own.xy
        )


def _for_space(label: str, quantity: Quantity) -> Any:
    about = N_("Only the members of a space model use it.")
    return positive(label, quantity, default=None, blank=N_("None"), help=about)


@dataclass(frozen=True, kw_only=True)
class General(_Section):
    title = N_("General")
    shape: Literal["general"] = "general"
    area: float = positive(N_("Area"), Quantity.AREA)
    inertia: float = positive(N_("Inertia"), Quantity.INERTIA)
    shear_area: float | None = positive(
        N_("Shear area"),
        Quantity.AREA,
        default=None,
        blank=N_("None"),
        help=N_("Without it the member has no shear deformation."),
    )
    depth: float | None = positive(
        N_("Depth"),
        Quantity.SIZE,
        default=None,
        blank=N_("None"),
        help=N_("Used for the drawing and for rigid joint zones."),
    )
    width: float | None = _for_space(N_("Width"), Quantity.SIZE)
    inertia_across: float | None = _for_space(N_("Inertia about axis 2"), Quantity.INERTIA)
    shear_area_across: float | None = _for_space(N_("Shear area 3"), Quantity.AREA)
    torsion_constant: float | None = _for_space(N_("Torsion constant J"), Quantity.INERTIA)

    @property
    def properties(self) -> Properties:
        return Properties(self.area, self.inertia, self.shear_area, self.depth, self.width)

    @property
    def across(self) -> Across:
        if self.inertia_across is None or self.torsion_constant is None:
            message = Message("is missing; a member in space bends both ways, and twists")
            raise InputError(
                message, "torsion_constant" if self.inertia_across else "inertia_across"
            )
        return Across(self.inertia_across, self.shear_area_across, self.torsion_constant)


Section = Annotated[
    Rectangle | Circle | Box | IShape | Rolled | General | Polygon, Discriminator("shape")
]
SHAPES = (Rectangle, Circle, Box, IShape, Rolled, General, Polygon)


def jacket_of(section: Section) -> Jacket | None:
    return section.jacket if isinstance(section, Rectangle | Circle | _Plated) else None


def weighed_area(section: Section) -> float:
    """Return the area of its own material that weighs as much as it does, with a steel jacket."""
    if isinstance(section, Rectangle) and section.jacket:
        steel = outer_steel(section.jacket, 2 * (section.width + section.depth))
        return section.width * section.depth + STEEL_HEAVIER * steel
    steel = outer_steel(jacket_of(section), math.pi * getattr(section, "diameter", 0.0))
    return section.properties.area + STEEL_HEAVIER * steel


_MOMENTS = ("yield_moment", "hogging_moment", "hinge_stiffness", "balanced_moment")


def turned_section(section: Section, known: Section | None = None) -> Section:
    """Return a section as a frame at right angles sees it.

    Typed moments hold for one axis only, so they are those of `known`, or else left out.
    A general section that says nothing of its other axis is taken to be alike both ways.
    """
    pairs: tuple[tuple[str, str], ...] = ()
    changes: dict[str, Any] = {}
    if isinstance(section, IShape | Rolled):
        changes["axis"] = _OTHER_AXIS[section.axis]
    elif isinstance(section, Polygon):
        changes["corners"] = tuple((b, a) for a, b in section.corners)
    elif isinstance(section, Rectangle):
        pairs = (("width", "depth"),)
    elif isinstance(section, Box):
        pairs = ("width", "depth"), ("flange_thickness", "web_thickness")
    elif isinstance(section, General) and section.inertia_across:
        pairs = ("width", "depth"), ("inertia", "inertia_across")
        pairs += (("shear_area", "shear_area_across"),)
    for one, other in pairs:
        changes |= {one: getattr(section, other), other: getattr(section, one)}
    turned = replace(section, **changes)
    sizes = zip(turned.properties, section.properties, strict=True)
    if all(math.isclose(one or 0.0, other or 0.0, rel_tol=1e-6) for one, other in sizes):
        return section
    return replace(turned, **{key: getattr(known or _Section, key) for key in _MOMENTS})


def is_turned(one: Section, other: Section) -> bool:
    return turned_section(one, other) == other


def reshaped(section: Section, shape: type[Section]) -> Section:
    """Return a section of another shape and about the same size, to be edited further."""
    axis = getattr(section, "axis", "strong")
    if isinstance(section, IShape | Rolled) and "axis" in specs(shape):
        section = replace(section, axis="strong")
    old = section.properties
    depth = old.depth or math.sqrt(12 * old.inertia / old.area)
    width = old.width or old.area / depth
    flange, web = depth / 20, width / 20
    if isinstance(section, Rolled):
        flange, web = section.listed.flange, section.listed.web
    alike = {Box: ("square", "rectangular"), Circle: ("round",)}.get(type(section), ("w",))
    sizes = {
        "width": width,
        "depth": depth,
        "diameter": depth,
        "flange_thickness": getattr(section, "flange_thickness", flange),
        "web_thickness": getattr(section, "web_thickness", web),
        "area": old.area,
        "inertia": old.inertia,
        "shear_area": old.shear_area,
        "axis": axis,
        "corners": tuple(
            (a * depth / 2, b * width / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))
        ),
        "designation": nearest(old.area, old.inertia, alike).name if shape is Rolled else "",
    }
    needed: dict[str, object] = {k: v for k, v in sizes.items() if k in shape.__dataclass_fields__}
    return shape(**{key: getattr(section, key) for key in specs(_Section)}, **needed)  # type: ignore[arg-type]
