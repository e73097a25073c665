"""The tables of yielding members: their strengths, and what the histories did to them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from seismogui.report.content.building.inputs import field_rows
from seismogui.report.content.naming import listed_rows, listing_note, side_columns
from seismogui.report.content.nonlinear.histories import chosen, one_case
from seismogui.report.tables import (
    Column,
    Deferred,
    Sheet,
    Table,
    column,
    facts,
    prose,
    sentences,
)
from solver.members import Side, list_members
from solver.model.project import Project
from solver.model.take_off import missing_gravity
from solver.model.text import N_, _, ranges
from solver.model.units import Quantity
from solver.strength.hinges import has_strengths, member_surface
from solver.study import Study

if TYPE_CHECKING:
    from solver.nonlinear.suite import Details, Suite
    from solver.nonlinear.yielding import Hinge

GRADES = (N_("Light"), N_("Moderate"), N_("Severe"))
_TEXT, _COUNT, _NUMBER = Quantity.TEXT, Quantity.COUNT, Quantity.NUMBER
_ELASTIC = N_("Whether the members stay elastic is not checked here.")


def members_may_yield(project: Project) -> bool:
    """Say whether any member has a strength, without forming the equations."""

    def has_one(side: Side) -> bool:
        if side.role == "brace":
            return bool(project.materials[project.sections[side.section].material].yield_stress)
        return side.is_framing and member_surface(project, side) is not None

    wanted = project.yielding.enabled and has_strengths(project)
    return wanted and any(map(has_one, list_members(project).sides))


def hinge_place(hinge: Hinge) -> str:
    """Name the end of its member, or the bar of its brace, that a hinge is at."""
    side = hinge.side
    if side.role == "brace":
        return _(side.bar)
    along = math.dist(hinge.position, side.ends[0]) / side.length
    if abs(along - 0.5) < 1e-6 and side.role == "beam":
        return _("Mid-span")
    if side.role == "column":
        return _("Head") if hinge.end == side.rises else _("Foot")
    if side.place.name:
        return _("{share:.0%} from end I").format(share=along)
    return _("Right end") if hinge.end else _("Left end")


def _where(hinges: Sequence[Hinge]) -> list[Column]:
    return [
        *side_columns([hinge.side for hinge in hinges]),
        column(_("Position"), _TEXT, map(hinge_place, hinges)),
    ]


def _only(wanted: Sequence[bool], title: str, quantity: Quantity, cells: object) -> list[Column]:
    """Return a column that is blank in the rows not wanted, unless that is all of them."""
    pairs = zip(wanted, np.asarray(cells).tolist(), strict=True)
    return [column(title, quantity, (c if on else None for on, c in pairs))] * any(wanted)


def damage_table(suite: Suite, details: Details, doubt: str) -> Table:
    title, damages = _("Damage by motion"), details.damages
    if not damages:
        return Table(title=title, note=_(_ELASTIC))
    yielders, demands = damages[0].yielders, [float(each.demand.max()) for each in damages]
    braces = yielders.is_brace
    braced = [bool(braces.any())] * len(damages)
    why = _("In doubt: {why}.").format(why=_(doubt)) if doubt else ""
    return Table(
        title=title,
        note=sentences(
            one_case(suite.project.direction),
            _(
                "The damage ratio is the share of beams and columns that yield; Silva (1993), "
                "eq. 5.1. Demand is the largest force over strength or, past 1, deformation over "
                "that at yield."
            ),
            why,
        ),
        columns=[
            column(_("Motion"), _TEXT, (motion.name for motion in suite.motions)),
            column(_("Damage ratio"), Quantity.SHARE, (each.ratio for each in damages)),
            column(_("Hinges"), _COUNT, (each.count(each.yielded & ~braces) for each in damages)),
            column(_("Plastic rotation"), Quantity.ROTATION, (each.rotation for each in damages)),
            *_only(braced, _("Buckled bars"), _COUNT, [d.count(d.buckled) for d in damages]),
            *_only(braced, _("Stretched bars"), _COUNT, [d.count(d.stretched) for d in damages]),
            column(
                _("Storey mechanisms"), _TEXT, (ranges(d.mechanisms) or _("None") for d in damages)
            ),
            column(
                _("Member energy"), Quantity.ENERGY, (r.energies.members for r in details.responses)
            ),
            column(_("Demand"), _NUMBER, demands),
        ],
    )


def _hinge_columns(project: Project, details: Details, motion: int | None) -> list[Column]:
    from solver.nonlinear.damage import YIELDED, grades

    damages = chosen(details.damages, motion)
    yielders, demand = damages[0].yielders, np.max([each.demand for each in damages], axis=0)
    kept = np.sort(listed_rows(project, [hinge.side.place for hinge in yielders.hinges], demand))
    order = kept[np.argsort(-demand[kept], kind="stable")]
    sizes = [(each.most, -each.least, each.peak, each.travel) for each in damages]
    most, back, peak, travel = np.max(sizes, axis=0)[:, order]
    first = np.fmin.reduce([each.first for each in damages])[order]
    yielded, brace = peak > YIELDED, yielders.is_brace[order]
    states = np.where(
        brace,
        np.where(back > YIELDED, _("Buckled"), _("Yielded")),
        np.array([_(each) for each in GRADES])[grades(peak, project.yielding)],
    )
    hinged, bars = (yielded & ~brace).tolist(), (yielded & brace).tolist()
    return [
        *_where([yielders.hinges[at] for at in order]),
        column(_("State"), _TEXT, np.where(yielded, states, _("Elastic"))),
        column(_("Demand"), _NUMBER, demand[order]),
        *_only(hinged, _("Plastic rotation"), Quantity.ROTATION, peak),
        *_only(hinged, _("Cumulative rotation"), Quantity.ROTATION, travel),
        *_only(bars, _("Plastic stretch"), Quantity.SIZE, most),
        *_only(bars, _("Plastic shortening"), Quantity.SIZE, back),
        *_only(yielded.tolist(), _("First yield"), Quantity.TIME, first),
    ]


def hinges_table(suite: Suite, details: Details, motion: int | None = None) -> Table:
    title = _("Hinges and braces")
    if not details.damages:
        return Table(title=title, note=_(_ELASTIC))
    scope = _("The envelope of all motions") if motion is None else suite.motions[motion].name
    return Table(
        title=title,
        note=_("{scope}, from the largest demand down.").format(scope=scope)
        + listing_note(suite.project),
        columns=Deferred(lambda: _hinge_columns(suite.project, details, motion)),
    ).saying(one_case(suite.project.direction))


def _strength_columns(project: Project) -> list[Column]:
    from solver.analysis.building import assemble
    from solver.nonlinear.damage import gravity_forces, standing_strengths
    from solver.nonlinear.yielding import yielders_of

    if (yielders := yielders_of(project, assemble(project))) is None:
        return []
    (forward, backward), gravity = standing_strengths(yielders).T, gravity_forces(yielders)
    used = np.maximum(gravity / forward.clip(1e-9), -gravity / backward.clip(1e-9))
    rows = listed_rows(project, [hinge.side.place for hinge in yielders.hinges], used)
    forward, backward, gravity = forward[rows], backward[rows], gravity[rows]
    bars, hinges = yielders.is_brace[rows].tolist(), (~yielders.is_brace[rows]).tolist()
    return [
        *_where([yielders.hinges[row] for row in rows]),
        column(_("Section"), _TEXT, (yielders.hinges[row].side.section for row in rows)),
        *_only(hinges, _("Sagging"), Quantity.MOMENT, forward),
        *_only(hinges, _("Hogging"), Quantity.MOMENT, backward),
        *_only(hinges, _("Gravity moment"), Quantity.MOMENT, gravity),
        *_only(bars, _("Tension"), Quantity.FORCE, forward),
        *_only(bars, _("Buckling"), Quantity.FORCE, backward),
        *_only(bars, _("Gravity force"), Quantity.FORCE, gravity),
    ]


def strengths_table(project: Project) -> Table:
    return Table(
        title=_("Hinge strengths"),
        note=_(
            "As the analyses take them: typed, or from the bars or the steel. A column's is at its "
            "axial force under gravity. Sagging and tension are positive."
        )
        + listing_note(project),
        columns=Deferred(lambda: _strength_columns(project)),
    ).saying(missing_gravity(project))


def analysed(study: Study) -> Project:
    """Return what the nonlinear analyses run: the damper design if there is one, or the model."""
    return study.sizing.project if study.sizing else study.project


def only_the_verdict_yields(study: Study) -> bool:
    """Whether the verdict's histories have hinges, while those of the one case have none."""
    run = study.envelope.outcomes[0].project if study.envelope else study.project
    return run.yielding.enabled and not study.project.yielding.enabled


def of_draft(table: Table) -> Table:
    return table.saying(_("Of the draft, whose devices the model does not hold."))


def yielding_sheets(study: Study) -> list[Sheet]:
    if study.error or not members_may_yield(study.project):
        return []
    settings = facts(_("How members yield"), field_rows(study.project.yielding))
    check, tables = study.records, list[Table]()
    if check and check.suite and check.details and not study.records_outdated:
        doubt, nominal = (
            study.history_doubt or check.member_doubt,
            one_case(study.project.direction),
        )
        answer = prose(_("Does the frame stay elastic?"), filter(None, [check.elastic_answer]))
        tables += [
            of_draft(table) if study.unapplied else table
            for table in (
                answer.saying(nominal),
                damage_table(check.suite, check.details, doubt),
                hinges_table(check.suite, check.details),
            )
        ]
    return [Sheet(_("Yielding"), [*tables, settings, strengths_table(analysed(study))])]
