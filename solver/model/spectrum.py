"""What every design spectrum offers. `solver.codes` holds one module for each."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from solver.model.arrays import Array
from solver.model.fields import Checked
from solver.model.text import Message
from solver.model.units import Measure


@dataclass(frozen=True, kw_only=True)
class Spectrum(Checked, ABC):
    """Pseudo-acceleration in g at 5 % damping, against the period in s."""

    source: ClassVar[str] = ""

    @classmethod
    @abstractmethod
    def starter(cls, previous: "Spectrum") -> "Spectrum":
        """Return the spectrum that the window offers on switching from another one."""

    @abstractmethod
    def elastic(self, periods: Array) -> Array:
        """Return the unreduced ordinates of the collapse limit state."""

    @abstractmethod
    def service(self, periods: Array) -> Array:
        """Return the ordinates of the service limit state."""

    @abstractmethod
    def sample_periods(self, longest: float) -> Array:
        """Return periods that draw the curve faithfully, up to `longest` where it is defined."""

    @property
    def soil_period(self) -> float | None:
        """The dominant period of the site, if the spectrum states it."""
        return getattr(self, "site_period", None)

    def derived(self) -> tuple[tuple[str, Measure], ...]:
        """Return the labelled values that follow from the parameters."""
        return ()

    def cautions(self) -> tuple[Message, ...]:
        """Return what the engineer must know before trusting the spectrum."""
        return ()
