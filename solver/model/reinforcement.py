"""The bars of a beam, a column or a wall."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Discriminator

from solver.model.errors import InputError
from solver.model.fields import Checked, choice, flag, number, text
from solver.model.text import N_, Message
from solver.model.units import INCH, KGF_PER_CM2, Quantity

MAX_BARS = 60  # on one face, or round a ring


class Bar(NamedTuple):
    name: str
    diameter: float
    area: float


def _bar(name: str, diameter: float, digits: int) -> Bar:
    """Areas are rounded as bar tables print them."""
    return Bar(name, diameter, round(math.pi * diameter**2 / 4, digits))


BARS = {
    bar.name: bar
    for bar in (
        *(_bar(f"#{eighths:g}", eighths * INCH / 8, 6) for eighths in (2.5, *range(3, 13))),
        *(_bar(f"Ø{mm}", mm / 1e3, 7) for mm in (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36)),
    )
}
_TERM = re.compile(r"(\d{1,3})x?(#|no\.?|[øφϕ⌀d])(\d{1,2}(?:\.5)?)(?:mm)?")


@lru_cache(maxsize=4096)
def bars_in(written: str) -> tuple[Bar, ...]:
    """Return the bars of a text such as "2#8 + 1#6" or "4Ø20", the thickest first."""
    found: list[Bar] = []
    for term in "".join(written.casefold().replace(",", ".").replace("×", "x").split()).split("+"):
        match = _TERM.fullmatch(term)
        if not match:
            message = Message("“{text}” is not like 3#8, 2#8+1#6 or 4Ø20 (or 4d20)", text=written)
            raise InputError(message)
        name = ("#" if match[2][0] in "#n" else "Ø") + match[3]
        if name not in BARS:
            sizes = ", ".join(size for size in BARS if size[0] == name[0])
            raise InputError(
                Message("“{value}” is not one of: {options}", value=name, options=sizes)
            )
        found += [BARS[name]] * int(match[1])
    if not 2 <= len(found) <= MAX_BARS:
        raise InputError(Message("needs from 2 to {most} bars", most=MAX_BARS))
    return tuple(sorted(found, key=lambda bar: -bar.diameter))


def check_boundary(written: str | None) -> None:
    try:
        if written is not None:
            bars_in(written)
    except InputError as error:
        raise error.within("boundary") from None


def area_of(written: str) -> float:
    return sum(bar.area for bar in bars_in(written))


def spread(width: float, depth: float, between: int) -> tuple[int, int]:
    """Share out the bars between the corners of two adjoining faces, at the most even pitch."""
    if width > depth:
        return spread(depth, width, between)[::-1]
    along = min(
        range(between + 1), key=lambda n: round(max(width / (n + 1), depth / (between - n + 1)), 9)
    )
    return along, between - along


def bar_yield_stress() -> Any:
    return number(
        N_("Bar fy"), Quantity.STRESS, default=4200 * KGF_PER_CM2, minimum=2e8, maximum=5.6e8
    )


def _size(label: str, default: str | None, **spec: Any) -> Any:
    return choice(label, {name: name for name in BARS}, default=default, **spec)


def _count(label: str, default: int, least: int, about: str) -> Any:
    return number(
        label, Quantity.COUNT, default=default, minimum=least, maximum=MAX_BARS, help=about
    )


def _length(label: str, default: float | None, about: str, **spec: Any) -> Any:
    return number(
        label, Quantity.SIZE, default=default, minimum=0.01, maximum=2.0, help=about, **spec
    )


def _cover(default: float) -> Any:
    about = N_("From the face to the centre of the outer bars.")
    return _length(N_("Cover to bar centre"), default, about)


def _assumed() -> Any:
    about = N_("Not from drawings or a survey. Assuming bars again replaces this set.")
    return flag(N_("Assumed"), help=about)


_IN_A_CURTAIN = N_("Between the bars of one curtain.")
_NOTATION = N_("Such as 3#8, 2#8+1#6 or 4Ø20 (or 4d20). What does not fit goes in a second layer.")
_AS_ENDS = N_("As at the ends")
_LEGS = N_("The legs that lie in the frame's plane, and so carry its shear.")


@dataclass(frozen=True, kw_only=True)
class _Bars(Checked):
    stirrup: str = _size(N_("Stirrup"), "#3")
    spacing: float = _length(
        N_("Spacing, ends"), 0.1, N_("Of the stirrups or ties near each joint.")
    )
    middle_spacing: float | None = _length(
        N_("Spacing, middle"), None, N_("Between the end zones."), blank=_AS_ENDS
    )
    cover: float = _cover(0.06)
    yield_stress: float = bar_yield_stress()
    assumed: bool = _assumed()

    @property
    def spacings(self) -> tuple[float, float]:
        return self.spacing, self.middle_spacing or self.spacing


@dataclass(frozen=True, kw_only=True)
class BeamBars(_Bars):
    """Both ends are alike, each over a quarter of the span."""

    title = N_("Beam bars")
    kind: Literal["beam"] = "beam"
    top: str = text(N_("Top, ends"), help=_NOTATION)
    bottom: str = text(N_("Bottom, ends"), help=_NOTATION)
    middle_top: str | None = text(N_("Top, middle"), default=None, blank=_AS_ENDS, help=_NOTATION)
    middle_bottom: str | None = text(
        N_("Bottom, middle"), default=None, blank=_AS_ENDS, help=_NOTATION
    )
    legs: int = _count(N_("Legs"), 2, 2, _LEGS)

    @property
    def faces(self) -> tuple[tuple[str, str], tuple[str, str]]:
        """The top and bottom bars at the ends, and then in the middle."""
        middle = self.middle_top or self.top, self.middle_bottom or self.bottom
        return (self.top, self.bottom), middle

    def check(self) -> None:
        for name in ("top", "bottom", "middle_top", "middle_bottom"):
            try:
                if (written := getattr(self, name)) is not None:
                    bars_in(written)
            except InputError as error:
                raise error.within(name) from None


@dataclass(frozen=True, kw_only=True)
class ColumnBars(_Bars):
    """Four corner bars, and others evenly between them."""

    title = N_("Column bars")
    kind: Literal["column"] = "column"
    corner: str = _size(N_("Corner bars"), "#8")
    face: str | None = _size(N_("Face bars"), None, blank=N_("As the corners"))
    along_width: int = _count(
        N_("Along the width"), 0, 0, N_("Between the corners, on each face across the frame.")
    )
    along_depth: int = _count(
        N_("Along the depth"), 0, 0, N_("Between the corners, on each face along the frame.")
    )
    legs: int = _count(N_("Legs"), 2, 2, _LEGS)
    legs_across: int = _count(N_("Legs across"), 2, 2, N_("The legs that cross the frame's plane."))

    def turned(self) -> Self:
        """Return the same bars as a crossing frame sees them."""
        return replace(
            self,
            along_width=self.along_depth,
            along_depth=self.along_width,
            legs=self.legs_across,
            legs_across=self.legs,
        )


@dataclass(frozen=True, kw_only=True)
class RingBars(_Bars):
    """Equal bars round a circular column, inside hoops."""

    title = N_("Ring of bars")
    kind: Literal["ring"] = "ring"
    bar: str = _size(N_("Bar size"), "#8")
    count: int = _count(N_("Bars in the ring"), 8, 6, "")

    @property
    def legs(self) -> int:
        return 2

    def turned(self) -> Self:
        return self


@dataclass(frozen=True, kw_only=True)
class WallBars(Checked):
    """A mesh in the web, and boundary bars at both ends of each straight stretch of wall."""

    title = N_("Wall bars")
    kind: Literal["wall"] = "wall"
    vertical: str = _size(N_("Vertical bars"), "#4")
    vertical_spacing: float = _length(N_("Spacing, vertical bars"), 0.3, _IN_A_CURTAIN)
    horizontal: str = _size(N_("Horizontal bars"), "#4")
    horizontal_spacing: float = _length(N_("Spacing, horizontal bars"), 0.3, _IN_A_CURTAIN)
    curtains: int = number(
        N_("Curtains"),
        Quantity.COUNT,
        default=2,
        minimum=1,
        maximum=2,
        help=N_("One mesh in the middle, or one at each face."),
    )
    boundary: str | None = text(
        N_("Boundary bars"),
        default=None,
        blank=N_("None"),
        help=N_("At each end of the wall, besides the mesh and any column. Such as 8#8 or 6Ø20."),
    )
    boundary_length: float | None = _length(
        N_("Boundary length"),
        None,
        N_("Over which the boundary bars are spread."),
        blank=N_("A tenth of the wall"),
    )
    cover: float = _cover(0.04)
    yield_stress: float = bar_yield_stress()
    assumed: bool = _assumed()

    def ratios(self, thickness: float) -> tuple[float, float]:
        """Return the mesh's vertical and horizontal steel over the concrete."""
        return (
            self.curtains * BARS[self.vertical].area / (thickness * self.vertical_spacing),
            self.curtains * BARS[self.horizontal].area / (thickness * self.horizontal_spacing),
        )

    def check(self) -> None:
        check_boundary(self.boundary)


MemberBars = BeamBars | ColumnBars | RingBars
Reinforcement = Annotated[MemberBars | WallBars, Discriminator("kind")]


def written(bars: Reinforcement) -> str:
    """Return the longitudinal bars as a drawing would name them; a beam's are top / bottom."""
    if isinstance(bars, BeamBars):
        return f"{bars.top} / {bars.bottom}"
    if isinstance(bars, WallBars):
        return bars.vertical + (f" + 2 × {bars.boundary}" if bars.boundary else "")
    if isinstance(bars, RingBars):
        return f"{bars.count}{bars.bar}"
    between = 2 * (bars.along_width + bars.along_depth)
    if between and bars.face not in (None, bars.corner):
        return f"4{bars.corner}+{between}{bars.face}"
    return f"{4 + between}{bars.corner}"
