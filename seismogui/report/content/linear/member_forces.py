"""The tables of loads, member forces and reactions."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from seismogui.report.content.naming import (
    FOUNDATION_GOVERNS,
    frame_columns,
    listed_rows,
    listing_note,
    name_columns,
)
from seismogui.report.tables import Column, Deferred, Sheet, Table, column, sentences
from solver.analysis.building import acting_frames
from solver.analysis.diagrams import diagrams_of
from solver.analysis.load_cases import (
    DEAD,
    EARTHQUAKE,
    LATERAL,
    LIVE,
    STATIC,
    combine,
    envelope,
    solve_cases,
)
from solver.analysis.reactions import Reaction, reactions_of
from solver.analysis.spans import STATIONS, Spans
from solver.members import SPACE
from solver.model.arrays import Array
from solver.model.devices import Viscous
from solver.model.fields import specs
from solver.model.frames import GridFrame
from solver.model.loads import Combination
from solver.model.places import held_dampers
from solver.model.project import Project
from solver.model.take_off import missing_gravity, take_off
from solver.model.text import N_, _
from solver.model.units import Quantity

_FORCE, _MOMENT, _TEXT = Quantity.FORCE, Quantity.MOMENT, Quantity.TEXT
_Described = list[tuple[str, Quantity, Array]]
_IN_PLANE = ((N_("Along the frame"), _FORCE), (N_("Upward"), _FORCE), (N_("Moment"), _MOMENT))
_IN_SPACE = (
    *((title, _FORCE) for title in (N_("Along x"), N_("Along y"), N_("Upward"))),
    *((title, _MOMENT) for title in (N_("About x"), N_("About y"), N_("About z"))),
)


class Case(NamedTuple):
    """A load case or a combination. `shape` mixes the four signed cases for its deformed shape."""

    label: str
    bounds: Callable[[Array], tuple[Array, Array]]
    signed: bool
    shape: Sequence[float] | None


def _single(label: str, at: int) -> Case:
    return Case(label, lambda values: (values[..., at],) * 2, True, np.eye(EARTHQUAKE)[at].tolist())


def _combined(label: str, each: Combination) -> Case:
    shape = each.dead, each.live, each.lateral, each.earthquake
    return Case(label, partial(combine, combination=each), not each.earthquake, shape)


def formula(combination: Combination) -> str:
    terms = ((combination.dead, _("D")), (combination.live, _("L")), (combination.lateral, _("H")))
    text = " + ".join(f"{factor:g} {name}" for factor, name in terms if factor).replace("+ -", "− ")
    return f"{text} ± {combination.earthquake:g} E".strip() if combination.earthquake else text


def cases_of(project: Project) -> dict[str, Case]:
    """Return the cases that a project offers, by a key that outlasts edits."""
    combinations = project.loads.combinations
    cases = {
        "envelope": Case(
            _("Envelope of the combinations"),
            partial(envelope, combinations=combinations),
            False,
            None,
        ),
        "dead": _single(_("Dead load D"), DEAD),
        "live": _single(_("Live load L"), LIVE),
        "lateral": _single(_("Typed lateral loads H"), LATERAL),
        "static": _single(_("Static method, without added torsion"), STATIC),
        "earthquake": _combined(_("Design earthquake E"), Combination(name="E", earthquake=1.0)),
    }
    for each in combinations:
        cases[f"combination {each.name}"] = _combined(f"{each.name}: {formula(each)}", each)
    return cases


def drawn_placements(project: Project) -> dict[int, str]:
    """Name the placed frames that have member forces of their own."""
    return {
        at: project.frame_label(at)
        for acting in sorted(acting_frames(project), key=lambda each: each.placements)
        if isinstance(frame := project.frames[acting.name], GridFrame) and frame.elements
        for at in acting.placements[:1]
    }


def group_names(project: Project) -> dict[int, str]:
    """Name all that has member forces of its own, by its placement."""
    names = {at: _("Frame {name}").format(name=n) for at, n in drawn_placements(project).items()}
    in_space = bool(project.space and (project.space.members or project.space.walls))
    return ({SPACE: _("Space model")} if in_space else {}) | names


def _cleaned(values: Array, scale: float) -> Array:
    """Drop the rounding that is left where a force is zero."""
    return np.where(np.abs(values) < 1e-9 * scale, 0.0, values)


def _signed_columns(spans: Spans, axial: Array, shear: Array, moment: Array) -> _Described:
    firsts, along = spans.stretches, spans.distances
    lasts = np.r_[firsts[1:], len(spans)] - 1
    middles = np.repeat((along[firsts, 0] + along[lasts, -1]) / 2, lasts + 1 - firsts)
    # The middle lies between two stations of the last span that starts before it.
    rows = np.maximum.reduceat(np.arange(len(spans)) * (along[:, 0] <= middles), firsts)
    at = (middles[rows] - along[rows, 0]) / (along[rows, -1] - along[rows, 0])
    nearness = (1 - np.abs(at.clip(0, 1)[:, None] - STATIONS) / STATIONS[1]).clip(0)
    return [
        (_("Axial, start"), _FORCE, axial[firsts, 0]),
        (_("Axial, end"), _FORCE, axial[lasts, -1]),
        (_("Shear, start"), _FORCE, shear[firsts, 0]),
        (_("Shear, end"), _FORCE, shear[lasts, -1]),
        (_("Moment, start"), _MOMENT, moment[firsts, 0]),
        (_("Moment, middle"), _MOMENT, (moment[rows] * nearness).sum(axis=1)),
        (_("Moment, end"), _MOMENT, moment[lasts, -1]),
    ]


def _most(spans: Spans, values: Array) -> Array:
    """Turn spans × stations into the greatest value from hinge to hinge."""
    most: Array = np.maximum.reduceat(values.max(axis=1), spans.stretches)
    return most


def _enveloped_columns(spans: Spans, axial: Array, shear: Array, moment: Array) -> _Described:
    firsts = spans.stretches
    lasts = np.r_[firsts[1:], len(spans)] - 1
    return [
        (_("Least axial"), _FORCE, -_most(spans, -axial[0])),
        (_("Most axial"), _FORCE, _most(spans, axial[1])),
        (_("Shear ±"), _FORCE, _most(spans, np.abs(shear).max(axis=0))),
        (_("Start, least"), _MOMENT, moment[0, firsts, 0]),
        (_("Start, most"), _MOMENT, moment[1, firsts, 0]),
        (_("Anywhere, most"), _MOMENT, _most(spans, moment[1])),
        (_("End, least"), _MOMENT, moment[0, lasts, -1]),
        (_("End, most"), _MOMENT, moment[1, lasts, -1]),
    ]


def _force_columns(
    project: Project, placement: int, case: Case, only: Collection[int] | None
) -> list[Column]:
    cases = solve_cases(project)
    group = cases.by_placement[placement]
    found, spans = diagrams_of(cases, group), group.spans
    if not len(spans):
        return []
    *forces, torque = (
        np.array(case.bounds(each))
        for each in (found.axial, found.shear, found.moment, found.torque)
    )
    sizes = np.array([_most(spans, np.abs(each).max(axis=0)) for each in (*forces, torque)])
    if case.signed:
        described = _signed_columns(spans, *(each[0] for each in forces))
    else:
        described = _enveloped_columns(spans, *forces)
    scale = max(float(np.abs(values).max()) for _title, _quantity, values in described)
    if (sizes[3] > 1e-6 * scale).any():
        described.append((_("Torque ±"), _MOMENT, sizes[3]))
    sides = [spans.sides[row] for row in spans.stretches]
    # A second plane that does not bend would only repeat the first one's axial force.
    bends, turned = sizes[2] > 1e-6 * scale, np.array([side.turned for side in sides])
    wanted = np.array([only is None or side.member in only for side in sides])
    rows = np.flatnonzero((bends | ~turned) & wanted)
    ranked = sizes[2, rows], sizes[1, rows], (sizes[0] * ~turned)[rows]
    places = [sides[row].place for row in rows]
    rows = rows[listed_rows(project, places, *ranked, every=only is not None)]
    sides = [sides[row] for row in rows]
    return [
        column(_("Member"), _TEXT, (_(side.title) for side in sides)),
        column(_("Storey"), Quantity.COUNT, (side.storey for side in sides)),
        *name_columns([side.place for side in sides]),
        *(column(title, kind, _cleaned(values[rows], scale)) for title, kind, values in described),
    ]


def forces_table(
    project: Project, placement: int, case: Case, only: Collection[int] | None = None
) -> Table:
    """`only` holds the members to list, by their indices in the list of members."""
    note = _(
        "At the ends of the flexible part, from a member's foot or left end. Tension and sagging "
        "are positive. A column shows the axial force of all the frames that meet in it."
    )
    if placement == SPACE:
        note = _(
            "At the ends of the flexible part, from end I, the largest first. Tension is "
            "positive, and so is a moment that presses the face towards axis 2 or 3. A pier's "
            "forces are the sum over its walls."
        ) + listing_note(project) * (only is None)
    if any(each.damper.layout == "chevron" for each in held_dampers(project)):
        note += " " + _(
            "The checks of the members add the local forces of a device on a chevron, so theirs "
            "may be larger."
        )
    title = f"{group_names(project)[placement]}: {case.label}"
    columns = partial(_force_columns, project, placement, case, only)
    return Table(title=title, note=note, columns=Deferred(columns)).saying(missing_gravity(project))


def support_name(reaction: Reaction) -> str:
    first, last = reaction.lines
    if reaction.joint:
        return reaction.joint
    if first != last:
        return _("Wall, lines {first:g}–{last:g}").format(first=first, last=last)
    if first.is_integer():
        return _("Line {line:g}").format(line=first)
    return _("Middle of bay {bay}").format(bay=int(first))


def reactions_table(project: Project, case: Case, placement: int | None = None) -> Table:
    """Without a `placement`, those of all the drawn frames."""
    in_space = placement == SPACE

    def columns() -> list[Column]:
        rows = [
            each
            for each in reactions_of(solve_cases(project))
            if each.placement == placement or (placement is None and each.placement != SPACE)
        ]
        bounds = np.array(case.bounds(np.array([row.values for row in rows])))
        bounds = _cleaned(bounds, np.abs(bounds).max())
        titles = _IN_SPACE if in_space else _IN_PLANE
        ends = ("{}",) if case.signed else (_("{}, least"), _("{}, most"))
        return [
            *frame_columns(["" if in_space else project.frame_label(r.placement) for r in rows]),
            column(_("Support"), _TEXT, map(support_name, rows)),
            *(
                column(end.format(_(title)), quantity, bounds[side, :, at])
                for at, (title, quantity) in enumerate(titles)
                for side, end in enumerate(ends)
            ),
            *(
                [column(_("Frames meeting"), Quantity.COUNT, (r.frames for r in rows))]
                * any(r.frames > 1 for r in rows)
            ),
        ]

    title, note = (
        _("Reactions: {case}"),
        _(
            "On the building; moments are counter-clockwise. A wall's are about its middle. Where "
            "frames meet on a line, each shows the whole upward force."
        ),
    )
    if in_space:
        title = _("Reactions of the space model: {case}")
        note = _("On the building, at each supported joint. Moments follow the right-hand rule.")
    if not case.signed:
        reduced = _("E is the code's reduced earthquake, on the linear model.")
        note = sentences(note, reduced, _(FOUNDATION_GOVERNS))
    table = Table(title=title.format(case=case.label), note=note, columns=Deferred(columns))
    return table.saying(missing_gravity(project))


def weights_table(project: Project) -> Table:
    def columns() -> list[Column]:
        found = take_off(project)
        total = "floor + applied + beams + columns + walls_and_braces + loads_live_share * live"
        titles = (
            _("Floor dead load"),
            _("Line and joint loads"),
            _("Beams"),
            _("Columns"),
            _("Walls and braces"),
            _("Whole live load"),
            _("From the loads"),
        )
        return [
            column(_("Floor"), Quantity.COUNT, range(1, len(project.storeys) + 1)),
            *(
                column(title, _FORCE, values, name=name, formula=total * (name == "seismic"))
                for title, name, values in zip(titles, found._fields, found, strict=True)
            ),
            column(_("Weight used"), _FORCE, (storey.weight for storey in project.storeys)),
        ]

    note = _("Seismic weight = dead load + self-weight + {share:g} % of the live load.")
    return Table(
        title=_("Weight take-off"),
        note=note.format(share=100 * project.loads.live_share),
        columns=Deferred(columns),
    )


def combinations_table(project: Project) -> Table:
    rows, held = project.loads.combinations, held_dampers(project)
    viscous = any(isinstance(project.devices[each.damper.device or ""], Viscous) for each in held)
    return Table(
        title=_("Load combinations"),
        note=sentences(
            _("E is the code's design earthquake, with its torsion and the other direction.")
            if project.twists
            else _("E is the code's design earthquake, along {direction} alone.").format(
                direction=project.direction
            ),
            _(
                "Gravity acts on the frames without their dampers, and no device goes beyond its "
                "strength in any combination."
            )
            * bool(held),
            _("E includes the forces of viscous dampers.") * viscous,
        ),
        columns=[
            column(_(spec.label), spec.quantity, (getattr(row, name) for row in rows))
            for name, spec in specs(Combination).items()
        ],
    ).saying(missing_gravity(project))


def _worst_columns(copies: Sequence[Table]) -> list[Column]:
    """Return the envelope of envelopes, which list the same members in the same order."""
    least = (_("Least axial"), _("Start, least"), _("End, least"))
    columns = []
    for own in zip(*(table.columns for table in copies), strict=True):
        first, cells = own[0], np.array([each.cells for each in own])
        if first.quantity in (_FORCE, _MOMENT):
            worst = cells.min(axis=0) if first.title in least else cells.max(axis=0)
            first = column(first.title, first.quantity, worst)
        columns.append(first)
    return columns


def _force_tables(project: Project, case: Case) -> Iterator[Table]:
    """The copies of a frame share one envelope, unless the report asks for every table."""
    apart, frames = case.signed or project.report.every_table, defaultdict(list)
    for at in group_names(project):
        frames[at if apart or at == SPACE else project.placements[at].frame].append(at)
    for frame, placements in frames.items():
        table, *others = tables = [forces_table(project, at, case) for at in placements]
        if others:
            name = _("Frame {name}").format(name=frame)
            said = _("A member has the worst forces of all the copies of its frame.")
            columns = Deferred(partial(_worst_columns, tables))
            table = replace(table, title=f"{name}: {case.label}", columns=columns).saying(said)
        yield table


def load_sheets(project: Project) -> list[Sheet]:
    if not group_names(project):
        return []
    cases, typed = cases_of(project), ["lateral"] * any(s.lateral_load for s in project.storeys)
    reactions = (cases[key] for key in ("dead", "live", *typed, "earthquake", "envelope"))
    kinds = dict.fromkeys(SPACE if at == SPACE else None for at in group_names(project))
    return [
        Sheet(_("Loads"), [weights_table(project), combinations_table(project)]),
        Sheet(
            _("Member forces"),
            [each for k in ("envelope", *typed) for each in _force_tables(project, cases[k])],
        ),
        Sheet(
            _("Reactions"),
            [reactions_table(project, case, at) for case in reactions for at in kinds],
        ),
    ]
