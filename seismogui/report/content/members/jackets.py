"""The jackets of a retrofit: their types, their members and their materials."""

from collections import defaultdict
from collections.abc import Iterable

from seismogui.report.tables import Column, Sheet, Table, column, sentences
from solver.design.jackets.quantities import JacketType, jacket_types
from solver.members import Side
from solver.model.jackets import AngleJacket, Collector, ConcreteJacket, Jacket, WallJacket
from solver.model.project import Project
from solver.model.text import _, ranges
from solver.model.units import Measure, Quantity, UnitSystem
from solver.strength.collector import collector_strengths

_TEXT = Quantity.TEXT


def sizes_in_words(sizes: Iterable[float], units: UnitSystem, between: str = " × ") -> str:
    described = [units.describe(Measure(each, Quantity.SIZE)) for each in sizes]
    return between.join([*(each.rpartition(" ")[0] for each in described[:-1]), described[-1]])


def ties_in_words(size: str, spacings: Iterable[float], units: UnitSystem) -> str:
    return f"{size} @ {sizes_in_words(dict.fromkeys(spacings), units, ' / ')}"


def jacket_in_words(jacket: Jacket, units: UnitSystem) -> str:
    def size(*values: float) -> str:
        return sizes_in_words(values, units)

    if isinstance(jacket, ConcreteJacket):
        return _("{thickness}, {bars}, ties {ties} with {legs} legs, f′c {strength}").format(
            thickness=size(jacket.thickness),
            bars=f"{jacket.count}{jacket.bar}",
            ties=ties_in_words(jacket.stirrup, [jacket.spacing], units),
            legs=jacket.legs,
            strength=units.describe(jacket.measure("strength")),
        )
    if isinstance(jacket, WallJacket):
        text = _("{thickness} on each face, mesh {mesh}")
        text = (
            _("{thickness} on each face, mesh {mesh}, {bars} at each end")
            if jacket.boundary
            else text
        )
        mesh = ties_in_words(jacket.bar, [jacket.spacing], units)
        return text.format(thickness=size(jacket.thickness), mesh=mesh, bars=jacket.boundary)
    if isinstance(jacket, AngleJacket):
        return _("4 angles {angle}, battens {batten} @ {spacing}").format(
            angle=size(jacket.leg, jacket.thickness),
            batten=size(jacket.batten_width, jacket.batten_thickness),
            spacing=size(jacket.spacing),
        ) + _(", not continuous") * (not jacket.continuous)
    if isinstance(jacket, Collector):
        return _("Collector: 2 plates {plate}, anchors @ {spacing}, Fy {stress}").format(
            plate=size(jacket.depth, jacket.thickness),
            spacing=size(jacket.spacing),
            stress=units.describe(jacket.measure("yield_stress")),
        )
    return _("Plates of {thickness}").format(thickness=size(jacket.thickness))


def _names(types: list[JacketType]) -> list[str]:
    walls = (_("Wall, type {number}").format(number=n) for n in range(1, len(types) + 1))
    return [each.name or next(walls) for each in types]


def jackets_table(project: Project) -> Table:
    """One row for each type, and their sum."""
    types, units, title = jacket_types(project), project.unit_system, _("Jackets")
    if not types:
        return Table(
            title=title, note=_("No member has a jacket. Select some and press “Jacket…”.")
        )

    def summed(heading: str, quantity: Quantity, values: list[float]) -> Column:
        return column(heading, quantity, [*values, sum(values)])

    concrete, bars, steel = map(list, zip(*(each.materials for each in types), strict=True))
    forces = [
        max(collector_strengths(each.jacket)) if isinstance(each.jacket, Collector) else None
        for each in types
    ]
    anchored = [column(_("Force to anchor"), Quantity.FORCE, [*forces, None])] * any(forces)
    by_others = _(
        "A collector takes its beam's whole axial force (AISC 360-22, D2 and E3). The force to "
        "anchor is its design strength, which its anchors, its net section and its crossing of "
        "each column must pass. Their design is by others."
    )
    return Table(
        title=title,
        note=sentences(
            _("The quantities leave out laps, dowels and welds."), by_others * any(forces)
        ),
        columns=[
            column(_("Type"), _TEXT, [*_names(types), _("Total")]),
            summed(_("Members"), Quantity.COUNT, [len(each.members) for each in types]),
            column(
                _("Storeys"), _TEXT, [*(ranges(s.storey for s in e.members) for e in types), None]
            ),
            column(
                _("Finished size"), _TEXT, [*(sizes_in_words(e.sizes, units) for e in types), None]
            ),
            summed(_("Concrete, in m³"), Quantity.NUMBER, concrete),
            summed(_("Bars"), Quantity.FORCE, bars),
            summed(_("Plates and angles"), Quantity.FORCE, steel),
            *anchored,
            column(_("Jacket"), _TEXT, [*(jacket_in_words(e.jacket, units) for e in types), None]),
        ],
    )


def _where(side: Side) -> str:
    if name := side.place.name:  # an import adds its level to a label that every storey shares
        return name.rpartition("·")[0] or name
    text = _("Frame {frame}, line {at}") if side.role == "column" else _("Frame {frame}, bay {at}")
    return text.format(frame=side.frame, at=side.place.position)


def jacketed_table(types: list[JacketType]) -> Table:
    storeys = defaultdict(list)
    for name, each in zip(_names(types), types, strict=True):
        for side in each.members:
            storeys[_where(side), name].append(side.storey)
    rows = sorted(storeys, key=lambda key: (key[0], min(storeys[key])))
    return Table(
        title=_("Jacketed members"),
        columns=[
            column(_("Member"), _TEXT, (where for where, _name in rows)),
            column(_("Storeys"), _TEXT, (ranges(storeys[key]) for key in rows)),
            column(_("Type"), _TEXT, (name for _where, name in rows)),
        ],
    )


def jackets_with_basis(project: Project) -> Table:
    """The same, saying what their strength rests on."""
    return jackets_table(project).saying(
        _(
            "Concrete jackets count with 0.9 of the shear strength of a member cast whole, and "
            "plates and battens with half their own (EN 1998-3, annex A, not checked against its "
            "text). New bars and continuous angles must pass through the floors and be anchored in "
            "the foundation."
        )
    )


def jacket_sheets(project: Project) -> list[Sheet]:
    types = jacket_types(project)
    return (
        [Sheet(_("Jackets"), [jackets_with_basis(project), jacketed_table(types)])] if types else []
    )
