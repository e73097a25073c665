"""Static and spectral response. Storey shears are the sums of the lateral forces above."""

from dataclasses import dataclass

import numpy as np

from solver.analysis.building import Building
from solver.analysis.modes import Modes
from solver.model.arrays import Array, from_above, from_below


@dataclass(frozen=True, kw_only=True, eq=False)
class Response:
    """Values by storey, from the bottom, along the analysed direction."""

    drift: Array
    drift_ratio: Array
    displacement: Array
    storey_shear: Array
    overturning: Array  # at the foot of each storey

    @property
    def peak_drift_ratio(self) -> float:
        return float(self.drift_ratio.max())

    @property
    def governing_storey(self) -> int:
        return int(self.drift_ratio.argmax()) + 1


def correlation(periods: Array, damping: float) -> Array:
    """Return the CQC coefficients for equal damping (Der Kiureghian 1981)."""
    ratio = periods[:, None] / periods
    above = 8 * damping**2 * (1 + ratio) * ratio**1.5
    below = (1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2
    coefficients: Array = np.divide(above, below, out=np.ones_like(ratio), where=below > 1e-24)
    return coefficients


def srss_drifts(modes: Modes, ordinates: Array) -> Array:
    """Return only the storey drifts, for searches that ask many times."""
    drifts: Array = np.sqrt(np.square(modes.drifts) @ np.square(ordinates))
    return drifts


def spectral_response(
    modes: Modes, ordinates: Array, *, combination: str = "srss", damping: float = 0.05
) -> Response:
    """Combine all modes, each quantity by itself. `ordinates` are in g, one for each mode."""
    count = len(modes.periods)
    weights = correlation(modes.periods, damping) if combination == "cqc" else np.eye(count)

    def combined(modal: Array) -> Array:
        peak: Array = np.sqrt(np.abs(((modal @ weights) * modal).sum(axis=1)))
        return peak

    heights = modes.building.heights
    drifts, shears = modes.drifts * ordinates, modes.shears * ordinates
    drift = combined(drifts)
    return Response(
        drift=drift,
        drift_ratio=drift / heights,
        displacement=combined(from_below(drifts)),
        storey_shear=combined(shears),
        overturning=combined(from_above(shears * heights[:, None])),
    )


def static_forces(building: Building, coefficient: float) -> Array:
    """Spread a base shear of `coefficient` times the weight in proportion to weight × height."""
    moments = building.weights * from_below(building.heights)
    forces: Array = coefficient * building.weights.sum() * moments / moments.sum()
    return forces


def static_response(building: Building, floor_forces: Array) -> Response:
    shears = from_above(floor_forces)
    loads = np.zeros(len(building.stiffness))
    loads[: building.storeys] = shears
    drift = np.linalg.solve(building.stiffness, loads)[: building.storeys].astype(float)
    return Response(
        drift=drift,
        drift_ratio=drift / building.heights,
        displacement=from_below(drift),
        storey_shear=shears,
        overturning=from_above(shears * building.heights),
    )
