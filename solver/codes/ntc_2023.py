"""Mexico City, NTC-DS 2023. SASID gives its parameters for the damping asked of it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.codes import mexico, ntc_sasid, static
from solver.codes.code import (
    BORROWED_REGULARITY,
    THE_CODES,
    Labelled,
    drift_override,
    factor,
    in_g,
    is_reference,
    plain,
    value_at,
)
from solver.model.arrays import Array
from solver.model.fields import choice, number
from solver.model.provisions import DriftRule, Provisions, Subject
from solver.model.text import N_, Message
from solver.model.units import Measure, Quantity

_SECOND_ORDER = N_(
    "NTC-DS 2023, 2.4: second-order effects count where the checked drift passes 0.08 V/W"
)


@dataclass(frozen=True, kw_only=True)
class Ntc2023(ntc_sasid.NtcSasid):
    title = N_("Mexico City, NTC-DS 2023")
    source = N_(
        "NTC-DS 2023, chapter 3, from a copy dated 16 September 2023; the performance level of "
        "each group and the irregularity factors are not checked against the official text"
    )
    code: Literal["ntc-2023"] = "ntc-2023"
    intensity: str = choice(
        N_("Intensity"),
        {"design-basis": N_("Design basis"), "infrequent": N_("Infrequent")},
        default="design-basis",
        help=N_("The one for which SASID gave the parameters above."),
    )
    site_damping: float = number(
        N_("Damping in SASID"),
        Quantity.SHARE,
        default=0.05,
        minimum=0.005,
        maximum=0.5,
        help=N_("The one for which SASID gave the parameters. No other factor is applied."),
    )
    group: str = choice(
        N_("Group"),
        {"B": N_("B: ordinary"), "A2": "A2", "A1": "A1"},
        default="B",
        help=N_("Picks the performance level. This edition has no importance factor."),
    )
    system: str = mexico.system_choice()
    k1: float = ntc_sasid.k1_factor()
    irregularity: float = mexico.irregularity_factor(
        N_("Multiplies the drift limit: 0.8, 0.7 or 0.6 by count; down to 0.33 if strong."), 0.3
    )
    detached: bool = mexico.detached_flag()
    use_period: bool = mexico.period_flag()
    load_factor: float = factor(
        N_("Load factor on drift"),
        1.0,
        1.5,
        N_("The structural drift check takes the load factor of the seismic combination."),
        default=1.1,
    )
    level: str | None = choice(
        N_("Performance level"),
        {"life-safety": N_("Life safety"), "immediate-occupancy": N_("Immediate occupancy")},
        default=None,
        blank=THE_CODES,
        help=N_("Replaces the level that follows from the group and the intensity."),
    )
    q: float | None = mexico.q_override()
    r0: float | None = ntc_sasid.r0_override()
    r: float | None = ntc_sasid.overstrength_override()
    drift_limit: float | None = drift_override()

    @property
    def stays_occupied(self) -> bool:
        """Whether the level is immediate occupancy rather than life safety."""
        if self.level:
            return self.level == "immediate-occupancy"
        return self.group == "A1" or (self.group == "A2" and self.intensity == "design-basis")

    @property
    def _life_safety_q(self) -> float:
        return self.q or mexico.SYSTEMS[self.system].q

    @property
    def behaviour(self) -> float:
        return 1.0 if self.stays_occupied else self._life_safety_q

    @property
    def structural_limit(self) -> float:
        if self.stays_occupied:
            usual = 0.0075 if self.system.startswith("frame") else 0.005
        else:
            usual = mexico.SYSTEMS[self.system].drift_limit
        return self.irregularity * (self.drift_limit or usual)

    def elastic(self, periods: Array) -> Array:
        return self.shape.ordinates(periods)

    def ductility(self, periods: Array) -> Array:
        return self.shape.ductility(periods, self.behaviour)

    def overstrength(self, periods: Array) -> Array:
        """Return R'."""
        share = 0.75 if self.stays_occupied else 1.0
        if self.r:
            return np.full(np.shape(periods), share * self.r)
        basic = self.r0 or ntc_sasid.basic_overstrength(self._life_safety_q)
        return share * self.tabulated_overstrength(periods, self.k1 * basic)

    def design(self, periods: Array, *, damping: float = 0.05, first: float | None = None) -> Array:
        return self.elastic(periods) / (self.ductility(periods) * self.overstrength(periods))

    def _drifts(self, overstrength: float) -> tuple[DriftRule, ...]:
        amplification = self.load_factor * self.behaviour * overstrength
        structural = DriftRule(
            label=N_("Immediate occupancy drift")
            if self.stays_occupied
            else N_("Life safety drift"),
            ordinates=lambda periods: amplification * self.design(periods),
            limit=self.structural_limit,
            source=N_(
                "NTC-DS 2023, 1.7 and table 4.3.2: drift × Q R′ × load factor; the load factor, "
                "irregularity and the limits for concrete are not checked against the official text"
            ),
        )
        if self.intensity != "design-basis":
            return (structural,)
        frequent = DriftRule(
            label=N_("Non-structural damage drift"),
            ordinates=self.service,
            limit=mexico.service_limit(detached=self.detached),
            source=N_("NTC-DS 2023, 1.7: drift under Ks times the unreduced spectrum"),
        )
        return frequent, structural

    def provisions(self, subject: Subject) -> Provisions:
        design = value_at(self.design, subject.period)
        overstrength = value_at(self.overstrength, subject.period)
        if self.use_period:
            ordinate = value_at(self.elastic, subject.period)
            forces = mexico.site_forces(subject, self.shape, ordinate, design)
        else:
            forces = static.distribute(subject, value_at(self.design, self.tb))
        return Provisions(
            static_forces=forces,
            static_source=N_(
                "NTC-DS 2023, 6.3 and 6.4: V = W a/(Q′ R′) shared as W h; beyond Tb, k4 and the "
                "floor at a0 are not checked against the official text"
            ),
            minimum_shear=self.least_coefficient(overstrength) * static.total_weight(subject),
            minimum_source=N_(
                "NTC-DS 2023, 7.5: V/W ≥ 0.04/R′ at Ts ≤ 0.5 s, rising to 0.06/R′ at 1 s"
            ),
            accidental=ntc_sasid.accidental_shares(len(subject.heights)),
            static_amplification=1.5,
            torsion_source=ntc_sasid.TORSION,
            drifts=self._drifts(overstrength),
            stability=mexico.stability(self.behaviour * overstrength, _SECOND_ORDER),
            regularity=BORROWED_REGULARITY,
            factors=(
                (N_("Behaviour factor Q"), plain(self.behaviour)),
                (N_("Reduction Q′"), plain(value_at(self.ductility, subject.period))),
                (N_("Overstrength R′"), plain(overstrength)),
                (N_("Irregularity factor"), plain(self.irregularity)),
                (N_("Load factor on drift"), plain(self.load_factor)),
                (N_("Service factor Ks"), plain(self.ks)),
                (N_("Design ordinate"), in_g(design)),
            ),
            static_cautions=self.static_cautions(
                subject,
                regular=self.irregularity == 1,
                barred=self.group != "B" or self.irregularity <= 0.6,
            ),
            cautions=self._damping_cautions(subject.damping),
        )

    def _damping_cautions(self, damping: float) -> tuple[Message, ...]:
        if abs(damping - self.site_damping) < 0.005:
            return ()
        message = Message(
            "The building's damping is {damping}, but the checks use SASID's parameters for "
            "{given}.",
            damping=Measure(damping, Quantity.SHARE),
            given=Measure(self.site_damping, Quantity.SHARE),
        ).advising(N_("Ask SASID for the building's damping."))
        return (message,)

    def derived(self) -> Labelled:
        return (
            (N_("Behaviour factor Q"), plain(self.behaviour)),
            (N_("Q′ on the plateau"), plain(value_at(self.ductility, self.tb))),
            (N_("R′ on the plateau"), plain(value_at(self.overstrength, self.tb))),
            (N_("Service factor Ks"), plain(self.ks)),
            (N_("Drift limit"), Measure(self.structural_limit, Quantity.DRIFT)),
        )

    def cautions(self) -> tuple[Message, ...]:
        found = list(super().cautions())
        if self.group != "B" or self.intensity != "design-basis":
            found.append(
                Message(
                    "NTC-DS 2023 checks group A at more than one intensity, and only the one "
                    "entered is checked here. The service spectrum is the code's only with the "
                    "design-basis parameters."
                )
            )
        if not is_reference(self.site_damping):
            found.append(
                Message(
                    "The spectrum is SASID's for a damping of {given}. Records and the damper "
                    "design take it for one of 5 %.",
                    given=Measure(self.site_damping, Quantity.SHARE),
                ).advising(N_("Enter the 5 % parameters for those."))
            )
        return tuple(found)
