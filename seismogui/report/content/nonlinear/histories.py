"""The tables of the nonlinear histories."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar, cast

import numpy as np

from seismogui.report.content.devices.schedule import plane_title
from seismogui.report.content.naming import (
    FOUNDATION_GOVERNS,
    frame_columns,
    listed_rows,
    listing_note,
    side_columns,
)
from seismogui.report.tables import Chart, Column, Table, column, sentences, storey_column
from solver.model.arrays import Array, from_below
from solver.model.builds import Core
from solver.model.errors import Collapse
from solver.model.frames import LAYOUT_BARS
from solver.model.motions import STATISTICS, statistic_of
from solver.model.project import Project
from solver.model.take_off import missing_gravity
from solver.model.text import _, ranges
from solver.model.units import Quantity

if TYPE_CHECKING:
    from solver.nonlinear.response import Extremes
    from solver.nonlinear.suite import Details, MemberEnvelope, Suite

Item = TypeVar("Item")
_TEXT, _COUNT, _TIME = Quantity.TEXT, Quantity.COUNT, Quantity.TIME
_MOTIONS_ACROSS = 8
_DRIFT, _FORCE, _SIZE = Quantity.DRIFT, Quantity.FORCE, Quantity.SIZE


def one_case(direction: str) -> str:
    said = _("One case, and not the verdict: nominal devices, along {direction}.")
    return said.format(direction=direction)


def _statistic(suite: Suite) -> str:
    name = _(STATISTICS[suite.project.history.statistic])
    said = _("Motions: {count}. Statistic: {statistic}.")
    return sentences(
        one_case(suite.project.direction), said.format(statistic=name, count=len(suite.motions))
    )


def drifts_table(suite: Suite, target: float, doubt: str) -> Table:
    statistic, count = suite.project.history.statistic, len(suite.project.storeys)
    ratios = suite.profile(statistic) / target
    why = _("In doubt: {why}.").format(why=_(doubt)) if doubt else ""
    return Table(
        title=_("Peak drift ratios"),
        note=f"{_statistic(suite)} {why}".strip(),
        columns=[
            storey_column(range(1, count + 1)),
            *(
                column(
                    _(title),
                    _DRIFT,
                    suite.profile(name),
                    name="history_drift" * (name == statistic),
                )
                for name, title in STATISTICS.items()
            ),
            column(_("Target"), _DRIFT, [target] * count, name="target", formula="target_drift"),
            column(_("Ratio"), Quantity.NUMBER, ratios, formula="history_drift / target"),
            *(
                column(m.name, _DRIFT, ratios)
                for m, ratios in zip(suite.motions, suite.drift_ratios, strict=True)
            ),
        ],
        chart=Chart(_("Drift ratio"), [1, 2, 3, 4]),
    )


def for_paper(drifts: Table, motions: int) -> Iterator[Table]:
    """Split `drifts_table`, which is too wide to print, into its statistics and its motions."""
    yield replace(drifts, columns=drifts.columns[:-motions])
    each = drifts.columns[-motions:]
    for first in range(0, motions, _MOTIONS_ACROSS):
        part = each[first : first + _MOTIONS_ACROSS]
        numbers = ranges(range(first + 1, first + len(part) + 1))
        title = _("Peak drift ratios by motion: {numbers}").format(numbers=numbers)
        yield Table(title=title, columns=[drifts.columns[0], *part])


def chosen(each: Sequence[Item], motion: int | None) -> Sequence[Item]:
    """Return what belongs to one motion, or to all."""
    return each if motion is None else [each[motion]]


def _reduced(
    suite: Suite, details: Details, motion: int | None, *fields: tuple[str, Quantity, str]
) -> list[Column]:
    """Return columns for one motion, or for the project's statistic over all."""
    responses = chosen(details.responses, motion)
    columns = []
    for title, quantity, name in fields:
        values = np.array([getattr(response, name) for response in responses])
        reduced = statistic_of(values, suite.project.history.statistic).tolist()
        columns.append(column(title, quantity, (None if math.isnan(v) else v for v in reduced)))
    return columns


def _scope(suite: Suite, motion: int | None) -> str:
    if motion is None:
        return _statistic(suite)
    return f"{one_case(suite.project.direction)} {suite.motions[motion].name}."


def storeys_table(suite: Suite, details: Details, motion: int | None = None) -> Table:
    return Table(
        title=_("Peak storey response"),
        note=_scope(suite, motion) + " " + _("Shear is that of frames and devices together."),
        columns=[
            storey_column(range(1, len(suite.project.storeys) + 1)),
            *_reduced(
                suite,
                details,
                motion,
                (_("Drift ratio"), _DRIFT, "drift_ratio"),
                (_("Residual drift ratio"), _DRIFT, "residual_drift_ratio"),
                (_("Displacement"), _SIZE, "displacement"),
                (_("Storey shear"), _FORCE, "storey_shear"),
                (_("Floor acceleration"), Quantity.ACCELERATION, "acceleration"),
                *[(_("Worst frame's drift ratio"), _DRIFT, "frame_drift_ratio")]
                * suite.project.twists,
            ),
        ],
        chart=Chart(_("Floor acceleration"), [5]),
    )


def devices_table(suite: Suite, details: Details, motion: int | None = None) -> Table:
    slots = suite.system.slots
    cores = [slot.device.build for slot in slots]
    (stroke,) = _reduced(suite, details, motion, ("", _SIZE, "stroke"))
    strains = [
        cast(float, value) / core.length if isinstance(core, Core) else None
        for value, core in zip(stroke.cells, cores, strict=True)
    ]
    strokes = [response.strokes for response in chosen(details.responses, motion)]
    # A stroke is positive with the drift, which shortens a bar that leans the other way.
    leans = np.array([np.greater(*LAYOUT_BARS[slot.damper.layout][0]) for slot in slots], bool)
    most: Array = np.array([each.most for each in strokes])
    least: Array = -np.array([each.least for each in strokes])
    senses: dict[str, Array] = {
        _("Elongation"): np.where(leans, least, most),
        _("Shortening"): np.where(leans, most, least),
    }
    statistic = suite.project.history.statistic
    about = _("One device of each place. Ductility is stroke over yield force ÷ stiffness.")
    return Table(
        title=_("Device response"),
        aside=True,
        note=f"{_scope(suite, motion)} {about}" if slots else _("The model has no devices."),
        columns=[
            storey_column(slot.place.storey for slot in slots),
            column(
                plane_title(suite.project),
                _TEXT,
                (slot.place.label for slot in slots),
            ),
            column(_("Bay"), _COUNT, (slot.place.bay or None for slot in slots)),
            column(_("Device"), _TEXT, (slot.damper.device for slot in slots)),
            *_reduced(
                suite,
                details,
                motion,
                (_("Force"), _FORCE, "device_force"),
                (_("Stroke ±"), _SIZE, "stroke"),
                (_("Ductility"), Quantity.NUMBER, "ductility"),
                (_("Inelastic travel"), _SIZE, "travel"),
                (_("Energy"), Quantity.ENERGY, "device_energy"),
            ),
            *([column(_("Core strain"), Quantity.STRAIN, strains)] if any(strains) else []),
            *(column(title, _SIZE, statistic_of(v, statistic)) for title, v in senses.items()),
        ],
    )


def runs_table(suite: Suite, details: Details) -> Table:
    responses = details.responses
    ends = [response.energies for response in responses]
    return Table(
        title=_("Runs and energy balance"),
        note=_("Energies at the end of each motion. The imbalance is the largest, over the input."),
        columns=[
            column(_("Motion"), _TEXT, (motion.name for motion in suite.motions)),
            column(_("Scale"), Quantity.NUMBER, (motion.scale for motion in suite.motions)),
            column(_("Step"), _TIME, (response.step for response in responses)),
            column(_("Peak drift ratio"), _DRIFT, suite.drift_ratios.max(axis=1)),
            column(_("Input"), Quantity.ENERGY, (end.input for end in ends)),
            column(_("Devices"), Quantity.ENERGY, (end.devices for end in ends)),
            *[column(_("Members"), Quantity.ENERGY, (end.members for end in ends))]
            * bool(details.damages),
            column(_("Inherent damping"), Quantity.ENERGY, (end.inherent for end in ends)),
            column(
                _("Kinetic and strain"), Quantity.ENERGY, (end.kinetic + end.strain for end in ends)
            ),
            column(
                _("Imbalance"), Quantity.SHARE, (response.energy_error for response in responses)
            ),
        ],
    )


def _loads(details: Details, project: Project | None) -> str:
    if details.with_gravity:
        return (project and missing_gravity(project)) or _("Gravity is included.")
    return _("The forces are from the earthquake alone, without gravity.")


def _extreme_columns(
    suite: Suite, motion: int | None, extremes: Sequence[Extremes], quantity: Quantity, *titles: str
) -> list[Column]:
    """Return the least values and the most, each with its time and, of several, its motion."""
    columns, motions = [], chosen(suite.motions, motion)
    values: Array = np.array(
        chosen(extremes, motion)
    )  # motions × the fields of `Extremes` × places
    for side, (title, name) in enumerate(zip(titles, ("least", "most"), strict=True)):
        worst = ((2 * side - 1) * values[:, side]).argmax(axis=0)
        picked = values[worst, :, np.arange(len(worst))]
        columns += [
            column(title, quantity, picked[:, side], name=name),
            column(_("Time"), _TIME, picked[:, 2 + side]),
            *[column(_("Motion"), _TEXT, (motions[at].name for at in worst))] * bool(motions[1:]),
        ]
    return columns


def sways_table(suite: Suite, details: Details, target: float, motion: int | None = None) -> Table:
    levels, sways = (
        from_below(np.array(suite.project.heights)),
        [r.sways for r in details.responses],
    )
    return Table(
        title=_("Displacement envelopes"),
        aside=True,
        note=_(
            "Each floor's extremes relative to the ground, at its centre of mass. The target line "
            "is the target drift times the elevation."
        ),
        columns=[
            storey_column(range(1, len(levels) + 1)),
            column(_("Elevation"), Quantity.LENGTH, levels, name="elevation"),
            column(_("Target line ±"), _SIZE, target * levels, formula="target_drift * elevation"),
            *_extreme_columns(suite, motion, sways, _SIZE, _("Backward"), _("Forward")),
        ],
    )


def feet_table(suite: Suite, details: Details, motion: int | None = None) -> Table:
    from solver.nonlinear.members import foot_columns

    title = _("Axial force in first-storey columns")
    sides = [side for _group, _row, side in foot_columns(suite.members)]
    if not sides:
        return Table(title=title, note=_("The first storey has no drawn columns."))
    axial = [response.watched for response in details.responses]
    most = np.max([each.most for each in chosen(axial, motion)], axis=0)
    tension = column(_("In tension"), _TEXT, (_("Yes") if each > 0 else _("No") for each in most))
    return Table(
        title=title,
        aside=True,
        note=sentences(
            one_case(suite.project.direction),
            _("Tension is positive."),
            _loads(details, suite.project),
            _(FOUNDATION_GOVERNS),
        ),
        columns=[
            *frame_columns([side.frame for side in sides]),
            *[column(_("Line"), _COUNT, (s.place.position or None for s in sides))]
            * any(s.frame for s in sides),
            *[column(_("Name"), _TEXT, (s.place.name for s in sides))]
            * any(s.place.name for s in sides),
            *_extreme_columns(suite, motion, axial, _FORCE, _("Least"), _("Most")),
            *[tension] * details.with_gravity,
        ],
    )


def coefficients_table(suite: Suite, details: Details) -> Table:
    peaks, times = np.array([response.base_shear.peak for response in details.responses])[..., 0].T
    weight, design, count = suite.project.total_weight, suite.design_coefficient, len(peaks)
    shares, formula = np.abs(peaks) / weight, "abs(shear) / sum(storey_weight)"
    columns = [
        column(_("Motion"), _TEXT, (motion.name for motion in suite.motions)),
        column(_("Base shear"), _FORCE, peaks, name="shear"),
        column(_("Time"), _TIME, times),
        column(_("Coefficient"), Quantity.NUMBER, shares, name="peak", formula=formula),
    ]
    if design:
        columns += [
            column(_("Design coefficient"), Quantity.NUMBER, [design] * count, name="design"),
            column(_("Ratio"), Quantity.NUMBER, shares / design, formula="peak / design"),
        ]
    return Table(
        title=_("Seismic coefficient"),
        aside=True,
        note=_(
            "The peak base shear over the seismic weight. The design coefficient is the ordinate "
            "at the building's period, with all the code's reductions."
        ),
        columns=columns,
    )


def collapses_table(collapses: Sequence[tuple[str, Collapse]]) -> Table:
    """Describe collapses, each with its motion's name."""
    return Table(
        title=_("Collapse"),
        note=_("A collapse is a drift ratio past 0.2, with nothing left to hold up the weight."),
        columns=[
            column(_("Motion"), _TEXT, (name for name, _each in collapses)),
            column(_("Storey"), _COUNT, (each.storey for _name, each in collapses)),
            column(_("Time"), _TIME, (each.time for _name, each in collapses)),
            column(_("What happened"), _TEXT, (each.cause for _name, each in collapses)),
        ],
    )


def members_table(details: Details, project: Project | None = None) -> Table:
    """With the `project`, only the members of its space model that govern are listed."""
    rows: Sequence[MemberEnvelope] = details.members
    if project and rows:
        sizes = np.array(
            [(row.moment, row.shear, row.axial * (not row.side.turned)) for row in rows]
        )
        rows = [rows[at] for at in listed_rows(project, [row.side.place for row in rows], *sizes.T)]
    about = _(
        "The envelope of all motions, in both senses. {loads} Moments are at the joint faces. The "
        "beams' axial force follows from the joints' equilibrium."
    ).format(loads=_loads(details, project)) + (listing_note(project) if project else "")
    about = sentences(one_case(project.direction) if project else "", about)
    return Table(
        title=_("Member force envelopes"),
        note=about if rows else _("Storey springs have no members."),
        columns=[
            *side_columns([row.side for row in rows]),
            column(_("Section"), _TEXT, (row.side.section or None for row in rows)),
            column(_("Axial"), _FORCE, (row.axial for row in rows)),
            column(_("Shear"), _FORCE, (None if r.side.role == "brace" else r.shear for r in rows)),
            column(
                _("Moment"),
                Quantity.MOMENT,
                (None if r.side.role == "brace" else r.moment for r in rows),
            ),
        ],
    )


def history_tables(suite: Suite, details: Details, target: float, doubt: str) -> Iterator[Table]:
    yield drifts_table(suite, target, doubt)
    yield storeys_table(suite, details)
    yield devices_table(suite, details)
    yield runs_table(suite, details)
    yield sways_table(suite, details, target)
    yield coefficients_table(suite, details)
    yield feet_table(suite, details)
    yield members_table(details, suite.project)
