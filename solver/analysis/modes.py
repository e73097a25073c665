"""Every natural mode of a building."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from solver.analysis.building import Building
from solver.analysis.joints import TOO_UNEQUAL
from solver.model.arrays import Array, from_above, from_below
from solver.model.errors import AnalysisError
from solver.model.units import GRAVITY


@dataclass(frozen=True, kw_only=True, eq=False)
class Modes:
    """Modes from the longest period down, one to a column.

    `drifts` and `shears` are each mode's response, along the analysed direction, to a spectral
    ordinate of 1 g.
    """

    building: Building
    periods: Array
    drifts: Array
    shears: Array

    @property
    def mass_shares(self) -> Array:
        """The participating mass of each mode over the whole mass."""
        shares: Array = self.shears[0] / self.building.weights.sum()
        return shares

    @property
    def fundamental(self) -> int:
        """The index of the longest mode that the analysed direction really excites."""
        shares = self.mass_shares
        return int(np.argmax(shares >= min(0.1, shares.max())))

    @property
    def period(self) -> float:
        return float(self.periods[self.fundamental])

    @property
    def shapes(self) -> Array:
        """Floor displacements, scaled so that each mode's largest is 1."""
        floors = from_below(self.drifts)
        largest = floors[np.abs(floors).argmax(axis=0), np.arange(floors.shape[1])]
        shapes: Array = np.divide(floors, largest, out=np.zeros_like(floors), where=largest != 0)
        return shapes


def find_modes(building: Building) -> Modes:
    # Solving for 1/ω² keeps the long modes exact even when one storey is all but rigid.
    inverse_squares, vectors, failure = lapack.dsygvd(building.mass, building.stiffness)
    if failure:
        raise AnalysisError(TOO_UNEQUAL)
    inverse_squares, vectors = inverse_squares[::-1], vectors[:, ::-1]
    count = building.storeys
    # The vectors have unit strain energy, which leaves no division by a modal mass.
    drifts = vectors * (from_above(building.weights / GRAVITY) @ vectors[:count]) * GRAVITY
    resolved = np.maximum(inverse_squares, np.finfo(float).eps * inverse_squares[0])
    return Modes(
        building=building,
        periods=2 * np.pi * np.sqrt(resolved),
        drifts=drifts[:count],
        shears=building.stiffness[:count] @ drifts,
    )
