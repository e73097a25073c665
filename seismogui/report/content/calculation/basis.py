"""The chapters on what the design answers to: codes, criteria, spectrum and motions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from seismogui.report.content.calculation.findings import (
    WITH_CRITERIA,
    group_blocks,
    group_of,
    listed,
    measured,
)
from seismogui.report.content.earthquake.motions import band_table, motions_table
from seismogui.report.content.earthquake.spectra import spectrum_tables
from seismogui.report.content.earthquake.traces import traces_figure
from seismogui.report.content.outcome.rules import rules_table
from seismogui.report.content.outcome.verdict import why_unfinished
from seismogui.report.story import Block, Figure, Heading, Paragraph, Role, plot_of, shown
from seismogui.report.tables import Table, column
from solver.design.concrete.checks import is_reinforced
from solver.model.fields import specs
from solver.model.text import N_, Message, _, ngettext
from solver.model.units import Measure, Quantity
from solver.nonlinear.suite_rule import motion_count
from solver.strength.concrete_rules import RULES
from solver.study import Study

if TYPE_CHECKING:
    from solver.nonlinear.motions import Motion

_TEXT = Quantity.TEXT
_SPECTRA: tuple[Role, ...] = ("main", "second", "third", "limit", "one of many")


def _rules(study: Study) -> Iterator[tuple[str, Measure, str]]:
    for key in WITH_CRITERIA:
        for check in measured(group_of(study, key).checks):
            limit = check.demand if key == "motions" else check.limit  # what the rule asks of them
            yield check.label, Measure(limit, check.quantity), check.source
    if study.envelope and study.envelope.demands:
        from solver.design import device_demands as asked  # which loads numba

        for kind in (asked.material_limits, asked.deformation_limits, asked.force_limits):
            for each in kind(study.project, study.envelope.demands):
                yield each.label, Measure(each.limit, each.quantity), each.source


def _limits(study: Study) -> Table:
    rows = dict.fromkeys(_rules(study))
    return Table(
        title=_("Acceptance criteria"),
        columns=[
            column(_("Criterion"), _TEXT, (_(label) for label, _limit, _source in rows)),
            column(_("Limit"), _TEXT, (limit for _label, limit, _source in rows)),
            column(_("Unit"), _TEXT, (limit.quantity for _label, limit, _source in rows)),
            column(_("Source"), _TEXT, (_(source) for _label, _limit, source in rows)),
        ],
    )


def criteria_chapter(study: Study) -> Iterator[Block]:
    project, rules = study.project, rules_table(study.project)
    yield Heading(_("Codes and criteria"))
    yield from shown(
        Message(
            "The earthquake is defined by this spectrum: {spectrum}. The storey drift ratio may "
            "not pass {target} at any frame. A check fails when its ratio, the demand over the "
            "limit, is above 1.",
            spectrum=_(project.spectrum.title),
            target=Measure(project.target_drift, Quantity.DRIFT),
        ),
        _limits(study),
    )
    if is_reinforced(project):
        said = _("Concrete members are checked by {code}.")
        yield Paragraph(said.format(code=RULES[project.concrete.edition].name))
    rules = rules.with_rows(range(rules.row_count))
    if len(rules.columns) == 3 and len(set(rules.columns[2].cells)) == 1:  # no clauses, one origin
        rules = _folded(rules)
    yield from shown(_("The verification follows these rules."), rules)


def _folded(table: Table) -> Table:
    """Set a list of facts in two halves, side by side, each value with its unit."""
    labels = list(table.columns[0].cells)
    values = [
        Message("{value}", value=cell) if isinstance(cell, Measure) else cell
        for cell in table.columns[1].cells
    ]
    half, spare = (len(labels) + 1) // 2, [None] * (len(labels) % 2)
    columns = [
        column(title, _TEXT, [*cells, *spare][start : start + half])
        for start in (0, half)
        for title, cells in ((_("Item"), labels), (_("Value"), values))
    ]
    return replace(table, columns=columns)


def _spectrum(study: Study) -> Iterator[Block]:
    tables = spectrum_tables(study)
    parameters, ordinates = next(tables), next(tables)
    yield Heading(_("Spectrum"), 2)
    spectrum = study.project.spectrum
    # A value left to the code is no parameter of this project; the criteria give those that count.
    blank = {
        _(s.label) for name, s in specs(type(spectrum)).items() if getattr(spectrum, name) is None
    }
    given = (at for at, label in enumerate(parameters.columns[0].cells) if label not in blank)
    yield from shown(_("The spectrum has these parameters."), _folded(parameters.with_rows(given)))
    yield from shown(
        ordinates.note,
        Figure(title=_("Spectra of the site"), panels=[plot_of(ordinates, _SPECTRA)], height=170),
    )


def _suite(motions: "Sequence[Motion]") -> Message:
    simulated = motion_count([motion for motion in motions if motion.simulated])
    recorded = motion_count(motions) - simulated
    parts = [
        ngettext("{count} recorded motion", "{count} recorded motions", recorded).format(
            count=recorded
        )
        * bool(recorded),
        ngettext(
            "{count} motion simulated from the spectrum",
            "{count} motions simulated from the spectrum",
            simulated,
        ).format(count=simulated)
        * bool(simulated),
    ]
    said = N_("The histories use {motions}.")
    if any(motion.ground.across or motion.records[1:] for motion in motions):
        said = N_("The histories use {motions}. The two components of a pair count as one motion.")
    return Message(said, motions=listed([each for each in parts if each]))


def _motions(study: Study) -> Iterator[Block]:
    yield Heading(_("Ground motions"), 2)
    found = study.current_verification
    if found and found.motions:
        motions = found.motions
        yield from shown(_suite(motions), motions_table(motions).without(_("Time step")))
        yield from shown(_("The motions act as they are drawn here."), traces_figure(motions))
        if (band := band_table(study.project, motions)).chart:
            plot = plot_of(band, ("second", "limit", "main"))
            yield from shown(
                _("Their mean spectrum is held to the rule over the building's band of periods."),
                Figure(
                    title=_("Mean spectrum of the motions, against the rule"),
                    panels=[plot],
                    height=165,
                ),
            )
    else:
        yield Paragraph(why_unfinished(study))
    yield from group_blocks(study, "motions", _("Checks of the motions"))


def earthquake_chapter(study: Study) -> Iterator[Block]:
    yield Heading(_("The earthquake"))
    yield from _spectrum(study)
    yield from _motions(study)
