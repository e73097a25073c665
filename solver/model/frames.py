"""Plane frames and their members. Storeys, bays and column lines count from 1."""

from collections.abc import Hashable
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import accumulate
from typing import Annotated, ClassVar, Literal

from pydantic import Discriminator

from solver.model.errors import InputError
from solver.model.fields import (
    Checked,
    Spec,
    amount,
    check_count,
    check_each,
    choice,
    flag,
    number,
    positive,
    reference,
    whole,
)
from solver.model.jackets import WallJacket, check_room
from solver.model.limits import LARGEST, MAX_BAYS, MAX_DEVICES_IN_A_PLACE, SMALLEST
from solver.model.memo import Key
from solver.model.text import N_, Message
from solver.model.units import Quantity

BASES = {"fixed": N_("Fixed"), "pinned": N_("Pinned")}
DAMPER_LAYOUTS = {
    "chevron": N_("Chevron"),
    "diagonal": N_("Diagonal"),
    "anti-diagonal": N_("Anti-diagonal"),
}
BRACE_LAYOUTS = {**DAMPER_LAYOUTS, "x": N_("X"), "v": N_("V")}
# Dampers may also run from a lower corner to the middle of the beam above.
HALF_LAYOUTS = {"left-half": N_("Left half bay"), "right-half": N_("Right half bay")}
DAMPER_LAYOUTS |= HALF_LAYOUTS

# Each bar of a layout, as where its lower and upper ends lie across the bay, in half bays.
LAYOUT_BARS = {
    "diagonal": ((0, 2),),
    "anti-diagonal": ((2, 0),),
    "x": ((0, 2), (2, 0)),
    "chevron": ((0, 1), (2, 1)),
    "v": ((1, 0), (1, 2)),
    "left-half": ((0, 1),),
    "right-half": ((2, 1),),
}

BAY_WIDTH = Spec(label=N_("Bay width"), quantity=Quantity.LENGTH, minimum=SMALLEST, maximum=1e4)
STOREY_STIFFNESS = Spec(
    label=N_("Storey stiffness"), quantity=Quantity.STIFFNESS, minimum=0.0, maximum=LARGEST
)


@dataclass(frozen=True, kw_only=True)
class _OnLine(Checked):
    axis: ClassVar[str] = "line"

    line: int = whole(N_("Line"))
    storey: int = whole(N_("Storey"))

    @property
    def position(self) -> int:
        return self.line


@dataclass(frozen=True, kw_only=True)
class Column(_OnLine):
    title = N_("Column")
    role: ClassVar[str] = "column"
    turned: ClassVar[bool] = False
    haunched: ClassVar[bool] = False

    section: str = reference(N_("Section"), "sections")
    reinforcement: str | None = reference(
        N_("Reinforcement"), "reinforcements", default=None, blank=N_("None"), group="design"
    )


@dataclass(frozen=True, kw_only=True)
class JointLoad(_OnLine):
    """A downward force on the joint at the top of its storey."""

    title = N_("Joint load")

    dead_load: float = amount(N_("Dead load"), Quantity.FORCE)
    live_load: float = amount(N_("Live load"), Quantity.FORCE)


@dataclass(frozen=True, kw_only=True)
class _InBay(Checked):
    axis: ClassVar[str] = "bay"
    bay: int = whole(N_("Bay"))
    storey: int = whole(N_("Storey"))

    @property
    def position(self) -> int:
        return self.bay


@dataclass(frozen=True, kw_only=True)
class Beam(_InBay):
    """A beam on top of its storey."""

    title = N_("Beam")
    role: ClassVar[str] = "beam"
    turned: ClassVar[bool] = False
    haunched: ClassVar[bool] = False
    section: str = reference(N_("Section"), "sections")
    pinned: str | None = choice(
        N_("Pinned ends"),
        {"left": N_("Left"), "right": N_("Right"), "both": N_("Both")},
        default=None,
        blank=N_("None"),
    )
    dead_load: float = amount(
        N_("Dead line load"), Quantity.LINE_LOAD, help=N_("Besides floor loads and self-weight.")
    )
    live_load: float = amount(
        N_("Live line load"), Quantity.LINE_LOAD, help=N_("Besides the floor's live load.")
    )
    reinforcement: str | None = reference(
        N_("Reinforcement"), "reinforcements", default=None, blank=N_("None"), group="design"
    )


@dataclass(frozen=True, kw_only=True)
class Wall(_InBay):
    """Fills its bay: a wide column rigidly joined to the corners, or a panel that only shears."""

    title = N_("Wall")
    role: ClassVar[str] = "wall"

    material: str = reference(N_("Material"), "materials")
    thickness: float = positive(N_("Thickness"), Quantity.SIZE, maximum=100.0)
    action: str = choice(
        N_("Acts as"),
        {"wall": N_("Wall"), "panel": N_("Shear panel")},
        default="wall",
        help=N_("A shear panel carries shear only, and needs a column on each side."),
    )
    cracking: float = positive(
        N_("Cracking factor"),
        Quantity.NUMBER,
        default=1.0,
        maximum=1.0,
        help=N_("Multiplies a wall's moment of inertia, or a shear panel's stiffness."),
    )
    reinforcement: str | None = reference(
        N_("Reinforcement"), "reinforcements", default=None, blank=N_("None"), group="design"
    )
    jacket: WallJacket | None = None

    def check(self) -> None:
        check_room(self.jacket, self.thickness)


@dataclass(frozen=True, kw_only=True)
class Brace(_InBay):
    """Pin-ended bars between joint centres. A chevron or a V meets a beam at mid-span."""

    title = N_("Brace")
    role: ClassVar[str] = "brace"
    layout: str = choice(N_("Layout"), BRACE_LAYOUTS)
    section: str = reference(N_("Section"), "sections")
    length_factor: float = positive(
        N_("Buckling length K"),
        Quantity.NUMBER,
        default=1.0,
        maximum=5.0,
        help=N_("The buckling length over the length between joint centres."),
    )


@dataclass(frozen=True, kw_only=True)
class Damper(_InBay):
    """A place for `count` devices side by side. With no device, it waits for the wizard."""

    title = N_("Damper")
    layout: str = choice(N_("Layout"), DAMPER_LAYOUTS)
    device: str | None = reference(
        N_("Device"), "devices", default=None, blank=N_("To be sized by the wizard")
    )
    count: int = whole(N_("Devices in the bay"), default=1, maximum=MAX_DEVICES_IN_A_PLACE)


Member = Column | Beam | Brace | Wall | Damper | JointLoad
Element = Column | Beam | Brace | Wall  # what stays elastic, and has member forces
MEMBER_GROUPS: dict[str, type[Member]] = {
    "columns": Column,
    "beams": Beam,
    "braces": Brace,
    "walls": Wall,
    "dampers": Damper,
    "loads": JointLoad,
}


@dataclass(frozen=True, kw_only=True)
class Support(Checked):
    """The base of one column line, where it differs from the frame's."""

    title = N_("Support")
    line: int = whole(N_("Line"))
    base: str = choice(N_("Base"), BASES)


@dataclass(frozen=True, kw_only=True)
class RigidZones(Checked):
    """Joint regions that do not bend: half a column's depth in a beam, a beam's in the columns."""

    title = N_("Rigid joint zones")
    factor: float = number(
        N_("Rigid share of joint"),
        Quantity.NUMBER,
        default=1.0,
        minimum=0.0,
        maximum=1.0,
        help=N_("1 makes the whole joint rigid; 0 is a centre-line model."),
    )
    column_top_share: float = number(
        N_("Share at column top"),
        Quantity.NUMBER,
        default=0.5,
        minimum=0.0,
        maximum=1.0,
        help=N_("How much of the beam's depth goes to the column below the joint."),
    )
    clear_axial_length: bool = flag(
        N_("Clear axial length"),
        help=N_("Columns shorten over their clear height, not the full storey height."),
    )


@dataclass(frozen=True, kw_only=True)
class _Frame(Checked):
    bays: tuple[float, ...]
    dampers: tuple[Damper, ...] = ()

    def members(self, group: str) -> tuple[Member, ...]:
        """Return the members of one of `MEMBER_GROUPS`; a springs frame has only dampers."""
        return getattr(self, group, ())

    @cached_property
    def without_devices(self) -> Hashable:
        """All that its stiffness depends on, as a key for caches."""
        own = (getattr(self, each.name) for each in fields(self) if each.name != "dampers")
        return Key((*own, tuple((d.bay, d.storey, d.layout) for d in self.dampers)))

    @cached_property
    def _whole(self) -> Key:
        return Key((self.without_devices, self.dampers))

    def __hash__(self) -> int:
        return hash(self._whole)

    @property
    def offsets(self) -> list[float]:
        """How far each column line stands from line 1."""
        return list(accumulate(self.bays, initial=0.0))

    def check(self) -> None:
        check_count(len(self.bays), least=1, most=MAX_BAYS, name="bays")
        check_each(self.bays, BAY_WIDTH, "bays")
        for group in MEMBER_GROUPS:
            taken = set()
            for index, member in enumerate(self.members(group)):
                self._check_position(member.axis, member.position, group, index)
                place = (member.position, member.storey, getattr(member, "layout", None))
                if place in taken:
                    message = Message("repeats an earlier member in the same place")
                    raise InputError(message, group, index)
                taken.add(place)

    def _check_position(self, axis: str, position: int, *place: str | int) -> None:
        last = len(self.bays) + (axis == "line")
        if position > last:
            raise InputError(off_grid(position, last), *place, axis)


def off_grid(position: int, last: int) -> Message:
    return Message("{position} is off the grid, which ends at {last}", position=position, last=last)


@dataclass(frozen=True, kw_only=True)
class GridFrame(_Frame):
    """A drawn frame. A member that is not listed is not there."""

    title = N_("Drawn frame")
    __hash__ = _Frame.__hash__
    kind: Literal["grid"] = "grid"
    base: str = choice(N_("Column bases"), BASES, default="fixed")
    shear_deformation: bool = flag(
        N_("Shear deformation"), help=N_("Beams and columns also deform in shear.")
    )
    join_walls: bool = flag(
        N_("Walls side by side are one"),
        help=N_(
            "Off, each bay is a wide column of its own, joined to the next only at the floors."
        ),
    )
    rigid_zones: RigidZones | None = None
    supports: tuple[Support, ...] = ()
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    braces: tuple[Brace, ...] = ()
    walls: tuple[Wall, ...] = ()
    loads: tuple[JointLoad, ...] = ()

    def check(self) -> None:
        super().check()
        for index, support in enumerate(self.supports):
            self._check_position("line", support.line, "supports", index)
            if any(other.line == support.line for other in self.supports[:index]):
                raise InputError(Message("repeats an earlier support"), "supports", index)

    @cached_property
    def bending_sections(self) -> set[str]:
        return {column.section for column in self.columns} | {beam.section for beam in self.beams}

    @property
    def elements(self) -> tuple[Element, ...]:
        return (*self.columns, *self.beams, *self.braces, *self.walls)

    def wall_runs(self, *, joined: bool = True) -> list[tuple[Wall, ...]]:
        """Return the walls that stand side by side in a storey, or else each by itself."""
        runs: list[tuple[Wall, ...]] = []
        for wall in sorted(self.walls, key=lambda each: (each.storey, each.bay)):
            last = runs[-1][-1] if runs and joined else wall
            beside = (last.storey, last.bay + 1) == (wall.storey, wall.bay)
            runs.append(
                (*runs.pop(), wall) if beside and last.action == wall.action == "wall" else (wall,)
            )
        return runs

    def couples_walls(self, beam: Beam) -> bool:
        beside = {w.bay for w in self.walls if w.storey == beam.storey and w.action == "wall"}
        return beam.bay not in beside and {beam.bay - 1, beam.bay + 1} <= beside

    def base_of(self, line: int) -> str:
        return next((s.base for s in self.supports if s.line == line), self.base)


@dataclass(frozen=True, kw_only=True)
class SpringsFrame(_Frame):
    """One lateral spring a storey. Its bays only give the dampers their geometry."""

    title = N_("Storey springs")
    kind: Literal["springs"] = "springs"
    stiffness: tuple[float, ...]

    def check(self) -> None:
        super().check()
        check_each(self.stiffness, STOREY_STIFFNESS, "stiffness")


Frame = Annotated[GridFrame | SpringsFrame, Discriminator("kind")]
