"""What a yielding device on chevron braces requires, from the equivalent structure (chapter 2)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from solver.analysis.modes import Modes
from solver.codes.valley_damping import Reduction, covers, hysteretic_reduction
from solver.design.energy.equivalent import Equivalent
from solver.model.arrays import Array
from solver.model.builds import SHAPE_FACTOR
from solver.model.errors import AnalysisError
from solver.model.settings import EnergyDesign
from solver.model.spectrum import Spectrum
from solver.model.text import Message

LEAST_DUCTILITY = 3.001  # the method's loop has no area at 3
MOST_DUCTILITY = 20.0  # taken when the plates stay elastic in service whatever the ductility


@dataclass(frozen=True, kw_only=True, eq=False)
class Hysteretic:
    """What one device of each storey requires. A storey without devices holds zeros."""

    psi: float
    fitted_factor: float
    energy_factor: float
    ductility: float
    energy: Array
    yield_displacement: Array
    first_yield_force: Array
    stiffness: Array
    brace_stiffness: Array
    series_stiffness: Array
    total_stiffness: Array  # of the storey, with all its devices
    service_ratio: float  # the largest service drift over the yield displacement
    alpha: float
    gamma: float
    reduction: Reduction | None

    @property
    def plastic_force(self) -> Array:
        return SHAPE_FACTOR * self.first_yield_force


def size_hysteretic(
    equivalent: Equivalent, settings: EnergyDesign, spectrum: Spectrum
) -> Hysteretic:
    springs, drift = equivalent.springs, equivalent.drift
    fitted_storeys = springs.counts > 0
    psi = equivalent.ordinate_ratio**equivalent.period_ratio  # (5.5)
    fitted = 0.39 / psi**2  # (5.6)
    factor = settings.energy_factor or fitted
    spring = equivalent.eta * springs.lateral / np.maximum(springs.counts, 1)  # one, horizontally
    energy = factor * spring * drift**2  # (2.2), without its 1/2
    in_series = settings.brace_ratio / (1 + settings.brace_ratio)  # (2.12)

    def strength(ductility: float) -> Array:
        return energy / (6 * drift * (1 - 3 / ductility))  # (2.9)

    def elastic_modes(ductility: float) -> Modes:
        added = springs.counts * in_series * strength(ductility) * ductility / drift
        return springs.stiffened(added)

    @cache
    def service_ratio(ductility: float) -> float:
        modes = elastic_modes(ductility)
        service = springs.drifts(modes, spectrum.service(modes.periods))[1]
        return float((service * ductility / drift)[fitted_storeys].max())

    ductility = settings.ductility or _first_yield_in_service(service_ratio)
    force = strength(ductility)
    stiffness = force * ductility / drift
    bare, along = springs.storey_stiffness, springs.counts * springs.pattern[0, 0]
    alpha = float(np.mean(along * stiffness / bare))  # (2.24, 2.26)
    gamma = float(np.mean(along * force / (bare * drift + along * force)))
    site, reduction = spectrum.soil_period, None
    if covers(site):
        reduction = hysteretic_reduction(site_period=site, alpha=alpha, gamma=gamma)
    return Hysteretic(
        psi=psi,
        fitted_factor=fitted,
        energy_factor=factor,
        ductility=ductility,
        energy=energy,
        yield_displacement=fitted_storeys * drift / ductility,
        first_yield_force=force,
        stiffness=stiffness,
        brace_stiffness=settings.brace_ratio * stiffness,
        series_stiffness=in_series * stiffness,
        total_stiffness=bare + along * in_series * stiffness,
        service_ratio=service_ratio(ductility),
        alpha=alpha,
        gamma=gamma,
        reduction=reduction,
    )


def _first_yield_in_service(service_ratio: Callable[[float], float]) -> float:
    """Return the lowest ductility at which a device just yields under the service spectrum."""
    from scipy.optimize import brentq  # slow to load

    trials = (4.0, 5.0, 6.0, 7.0, 8.5, 10.0, 13.0, 16.0, MOST_DUCTILITY)
    upper = next((trial for trial in trials if service_ratio(trial) >= 1), None)
    if upper is None:
        return MOST_DUCTILITY
    lower = max((trial for trial in trials if trial < upper), default=LEAST_DUCTILITY)
    if lower == LEAST_DUCTILITY and service_ratio(lower) >= 1:
        message = Message(
            "The plates would yield under the service spectrum at any ductility above 3. Type a "
            "ductility to accept that, or use viscous dampers."
        )
        raise AnalysisError(message)
    return float(brentq(lambda trial: service_ratio(trial) - 1, lower, upper, xtol=1e-8))
