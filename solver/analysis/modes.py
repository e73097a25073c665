"""Every natural mode of a building."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.linalg import lapack

from solver.analysis.building import Building
from solver.model.arrays import Array
from solver.model.errors import TOO_UNEQUAL, AnalysisError
from solver.model.units import GRAVITY

_SAME_PERIOD, _ROUNDING = 1e-8, np.finfo(float).eps
_EXCITED, _MUCH_LONGER = 0.05, 4.0  # of the largest share of mass; times a period


@dataclass(frozen=True, kw_only=True, eq=False)
class Modes:
    """Modes from the longest period down, one to a column.

    `drifts` and `shears` are each mode's response, along the analysed direction, to a spectral
    ordinate of 1 g. `vectors` hold all the building's unknowns, at unit strain energy, and
    `participation` times them is the response to 1 g: along the direction, then across it.
    """

    building: Building
    periods: Array
    drifts: Array
    shears: Array
    vectors: Array
    participation: Array

    @property
    def mass_shares(self) -> Array:
        """The participating mass of each mode over the whole mass."""
        shares: Array = self.shears[0] / self.building.weights.sum()
        return shares

    @property
    def motions(self) -> Array:
        """All the unknowns, for 1 g along the analysed direction."""
        motions: Array = self.vectors * self.participation[0]
        return motions

    @cached_property
    def all_mass_shares(self) -> Array:
        """The shares of mass along the direction, then across it and in twist if there are any."""
        building = self.building
        shares: Array = (self.participation * 2 * np.pi / (GRAVITY * self.periods)) ** 2
        return shares / building.mass.diagonal()[:: building.storeys, None]

    @cached_property
    def leading(self) -> tuple[int, ...]:
        """The mode with the most mass along the direction, and across it if floors move that way.

        A heavy basement's own mode does not count, since the tower on it sways far more slowly.
        """
        shares = self.all_mass_shares[:2]
        longest = self.periods[(shares >= _EXCITED * shares.max(axis=1)[:, None]).argmax(axis=1)]
        slow = (_MUCH_LONGER * self.periods >= longest[:, None]) | (not self.building.in_space)
        return tuple((shares * slow).argmax(axis=1).tolist())

    @cached_property
    def fundamental(self) -> int:
        """The index of the longest mode that the analysed direction really excites."""
        if self.building.floors.twist:
            return self.leading[0]
        shares = self.mass_shares
        return int(np.argmax(shares >= min(0.1, shares.max())))

    @property
    def period(self) -> float:
        return float(self.periods[self.fundamental])

    @cached_property
    def scaled(self) -> Array:
        """The vectors, scaled so that each mode's largest floor movement is 1."""
        floors = self.building.floors.displacement @ self.vectors
        scaled: Array = self.vectors / floors[np.abs(floors).argmax(axis=0), np.arange(len(floors))]
        return scaled

    @property
    def shapes(self) -> Array:
        """Floor displacements along the direction, of the scaled modes."""
        return self.building.floors.along(self.scaled)

    @property
    def floor_motions(self) -> Array:
        """x, y and the twist in radians at each centre of mass: modes × floors × 3, as scaled."""
        return self.building.floors.in_plan(self.scaled).transpose(2, 1, 0)


def _aligned(inverse_squares: Array, vectors: Array, loads: Array) -> Array:
    """Turn modes of one period so that each direction excites just one; any mix is a solution."""
    apart = -np.diff(inverse_squares) > _SAME_PERIOD * inverse_squares[1:]
    vectors = vectors.copy()
    for start, end in pairwise([0, *(np.flatnonzero(apart) + 1), len(vectors)]):
        if end - start > 1:
            own = vectors[:, start:end]
            shares = loads @ own
            excited = np.abs(shares).max(axis=1) > 1e-7 * np.abs(shares).max()
            order = np.argsort(~excited, kind="stable")
            vectors[:, start:end] = own @ np.linalg.qr(shares[order].T, mode="complete")[0]
    return vectors


def find_modes(building: Building) -> Modes:
    # Solving for 1/ω² keeps the long modes exact even when one storey is all but rigid.
    inverse_squares, vectors, failure = lapack.dsygvd(building.mass, building.stiffness)
    if failure:
        raise AnalysisError(TOO_UNEQUAL)
    inverse_squares, vectors = inverse_squares[::-1], vectors[:, ::-1]
    count = building.storeys
    # The ground moves the floors as a drift of the first storey would.
    loads = GRAVITY * building.mass[::count]
    if len(loads) > 1:
        vectors = _aligned(inverse_squares, vectors, loads)
    # The vectors have unit strain energy, which leaves no division by a modal mass.
    participation = loads @ vectors
    drifts = vectors * participation[0]
    resolved = np.maximum(inverse_squares, _ROUNDING * inverse_squares[0])
    return Modes(
        building=building,
        periods=2 * np.pi * np.sqrt(resolved),
        drifts=drifts[:count],
        shears=building.stiffness[:count] @ drifts,
        vectors=vectors,
        participation=participation,
    )
