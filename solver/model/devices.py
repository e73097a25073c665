"""Energy dissipators, described along their own axis."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Discriminator

from solver.model.fields import Checked, number, positive
from solver.model.text import N_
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

    @property
    def support_compliance(self) -> float:
        return 1 / self.support_stiffness if self.support_stiffness else 0.0


@dataclass(frozen=True, kw_only=True)
class Bilinear(_Device):
    """A yielding device with kinematic hardening."""

    title = N_("Bilinear")
    kind: Literal["bilinear"] = "bilinear"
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


Device = Annotated[Bilinear | Viscous, Discriminator("kind")]

# What a new device of each kind starts as.
STARTER_DEVICES: dict[type, Device] = {
    Bilinear: Bilinear(stiffness=1e8, yield_force=3e5, hardening=0.02),
    Viscous: Viscous(coefficient=5e6),
}
