"""ASCE 7-16, chapter 18: structures with damping systems."""

from solver.codes.asce_7 import Asce7
from solver.codes.rule_sets.rules import Evidence, Rule, RuleSet, Site, citing
from solver.model.text import N_

_recalled = citing("ASCE 7-16", Evidence.MEMORY)
REVIEW = N_("The code also asks for an independent review, and for tests of the devices.")
EFFECTIVE_PERIODS = N_(
    "The band is set on the elastic periods. If the frame yields, its effective period is longer, "
    "and the band is not lengthened for that."
)


def device_rules(site: Site) -> dict[str, Rule]:
    """Return the rules for the devices, to which other codes refer."""
    return {
        # The project's motions carry the importance factor, and the maximum earthquake does not.
        "maximum_intensity": _recalled(1.5 / site.spectrum.importance_factor, "18.2.2.2"),
        "devices_level": _recalled("maximum", "18.4.2"),
        "brittle_level": _recalled("maximum", "18.2.1.2"),
        "brittle_factor": _recalled(1.2, "18.2.1.2"),
        "least_upper_bound": _recalled(1.2, "18.2.4.5"),
        "most_lower_bound": _recalled(0.85, "18.2.4.5"),
        "sparse_margin": _recalled(1.3, "18.2.4.6"),
        "least_devices": _recalled(4, "18.2.4.6"),
    }


def _drift_limit(site: Site) -> float:
    if not isinstance(spectrum := site.spectrum, Asce7):
        return 0.03
    allowed = site.drift_limit("asce-7") or 0.0
    return min(0.03, allowed * min(1.5 * spectrum.r / spectrum.cd, 1.9))


def _rules(site: Site) -> dict[str, Rule]:
    return device_rules(site) | {
        "motions_for_mean": _recalled(7, "18.2.2.2"),
        "motions_for_envelope": _recalled(7, "18.2.2.2"),
        "pair_measure": _recalled("srss", "18.2.2.2"),
        "least_spectrum": _recalled(1.0, "18.2.2.2"),
        "band_from": _recalled(0.2, "18.2.2.2"),
        "band_to": _recalled(1.25, "18.2.2.2"),
        "most_damping": Rule(0.03, "ASCE 7-16, 18.3", Evidence.SECOND_HAND),
        "torsion": _recalled("maximum", "18.3.2"),
        "maximum_drift": _recalled(_drift_limit(site), "18.4.1"),
        "members_level": _recalled("design", "18.4.1"),
    }


RULE_SET = RuleSet(
    key="asce-7-chapter-18",
    title=N_("ASCE 7-16, chapter 18"),
    rules=_rules,
    codes=("asce-7",),
    left_out=(
        N_("What the edition of 2022 changed in this chapter is not known."),
        EFFECTIVE_PERIODS,
        REVIEW,
    ),
)
