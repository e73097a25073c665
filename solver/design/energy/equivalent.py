"""The equivalent structure: the bare building stiffened by fictitious springs."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from solver.analysis.modes import Modes, find_modes
from solver.analysis.response import Response, combiner, spectral_response, srss_drifts
from solver.design.places import Place, by_storey
from solver.model.arrays import Array
from solver.model.errors import AnalysisError
from solver.model.spectrum import Spectrum
from solver.model.text import Message

# The search gives up at this many times the bare stiffness, a fifth of the bare period. The
# method was calibrated up to ten times.
STIFFEST = 25.0


def storey_stiffness(bare: Modes) -> Array:
    """Return shear over drift in the fundamental mode.

    Storey springs of these stiffnesses have the same period and mode shape as the building.
    """
    shears, drifts = bare.shears[:, bare.fundamental], bare.drifts[:, bare.fundamental]
    backward = np.flatnonzero((drifts <= 0) | (shears <= 0))
    if backward.size:
        message = Message(
            "Storey {storey} does not sway with its shear in the fundamental mode, so it has no "
            "storey stiffness. The energy method needs a building that deforms mainly in shear.",
            storey=int(backward[0]) + 1,
        )
        raise AnalysisError(message)
    return shears / drifts


class Search(NamedTuple):
    """The smallest eta that meets a target or, if none does, the one that comes nearest."""

    eta: float
    reached: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Springs:
    """The fictitious springs for eta = 1.

    Eta belongs to the storeys with the most devices. The others get stiffer springs, so that
    count times eta is the same in every storey that has any.
    """

    bare: Modes
    storey_stiffness: Array
    counts: Array
    each: Array  # one spring, along its axis
    lateral: Array  # all of a storey's springs, horizontally in their frames' planes
    # For each frame with places, its drifts for the sets of unknowns, and its share of `lateral`.
    factors: Array
    shares: Array

    @classmethod
    def at(cls, places: list[Place], bare: Modes) -> "Springs":
        stiffness = storey_stiffness(bare)
        counts = by_storey(places, len(stiffness))
        each = stiffness * counts.max() * (counts > 0) / np.maximum(counts, 1)
        lateral = each * by_storey(places, len(stiffness), cosine_power=2)
        frames, acting = defaultdict(list), cache(bare.building.floors.acting)
        for place in places:
            for stand in place.stands:
                frames[acting(stand.plane)].append(place._replace(stands=(stand,)))
        shares = np.array([by_storey(own, len(each), cosine_power=2) for own in frames.values()])
        return cls(
            bare=bare,
            storey_stiffness=stiffness,
            counts=counts,
            each=each,
            lateral=lateral,
            factors=np.array([frame.factors(len(each)) for frame in frames]),
            shares=shares / np.where(counts > 0, shares.sum(axis=0), 1.0),
        )

    @cached_property
    def pattern(self) -> Array:
        """Where the springs stand: sets × sets × storeys, for unit `lateral`."""
        pattern: Array = np.einsum("fs,fas,fbs->abs", self.shares, self.factors, self.factors)
        return pattern

    def stiffened(self, lateral: Array) -> Modes:
        """Return the modes with springs of these storey totals at the places."""
        return find_modes(self.bare.building.with_springs(lateral, self.pattern))

    def modes(self, eta: float) -> Modes:
        return self.stiffened(eta * self.lateral)

    def frame_drifts(self, unknowns: Array) -> Array:
        """Return the drifts of the frames with places: frames × storeys × cases."""
        drifts: Array = np.einsum(
            "fas,ask->fsk", self.factors, unknowns.reshape(*self.factors.shape[1:], -1)
        )
        return drifts

    def drifts(self, modes: Modes, ordinates: Array) -> tuple[Array, Array]:
        """Return the drift that stores the springs' energy, and the largest at any of them.

        Both are the storey's own drift if the floors do not twist, or it has no places.
        """
        combined = combiner(modes)
        centre = combined(modes.drifts * ordinates)
        if modes.building.floors.axes == 1:
            return centre, centre
        drifts = combined(self.frame_drifts(modes.motions * ordinates))
        typical = np.sqrt((self.shares * drifts**2).sum(axis=0))
        largest = (drifts * (self.shares > 0)).max(axis=0)
        return np.where(self.counts, typical, centre), np.where(self.counts, largest, centre)

    def search(self, spectrum: Spectrum, target: float) -> Search:
        """Scan upward before bisecting: past the plateau, drift can grow with stiffness."""

        from scipy.optimize import brentq  # slow to load

        @cache
        def excess(eta: float) -> float:
            modes = self.modes(eta)
            drifts = srss_drifts(modes, spectrum.elastic(modes.periods))
            return float((drifts / modes.building.heights).max()) - target

        # No dip below the target is stepped over unless drift falls faster than stiffness⁻⁴.
        strongest, times = (self.lateral / self.storey_stiffness).max(), 1.0
        eta, miss = 0.0, excess(0.0)
        nearest = (miss, eta)
        while times < STIFFEST:
            times = min(times * np.clip((1 + miss / target) ** 0.25, 1.03, 1.25), STIFFEST)
            previous, eta = eta, float((times - 1) / strongest)
            miss = excess(eta)
            if miss <= 0:
                return Search(brentq(excess, previous, eta, xtol=1e-12, rtol=1e-9), True)
            nearest = min(nearest, (miss, eta))
        return Search(nearest[1], False)


@dataclass(frozen=True, kw_only=True, eq=False)
class Equivalent:
    springs: Springs
    eta: float
    modes: Modes
    response: Response
    drift: Array  # at the devices
    largest_drift: Array
    bare_ordinate: float  # c_o
    ordinate: float  # c_eq

    @classmethod
    def solve(cls, springs: Springs, eta: float, spectrum: Spectrum) -> "Equivalent":
        modes = springs.modes(eta)
        first = spectrum.elastic(np.array([springs.bare.period, modes.period]))
        if not first.all():
            raise AnalysisError(Message("The spectrum is zero at the building's period."))
        ordinates = spectrum.elastic(modes.periods)
        drift, largest = springs.drifts(modes, ordinates)
        return cls(
            drift=drift,
            largest_drift=largest,
            springs=springs,
            eta=eta,
            modes=modes,
            response=spectral_response(modes, ordinates),
            bare_ordinate=float(first[0]),
            ordinate=float(first[1]),
        )

    @property
    def spring(self) -> Array:
        """The stiffness of one fictitious spring in each storey."""
        return self.eta * self.springs.each

    @property
    def stiffness(self) -> Array:
        """K_eq (2.1, 3.1)."""
        springs = self.springs
        stiffness: Array = (
            springs.storey_stiffness + self.eta * springs.lateral * springs.pattern[0, 0]
        )
        return stiffness

    @property
    def period_ratio(self) -> float:
        return self.modes.period / self.springs.bare.period

    @property
    def ordinate_ratio(self) -> float:
        return self.ordinate / self.bare_ordinate
