"""The tables that set cases side by side: bounds and costs, alternatives, and a sweep."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

import numpy as np

from seismogui.report.content.nonlinear.histories import one_case
from seismogui.report.tables import Chart, Column, Live, Table, column, storey_column
from solver.model.frames import Beam
from solver.model.frames import Column as ColumnMember
from solver.model.project import Project
from solver.model.text import N_, _, ranges
from solver.model.tuning import SWEPT
from solver.model.units import Quantity

if TYPE_CHECKING:
    from solver.comparison import Case, Figures
    from solver.model.arrays import Array

_SPECTRAL = N_(
    "Period and spectral drift take yielding devices as elastic, and leave viscous ones out."
)


def _figure(
    cases: Sequence[Case], title: str, quantity: Quantity, read: Callable[[Figures], object]
) -> Column:
    return column(title, quantity, (read(case.figures) if case.figures else None for case in cases))


def _drift(cases: Sequence[Case]) -> Column:
    cells = (
        case.figures.drift_ratio.max()
        if case.figures
        else _("Collapse")
        if case.collapsed
        else None
        for case in cases
    )
    return column(_("Peak drift"), Quantity.DRIFT, cells, name="peak_drift")


def taken_as_elastic(cases: Sequence[Case], yielding: bool) -> list[Case]:
    """Return the cases whose members cannot yield, where the project's or another case's can."""
    elastic = [case for case in cases if case.figures and case.figures.damage_ratio is None]
    return elastic if yielding or _damage(cases) or any(c.hinged for c in cases) else []


def elastic_caution(elastic: Sequence[Case]) -> str:
    text = _("The members have no strengths in {names}, so these cases take the frame as elastic.")
    return text.format(names="; ".join(case.name for case in elastic)) if elastic else ""


def _over_target(cases: Sequence[Case]) -> Column:
    found = _figure(
        cases, _("Drift ÷ target"), Quantity.NUMBER, lambda f: f.drift_ratio.max() / f.target
    )
    return found._replace(live=[Live("peak_drift / target_drift")] * len(cases))


def _shear(cases: Sequence[Case]) -> Column:
    return _figure(cases, _("Base shear"), Quantity.FORCE, lambda f: f.storey_shear[0])


def _energy(cases: Sequence[Case]) -> Column:
    return _figure(cases, _("Device energy"), Quantity.ENERGY, lambda f: f.device_energy)


def _problems(cases: Sequence[Case]) -> list[Column]:
    problems = [case.problem for case in cases]
    title = _("What happened") if any(case.collapsed for case in cases) else _("No result because")
    return [column(title, Quantity.TEXT, problems)] if any(problems) else []


def _damage(cases: Sequence[Case]) -> list[Column]:
    """Return the damage ratio, the members' energy and the mechanisms, if members may yield."""
    if not any(case.figures and case.figures.damage_ratio is not None for case in cases):
        return []
    return [
        _figure(cases, _("Damage ratio"), Quantity.SHARE, lambda f: f.damage_ratio),
        _figure(cases, _("Member energy"), Quantity.ENERGY, lambda f: f.member_energy),
        _figure(
            cases,
            _("Storey mechanisms"),
            Quantity.TEXT,
            lambda f: None if f.damage_ratio is None else ranges(f.mechanisms) or _("None"),
        ),
    ]


def _outlines(cases: Sequence[Case]) -> list[Column]:
    found = [case.outline for case in cases]
    if not any(found):
        return []
    return [
        column(_("Period"), Quantity.TIME, (each and each.period for each in found)),
        column(_("Weight"), Quantity.FORCE, (each and each.weight for each in found)),
        column(
            _("Spectral drift"), Quantity.DRIFT, (each and each.drift_ratio.max() for each in found)
        ),
    ]


def outlines_table(cases: Sequence[Case]) -> Table:
    """Describe alternatives whose histories are not known yet."""
    names = column(_("Case"), Quantity.TEXT, (case.name for case in cases))
    return Table(title="", note=_(_SPECTRAL), columns=[names, *_outlines(cases)])


def cases_table(title: str, cases: Sequence[Case], *, yielding: bool = False) -> Table:
    """`yielding` says that the project's own members may yield."""
    elastic = taken_as_elastic(cases, yielding)
    known = [(case.name, case.figures.with_gravity) for case in cases if case.figures]
    loaded, gravity = [name for name, has in known if has], _("from the earthquake alone")
    if loaded:
        some = _("with gravity only in {names}").format(names="; ".join(loaded))
        gravity = _("with gravity") if len(loaded) == len(known) else some
    note = _(
        "Each row is one case, and not a verdict: nominal devices, along one direction. Capacity "
        "sums the yield forces, or the peak viscous forces. The column force is the largest of "
        "any motion, {gravity}."
    ).format(gravity=gravity)
    if outlines := _outlines(cases):
        note += f" {_(_SPECTRAL)}"
    return Table(
        title=title,
        note=f"{note} {elastic_caution(elastic)}".strip(),
        columns=[
            column(_("Case"), Quantity.TEXT, (case.name for case in cases)),
            _drift(cases),
            _over_target(cases),
            *_damage(cases),
            *outlines,
            _figure(
                cases,
                _("Least Sa ÷ target"),
                Quantity.NUMBER,
                lambda f: None if math.isnan(f.intensity) else f.intensity,
            ),
            _figure(cases, _("Capacity"), Quantity.FORCE, lambda f: f.capacity),
            _shear(cases),
            _figure(cases, _("Column axial"), Quantity.FORCE, lambda f: f.column_axial),
            _figure(
                cases, _("Floor accel."), Quantity.ACCELERATION, lambda f: f.acceleration.max()
            ),
            _figure(cases, _("Device force"), Quantity.FORCE, lambda f: f.device_force),
            _figure(cases, _("Stroke"), Quantity.SIZE, lambda f: f.stroke),
            _energy(cases),
            *_problems(cases),
        ],
    )


def is_same(case: Case, other: Case) -> bool:
    """Whether two cases respond alike, as a design does that was kept and not changed since."""
    one, two = case.figures, other.figures
    if one is None or two is None:
        return False
    pairs = (one.drift_ratio, two.drift_ratio), (one.storey_shear, two.storey_shear)
    return all(a.shape == b.shape and np.allclose(a, b, rtol=1e-6, atol=0) for a, b in pairs)


def changes_table(cases: Sequence[Case]) -> Table:
    """Describe how the alternatives' member envelopes differ from those of the current design."""
    from solver.comparison import mean_change

    current = cases[1].figures if cases[1:] else None

    def change(title: str, kind: type[Beam | ColumnMember], force: str) -> Column:
        return _figure(
            cases, title, Quantity.SHARE, lambda f: current and mean_change(f, current, kind, force)
        )

    return Table(
        title=_("Mean change in member forces"),
        note=_(
            "Each member's envelope against that in the same place of the current design, averaged "
            "over the members. Blank where only one of the two includes gravity."
        ),
        columns=[
            column(_("Case"), Quantity.TEXT, (case.name for case in cases)),
            change(_("Column axial"), ColumnMember, "axial"),
            change(_("Column shear"), ColumnMember, "shear"),
            change(_("Column moment"), ColumnMember, "moment"),
            change(_("Beam moment"), Beam, "moment"),
            *_problems(cases),
        ],
    )


def _profiles(title: str, quantity: Quantity, known: Sequence[tuple[str, Array]]) -> Table:
    rows = list(zip_longest(*(values.tolist() for _name, values in known)))
    return Table(
        title=_("{quantity} of each alternative").format(quantity=title),
        columns=[
            storey_column(range(1, len(rows) + 1)),
            *(
                column(name, quantity, (row[at] for row in rows))
                for at, (name, _values) in enumerate(known)
            ),
        ],
        chart=Chart(title, range(1, len(known) + 1)) if known else None,
    )


def spectral_profiles(cases: Sequence[Case]) -> Table:
    known = [(case.name, case.outline.drift_ratio) for case in cases if case.outline]
    return _profiles(_("Spectral drift"), Quantity.DRIFT, known)


def profile_tables(cases: Sequence[Case]) -> Iterator[Table]:
    """Yield the cases' drifts, shears and accelerations by storey, to be overlaid."""
    for title, quantity, field in (
        (_("Drift ratio"), Quantity.DRIFT, "drift_ratio"),
        (_("Storey shear"), Quantity.FORCE, "storey_shear"),
        (_("Floor acceleration"), Quantity.ACCELERATION, "acceleration"),
    ):
        known = [(case.name, getattr(case.figures, field)) for case in cases if case.figures]
        yield _profiles(title, quantity, known)


def sweep_tables(project: Project, cases: Sequence[Case]) -> Iterator[Table]:
    """Yield drift, shear, dissipated energy and any damage against the swept parameter."""
    if project.sweep is None or not cases:
        return
    parameter = project.sweep.parameter
    quantity = {"target_drift": Quantity.DRIFT, "site_period": Quantity.TIME}.get(
        parameter, Quantity.NUMBER
    )
    swept = column(_(SWEPT[parameter]), quantity, (case.value for case in cases))
    for figure in (_drift(cases), _shear(cases), _energy(cases), *_damage(cases)[:2]):
        yield Table(
            title=_("Sweep: {quantity}").format(quantity=figure.title),
            note=one_case(project.direction),
            columns=[swept, figure, *_problems(cases)],
            chart=Chart(figure.title, [1], profile=False),
        )
