"""A material: its stiffness, weight and strengths, and how far an existing one is trusted."""

import math
from dataclasses import dataclass
from typing import Any

from solver.model.errors import InputError
from solver.model.fields import Checked, flag, number, positive
from solver.model.text import N_, Message
from solver.model.units import Quantity

EXISTING = "existing"  # the group of the fields that only an existing material has
_LEAST_STEEL_MODULUS = 1.5e11  # Pa


def _expected(label: str, blank: str) -> Any:
    return number(
        label,
        Quantity.NUMBER,
        default=None,
        minimum=1.0,
        maximum=2.5,
        blank=blank,
        group=EXISTING,
        help=N_("The mean strength of existing concrete or its bars over the specified one."),
    )


def _reduction(label: str, default: float, about: str) -> Any:
    return number(
        label,
        Quantity.NUMBER,
        default=default,
        minimum=0.3,
        maximum=1.0,
        group=EXISTING,
        help=about,
    )


@dataclass(frozen=True, kw_only=True)
class Material(Checked):
    elastic_modulus: float = positive(N_("Elastic modulus"), Quantity.STRESS)
    poisson: float = number(
        N_("Poisson's ratio"), Quantity.NUMBER, default=0.2, minimum=0.0, maximum=0.5
    )
    unit_weight: float | None = number(
        N_("Unit weight"),
        Quantity.UNIT_WEIGHT,
        default=None,
        minimum=0.0,
        maximum=1e6,
        blank=N_("Not given"),
        help=N_("For the self-weight of members and walls."),
    )
    compressive_strength: float | None = positive(
        N_("Concrete f′c"), Quantity.STRESS, default=None, maximum=3e8, blank=N_("Not given")
    )
    yield_stress: float | None = positive(
        N_("Steel Fy"),
        Quantity.STRESS,
        default=None,
        maximum=3e9,
        blank=N_("Not given"),
        help=N_("Of structural steel, whose members then yield and buckle. Not for bars."),
    )
    tensile_strength: float | None = positive(
        N_("Steel Fu"),
        Quantity.STRESS,
        default=None,
        maximum=3e9,
        blank=N_("Not given"),
        help=N_("The tensile strength, for the connections of braces."),
    )
    expected_ratio: float | None = number(
        N_("Steel Ry"),
        Quantity.NUMBER,
        default=None,
        minimum=1.0,
        maximum=2.0,
        blank=N_("Not given"),
        help=N_("The expected yield stress over the nominal one."),
    )
    existing: bool = flag(
        N_("Existing"),
        help=N_("Its hinges take expected strengths, and its brittle actions lower-bound ones."),
    )
    expected_concrete: float | None = _expected(N_("Expected f′c, times"), N_("1.5, of ASCE 41"))
    expected_bars: float | None = _expected(N_("Bars' expected fy, times"), N_("1.25, of ASCE 41"))
    lower_bound: float = _reduction(
        N_("Lower bound, times"),
        1.0,
        N_("The strength that can be relied on over the specified one. ASCE 41 takes 1."),
    )
    knowledge: float = _reduction(
        N_("Knowledge factor"),
        0.9,
        N_(
            "Multiplies brittle strengths and rotation limits. ASCE 41 takes 1 with tests, 0.9 "
            "with drawings alone and 0.75 with neither."
        ),
    )

    def check(self) -> None:
        if (self.tensile_strength or math.inf) < (self.yield_stress or 0.0):
            raise InputError(Message("must not be below the yield stress"), "tensile_strength")

    @property
    def is_steel(self) -> bool:
        return self.yield_stress is not None or self.elastic_modulus > _LEAST_STEEL_MODULUS

    @property
    def shear_modulus(self) -> float:
        return self.elastic_modulus / (2 * (1 + self.poisson))
