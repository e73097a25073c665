"""The tables of ground motions: their measures, their spectra and the rule that they must meet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from seismogui.report.tables import Chart, Table, column
from solver.codes.rule_sets import rules_of
from solver.model.checks import Verdict
from solver.model.motions import SPECTRUM_PERIODS
from solver.model.project import Project
from solver.model.text import N_, Message, _
from solver.model.units import GRAVITY, Quantity
from solver.nonlinear.periods import moves_both_ways
from solver.nonlinear.suite_rule import (
    LARGE_FACTOR,
    count_finding,
    motion_count,
    required_count,
    suite_strength,
)

if TYPE_CHECKING:
    from solver.nonlinear.motions import Motion
    from solver.nonlinear.suite import Suite
    from solver.records.reading import RecordFile

_TEXT, _COUNT, _TIME = Quantity.TEXT, Quantity.COUNT, Quantity.TIME
_ACCELERATION = Quantity.ACCELERATION
_OF_A_PAIR = {
    "geometric": N_("A pair's is the geometric mean of its two components."),
    "srss": N_("A pair's is the root of the sum of its two components' squares."),
    "rotd100": N_("A pair's is the largest in any horizontal direction."),
}


def channels_table(found: RecordFile) -> Table:
    channels, unknown = found.channels, _("Not stated")
    peaks = (float(np.abs(c.acceleration).max()) / GRAVITY if c.unit else None for c in channels)
    return Table(
        title=" · ".join(filter(None, (_(found.format), found.title))),
        columns=[
            column(_("Channel"), _TEXT, (c.name for c in channels)),
            column(_("Samples"), _COUNT, (len(c.values) for c in channels)),
            column(_("Time step"), _TIME, (c.dt or unknown for c in channels)),
            column(_("Unit"), _TEXT, (c.unit or unknown for c in channels)),
            column(_("Largest value"), Quantity.NUMBER, (np.abs(c.values).max() for c in channels)),
            column(_("Peak"), Quantity.ACCELERATION, peaks),
        ],
    )


def factor_flag(factor: float) -> str:
    return _("⚠ Above {limit:g}").format(limit=LARGE_FACTOR) if factor > LARGE_FACTOR else ""


def _origin(motion: Motion) -> str:
    if motion.ground.across is None:
        return _("Simulated") if motion.simulated else _("Recorded")
    return _("Simulated pair") if motion.simulated else _("Recorded pair")


def motions_table(motions: Sequence[Motion]) -> Table:
    def larger(measure: Callable[[Motion], float]) -> list[float]:
        return [max(map(measure, motion.components)) for motion in motions]

    note = _("As scaled. The strong part lasts from 5 to 95 % of the Arias intensity.")
    if any(motion.ground.across for motion in motions):
        note += " " + _("A pair shows the larger of its two values.")
    elif any(motion.records[1:] for motion in motions):
        note += " " + _("In a plane model the components of a pair act in turn, and count once.")
    flags = [factor_flag(motion.scale) for motion in motions]
    return Table(
        title=_("Motions in the check"),
        note=note,
        columns=[
            column(_("Motion"), _TEXT, (m.name for m in motions)),
            column(_("Origin"), _TEXT, map(_origin, motions)),
            column(_("Total factor"), Quantity.NUMBER, (m.scale for m in motions)),
            *([column(_("Caution"), _TEXT, flags)] if any(flags) else []),
            column(_("Peak"), _ACCELERATION, larger(lambda m: m.peak)),
            column(_("Peak velocity"), Quantity.VELOCITY, larger(lambda m: m.peak_velocity)),
            column(_("Arias intensity"), Quantity.INTENSITY, larger(lambda m: m.arias_intensity)),
            column(_("Strong part"), _TIME, larger(lambda m: m.significant_duration)),
            column(_("Duration"), _TIME, (m.ground.duration for m in motions)),
            column(_("Time step"), _TIME, larger(lambda m: m.ground.dt)),
        ],
    )


def rule_summary(project: Project, motions: Sequence[Motion]) -> tuple[Verdict, str]:
    """Say whether the motions are many and strong enough, with the numbers behind it."""
    strength, units = suite_strength(project, motions), project.unit_system
    few = motion_count(motions) < required_count(project, motions)
    findings = [count_finding(project, motions), strength.finding]
    if strength.doubt and strength.periods.size:
        findings.append(strength.doubt)
    lone = [m.name for m in motions if m.ground.across is None and moves_both_ways(project)]
    if lone:
        names = ", ".join(lone[:3]) + ", …" * (len(lone) > 3)
        said = Message("These records have no second component: {names}.", names=names)
        findings.append(said.advising(N_("Pair them, or leave them out.")))
    if few and strength.weak:
        verdict, answer = Verdict.FAILS, _("✗ The motions are too few and too weak.")
    elif few:
        verdict, answer = Verdict.FAILS, _("✗ The motions are too few.")
    elif strength.weak:
        verdict, answer = Verdict.FAILS, _("✗ The motions are too weak.")
    elif strength.doubt:
        verdict, answer = Verdict.DOUBTFUL, _("? The motions' strength is not confirmed.")
    elif lone:
        verdict, answer = Verdict.DOUBTFUL, _("? The motions meet the rule, but not all are pairs.")
    else:
        verdict, answer = Verdict.PASSES, _("✓ The motions meet the rule.")
    sentences = [answer, *(each.render(units) for each in findings)]
    if large := {motion.recording for motion in motions if motion.scale > LARGE_FACTOR}:
        text = _("⚠ Records scaled by more than {limit:g}: {count}.")
        sentences.append(text.format(limit=LARGE_FACTOR, count=len(large)))
    return verdict, " ".join(sentences)


def band_table(project: Project, motions: Sequence[Motion]) -> Table:
    """Return the mean spectrum against the rule, at the weakest period and a few dozen others."""
    strength = suite_strength(project, motions)
    count, rows = strength.periods.size, np.zeros(0, dtype=int)
    if count:
        rows = np.unique([*range(0, count, 1 + count // 40), strength.ratios.argmin(), count - 1])
    periods, ratios = strength.periods[rows], strength.ratios[rows]
    elastic = project.spectrum.motion_target(periods)
    return Table(
        title=_("Strength of the motions over the band"),
        note=rule_summary(project, motions)[1],
        columns=[
            column(_("Period"), _TIME, periods),
            column(_("Target spectrum"), _ACCELERATION, elastic),
            column(_("Required"), _ACCELERATION, strength.required * elastic),
            column(_("Mean"), _ACCELERATION, ratios * elastic),
            column(_("Mean ÷ target"), Quantity.SHARE, ratios),
        ],
        chart=Chart(_("Spectral ordinate"), [1, 2, 3], profile=False) if count else None,
    )


def _spectra_table(project: Project, motions: Sequence[Motion]) -> Table:
    spectrum = project.spectrum
    known = spectrum.sample_periods(float(SPECTRUM_PERIODS[-1]))
    inside = (known[0] <= SPECTRUM_PERIODS) & (known[-1] >= SPECTRUM_PERIODS)
    measure = rules_of(project).pair_measure
    ordinates = np.array(
        [m.spectrum_at(SPECTRUM_PERIODS, measure=measure)[inside] for m in motions]
    )
    curves = {
        _("Target spectrum"): spectrum.motion_target(SPECTRUM_PERIODS[inside]),
        _("Mean"): ordinates.mean(axis=0),
        _("Envelope"): ordinates.max(axis=0),
    }
    note = _("Pseudo-acceleration at 5 % damping.")
    if any(motion.ground.across for motion in motions):
        note += " " + _(_OF_A_PAIR[measure])
    return Table(
        title=_("Spectra of the motions"),
        note=note,
        columns=[
            column(_("Period"), _TIME, SPECTRUM_PERIODS[inside]),
            *(column(title, _ACCELERATION, values) for title, values in curves.items()),
        ],
        chart=Chart(_("Spectral ordinate"), [1, 2, 3], profile=False),
    )


def spectra_table(suite: Suite) -> Table:
    return _spectra_table(suite.project, suite.motions)


def motion_tables(project: Project, motions: Sequence[Motion]) -> tuple[Table, ...]:
    return motions_table(motions), band_table(project, motions), _spectra_table(project, motions)
