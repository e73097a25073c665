"""Chile, NCh433 with the supreme decree DS 61 of 2011."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from solver.codes import static
from solver.codes.code import (
    BORROWED_REGULARITY,
    Code,
    Labelled,
    assumed_divisor,
    drift_override,
    factor,
    in_g,
    override,
    plain,
    seconds,
    uncounted_damping,
    value_at,
)
from solver.model.arrays import Array, from_above, from_below
from solver.model.fields import choice
from solver.model.provisions import DriftRule, Provisions, Subject
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message
from solver.model.units import Quantity


class Soil(NamedTuple):
    """S, T0 and p shape the spectrum; T' and n, the static coefficient."""

    s: float
    t0: float
    p: float
    t_prime: float
    n: float


_A0 = {1: 0.2, 2: 0.3, 3: 0.4}
_IMPORTANCE = {"I": 0.6, "II": 1.0, "III": 1.2, "IV": 1.2}
_SOILS = {
    "A": Soil(0.90, 0.15, 2.0, 0.20, 1.00),
    "B": Soil(1.00, 0.30, 1.5, 0.35, 1.33),
    "C": Soil(1.05, 0.40, 1.6, 0.45, 1.40),
    "D": Soil(1.20, 0.75, 1.0, 0.85, 1.80),
    "E": Soil(1.30, 1.20, 1.0, 1.35, 1.80),
}
# Cd* of DS 61, 13.1: the period that ends each branch, and its polynomial in T. Soil E has none.
_DISPLACEMENT = {
    "A": ((0.23, (1.0,)), (2.52, (-0.055, 0.36, 0.92)), (5.0, (0.08, -0.9, 3.24))),
    "B": ((0.47, (1.0,)), (2.02, (0.95, 0.55)), (5.0, (0.065, -0.75, 3.72))),
    "C": ((0.65, (1.0,)), (2.02, (0.57, 0.63)), (5.0, (0.055, -0.63, 2.83))),
    "D": ((0.90, (1.0,)), (1.75, (1.1, 0.0)), (5.0, (1.93,))),
}
# Cmax over S A0, against R.
_CEILINGS = ((2.0, 3.0, 4.0, 5.5, 6.0), (0.90, 0.60, 0.55, 0.40, 0.35))


@dataclass(frozen=True, kw_only=True)
class Nch433(Code):
    title = N_("Chile, NCh433 with DS 61 (2011)")
    source = N_(
        "NCh433 with DS 61; the static method and the limits are not checked against the official "
        "text"
    )
    code: Literal["nch433"] = "nch433"
    zone: int = choice(
        N_("Zone"),
        {zone: f"{zone}: A0 = {a0:.1f} g" for zone, a0 in _A0.items()},
        help=N_("The seismic zone of the commune."),
    )
    soil: str = choice(
        N_("Soil type"),
        {
            "A": N_("A: rock"),
            "B": N_("B: soft rock or very dense"),
            "C": N_("C: dense or firm"),
            "D": N_("D: medium dense or firm"),
            "E": N_("E: medium compactness"),
        },
        help=N_("Type F needs a site study: enter its spectrum as a table."),
    )
    category: str = choice(
        N_("Category"),
        {name: name for name in _IMPORTANCE},
        default="II",
        help=N_("Scales every spectrum by 0.6, 1, 1.2 or 1.2."),
    )
    motions: str = choice(
        N_("Motions follow"),
        {"displacement": N_("DS 61's displacements"), "elastic": N_("The elastic spectrum")},
        default="elastic",
        help=N_(
            "The decree's displacement spectrum is up to 2.5 times the elastic one at long "
            "periods. Our reading is that dampers need motions that meet both."
        ),
    )
    r0: float = factor(
        N_("Modal reduction R0"), 1.0, 12.0, N_("11 for ductile concrete or steel."), default=11.0
    )
    r: float = factor(
        N_("Static reduction R"), 2.0, 8.0, N_("7 for ductile concrete or steel."), default=7.0
    )
    ceiling: float | None = override(
        N_("Cmax over S A0"), 0.2, 3.0, N_("The code's falls from 0.9 at R = 2 to 0.35 at R = 6.")
    )
    drift_limit: float | None = drift_override()
    excess_limit: float | None = override(
        N_("Excess drift limit"),
        0.0005,
        0.05,
        N_("Of any point over the centre of mass. The code's is 0.001."),
        Quantity.DRIFT,
    )
    service_divisor: float = assumed_divisor()

    @classmethod
    def starter(cls, previous: Spectrum) -> Self:
        return cls(zone=3, soil="C", motions="displacement")

    @property
    def ground(self) -> float:
        """I S A0."""
        return _IMPORTANCE[self.category] * _SOILS[self.soil].s * _A0[self.zone]

    @property
    def corners(self) -> tuple[float, ...]:
        """The curve is smooth, but its peak near T0 needs close points."""
        return tuple(_SOILS[self.soil].t0 * step / 10 for step in range(1, 21))

    def elastic(self, periods: Array) -> Array:
        soil = _SOILS[self.soil]
        ratio = periods / soil.t0
        return self.ground * (1 + 4.5 * ratio**soil.p) / (1 + ratio**3)

    def motion_target(self, periods: Array) -> Array:
        """The larger of the elastic spectrum and α A0 Cd*, whose displacement is Sde of DS 61.

        Importance raises Sde but never lowers it. Cd* keeps its last value beyond 5 s.
        """
        if self.motions == "elastic" or self.soil not in _DISPLACEMENT:
            return self.elastic(periods)
        branches = _DISPLACEMENT[self.soil]
        held = np.minimum(periods, branches[-1][0])
        cd = np.select(
            [held <= end for end, _terms in branches],
            [np.polyval(terms, held) for _end, terms in branches],
        )
        decree = max(_IMPORTANCE[self.category], 1.0) * _A0[self.zone] * cd
        return self.elastic(periods) * np.maximum(decree / self.ground, 1.0)

    def target_doubt(self) -> Message | None:
        if self.motions == "elastic" or self.soil in _DISPLACEMENT:
            return None
        return Message(
            "DS 61 gives no displacement spectrum for soil E, so the motions follow the elastic "
            "one, which may be too weak."
        ).advising(N_("Enter the site study's spectrum as a table."))

    def reduction(self, periods: Array) -> Array:
        """Return R*."""
        return 1 + periods / (0.1 * _SOILS[self.soil].t0 + periods / self.r0)

    @property
    def reduced_by_period(self) -> bool:
        return True

    def design(self, periods: Array, *, damping: float = 0.05, first: float | None = None) -> Array:
        return self.elastic(periods) / self.reduction(periods if first is None else np.array(first))

    def provisions(self, subject: Subject) -> Provisions:
        soil, weight = _SOILS[self.soil], static.total_weight(subject)
        least = self.ground / 6
        most = self.ground * (self.ceiling or float(np.interp(self.r, *_CEILINGS)))
        spectral = 2.75 * self.ground / self.r * (soil.t_prime / subject.period) ** soil.n
        coefficient = min(max(spectral, least), most)
        levels = from_below(subject.heights)
        levels = levels / levels[-1]
        shares = -np.diff(np.sqrt(1 - levels), prepend=1.0) * subject.weights
        forces = coefficient * weight * shares / shares.sum()

        def reduced(periods: Array) -> Array:
            return self.design(periods, first=subject.period)

        source = N_(
            "NCh433, 5.9: drift under the reduced forces; not checked against the official text"
        )
        centre = DriftRule(
            label=N_("Drift at the centre of mass"),
            ordinates=reduced,
            limit=self.drift_limit or 0.002,
            source=source,
            at="centre",
            reduced=True,
            follows_minimum=True,
        )
        excess = replace(
            centre,
            label=N_("Drift in excess of the centre's"),
            limit=self.excess_limit or 0.001,
            at="excess",
        )
        exempt = self.zone == 1 and self.category in ("I", "II")
        tall = static.storey_caution(subject, 5) or static.height_caution(subject, 20.0)
        return Provisions(
            static_forces=forces,
            static_source=N_(
                "NCh433, 6.2: C = 2.75 S A0 (T′/T*)^n/R within its bounds, shared as Ak Pk; not "
                "checked against the official text"
            ),
            minimum_shear=least * weight,
            minimum_source=N_(
                "NCh433, 6.3.7: V ≥ I S A0 P/6, and V need not exceed I Cmax P; not checked "
                "against the official text"
            ),
            maximum_shear=most * weight,
            # The code sets each floor's force off by 0.1 b Z/H; this is the storey shear's offset.
            accidental=from_above(0.1 * levels * forces) / from_above(forces),
            torsion_source=N_(
                "NCh433: 0.1 b Z/H at each floor; not checked against the official text"
            ),
            drifts=(centre, excess),
            regularity=BORROWED_REGULARITY,
            factors=(
                (N_("Importance factor"), plain(_IMPORTANCE[self.category])),
                (N_("Reduction R*"), plain(value_at(self.reduction, subject.period))),
                (N_("Static base shear over weight"), plain(coefficient)),
                (N_("Least base shear over weight"), plain(least)),
                (N_("Most base shear over weight"), plain(most)),
            ),
            static_cautions=() if exempt else tall,
            cautions=uncounted_damping(subject.damping),
        )

    def derived(self) -> Labelled:
        soil = _SOILS[self.soil]
        return (
            (N_("Ground acceleration A0"), in_g(_A0[self.zone])),
            (N_("Soil factor S"), plain(soil.s)),
            (N_("Soil period T0"), seconds(soil.t0)),
            (N_("Exponent p"), plain(soil.p)),
            (N_("Importance factor"), plain(_IMPORTANCE[self.category])),
        )

    def cautions(self) -> tuple[Message, ...]:
        edition = Message(
            "This is NCh433 with DS 61 of 2011. NCh433:2026 is reported to replace it in February "
            "2027, with the same spectra."
        ).advising(N_("Confirm which one applies."))
        if self.motions == "elastic":
            target = Message(
                "The motions follow the elastic spectrum, whose displacement at long periods is as "
                "little as 40 % of DS 61's."
            ).advising(N_("For dampers, let them follow DS 61's displacements."))
        else:
            target = Message(
                "The motions follow the larger of the elastic spectrum and DS 61's displacement "
                "spectrum. That is this program's reading, not the decree's rule. Linear results "
                "and hand designs keep the elastic spectrum."
            ).advising(N_("So tune the dampers."))
        return self.target_doubt() or target, edition
