"""What the 2010 and 2018 editions of Guatemala's AGIES NSE share."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

from solver.codes import static
from solver.codes.code import (
    BORROWED_REGULARITY,
    Code,
    Labelled,
    acceleration,
    assumed_divisor,
    at,
    drift_override,
    factor,
    in_g,
    modal_share_override,
    override,
    plain,
    seconds,
    uncounted_damping,
    value_at,
)
from solver.codes.two_period import TwoPeriodShape
from solver.model.arrays import Array
from solver.model.fields import choice
from solver.model.provisions import DriftRule, Provisions, Subject
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message

SiteTable = Mapping[str, tuple[float, ...]]  # by site class, then by seismicity index

_INDICES = ("2a", "2b", "3a", "3b", "4")
_KD = {"minimum": 0.55, "ordinary": 0.66, "severe": 0.80, "extreme": 1.0}
_PERIOD = {
    "concrete-frame": (0.047, 0.90),
    "concrete-frame-rigid": (0.047, 0.85),
    "steel-frame": (0.072, 0.80),
    "steel-braced": (0.072, 0.75),
    "other": (0.049, 0.75),
}
PERIOD_CAP = 1.4


@dataclass(frozen=True, kw_only=True)
class Agies(Code):
    short_factors: ClassVar[SiteTable]
    long_factors: ClassVar[SiteTable]
    static_source: ClassVar[str]
    usual_modal_share: ClassVar[float]

    scr: float = acceleration(
        N_("Short period, Scr"), 4.0, N_("The municipality's short-period ordinate on rock.")
    )
    s1r: float = acceleration(
        N_("At 1 s, S1r"), 3.0, N_("The municipality's ordinate on rock at a period of 1 s.")
    )
    seismicity: str = choice(
        N_("Seismicity index Io"),
        {index: index for index in _INDICES},
        default="4",
        help=N_("With the site class, it picks Fa and Fv."),
    )
    site_class: str = choice(
        N_("Site class"),
        {
            "AB": N_("AB: rock"),
            "C": N_("C: very dense soil"),
            "D": N_("D: stiff soil"),
            "E": N_("E: soft soil"),
        },
        default="D",
        help=N_("Class F needs a site study: enter its spectrum as a table."),
    )
    earthquake: str = choice(
        N_("Design earthquake"),
        {
            "minimum": N_("Minimum, Kd = 0.55"),
            "ordinary": N_("Ordinary, Kd = 0.66"),
            "severe": N_("Severe, Kd = 0.80"),
            "extreme": N_("Extreme, Kd = 1.00"),
        },
        default="ordinary",
        help=N_("Follows from the importance of the building, and scales every spectrum."),
    )
    system: str = choice(
        N_("System"),
        {
            "concrete-frame": N_("Concrete frame, open"),
            "concrete-frame-rigid": N_("Concrete frame, rigid facade"),
            "steel-frame": N_("Steel frame, open"),
            "steel-braced": N_("Steel frame, braced"),
            "other": N_("Walls, dual or other"),
        },
        default="concrete-frame",
        help=N_("Picks KT and x of the empirical period. It does not set R or Cd."),
    )
    r: float = factor(N_("Reduction R"), 1.0, 10.0, N_("8 for special moment frames."), default=8.0)
    cd: float = factor(
        N_("Drift amplifier Cd"), 1.0, 10.0, N_("5.5 for special moment frames."), default=5.5
    )
    na: float = factor(
        N_("Near fault, Na"), 1.0, 2.0, N_("1 from 10 km away; up to 1.25 nearer."), default=1.0
    )
    nv: float = factor(
        N_("Near fault, Nv"), 1.0, 2.0, N_("1 from 15 km away; up to 1.4 nearer."), default=1.0
    )
    fa: float | None = override(
        N_("Site factor Fa"), 0.5, 4.0, N_("Type 1 if Scr was read for the site class.")
    )
    fv: float | None = override(
        N_("Site factor Fv"), 0.5, 5.0, N_("Type 1 if S1r was read for the site class.")
    )
    kd: float | None = override(
        N_("Scale Kd"), 0.1, 2.0, N_("Replaces the factor of the design earthquake.")
    )
    kt: float | None = override(
        N_("Period factor KT"), 0.01, 0.2, N_("In the empirical period KT H^x, with H in m.")
    )
    x: float | None = override(
        N_("Period exponent x"), 0.5, 1.0, N_("In the empirical period KT H^x, with H in m.")
    )
    k: float | None = override(
        N_("Height exponent k"), 1.0, 2.0, N_("The code's runs from 1 at 0.5 s to 2 at 2.5 s.")
    )
    modal_share: float | None = modal_share_override()
    drift_limit: float | None = drift_override()
    service_divisor: float = assumed_divisor()

    @classmethod
    def starter(cls, previous: Spectrum) -> Self:
        if isinstance(previous, Agies):
            return cls(scr=previous.scr, s1r=previous.s1r, site_class=previous.site_class)
        return cls(scr=1.5, s1r=0.55)

    @property
    def scale(self) -> float:
        return self.kd or _KD[self.earthquake]

    @property
    def site_factors(self) -> tuple[float, float]:
        column = _INDICES.index(self.seismicity)
        return (
            self.fa or self.short_factors[self.site_class][column],
            self.fv or self.long_factors[self.site_class][column],
        )

    @property
    def shape(self) -> TwoPeriodShape:
        fa, fv = self.site_factors
        return TwoPeriodShape(
            self.scale * self.scr * fa * self.na, self.scale * self.s1r * fv * self.nv
        )

    @property
    def corners(self) -> tuple[float, ...]:
        return self.shape.corners

    @property
    @abstractmethod
    def least_coefficient(self) -> float:
        """The floor of the seismic coefficient Cs."""

    def reduction(self, damping: float) -> float:
        """Return the elastic ordinates over the design ones."""
        return self.r

    def design(self, periods: Array, *, damping: float = 0.05, first: float | None = None) -> Array:
        return self.elastic(periods) / self.reduction(damping)

    def empirical_period(self, heights: Array) -> float:
        coefficient, exponent = _PERIOD[self.system]
        return static.power_period(heights, self.kt or coefficient, self.x or exponent)

    def provisions(self, subject: Subject) -> Provisions:
        empirical = self.empirical_period(subject.heights)
        period = min(subject.period, PERIOD_CAP * empirical)
        ordinate = value_at(self.shape.flat, period)
        coefficient = max(ordinate / self.reduction(subject.damping), self.least_coefficient)
        exponent = self.k or static.height_exponent(period)
        share = self.modal_share or self.usual_modal_share
        has_rule = self.damping_factor(at(period), subject.damping) is not None
        drift = DriftRule(
            label=N_("Design drift"),
            ordinates=lambda periods: self.cd * self.design(periods, damping=subject.damping),
            limit=self.drift_limit or 0.020,
            source=N_("AGIES NSE 3: drift × Cd; not checked against the official text"),
            follows_minimum=True,
        )
        return Provisions(
            static_forces=static.distribute(subject, coefficient, exponent),
            static_source=self.static_source,
            minimum_shear=share * coefficient * static.total_weight(subject),
            minimum_source=N_(
                "AGIES NSE 3: a share of the static base shear; not checked against the official "
                "text"
            ),
            accidental=static.every_storey(subject, 0.05),
            torsion_source=static.FIVE_PERCENT_UNCHECKED,
            drifts=(drift,),
            stability=static.stability_by_cd(
                self.cd,
                N_(
                    "AGIES NSE 3, as ASCE 7: θ = P Δ/(V h Cd) counts above 0.10, and may not pass "
                    "0.5/Cd or 0.25; not checked against the official text"
                ),
            ),
            regularity=BORROWED_REGULARITY,
            factors=(
                (N_("Empirical period Ta"), seconds(empirical)),
                (N_("Period of the static method"), seconds(period)),
                (N_("Ordinate Sa"), in_g(ordinate)),
                (N_("Reduction of forces"), plain(self.reduction(subject.damping))),
                (N_("Seismic coefficient Cs"), plain(coefficient)),
                (N_("Height exponent k"), plain(exponent)),
                (N_("Drift amplifier Cd"), plain(self.cd)),
                (N_("Modal over static"), plain(share)),
            ),
            cautions=() if has_rule else uncounted_damping(subject.damping),
        )

    def derived(self) -> Labelled:
        shape, (fa, fv) = self.shape, self.site_factors
        return (
            (N_("Site factor Fa"), plain(fa)),
            (N_("Site factor Fv"), plain(fv)),
            (N_("Scale Kd"), plain(self.scale)),
            (N_("Plateau Scd"), in_g(shape.plateau)),
            (N_("At 1 s, S1d"), in_g(shape.at_one_second)),
            (N_("Plateau ends, Ts"), seconds(shape.plateau_end)),
        )

    def cautions(self) -> tuple[Message, ...]:
        return (
            Message(
                "The AGIES tables and limits are not checked against the official text."
            ).advising(N_("Compare them with it, and type any value that differs.")),
        )
