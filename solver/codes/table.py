"""A spectrum given point by point."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from solver.codes.ntc_2004_a import SERVICE_DIVISOR
from solver.model.arrays import Array
from solver.model.errors import AnalysisError, InputError
from solver.model.fields import Spec, check_count, check_each, number, positive
from solver.model.limits import MAX_SPECTRUM_ROWS
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message
from solver.model.units import Measure, Quantity

PERIOD = Spec(label=N_("Period"), quantity=Quantity.TIME, minimum=0.0, maximum=1e4)
ORDINATE = Spec(label=N_("Ordinate"), quantity=Quantity.ACCELERATION, minimum=0.0, maximum=20.0)


@dataclass(frozen=True, kw_only=True)
class TabulatedSpectrum(Spectrum):
    """Straight lines between points. A period outside the table is refused, never extrapolated."""

    title = N_("Table of ordinates")
    source = N_("The project's table, linear between points")
    code: Literal["table"] = "table"
    periods: tuple[float, ...]
    ordinates: tuple[float, ...]
    service_divisor: float = number(
        N_("Collapse over service"),
        Quantity.NUMBER,
        default=SERVICE_DIVISOR,
        minimum=1.0,
        maximum=100.0,
        help=N_("The service spectrum is the table divided by this."),
    )
    site_period: float | None = positive(
        N_("Site period"),
        Quantity.TIME,
        default=None,
        maximum=6.0,
        blank=N_("Not given"),
        help=N_("Needed only for the Valley of Mexico's damper reduction factors."),
    )

    @classmethod
    def starter(cls, previous: Spectrum) -> "TabulatedSpectrum":
        """Return a table that follows another spectrum up to 10 s."""
        periods = previous.sample_periods(10.0)
        return cls(
            periods=tuple(periods.round(4).tolist()),
            ordinates=tuple(previous.elastic(periods).round(4).tolist()),
            site_period=previous.soil_period,
        )

    def check(self) -> None:
        check_count(len(self.periods), least=2, most=MAX_SPECTRUM_ROWS, name="periods")
        if len(self.ordinates) != len(self.periods):
            message = Message(
                "has {given} values for {count} periods",
                given=len(self.ordinates),
                count=len(self.periods),
            )
            raise InputError(message, "ordinates")
        check_each(self.periods, PERIOD, "periods")
        check_each(self.ordinates, ORDINATE, "ordinates")
        for index in range(1, len(self.periods)):
            if self.periods[index] <= self.periods[index - 1]:
                raise InputError(Message("must be longer than the one before"), "periods", index)

    @cached_property
    def _points(self) -> tuple[Array, Array]:
        return np.array(self.periods), np.array(self.ordinates)

    def elastic(self, periods: Array) -> Array:
        first, last = self.periods[0], self.periods[-1]
        outside = periods[(periods < first) | (periods > last)]
        if outside.size:
            message = Message(
                "The spectrum's table runs from {first} to {last}, but a period of {period} is "
                "needed. Extend the table.",
                first=Measure(first, Quantity.TIME),
                last=Measure(last, Quantity.TIME),
                period=Measure(float(outside.max()), Quantity.TIME),
            )
            raise AnalysisError(message)
        return np.interp(periods, *self._points)

    def service(self, periods: Array) -> Array:
        return self.elastic(periods) / self.service_divisor

    def sample_periods(self, longest: float) -> Array:
        own = self._points[0]
        end = min(max(longest, self.periods[1]), self.periods[-1])
        return np.unique([*own[own <= end], *np.linspace(own[0], end, 61)])
