"""The program's own rules: for a code that gives none, and wherever a set is silent."""

from solver.codes.rule_sets.rules import Rule, RuleSet, Site
from solver.model.text import N_


def _rules(_site: Site) -> dict[str, Rule]:
    return {
        "motions_for_mean": Rule(7),
        "motions_for_envelope": Rule(3),
        "pair_measure": Rule("geometric"),
        "least_spectrum": Rule(0.9),
        "band_from": Rule(0.2),
        "band_to": Rule(1.5),
        "torsion": Rule("every"),
        "members_level": Rule("design"),
        "brittle_level": Rule("design"),
        "devices_level": Rule("design"),
        "foundation_level": Rule("design"),
    }


RULE_SET = RuleSet(
    key="own",
    title=N_("This program's own"),
    rules=_rules,
    left_out=(
        N_(
            "No code's own rules for response histories were applied. The program holds none of "
            "Mexico or Chile."
        ),
    ),
)
