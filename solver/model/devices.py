"""Energy dissipators, described along their own axis."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Discriminator

from solver.model.builds import Core, Plates
from solver.model.errors import InputError
from solver.model.fields import Checked, number, positive
from solver.model.supports import DeviceSupport
from solver.model.text import N_, Message
from solver.model.units import Quantity


@dataclass(frozen=True, kw_only=True)
class _Device(Checked):
    support_stiffness: float | None = positive(
        N_("Support stiffness"),
        Quantity.STIFFNESS,
        default=None,
        blank=N_("Rigid"),
        help=N_("The braces in series with one device, along its axis."),
    )
    # With a section, each place has its own stiffness: see `mounting`.
    support: DeviceSupport | None = None

    @property
    def build(self) -> Plates | Core | None:
        """How the device is made, if that is known and still gives its properties."""
        return None

    @property
    def support_compliance(self) -> float:
        return 1 / self.support_stiffness if self.support_stiffness else 0.0


@dataclass(frozen=True, kw_only=True)
class _Yielding(_Device):
    stiffness: float = positive(N_("Stiffness"), Quantity.STIFFNESS)
    yield_force: float = positive(N_("Yield force"), Quantity.FORCE)
    hardening: float = number(
        N_("Hardening"),
        Quantity.NUMBER,
        default=0.0,
        minimum=0.0,
        maximum=0.999,
        help=N_("Stiffness after yield over elastic stiffness."),
    )

    @property
    def modal_stiffness(self) -> float:
        """The elastic stiffness of the device and its support in series."""
        return 1 / (1 / self.stiffness + self.support_compliance)


@dataclass(frozen=True, kw_only=True)
class Bilinear(_Yielding):
    """A yielding device with kinematic hardening."""

    title = N_("Bilinear")
    kind: Literal["bilinear"] = "bilinear"
    plates: Plates | None = None
    core: Core | None = None

    def check(self) -> None:
        if self.core and self.support and self.support.section:
            message = Message("must be left out, since a restrained brace is its own brace")
            raise InputError(message, "support", "section")

    @property
    def build(self) -> Plates | Core | None:
        made = self.plates or self.core
        agree = (
            made is not None
            and math.isclose(self.stiffness, made.stiffness, rel_tol=1e-6)
            and math.isclose(self.yield_force, made.plastic_force, rel_tol=1e-6)
        )
        return made if agree else None


@dataclass(frozen=True, kw_only=True)
class BoucWen(_Yielding):
    """A smooth bilinear law without degradation, which unloads along its elastic stiffness."""

    title = N_("Bouc-Wen")
    kind: Literal["bouc-wen"] = "bouc-wen"
    sharpness: float = number(
        N_("Sharpness n"),
        Quantity.NUMBER,
        default=2.0,
        minimum=1.0,
        maximum=50.0,
        help=N_("The yielding exponent. The larger it is, the nearer the law is to bilinear."),
    )


@dataclass(frozen=True, kw_only=True)
class Friction(_Device):
    """A slider, rigid until it slips."""

    title = N_("Friction")
    kind: Literal["friction"] = "friction"
    slip_force: float = positive(N_("Slip force"), Quantity.FORCE)

    @property
    def modal_stiffness(self) -> float:
        """That of its support. On a rigid one it is taken to be slipping, and adds nothing."""
        return self.support_stiffness or 0.0


@dataclass(frozen=True, kw_only=True)
class Viscous(_Device):
    """A dashpot: force = coefficient · sign(v) · |v|^exponent."""

    title = N_("Viscous")
    kind: Literal["viscous"] = "viscous"
    coefficient: float = positive(N_("Coefficient"), Quantity.POWER_VISCOSITY)
    exponent: float = number(
        N_("Exponent α"), Quantity.NUMBER, default=1.0, minimum=0.1, maximum=2.0
    )

    @property
    def modal_stiffness(self) -> float:
        return 0.0


Device = Annotated[Bilinear | BoucWen | Friction | Viscous, Discriminator("kind")]

# What a new device of each kind starts as.
STARTER_DEVICES: dict[type, Device] = {
    Bilinear: Bilinear(stiffness=1e8, yield_force=3e5, hardening=0.02),
    BoucWen: BoucWen(stiffness=1e8, yield_force=3e5, hardening=0.02),
    Friction: Friction(slip_force=3e5, support_stiffness=2e8),
    Viscous: Viscous(coefficient=5e6),
}


def locks(device: Device) -> bool:
    """Say whether a device all but locks its place at each reversal, with nothing to cushion it."""
    sticks = isinstance(device, Friction) or (isinstance(device, Viscous) and device.exponent < 0.3)
    return sticks and device.support_stiffness is None
