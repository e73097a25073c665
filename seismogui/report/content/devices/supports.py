"""The braces and gussets of the devices: what to make, their checks, and their anchors' forces."""

from collections.abc import Mapping

from seismogui.report.content.building.inputs import field_rows
from seismogui.report.content.devices.schedule import brace_name
from seismogui.report.content.outcome.verdict import why_unfinished
from seismogui.report.tables import Cell, Sheet, Table, column, facts, sentences, storey_column
from solver.analysis.device_loads import plate_drop
from solver.design.supports import Review, reviews_of
from solver.model.checks import Verdict, judge
from solver.model.mounting import least_stiffness, places_by_device
from solver.model.places import described
from solver.model.text import _
from solver.model.units import Measure, Quantity
from solver.study import Study

_FORCE, _MOMENT, _SIZE = Quantity.FORCE, Quantity.MOMENT, Quantity.SIZE
_TEXT, _NUMBER = Quantity.TEXT, Quantity.NUMBER


def _reviews(study: Study) -> Mapping[str, Review]:
    return reviews_of(study.project, study.envelope) if study.envelope else {}


def _verdict(study: Study, demand: float, limit: float) -> Verdict:
    doubt = why_unfinished(study) or ("lost" if study.envelope and study.envelope.failures else "")
    return judge(demand, limit, doubt)


def supports_table(study: Study) -> Table:
    """One row for each device, with its governing check."""
    project, reviews, rows = study.project, _reviews(study), list[tuple[Cell, ...]]()
    for name, places in places_by_device(project).items():
        device = project.devices[name]
        found: tuple[Cell, ...] = (None, None, None, None, Verdict.DOUBTFUL)
        if review := reviews.get(name):
            worst, force = review.worst, max(duty.force for duty in review.duties)
            verdict = _verdict(study, worst.demand, worst.limit)
            found = review.support.gusset_thickness, force, _(worst.label), worst.ratio, verdict
        stiffness = least_stiffness(device, places) or _("Rigid")
        rows.append((name, brace_name(device), stiffness, *found))
    headings = (
        (_("Mark"), _TEXT),
        (_("Brace section"), _TEXT),
        (_("Least stiffness"), Quantity.STIFFNESS),
        (_("Gusset thickness"), _SIZE),
        (_("Design force"), _FORCE),
        (_("Governs"), _TEXT),
        (_("Ratio"), _NUMBER),
        (_("Verdict"), _TEXT),
    )
    note = _(
        "By AISC 360-22, under each device's largest force in any history, and no less than its "
        "strength at the upper bound, with hardening. A chevron has two such braces. The histories "
        "take the stiffness of each place's own length, between joint centres."
    )
    return Table(
        title=_("Supports of the devices"),
        note=sentences(why_unfinished(study), note),
        columns=[column(*each, (row[at] for row in rows)) for at, each in enumerate(headings)],
    )


def gussets_table(study: Study) -> Table:
    reviews = _reviews(study)
    sizes = [review.support for review in reviews.values()]
    each = [[gusset for _place, gusset in review.gussets] for review in reviews.values()]
    covers = (None if own[0].restrained else max(g.cover_area for g in own) for own in each)
    return Table(
        title=_("Gussets and welds"),
        note=_(
            "The brace is slotted over the gusset and joined by four fillets, and stops two "
            "thicknesses short of a line across the gusset that clears the frame. Two fillets join "
            "each edge to the frame or to its anchor plate. Cover plates make up for the slot. The "
            "end of a restrained brace, and the pins of a damper, are the maker's."
        ),
        columns=[
            column(_("Mark"), _TEXT, reviews),
            column(_("Gusset thickness"), _SIZE, (own.gusset_thickness for own in sizes)),
            column(_("Gusset width"), _SIZE, (own.gusset_width for own in sizes)),
            column(_("Weld leg"), _SIZE, (own.weld_size for own in sizes)),
            column(_("Weld length"), _SIZE, (own.weld_length for own in sizes)),
            column(_("Edge weld leg"), _SIZE, (max(g.edge_weld for g in own) for own in each)),
            column(_("Cover plates"), Quantity.AREA, covers),
        ],
    )


def _checks(study: Study, reviews: Mapping[str, Review]) -> Table:
    marks = [name for name, review in reviews.items() for _finding in review.findings]
    rows = [finding for review in reviews.values() for finding in review.findings.values()]
    note = _("Each in the place where it governs. Forces are those in one brace.")
    if any(review.support.section is None for review in reviews.values()):  # it is its own brace
        note += " " + _("A restrained brace's compression is β times its design force.")
    return Table(
        title=_("Checks of the supports"),
        note=note,
        columns=[
            column(_("Mark"), _TEXT, marks),
            column(_("Check"), _TEXT, (_(row.label) for row in rows)),
            column(_("Demand"), _TEXT, (Measure(row.demand, row.quantity) for row in rows)),
            column(_("Limit"), _TEXT, (Measure(row.limit, row.quantity) for row in rows)),
            column(_("Unit"), _TEXT, (row.quantity for row in rows)),
            column(_("Ratio"), _NUMBER, (row.ratio for row in rows)),
            column(_("Verdict"), _TEXT, (_verdict(study, row.demand, row.limit) for row in rows)),
            column(_("Where"), _TEXT, (described(row.place) for row in rows)),
        ],
    )


def anchorage_table(study: Study) -> Table:
    rows = [
        (name, place, gusset, *face)
        for name, review in _reviews(study).items()
        for place, gusset in review.gussets
        for face in zip((_("Beam or footing"), _("Column")), gusset.anchorage, strict=True)
    ]
    faces = [row[-1] for row in rows]
    return Table(
        title=_("Forces on the anchors of the gussets"),
        note=_(
            "For the designer of the anchors, which the program does not check. Each pair of rows "
            "is one gusset, the most loaded of its shape; its forces act together and in both "
            "senses. They follow the uniform force method, with the moment about the edge's middle."
        ),
        columns=[
            column(_("Mark"), _TEXT, (row[0] for row in rows)),
            storey_column(row[1].storey for row in rows),
            column(_("Brace angle"), Quantity.ANGLE, (row[2].degrees for row in rows)),
            column(_("Face"), _TEXT, (row[3] for row in rows)),
            column(_("Edge length"), _SIZE, (face.length for face in faces)),
            column(_("Tension ±"), _FORCE, (face.tension for face in faces)),
            column(_("Shear ±"), _FORCE, (face.shear for face in faces)),
            column(_("Moment ±"), _MOMENT, (face.moment for face in faces)),
        ],
    )


def chevron_tables(study: Study) -> list[Table]:
    reviews = _reviews(study)
    forces = {
        name: max(own)
        for name, review in reviews.items()
        if (own := [d.force for d in review.duties if d.place.damper.layout == "chevron"])
    }
    moments = (force * plate_drop(reviews[name].device) or None for name, force in forces.items())
    table = Table(
        title=_("Forces on the anchors over a chevron"),
        note=_(
            "From one device, at the beam's soffit. Only plates have a known lever arm. The apex "
            "of the braces must be held against moving out of the frame's plane."
        ),
        columns=[
            column(_("Mark"), _TEXT, forces),
            column(_("Shear ±"), _FORCE, forces.values()),
            column(_("Moment ±"), _MOMENT, moments),
        ],
    )
    return [table] if forces else []


def support_sheets(study: Study) -> list[Sheet]:
    if not places_by_device(study.project):
        return []
    tables = [supports_table(study)]
    if reviews := _reviews(study):
        tables += [gussets_table(study), _checks(study, reviews), anchorage_table(study)]
        tables += chevron_tables(study)
        tables.append(
            facts(_("Steel and rules of the supports"), field_rows(study.project.supports))
        )
    return [Sheet(_("Supports"), tables)]
