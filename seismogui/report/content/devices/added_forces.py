"""The forces that devices add to braces and columns, and the hand method's to the foundation."""

from collections import defaultdict
from dataclasses import replace

from seismogui.report.content.devices.schedule import plane_title
from seismogui.report.content.naming import FOUNDATION_GOVERNS
from seismogui.report.tables import Cell, Table, column, sentences, storey_column
from solver.design.added_forces import AddedForces, BayMoment, LineForces, PlaceForces, chevron_area
from solver.model.text import _, ranges
from solver.model.units import Quantity

_FORCE, _TEXT = Quantity.FORCE, Quantity.TEXT
_LINES_ACROSS = 7


def bay_forces(forces: AddedForces) -> Table:
    alike: dict[tuple[object, ...], list[PlaceForces]] = defaultdict(list)
    for row in forces.places:
        alike[row.place.frame, row.place.level, *(f"{each:.3g}" for each in row[1:])].append(row)
    rows = [max(found, key=lambda row: row.device) for found in alike.values()]
    columns = [
        storey_column(row.place.storey for row in rows),
        column(plane_title(forces.project), _TEXT, (row.place.frame for row in rows)),
        column(
            _("Bays"),
            _TEXT,
            (ranges(r.place.bay for r in f if r.place.bay) for f in alike.values()),
        ),
        column(_("Device force"), _FORCE, (row.device for row in rows)),
        column(_("Brace axial ±"), _FORCE, (row.brace for row in rows)),
        column(_("Column shear ±"), _FORCE, (row.column_shear for row in rows)),
        column(_("Column axial ±"), _FORCE, (row.column_axial for row in rows)),
    ]
    if any(areas := [chevron_area(forces.project, row.place) for row in rows]):
        columns.append(column(_("Brace area for kb"), Quantity.AREA, areas))
    return Table(
        title=_("Forces on braces and columns"),
        note=_(
            "From one device, times the overstrength of {factor:g}. Column axial = horizontal "
            "force·H/L. Castillo (2014), eq. 2.30 to 2.32."
        ).format(factor=forces.overstrength),
        columns=columns,
    )


def _line_name(row: LineForces) -> str:
    if isinstance(row.line, str):
        return _("Column at {place}").format(place=row.line)
    name, lines = _("Frame {frame}, line {line}"), ((row.frame, row.line), *row.others)
    return " + ".join(name.format(frame=frame, line=line) for frame, line in lines)


def _line_names(forces: AddedForces) -> list[str]:
    return list(map(_line_name, forces.lines))


def _bay_name(row: BayMoment) -> str:
    name = _("Line {frame}, bay {bay}") if row.in_space else _("Frame {frame}, bay {bay}")
    return name.format(frame=row.frame, bay=row.bay) if row.bay else row.frame


def _about_lines(forces: AddedForces) -> str:
    relief = _(
        "Braced bays side by side relieve the column between them; the relieving bay counts by "
        "{share:.0f} %."
    )
    return sentences(
        relief.format(share=100 * forces.relief),
        _("Lines joined by + are one column, which takes the forces of those frames at once.")
        * any(row.others and isinstance(row.line, int) for row in forces.lines),
        _("In a storey-spring frame, each device counts as a bay of its own.")
        * any(not row.place.framed for row in forces.places),
    )


def column_forces(forces: AddedForces) -> Table:
    names = _line_names(forces)
    return Table(
        title=_("Accumulated column axial forces"),
        note=sentences(
            _("Summed from the roof, in both senses."),
            _about_lines(forces),
            _("Gravity and the frame's own forces are not included."),
            _(FOUNDATION_GOVERNS),
        ),
        columns=[
            storey_column(range(1, len(forces.project.storeys) + 1)),
            *(column(n, _FORCE, row.axial) for n, row in zip(names, forces.lines, strict=True)),
        ],
    )


def foundation_forces(forces: AddedForces) -> Table:
    base = _("All devices, along {direction}")
    lines = zip(_line_names(forces), forces.lines, strict=True)
    rows: list[tuple[Cell, ...]] = [
        *((base.format(direction=d), None, shear, None) for d, shear in forces.base_shears.items()),
        *((name, row.foundation_axial, row.foundation_shear, None) for name, row in lines),
        *((_bay_name(row), None, None, row.overturning) for row in forces.bays),
    ]
    headings = (
        (_("Place"), _TEXT),
        (_("Axial ±"), _FORCE),
        (_("Shear ±"), _FORCE),
        (_("Overturning ±"), Quantity.MOMENT),
    )
    return Table(
        title=_("Forces on the foundation"),
        note=sentences(
            _("These are the devices' forces alone: add those of gravity and of the frame."),
            _(
                "Castillo (2014), eq. 2.34 and 2.35. Only the devices of storey 1 shear the "
                "foundation; eq. 2.33 sums all storeys, against equilibrium."
            ),
            _about_lines(forces),
        ),
        columns=[column(*each, (row[at] for row in rows)) for at, each in enumerate(headings)],
    )


def force_tables(forces: AddedForces) -> list[Table]:
    """Return the tables, with the columns' in parts that fit across a page."""
    whole = column_forces(forces)
    storeys, *lines = whole.columns
    parts = [
        replace(
            whole,
            title=f"{whole.title} ({number})" if at else whole.title,
            columns=[storeys, *lines[at : at + _LINES_ACROSS]],
        )
        for number, at in enumerate(range(0, len(lines), _LINES_ACROSS), 1)
    ]
    return [bay_forces(forces), *parts]
