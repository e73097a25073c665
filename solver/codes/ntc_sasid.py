"""What Mexico City's editions since 2017, whose sites come from the SASID program, share."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from solver.codes import mexico
from solver.codes.code import Code, acceleration, corner, factor, override, rising
from solver.codes.mexico import SiteShape
from solver.codes.ntc_2004_a import site_shape
from solver.model.arrays import Array
from solver.model.provisions import Subject
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message

TORSION = N_("NTC-DS: ea = [0.05 + 0.05 (i − 1)/(n − 1)] b, with 1.5 es in the static method")


@dataclass(frozen=True, kw_only=True)
class NtcSasid(Code):
    a0: float = acceleration(
        N_("Ground, a0"), 1.5, N_("From SASID. If it is in cm/s², type the unit after it.")
    )
    c: float = acceleration(
        N_("Plateau c"), 4.0, N_("From SASID. If it is in cm/s², type the unit after it.")
    )
    ta: float = corner(N_("Plateau starts, Ta"), N_("From SASID, for the plot of land."), 10.0)
    tb: float = corner(N_("Plateau ends, Tb"), N_("From SASID, for the plot of land."), 10.0)
    k: float = factor(
        N_("Displacement ratio k"), 0.01, 2.0, N_("From SASID: ground over spectral displacement.")
    )
    site_period: float = corner(
        N_("Site period"), N_("From SASID: the dominant period of the soil, Ts."), 6.0
    )

    @classmethod
    def starter(cls, previous: Spectrum) -> Self:
        """Return the previous site, or the shape of 2004 for it, until SASID's values are typed."""
        site = max(previous.soil_period or 2.0, 0.01)
        shape = previous.shape if isinstance(previous, NtcSasid) else site_shape(site)
        a0, c, ta, tb, k = (round(value, 6) for value in shape)
        return cls(a0=a0, c=c, ta=ta, tb=tb, k=k, site_period=site)

    def check(self) -> None:
        self.require_rising(ta=self.ta, tb=self.tb)

    @property
    def shape(self) -> SiteShape:
        return SiteShape(self.a0, self.c, self.ta, self.tb, self.k)

    @property
    def corners(self) -> tuple[float, ...]:
        return self.ta, self.tb

    @property
    def _softness(self) -> float:
        """0 up to a site period of 0.5 s, and 1 from 1 s."""
        return min(max(2 * self.site_period - 1, 0.0), 1.0)

    @property
    def ks(self) -> float:
        return 1 / (6 - 2 * self._softness)

    def service(self, periods: Array) -> Array:
        return self.ks * self.elastic(periods)

    def least_coefficient(self, overstrength: float) -> float:
        """Return the least modal base shear over the weight, since 2020."""
        return (0.04 + 0.02 * self._softness) / overstrength

    def tabulated_overstrength(self, periods: Array, basic: float) -> Array:
        """Return R, given k1 R0."""
        root: Array = np.sqrt(rising(periods, self.ta))
        return basic + 0.5 * (1 - root)

    def static_cautions(
        self, subject: Subject, *, regular: bool, barred: bool
    ) -> tuple[Message, ...]:
        if barred:
            return (
                Message(
                    "The code does not allow the static method for group A or for a very "
                    "irregular building."
                ),
            )
        return mexico.height_cautions(subject, regular=regular, firm=self.site_period <= 0.5)

    def cautions(self) -> tuple[Message, ...]:
        if math.dist(self.shape, site_shape(self.site_period)) > 1e-5:
            return ()
        return (
            Message(
                "The spectrum's parameters are only starting values, from the 2004 edition, and "
                "not SASID's for the site."
            ).advising(N_("Replace them with SASID's for the site.")),
        )


def basic_overstrength(q: float) -> float:
    return 2.0 if q >= 3 else 1.75


def accidental_shares(storeys: int) -> Array:
    """Return ea/b. The formula has no value for one storey, which takes that of a roof."""
    return np.linspace(0.1, 0.05, storeys)[::-1]


def k1_factor() -> Any:
    help = N_("0.8 under three bays; 1 with three each way; 1.25 for dual systems with three.")
    return factor(N_("Redundancy k1"), 0.8, 1.25, help, default=1.0)


def r0_override() -> Any:
    help = N_("The code's is 2 for Q ≥ 3 and for masonry, otherwise 1.75.")
    return override(N_("Basic overstrength R0"), 1.0, 3.0, help)


def overstrength_override() -> Any:
    help = N_("Replaces k1 R0 + k2 at every period. Type 1 for a system outside the code's tables.")
    return override(N_("Overstrength R"), 1.0, 4.0, help)
