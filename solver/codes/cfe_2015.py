"""Mexico, the seismic chapter of CFE's Manual de Diseño de Obras Civiles, 2015."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from solver.codes import mexico, static
from solver.codes.code import (
    BORROWED_REGULARITY,
    LEAST_DAMPING,
    Code,
    Labelled,
    acceleration,
    corner,
    drift_override,
    factor,
    falling,
    in_g,
    plain,
    rising,
    value_at,
)
from solver.codes.mexico import SiteShape
from solver.model.arrays import Array
from solver.model.provisions import DriftRule, Provisions, Subject
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message


@dataclass(frozen=True, kw_only=True)
class Cfe2015(Code):
    title = N_("Mexico, CFE MDOC 2015")
    source = N_(
        "CFE MDOC 2015, which reproduces PRODISIS tables at one firm site; the damping factor and "
        "the checks are not checked against the official text"
    )
    code: Literal["cfe-2015"] = "cfe-2015"
    a0: float = acceleration(
        N_("Ground, a0"), 2.0, N_("From PRODISIS. If it is in cm/s², type the unit after it.")
    )
    c: float = acceleration(
        N_("Plateau c"), 6.0, N_("From PRODISIS. If it is in cm/s², type the unit after it.")
    )
    ta: float = corner(N_("Plateau starts, Ta"), N_("From PRODISIS, for the site."), 10.0)
    tb: float = corner(N_("Plateau ends, Tb"), N_("From PRODISIS, for the site."), 10.0)
    tc: float = corner(N_("Tail starts, Tc"), N_("From PRODISIS. It may equal Tb."), 10.0)
    k: float = factor(
        N_("Displacement ratio k"), 0.01, 2.0, N_("From PRODISIS: it shapes the tail beyond Tc.")
    )
    r: float = factor(
        N_("Exponent r"), 0.1, 2.0, N_("From PRODISIS: the exponent of the fall from Tb to Tc.")
    )
    importance: float = factor(
        N_("Importance factor"),
        1.0,
        2.0,
        N_("Scales every spectrum. Leave it at 1 if a0 and c already hold it."),
        default=1.0,
    )
    system: str = mexico.system_choice()
    r0: float = factor(
        N_("Basic overstrength R0"), 1.0, 3.0, N_("From the code's table of systems."), default=2.0
    )
    redundancy: float = factor(
        N_("Redundancy ρ"), 0.8, 1.25, N_("0.8, 1 or 1.25, with growing redundancy."), default=1.0
    )
    irregularity: float = mexico.irregularity_factor(
        N_("α, which multiplies Q′: 0.9, 0.8 or 0.7, with growing irregularity.")
    )
    detached: bool = mexico.detached_flag()
    q: float | None = mexico.q_override()
    drift_limit: float | None = drift_override()
    service_limit: float | None = mexico.service_limit_override()
    service_divisor: float = factor(
        N_("Elastic over service"), 1.0, 100.0, N_("The code's is 5.5."), default=5.5
    )

    @classmethod
    def starter(cls, previous: Spectrum) -> Self:
        return cls(a0=0.1, c=0.3, ta=0.1, tb=0.6, tc=2.0, k=1.5, r=0.5)

    def check(self) -> None:
        self.require_rising(ta=self.ta, tb=self.tb)
        if self.tc != self.tb:
            self.require_rising(tb=self.tb, tc=self.tc)

    @property
    def behaviour(self) -> float:
        return self.q or mexico.SYSTEMS[self.system].q

    @property
    def corners(self) -> tuple[float, ...]:
        return self.ta, self.tb, self.tc

    def beta(self, periods: Array, damping: float | Array) -> Array:
        return np.power(0.05 / np.maximum(damping, LEAST_DAMPING), 0.45 * falling(periods, self.tc))

    def _damped(self, periods: Array, damping: float | Array) -> Array:
        # Mexico City's shape with its plateau carried to Tc, times a fall between Tb and Tc.
        shape = SiteShape(self.a0, self.c, self.ta, self.tc, self.k)
        fall = falling(np.minimum(periods, self.tc), self.tb) ** self.r
        return self.importance * fall * shape.ordinates(periods, self.beta(periods, damping))

    def elastic(self, periods: Array) -> Array:
        return self._damped(periods, 0.05)

    def damping_factor(self, periods: Array, damping: float | Array) -> Array:
        return self._damped(periods, damping) / self.elastic(periods)

    def design_damping_factor(self, periods: Array, damping: float | Array) -> Array:
        gain = self.ductility(periods) / self.ductility(periods, damping)
        return gain * self.damping_factor(periods, damping)

    def ductility(self, periods: Array, damping: float | Array = 0.05) -> Array:
        shape = SiteShape(self.a0, self.c, self.tb, self.tb, self.k)  # Q' rises until Tb
        regular = shape.ductility(periods, self.behaviour, self.beta(periods, damping))
        return mexico.corrected(regular, self.irregularity)

    def overstrength(self, periods: Array) -> Array:
        return self.r0 + 1 - np.sqrt(rising(periods, self.ta))

    def design(self, periods: Array, *, damping: float = 0.05, first: float | None = None) -> Array:
        reduction = self.ductility(periods, damping) * self.overstrength(periods) * self.redundancy
        return self._damped(periods, damping) / reduction

    def provisions(self, subject: Subject) -> Provisions:
        period, damping = subject.period, subject.damping

        def reduced(periods: Array) -> Array:
            return self.design(periods, damping=damping)

        design, overstrength = value_at(reduced, period), value_at(self.overstrength, period)
        amplification = self.behaviour * overstrength * self.redundancy
        service = DriftRule(
            label=N_("Service drift"),
            ordinates=lambda periods: self._damped(periods, damping) / self.service_divisor,
            limit=self.service_limit or mexico.service_limit(detached=self.detached),
            source=N_(
                "CFE MDOC 2015: drift under the service spectrum; not checked against the "
                "official text"
            ),
        )
        collapse = DriftRule(
            label=N_("Collapse drift"),
            damped_as_design=True,
            ordinates=lambda periods: amplification * reduced(periods),
            limit=self.drift_limit or mexico.SYSTEMS[self.system].drift_limit,
            source=N_(
                "CFE MDOC 2015: drift × Q R ρ, with Mexico City's limit for the system; not "
                "checked against the official text"
            ),
        )
        return Provisions(
            static_forces=static.distribute(subject, design),
            static_source=N_(
                "CFE MDOC 2015: V = W a/(Q′ R ρ) shared as W h; not checked against the official "
                "text"
            ),
            minimum_shear=0.8 * design * static.total_weight(subject),
            minimum_source=N_(
                "CFE MDOC 2015: V ≥ 0.8 W a/(Q′ R ρ); not checked against the official text"
            ),
            accidental=static.every_storey(subject, 0.05),
            static_amplification=1.5,
            torsion_source=N_(
                "1.5 es + 0.05 b and es − 0.05 b; not checked against the official text"
            ),
            drifts=(service, collapse),
            stability=mexico.stability(amplification),
            regularity=BORROWED_REGULARITY,
            factors=(
                (N_("Importance factor"), plain(self.importance)),
                (N_("Behaviour factor Q"), plain(self.behaviour)),
                (N_("Irregularity factor"), plain(self.irregularity)),
                (N_("Damping factor β"), plain(value_at(lambda t: self.beta(t, damping), period))),
                (N_("Reduction Q′"), plain(value_at(lambda t: self.ductility(t, damping), period))),
                (N_("Overstrength R"), plain(overstrength)),
                (N_("Redundancy ρ"), plain(self.redundancy)),
                (N_("Design ordinate"), in_g(design)),
            ),
            static_cautions=self._static_cautions(subject),
        )

    def _static_cautions(self, subject: Subject) -> tuple[Message, ...]:
        tall = mexico.height_cautions(subject, regular=self.irregularity == 1, firm=False)
        if subject.period <= self.tb:
            return tall
        message = Message(
            "The period is beyond Tb, where the static forces here make no allowance for higher "
            "modes."
        ).advising(N_("Use the modal analysis."))
        return (*tall, message)

    def derived(self) -> Labelled:
        return (
            (N_("Behaviour factor Q"), plain(self.behaviour)),
            (N_("Q′ at Tb"), plain(value_at(self.ductility, self.tb))),
        )

    def cautions(self) -> tuple[Message, ...]:
        return (
            Message(
                "The damping factor, static method and limits of CFE 2015 are not checked against "
                "the official text."
            ),
        )
