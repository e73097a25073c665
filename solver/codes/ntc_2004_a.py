"""Mexico City, NTC-DS 2004, Appendix A, without soil-structure interaction."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from solver.model.arrays import Array
from solver.model.fields import choice, number
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message
from solver.model.units import Measure, Quantity

SERVICE_DIVISOR = 7.0


class SiteShape(NamedTuple):
    """Ground acceleration and plateau in g, corner periods in s, and the displacement ratio."""

    a0: float
    c: float
    ta: float
    tb: float
    k: float


@lru_cache(maxsize=64)
def site_shape(site_period: float) -> SiteShape:
    """Return the parameters for a site. The code's formulas are straight between these points."""

    def line(periods: list[float], values: list[float]) -> float:
        return float(np.interp(site_period, periods, values))

    return SiteShape(
        a0=line([0.5, 1.5], [0.1, 0.25]),
        c=line([0.5, 1.5, 2.5, 3.5], [0.28, 1.2, 1.2, 0.7]),
        ta=line([0.5, 2.5, 3.25, 3.9], [0.2, 1.5, 1.5, 0.85]),
        tb=line([1.125, 3.5], [1.35, 4.2]),
        k=line([0.5, 1.65], [1.5, 0.35]),
    )


@dataclass(frozen=True, kw_only=True)
class Ntc2004A(Spectrum):
    title = N_("Mexico City, NTC-DS 2004 Appendix A")
    source = N_("NTC-DS 2004, Appendix A; not checked against the official text")
    code: Literal["ntc-2004-a"] = "ntc-2004-a"
    site_period: float = number(
        N_("Site period"),
        Quantity.TIME,
        minimum=0.5,
        maximum=6.0,
        help=N_("The dominant period of the soil, Ts. Use 0.5 s on firm ground."),
    )
    variant: str = choice(
        N_("Ordinates"),
        {"code": N_("Code: a(T)"), "castillo-2014": N_("Castillo 2014: 2a/(0.9R)")},
        default="code",
        help=N_("The worked examples of Castillo (2014) use the code's ordinates times 2/(0.9 R)."),
    )

    @classmethod
    def starter(cls, previous: Spectrum) -> "Ntc2004A":
        return cls(site_period=max(previous.soil_period or 2.0, 0.5))

    def elastic(self, periods: Array) -> Array:
        a0, c, ta, tb, k = site_shape(self.site_period)
        rise = np.minimum(periods / ta, 1.0)
        decay = (tb / np.maximum(periods, tb)) ** 2
        ordinates: Array = (a0 + (c - a0) * rise) * (k + (1 - k) * decay) * decay
        if self.variant == "code":
            return ordinates
        overstrength: Array = 10 / (4 + np.sqrt(rise))
        return ordinates * 2 / (0.9 * overstrength)

    def service(self, periods: Array) -> Array:
        return self.elastic(periods) / SERVICE_DIVISOR

    def sample_periods(self, longest: float) -> Array:
        shape = site_shape(self.site_period)
        even = np.arange(0.0, longest * (1 + 1e-9), 0.05 * math.ceil(longest / 10))
        return np.unique(np.round([*even, *(t for t in (shape.ta, shape.tb) if t < longest)], 9))

    def derived(self) -> tuple[tuple[str, Measure], ...]:
        shape = site_shape(self.site_period)
        return (
            (N_("Ground acceleration a0"), Measure(shape.a0, Quantity.ACCELERATION)),
            (N_("Plateau c"), Measure(shape.c, Quantity.ACCELERATION)),
            (N_("Plateau starts, Ta"), Measure(shape.ta, Quantity.TIME)),
            (N_("Plateau ends, Tb"), Measure(shape.tb, Quantity.TIME)),
            (N_("Displacement ratio k"), Measure(shape.k, Quantity.NUMBER)),
        )

    def cautions(self) -> tuple[Message, ...]:
        return (
            Message(
                "The NTC-DS 2004 Appendix A formulas are not checked against the official text. "
                "Published ordinates confirm them at site periods of 0.5, 1 and 2 s."
            ),
        )
