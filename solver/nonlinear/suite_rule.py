"""Whether a suite of motions is large and strong enough. Numba loads only when one is measured."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solver.codes.rule_sets import Rules, rules_of
from solver.model.arrays import Array
from solver.model.checks import Verdict, judge
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message, Spot, joined
from solver.model.units import Measure, Quantity
from solver.nonlinear.periods import longest_period, period_with_mass, shortest_period

if TYPE_CHECKING:
    from solver.nonlinear.motions import Motion

LARGE_FACTOR = 4.0
_PERIODS_AN_OCTAVE = 48  # 1.5 % apart, which follows the troughs of a spectrum at 5 % damping
_MOST_CORNERS = 400
_FINDINGS = {
    "least_spectrum": N_(
        "From {shortest} to {longest}, the lowest point of the mean spectrum is {share} of the "
        "elastic one, at {period}; the rule asks for {required}."
    ),
    "least_average": N_(
        "From {shortest} to {longest}, the mean spectrum averages {share} of the elastic one; the "
        "rule asks for {required}."
    ),
    "least_ground": N_(
        "The mean peak ground acceleration is {share} of the spectrum's; the rule asks for "
        "{required}."
    ),
    "least_each": N_(
        "From {shortest} to {longest}, {name} falls to {share} of the elastic spectrum, at "
        "{period}; the rule asks each motion for {required}."
    ),
    "least_component": N_(
        "From {shortest} to {longest}, a component of {name} falls to {share} of the elastic "
        "spectrum, at {period}; the rule asks each for {required}."
    ),
}


class Reach(NamedTuple):
    """How far the motions' spectra reach the elastic one, under one rule.

    `shares` has a row for each of `motions`, and a column for each of `periods`.
    """

    key: str  # of the rule, in `_FINDINGS`
    required: float
    band: tuple[float, float]
    periods: Array
    motions: tuple[Motion, ...]
    shares: Array

    @property
    def of_each(self) -> bool:
        """Whether every motion must meet it, and not just their mean."""
        return self.key in ("least_each", "least_component")

    @property
    def curve(self) -> Array:
        curve: Array = self.shares.min(axis=0) if self.of_each else self.shares.mean(axis=0)
        return curve

    @property
    def least(self) -> float:
        return float(self.curve.min())

    @property
    def weak(self) -> bool:
        return self.least < self.required

    @property
    def stated(self) -> float:
        """`least`, rounded down where a suite just short of the rule would read as meeting it."""
        short = judge(self.required, self.least) is Verdict.FAILS
        hidden = short and round(self.least, 3) >= self.required
        return math.floor(1000 * self.least) / 1000 if hidden else self.least

    @property
    def finding(self) -> Message:
        at = int(self.curve.argmin())
        return Message(
            _FINDINGS[self.key],
            shortest=Measure(self.band[0], Quantity.TIME),
            longest=Measure(self.band[1], Quantity.TIME),
            name=self.motions[int(self.shares[:, at].argmin())].name,
            share=Measure(self.stated, Quantity.SHARE),
            period=Measure(float(self.periods[at]), Quantity.TIME),
            required=Measure(self.required, Quantity.SHARE),
        )

    def on_records(self, spare: float) -> tuple[float, float]:
        """Return the common factor on the records that meets the rule, and where it is decided.

        The rule is taken times `spare`. Simulations stay as they are.
        """
        recorded, wanted = np.array([not m.simulated for m in self.motions]), spare * self.required
        if not recorded.any():
            return 0.0, math.nan
        if self.of_each:
            lacking, given = np.array(wanted), self.shares[recorded].min(axis=0)
        else:
            lacking = len(recorded) * wanted - self.shares[~recorded].sum(axis=0)
            given = self.shares[recorded].sum(axis=0)
        needed = lacking / np.maximum(given, 1e-30)
        return float(needed.max()), float(self.periods[needed.argmax()])


@dataclass(frozen=True, kw_only=True, eq=False)
class SuiteStrength:
    """The motions' 5 % spectra over the elastic one, where that is defined in the band.

    The first of `reaches` is that of the mean spectrum, and the figures here are its own. They are
    NaN, and there are no reaches, if the spectrum is defined nowhere in the band. `doubt` says why
    a suite that is not weak may still not be strong enough.
    """

    band: tuple[float, float]
    required: float
    reaches: tuple[Reach, ...]
    doubt: Message | None

    @property
    def periods(self) -> Array:
        return self.reaches[0].periods if self.reaches else np.zeros(0)

    @property
    def ratios(self) -> Array:
        return self.reaches[0].curve if self.reaches else np.zeros(0)

    @property
    def least(self) -> float:
        return self.reaches[0].least if self.reaches else math.nan

    @property
    def weakest_period(self) -> float:
        return float(self.periods[self.ratios.argmin()]) if self.reaches else math.nan

    @property
    def factor(self) -> float:
        """The factor on every motion at which the suite just meets all its rules."""
        return max((r.required / max(r.least, 1e-30) for r in self.reaches), default=0.0)

    @property
    def weak(self) -> bool:
        return any(reach.weak for reach in self.reaches)

    @property
    def finding(self) -> Message:
        if not self.reaches:
            assert self.doubt is not None
            return self.doubt
        first, *others = self.reaches
        short = [reach.finding for reach in others if reach.weak]
        return joined([first.finding, *short], " ") if short else first.finding


def _fundamentals(project: Project) -> tuple[float, float]:
    # Devices can shift the mass to a longer mode, so the two are not always in order.
    shortest, longest = sorted((shortest_period(project), longest_period(project)))
    return shortest, longest


def period_band(project: Project) -> tuple[float, float]:
    """Return the periods between which the motions must reach the spectrum."""
    (shortest, longest), rules = _fundamentals(project), rules_of(project)
    start = rules.band_from * shortest
    if rules.band_mass:
        start = min(start, period_with_mass(project, rules.band_mass))
    return start, rules.band_to * longest


def motion_count(motions: Sequence[Motion]) -> int:
    """Count a pair once, and so a record and its copies."""
    return len({motion.event or motion.name for motion in motions})


def statistic_for(project: Project, motions: Sequence[Motion]) -> str:
    """Return the project's statistic, unless its rules take the largest of so few motions."""
    rules = rules_of(project)
    few = rules.statistic == "by-count" and motion_count(motions) < rules.motions_for_mean
    return "envelope" if few else project.history.statistic


def count_rule(project: Project, motions: Sequence[Motion] | None = None) -> str:
    """Name the rule on the number of motions: for these, or for the project's own statistic."""
    statistic = project.history.statistic if motions is None else statistic_for(project, motions)
    return "motions_for_envelope" if statistic == "envelope" else "motions_for_mean"


def required_count(project: Project, motions: Sequence[Motion] | None = None) -> int:
    return int(getattr(rules_of(project), count_rule(project, motions)))


def count_finding(project: Project, motions: Sequence[Motion]) -> Message:
    if statistic_for(project, motions) == "envelope":
        text = N_("Independent motions: {count}; an envelope needs {required}.")
    else:
        text = N_("Independent motions: {count}; a mean needs {required}.")
    return Message(text, count=motion_count(motions), required=required_count(project, motions))


def judged_periods(spectrum: Spectrum, band: tuple[float, float]) -> Array:
    """Return the band's ends, the spectrum's corners and a fixed grid, where it is above zero."""
    corners = spectrum.sample_periods(2 * band[1])
    start, end = max(band[0], corners[0]), min(band[1], corners[-1])
    if start > end:
        return np.zeros(0)
    low, high = (round(_PERIODS_AN_OCTAVE * math.log2(each)) for each in (start, end))
    grid = 2.0 ** (np.arange(low, high + 1) / _PERIODS_AN_OCTAVE)
    corners = corners[:: 1 + corners.size // _MOST_CORNERS]
    periods = np.unique(np.r_[start, end, grid, corners].clip(start, end))
    kept: Array = periods[spectrum.motion_target(periods) > 0]
    return kept


def _doubt(spectrum: Spectrum, band: tuple[float, float], periods: Array) -> Message | None:
    if spectrum.includes_overstrength:
        return Message(
            "The spectrum is already divided by overstrength, so it cannot say whether the motions "
            "are strong enough."
        ).advising(N_("Choose an elastic spectrum."))
    if getattr(spectrum, "holds", "") == "dampers":
        return Message(
            "The spectrum is already reduced by dampers, so it cannot say whether the motions are "
            "strong enough."
        ).advising(N_("Choose an elastic spectrum."))
    if not periods.size or periods[0] > band[0] or periods[-1] < band[1]:
        return Message(
            "The motions are judged from {shortest} to {longest}, and the spectrum does not cover "
            "all of those periods.",
            shortest=Measure(band[0], Quantity.TIME),
            longest=Measure(band[1], Quantity.TIME),
        ).advising(N_("Extend its table."))
    return None


def _reaches(
    spectrum: Spectrum,
    rules: Rules,
    bands: tuple[tuple[float, float], tuple[float, float]],
    motions: tuple[Motion, ...],
) -> Iterator[Reach]:
    def shares(of: Sequence[Motion], periods: Array) -> Array:
        spectra = [motion.spectrum_at(periods, measure=rules.pair_measure) for motion in of]
        found: Array = np.array(spectra) / spectrum.motion_target(periods)
        return found

    (band, near), simulated = bands, tuple(each for each in motions if each.simulated)
    if not (periods := judged_periods(spectrum, band)).size:
        return
    own = shares(motions, periods)
    yield Reach("least_spectrum", _required(rules, motions), band, periods, motions, own)
    if rules.least_average:
        average = own.mean(axis=1, keepdims=True)
        yield Reach("least_average", rules.least_average, band, periods[-1:], motions, average)
    if rules.least_ground and spectrum.sample_periods(1.0)[0] == 0:
        ground = np.zeros(1)
        yield Reach(
            "least_ground", rules.least_ground, band, ground, motions, shares(motions, ground)
        )
    if rules.least_each and (close := judged_periods(spectrum, near)).size:
        yield Reach("least_each", rules.least_each, near, close, motions, shares(motions, close))
    if rules.least_component and simulated:
        parts = tuple(part for each in simulated for part in each.components)
        yield Reach(
            "least_component", rules.least_component, band, periods, parts, shares(parts, periods)
        )


def _required(rules: Rules, motions: Sequence[Motion]) -> float:
    return max(rules.least_spectrum, rules.least_simulated * any(m.simulated for m in motions))


@remembered(lambda *arguments: arguments, size=32)
def _strength(
    spectrum: Spectrum,
    rules: Rules,
    bands: tuple[tuple[float, float], tuple[float, float]],
    motions: tuple[Motion, ...],
) -> SuiteStrength:
    return SuiteStrength(
        band=bands[0],
        required=_required(rules, motions),
        reaches=tuple(_reaches(spectrum, rules, bands, motions)),
        doubt=_doubt(spectrum, bands[0], judged_periods(spectrum, bands[0])),
    )


def suite_strength(
    project: Project, motions: Sequence[Motion], *, earlier: float = 1.0
) -> SuiteStrength:
    """Measure the motions by the project's rules. `earlier` multiplies the start of each band."""
    rules, (start, end) = rules_of(project), period_band(project)
    shortest, longest = _fundamentals(project)
    near = earlier * rules.each_from * shortest, rules.each_to * longest
    return _strength(project.spectrum, rules, ((earlier * start, end), near), tuple(motions))


def scale_warnings(motions: Sequence[Motion]) -> Iterator[Message]:
    """Yield a warning for each recording that is scaled far up, or whose components disagreed."""
    for motion in {each.records: each for each in motions if each.records}.values():
        if motion.scale > LARGE_FACTOR:
            yield (
                Message(
                    "{name} is scaled by {factor}. Above {limit}, a record no longer stands for so "
                    "strong an earthquake.",
                    name=motion.recording,
                    factor=f"{motion.scale:.2f}",
                    limit=f"{LARGE_FACTOR:g}",
                )
                .advising(N_("Prefer a stronger one."))
                .about(Spot("motions"))
            )
        if motion.overruled:
            yield (
                Message(
                    "“{first}” and “{second}” are one motion but were given different scalings. "
                    "Both take that of the first.",
                    first=motion.records[0],
                    second=motion.records[1],
                )
                .advising(N_("Changing its scaling or factor under Records sets both."))
                .about(Spot("motions"))
            )
