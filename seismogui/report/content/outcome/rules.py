"""The rules that the verdict rests on, each with its clause and its evidence."""

from collections.abc import Iterator

from seismogui.report.tables import Table, column, prose, sentences
from solver.codes.rule_sets import listed_rules, rule_set_of, rules_of, set_of_code
from solver.model.criteria import LEVEL_NAMES, Criteria, Level
from solver.model.fields import specs
from solver.model.places import held_dampers
from solver.model.project import Project
from solver.model.text import N_, Message, _
from solver.model.units import Measure, Quantity
from solver.nonlinear.levels import intensity
from solver.study import Study

_TEXT = Quantity.TEXT
_JUDGED = {
    "members": N_("Members"),
    "brittle": N_("Brittle actions"),
    "devices": N_("Devices and supports"),
    "foundation": N_("Foundation"),
}


def rule_value(project: Project, key: str, value: float | str) -> str:
    """Write a rule's value with its unit."""
    spec = specs(Criteria)[key]
    if spec.choices is not None:
        return _(spec.choices[value])
    return project.unit_system.describe(Measure(float(value), spec.quantity))


def _whose(project: Project) -> str:
    chosen, usual = rule_set_of(project), set_of_code(project)
    said = _("Rule set: {name}.").format(name=_(chosen.title))
    if chosen is usual:
        return said
    instead = _("The engineer chose it in place of the spectrum's usual one ({name}).")
    return sentences(said, instead.format(name=_(usual.title)))


def rules_table(project: Project) -> Table:
    rules = listed_rules(project)
    return Table(
        title=_("Rules"),
        note=sentences(
            _whose(project),
            _("The verdict says whether the design meets these rules, and claims nothing more."),
            _(
                "The motions' spectra are judged over a band of periods, from a multiple of the "
                "shortest fundamental period to one of the longest."
            ),
        ),
        columns=[
            column(_("Rule"), _TEXT, (_(specs(Criteria)[key].label) for key in rules)),
            column(_("Value"), _TEXT, (rule_value(project, k, r.value) for k, r in rules.items())),
            column(_("Clause"), _TEXT, (rule.clause for rule in rules.values())),
            column(_("Evidence"), _TEXT, (_(rule.evidence.value) for rule in rules.values())),
        ],
    )


def left_out_table(project: Project) -> Table:
    return prose(_("Beyond these rules"), map(Message, rule_set_of(project).left_out))


def _judges(project: Project, level: Level, strongest: Level) -> Iterator[str]:
    rules = rules_of(project)
    if level == "design":
        yield _("Target drift")
    if rules.drift_limit(level):
        yield _("Drift limit")
    for role, name in _JUDGED.items():
        # A level that was not run leaves its work to the strongest that was.
        own = strongest if getattr(rules, f"{role}_level") == "maximum" else "design"
        if own == level and (role != "devices" or held_dampers(project)):
            yield _(name)


def levels_table(study: Study) -> Table:
    """Describe each intensity that was run. It has no rows while there is only one."""
    project, envelope, title = study.project, study.envelope, _("Levels of intensity")
    run = {level: envelope.at(level) for level in LEVEL_NAMES} if envelope else {}
    run = {level: own for level, own in run.items() if own.outcomes}
    if envelope is None or len(run) < 2:
        return Table(title=title)
    profiles = [envelope.profiles(level=level) for level in run]
    factors = (intensity(own.outcomes[0].project, level) for level, own in run.items())
    judged = (", ".join(_judges(project, level, list(run)[-1])) for level in run)
    limits = (rules_of(project).drift_limit(level) or None for level in run)
    return Table(
        title=title,
        note=_("Each level runs the same motions times its factor. Drifts are at the worst frame."),
        columns=[
            column(_("Intensity"), _TEXT, (_(LEVEL_NAMES[level]) for level in run)),
            column(_("Factor"), Quantity.NUMBER, factors),
            column(_("Runs"), Quantity.COUNT, (own.runs for own in run.values())),
            *(
                column(
                    _("Drift, {direction}").format(direction=name),
                    Quantity.DRIFT,
                    (float(each[name].ratios.max()) if name in each else None for each in profiles),
                )
                for name in envelope.drifts
            ),
            column(_("Limit"), Quantity.DRIFT, limits),
            column(_("What it checks"), _TEXT, judged),
        ],
    )


def rule_tables(study: Study) -> list[Table]:
    tables = rules_table(study.project), levels_table(study), left_out_table(study.project)
    return [table for table in tables if table.row_count]
