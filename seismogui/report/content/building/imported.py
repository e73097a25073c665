"""An imported model: its weights, its agreement with ETABS, and the notes of its import."""

from dataclasses import replace

from seismogui.report.content.building.etabs_links import link_tables
from seismogui.report.tables import Sheet, Table, column, storey_column
from solver.analysis.linear import analyze
from solver.design.jackets import with_jackets
from solver.design.jackets.sections import jacket_on
from solver.design.placed_links import links_of
from solver.members import list_members
from solver.model.errors import SeismoError
from solver.model.imported import SPECTRUM_NOTES, Imported, ImportNote
from solver.model.project import Project
from solver.model.space.weights import weights_of
from solver.model.text import _
from solver.model.units import Measure, Quantity
from solver.study import Study
from solver.verdict.premises import spectrum_notes


def still_holds(note: ImportNote, project: Project) -> bool:
    """Say whether the project is still as the note says."""
    if note.kind in SPECTRUM_NOTES:
        return note in spectrum_notes(project)
    if note.kind == "bars-to-design" and project.space:
        members = project.space.members
        return any(name in members and not members[name].reinforcement for name in note.members)
    return not (note.kind == "p-delta-off" and project.p_delta)


def total_weight(project: Project) -> float:
    """Return the seismic weight with what rests on the supports, as ETABS totals it."""
    return project.total_weight + (float(weights_of(project).seismic[0]) if project.space else 0.0)


def weights_table(project: Project) -> Table:
    storeys, units = project.storeys, project.unit_system
    names = [column(_("Name"), Quantity.TEXT, (storey.name for storey in storeys))]
    return Table(
        title=_("Weight by storey"),
        note=_("In all {weight}, with what rests on the supports.").format(
            weight=units.describe(Measure(total_weight(project), Quantity.FORCE))
        ),
        columns=[
            storey_column(range(1, len(storeys) + 1))._replace(name=""),
            *(names if any(storey.name for storey in storeys) else ()),
            column(_("Height"), Quantity.LENGTH, project.heights),
            column(_("Weight"), Quantity.FORCE, (storey.weight for storey in storeys)),
        ],
    )


def notes_table(imported: Imported) -> Table:
    return Table(
        title=_("Import notes"),
        note=_(
            "What was approximated or left out when the model was read from {program}. The project "
            "may have changed since: its inputs tell how it stands."
        ).format(program=imported.program),
        columns=[
            column(_("Count"), Quantity.COUNT, (note.count for note in imported.notes)),
            column(
                _("First object"), Quantity.TEXT, ("".join(n.objects[:1]) for n in imported.notes)
            ),
            column(_("Note"), Quantity.TEXT, (note.message for note in imported.notes)),
        ],
    )


def _as_it_stood(study: Study) -> tuple[Project, list[float]]:
    """Return the building that ETABS knew, which had no jackets, with its periods."""
    project, bare = study.project, study.bare
    firsts = (own[0] for own in list_members(project).by_member)
    if bare and (jacketed := [each.member for each in firsts if jacket_on(project, each)]):
        project = with_jackets(project, dict.fromkeys(jacketed))
        try:
            bare = analyze(project, devices=False)
        except SeismoError:  # it stands only with its jackets
            bare = None
    return project, bare.modes.periods.tolist() if bare else []


def agreement_tables(study: Study, imported: Imported) -> list[Table]:
    if not (any(imported.periods) or imported.total_weight):
        return []
    project, periods = _as_it_stood(study)
    rows = [
        (_("Period {number}").format(number=number), Quantity.TIME, ours, theirs)
        for number, (ours, theirs) in enumerate(zip(periods, imported.periods, strict=False), 1)
    ]
    rows.append((_("Total weight"), Quantity.FORCE, total_weight(project), imported.total_weight))
    given = [(name, kind, ours, theirs) for name, kind, ours, theirs in rows if theirs]
    columns = [
        column(_("Item"), Quantity.TEXT, (row[0] for row in given)),
        column("SeismoGUI", Quantity.TEXT, (Measure(row[2], row[1]) for row in given)),
        column("ETABS", Quantity.TEXT, (Measure(row[3], row[1]) for row in given)),
        column(_("Unit"), Quantity.TEXT, (row[1] for row in given)),
        column(_("Difference"), Quantity.SHARE, (row[2] / row[3] - 1 for row in given)),
    ]
    note = _("The model without its dampers and jackets, against the figures typed at its import.")
    return [Table(title=_("Agreement with ETABS"), note=note, columns=columns)] if given else []


def imported_sheets(study: Study) -> list[Sheet]:
    project, imported = study.project, study.project.imported
    if imported is None:
        return []
    held = tuple(note for note in imported.notes if still_holds(note, project))
    tables = [notes_table(replace(imported, notes=held)), *agreement_tables(study, imported)]
    if links := links_of(project):
        tables += link_tables(project, links)
    return [Sheet("ETABS", tables)]
