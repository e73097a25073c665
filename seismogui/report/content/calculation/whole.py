"""The calculation report from cover to signatures, with its summary and its conclusions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from seismogui import __version__
from seismogui.report.content.calculation import basis, building, dampers, response
from seismogui.report.content.calculation.findings import (
    measured,
    provisos,
    standing,
)
from seismogui.report.content.calculation.structure import jackets_in_brief, structure_chapter
from seismogui.report.content.outcome.summary import all_warnings, project_name, report_date
from seismogui.report.content.outcome.verdict import (
    check_title,
    check_titles,
    figure_columns,
    is_left_to_others,
)
from seismogui.report.story import Block, Heading, Paragraph, Signatures, Story, item, shown
from seismogui.report.tables import Table, column
from solver.codes.rule_sets import rule_set_of
from solver.design.places import held_dampers
from solver.model.checks import Check, Verdict
from solver.model.project import Project
from solver.model.report import Signer, signers_of
from solver.model.text import N_, Message, _, joined
from solver.model.units import Quantity
from solver.study import Study
from solver.verdict import GROUPS, Group, verdict_of, with_members
from solver.verdict.gathering import is_met_detailing

_TEXT = Quantity.TEXT
# By the name that the notes and the checks cite them by, which also gives the edition.
_WORKS = {
    "ACI 318": N_("ACI 318, Building Code Requirements for Structural Concrete."),
    "AISC 341": N_("AISC 341, Seismic Provisions for Structural Steel Buildings."),
    "AISC 360": N_("AISC 360, Specification for Structural Steel Buildings."),
    "ASCE 41": N_("ASCE 41, Seismic Evaluation and Retrofit of Existing Buildings."),
    "Castillo": N_("Castillo Cruz (2014), doctoral thesis, UNAM."),
}


def _groups(study: Study) -> list[Group]:
    """Return the verdict's groups in the order of the chapters, whichever is worst."""
    return [group for key in GROUPS if (group := verdict_of(study).group(key)).checks]


def _terms(study: Study) -> Iterator[str | Message]:
    """Yield all that must be read with the verdict."""
    judgement = verdict_of(study)
    doubtful = [group.title for group in _groups(study) if group.has(Verdict.DOUBTFUL)]
    yield judgement.statement
    if doubtful and judgement.verdict is Verdict.FAILS:
        yield Message(
            "Still to be confirmed: {groups}.",
            groups=joined(doubtful),
        )
    if judgement.verdict is not Verdict.PASSES:  # beside which the headline has them
        yield from provisos(judgement.checks)
    for group in (each for each in _groups(study) if each.elsewhere):
        yield Message(
            "{group}, checked elsewhere: {reason}", group=group.title, reason=group.elsewhere
        )
    yield from filter(None, [judgement.scope])
    if study.unapplied:
        yield _("The hand design is not applied, so the verdict does not count it.")


def _governing(group: Group) -> list[Check]:
    """Return a group's worst check, its largest ratio, a doubt, and each direction's drift."""
    figures = [c for c in measured(group.checks) if c.limit and not is_met_detailing(c)]
    worst = [group.checks[0], *sorted(figures, key=lambda check: -check.ratio)[:1]]
    doubts = [check for check in group.checks if check.verdict is Verdict.DOUBTFUL]
    worst += sorted(doubts, key=lambda check: check.measured)[:1]
    worst += filter(is_left_to_others, group.checks)
    return [
        check
        for check in group.checks
        if check in worst or (group.key == "drift" and check.measured)
    ]


def governing_table(study: Study) -> Table:
    checks = [check for group in _groups(study) for check in _governing(group)]
    return Table(
        title=_("Governing checks"),
        note=_(
            "Ratio = demand ÷ limit. For the motions, the demand is what the rule asks and the "
            "limit is what the suite gives."
        ),
        columns=[
            column(_("Group"), _TEXT, (_(GROUPS[check.group]) for check in checks)),
            column(_("Check"), _TEXT, map(check_title, checks)),
            *figure_columns(checks, study.project),
        ],
    )


def _summary(study: Study) -> Iterator[Block]:
    project, units = study.project, study.project.unit_system

    def run_on(*parts: str | Message) -> str:
        return " ".join(each if isinstance(each, str) else each.render(units) for each in parts)

    yield Heading(_("Summary"), fresh_page=True)
    yield Paragraph(verdict_of(study).headline, look="verdict")
    table = governing_table(study)
    yield Paragraph(run_on(*_terms(study)))
    yield Paragraph(
        run_on(building.in_brief(project), dampers.in_brief(project), jackets_in_brief(project))
    )
    figure = response.before_and_after(study)
    yield Paragraph(run_on(*response.drift_sentences(study)), figure)
    yield from filter(None, [figure])
    yield from shown(_("These checks govern the verdict."), table)


def _unchecked(study: Study) -> Iterator[str | Message]:
    for group in _groups(study):
        if doubts := [check for check in group.checks if check.verdict is Verdict.DOUBTFUL]:
            yield Message(
                "{group}, not confirmed: {checks}.", group=group.title, checks=check_titles(doubts)
            )
        others = (check for check in group.checks if is_left_to_others(check) and check.proviso)
        yield from (f"{check_title(check)}." for check in others)
        if group.elsewhere:
            yield Message(
                "{group}, checked elsewhere: {reason}", group=group.title, reason=group.elsewhere
            )
    yield from filter(None, [verdict_of(study).scope])
    yield from map(_, rule_set_of(study.project).left_out)
    placed = {each.damper.device or "" for each in held_dampers(study.project)}
    if any(study.project.devices[name].build is None for name in placed):
        yield _(
            "The capacity of the dampers that are bought, which their maker must prove by tests."
        )
    if placed:
        yield _(
            "The anchors of the dampers and their gussets, and the parts that the maker designs."
        )
    yield _("The floors as diaphragms: they are taken as rigid, and their strength is not checked.")
    yield _(
        "The vertical component of the earthquake, wind, and the interaction of soil and structure."
    )
    yield _("Pounding with neighbouring buildings, and nonstructural elements.")
    yield _(
        "The real state of the structure and its materials, which are taken as they were given."
    )


def _conclusions(study: Study) -> Iterator[Block]:
    yield Heading(_("Conclusions"))
    yield Paragraph(verdict_of(study).headline, look="verdict")
    yield Paragraph(verdict_of(study).statement)
    for group in _groups(study):
        yield item(Message("{group}. {standing}", group=group.title, standing=standing(group)))
    yield Heading(_("What was not checked"), 2)
    yield Paragraph(_("This report does not vouch for the following."))
    yield from map(item, _unchecked(study))
    if warnings := all_warnings(study, pushover=False):
        yield Heading(_("Warnings"), 2)
        yield from map(item, warnings)


def _references(study: Study, chapters: Sequence[Block]) -> Iterator[Block]:
    project = study.project
    spectrum, rules = project.spectrum, rule_set_of(project)
    notes = [block.note for block in chapters if isinstance(block, Table)]
    cited = " ".join([*notes, *(check.source for check in verdict_of(study).checks)])
    yield Heading(_("References"))
    yield Paragraph(
        _("Each check's source is given with its criterion or its table. The work rests on these.")
    )
    yield item(_(spectrum.source or spectrum.title).rstrip(".") + ".")
    if rules.codes:
        yield item(f"{_(rules.title)}.")
    yield from (item(_(work)) for name, work in _WORKS.items() if name in cited)
    yield item(
        _(
            "SeismoGUI {version}, its manual and its verification, and this project's workbook, "
            "which lists every input and result."
        ).format(version=__version__)
    )


def _signatures(study: Study) -> Iterator[Block]:
    project, report = study.project, study.project.report
    signers = [Signer(role=_("Prepared by"), name=report.engineer, licence=report.licence)]
    signers += [Signer(role=_("Checked by"), name=report.checker)] * bool(report.checker)
    signers += [each for each in signers_of(report, project.spectrum) if each != Signer()]
    yield Heading(_("Signatures"))
    # The page that is signed may hold nothing else, so it says what it is of.
    yield Paragraph(
        Message(
            "Calculation report of “{name}”, dated {date}. Verdict: {verdict}.",
            name=project_name(project),
            date=report_date(project),
            verdict=verdict_of(study).headline,
        )
    )
    yield Signatures(signers)


def _particulars(project: Project) -> list[tuple[str, str]]:
    report = project.report
    rows = [
        (_("Address"), report.address),
        (_("Use"), report.use),
        (_("Client"), report.client),
        (_("Engineer"), report.engineer),
        (_("Revision"), report.revision),
        (_("Date"), report_date(project)),
        (_("Units"), project.unit_system.label),
        (_("Made with"), f"SeismoGUI {__version__}"),
    ]
    return [row for row in rows if row[1].strip()]


def calculation_report(
    study: Study, progress: Callable[[float], None] = lambda _share: None
) -> Story:
    """Tell what a study's verdict rests on. It is the same whatever else the window has run.

    Raises:
        SeismoError: If the model has no analysis.
    """
    if study.error:
        raise study.error
    study = with_members(replace(study, records=None))
    judgement = verdict_of(study)
    chapters = [
        *_summary(study),
        *building.building_chapter(study),
        *basis.criteria_chapter(study),
        *basis.earthquake_chapter(study),
        *response.model_chapter(study),
        *response.drift_chapter(study),
        *dampers.dampers_chapter(study, lambda share: progress(0.2 * share)),
        *structure_chapter(study, lambda share: progress(0.2 + 0.8 * share)),
        *_conclusions(study),
    ]
    return Story(
        title=_("Calculation report"),
        subject=project_name(study.project),
        verdict=judgement.verdict,
        standing=[judgement.headline, *_terms(study)],
        particulars=_particulars(study.project),
        blocks=[*chapters, *_references(study, chapters), *_signatures(study)],
    )
