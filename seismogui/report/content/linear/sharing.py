"""The tables of the plan: centres, torsion, and each frame's and wall's share of the earthquake."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from seismogui.report.content.linear.code_checks import torsion_table
from seismogui.report.tables import Chart, Column, Deferred, Sheet, Table, column, storey_column
from solver.analysis.centres import rigidity_centres
from solver.analysis.code_checks import CodeAnalysis
from solver.analysis.earthquake import Earthquake
from solver.analysis.statics import FrameShare, frame_shares, under_floor_forces
from solver.model.arrays import Array, from_above
from solver.model.project import Project
from solver.model.text import _
from solver.model.units import Quantity
from solver.study import Study

_LENGTH = Quantity.LENGTH


def _numbered(project: Project) -> Column:
    return storey_column(range(1, len(project.storeys) + 1))


def _centres(project: Project, code: CodeAnalysis) -> Table:
    rigidity = rigidity_centres(code.modes.building)
    mass = np.array([storey.mass_centre for storey in project.storeys])
    pairs = (
        (_("Mass, {axis}"), mass),
        (_("Rigidity, {axis}"), rigidity),
        (_("Offset, {axis}"), mass - rigidity),
    )
    return Table(
        title=_("Centres of mass and rigidity"),
        note=_("A force on one floor alone, at its centre of rigidity, does not turn that floor."),
        columns=[
            column(_("Floor"), Quantity.COUNT, range(1, len(mass) + 1)),
            *(
                column(title.format(axis=axis), _LENGTH, points[:, at].round(9))
                for title, points in pairs
                for at, axis in enumerate("xy")
            ),
        ],
    )


def _name(project: Project, share: FrameShare) -> str:
    name, copies = project.frame_label(share.acting.placements[0]), share.acting.copies
    return name if copies == 1 else f"{name} ×{copies}"


def _static_shares(project: Project, code: CodeAnalysis) -> Iterator[Table]:
    forces, heights = code.directions[0].provisions.static_forces, np.array(project.heights)
    forces = forces if forces.any() else code.modes.building.weights
    frames = cache(lambda: under_floor_forces(project, forces, state=code.under(forces)).frames)

    def shares(weigh: Callable[[Array], Array]) -> list[Column]:
        whole, columns, walls = (
            weigh(from_above(forces)),
            [_numbered(project)],
            np.zeros(len(forces)),
        )
        for at, share in frames().items():
            acting = share.acting
            if at == acting.placements[0] and (along := acting.cosines[0] * acting.copies):
                columns.append(
                    column(
                        _name(project, share), Quantity.SHARE, along * weigh(share.shear) / whole
                    )
                )
                walls += along * weigh(share.wall_shear) / whole
        return [*columns, column(_("All walls"), Quantity.SHARE, walls)] if walls.any() else columns

    note = _(
        "Under the static method's forces along {direction}, at the centres of mass. Walls are "
        "part of their frames' shares."
    ).format(direction=project.direction)
    if project.p_delta:
        note += " " + _("P-delta takes the sum above 100 %.")
    yield Table(
        title=_("Shares of the storey shear"),
        aside=True,
        note=note,
        columns=Deferred(lambda: shares(lambda shear: shear)),
    )
    yield Table(
        title=_("Shares of the overturning moment"),
        aside=True,
        note=note,
        columns=Deferred(lambda: shares(lambda shear: from_above(shear * heights))),
    )


def _design_values(
    project: Project, code: CodeAnalysis, method: str, earthquake: Callable[[], Earthquake]
) -> Iterator[Table]:
    @cache
    def shares() -> list[FrameShare]:
        states, dampers = earthquake().states, earthquake().dampers
        return list(frame_shares(project, code.modes.building, states, dampers=dampers))

    def table(title: str, quantity: Quantity, read: Callable[[FrameShare], Array]) -> Table:
        def columns() -> list[Column]:
            ordered = sorted(shares(), key=lambda share: share.acting.placements)
            peaks = ((share, earthquake().peaks(read(share)).max(axis=-1)) for share in ordered)
            named = (column(_name(project, share), quantity, each) for share, each in peaks)
            return [_numbered(project), *named]

        note = _("One copy, in its own plane, under the design earthquake.")
        if code.directions[1:]:
            note += " " + _("With torsion, and {share:g} % of the other direction.").format(
                share=100 * code.orthogonal
            )
        return Table(title=f"{title}, {method}", note=note, columns=Deferred(columns))

    yield table(_("Frame shears"), Quantity.FORCE, lambda share: share.shear)
    yield table(_("Frame overturning"), Quantity.MOMENT, lambda share: share.overturning)


def _twist(project: Project, code: CodeAnalysis) -> Table:
    each = code.directions[0]
    motion = code.modes.building.floors.in_plan(
        code.under(each.provisions.static_forces).unknowns[:, 0]
    )
    return Table(
        title=_("Floor motions, static method"),
        aside=True,
        note=_(
            "At the centres of mass, under the forces along {direction}, without added torsion."
        ).format(direction=each.name),
        columns=[
            column(_("Floor"), Quantity.COUNT, range(1, motion.shape[1] + 1)),
            column(_("Along x"), Quantity.SIZE, motion[0].round(12)),
            column(_("Along y"), Quantity.SIZE, motion[1].round(12)),
            column(_("Twist"), Quantity.ROTATION, motion[2].round(14)),
        ],
        chart=Chart(_("Displacement"), [1, 2]),
    )


def sharing_sheets(study: Study) -> list[Sheet]:
    project, code, sheets = study.project, study.code, []
    if code is None:
        return []
    if project.twists:
        tables = [
            _centres(project, code),
            *map(torsion_table, code.directions),
            _twist(project, code),
        ]
        sheets.append(Sheet(_("Torsion"), tables))
    has_walls = any(frame.members("walls") for frame in project.frames.values())
    if has_walls or sum(len(part.frames) for part in code.modes.building.parts) > 1:
        tables = [
            *_static_shares(project, code),
            *_design_values(project, code, _("modal"), lambda: code.modal),
            *(
                replace(each, aside=True)
                for each in _design_values(project, code, _("static"), lambda: code.static)
            ),
        ]
        sheets.append(Sheet(_("Frame shares"), tables))
    return sheets
