"""The tables of the pushover. Each takes a function, so that only a table on show runs the push."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from seismogui.report.content.nonlinear.yielding import analysed, members_may_yield
from seismogui.report.tables import (
    Cell,
    Chart,
    Column,
    Deferred,
    Fact,
    Sheet,
    Table,
    column,
    facts,
    storey_column,
)
from solver.model.arrays import Array
from solver.model.errors import SeismoError
from solver.model.fields import specs
from solver.model.motions import statistic_of
from solver.model.text import _, ranges
from solver.model.units import Measure, Quantity
from solver.model.yielding import Pushover
from solver.record_check import RecordCheck
from solver.study import Study

if TYPE_CHECKING:
    from solver.nonlinear.capacity import Capacity

Source = Callable[[], "Capacity"]
_TEXT, _NUMBER, _DRIFT, _FORCE = Quantity.TEXT, Quantity.NUMBER, Quantity.DRIFT, Quantity.FORCE


def _summary(capacity: Capacity) -> Sequence[Column]:
    whole, settings, weight = (
        capacity.whole,
        capacity.project.pushover,
        capacity.project.total_weight,
    )
    top, first, ratio = (
        int(whole.base_shear.argmax()),
        whole.first_hinge_drift,
        capacity.damage_ratio,
    )
    shear, patterns = float(whole.base_shear[top]), specs(Pushover)["pattern"].choices or {}
    rows: list[tuple[str, Cell] | Fact] = [
        (_("Load pattern"), _(patterns[settings.pattern])),
        (_("Direction"), "+−"[settings.reverse] + capacity.project.direction),
        (_("End point: roof drift"), Measure(float(capacity.roof_drift[-1]), _DRIFT)),
        (_("Ends by"), _("Collapse") if whole.stopped else _("Reaching the roof drift")),
        (_("Storey drift at first hinge"), _("None") if first is None else Measure(first, _DRIFT)),
        Fact(_("Peak base shear"), Measure(shear, _FORCE), name="pushed_shear"),
        (_("Roof drift at that peak"), Measure(float(capacity.roof_drift[top]), _DRIFT)),
        Fact(
            _("Peak base shear over weight"),
            Measure(shear / weight, _NUMBER),
            formula="pushed_shear / sum(storey_weight)",
        ),
    ]
    if ratio is not None:
        rows += [
            (_("Damage ratio at the end"), Measure(ratio, Quantity.SHARE)),
            (_("Storey mechanisms"), ranges(whole.mechanisms) or _("None")),
        ]
    return facts("", rows).columns


def summary_table(source: Source) -> Table:
    return Table(title=_("Pushover"), columns=Deferred(lambda: _summary(source())))


def _groups(capacity: Capacity, *, by_storey: bool) -> list[Column]:
    from solver.nonlinear.capacity import STAGES

    groups, whole = capacity.groups(by_storey=by_storey), capacity.whole
    drifts, roof = whole.judged_ratio.max(axis=1), capacity.roof_drift
    return [
        column(_("Order"), Quantity.COUNT, range(1, len(groups) + 1)),
        column(_("What happens"), _TEXT, (_(STAGES[each.stage]) for each in groups)),
        column(_("Storeys"), _TEXT, (ranges(each.storeys) for each in groups)),
        column(_("Places"), Quantity.COUNT, (each.places for each in groups)),
        column(_("From roof drift"), _DRIFT, (whole.at(roof, each.first) for each in groups)),
        column(_("To roof drift"), _DRIFT, (whole.at(roof, each.last) for each in groups)),
        column(_("Base shear"), _FORCE, (whole.at(whole.base_shear, g.first) for g in groups)),
        column(_("Largest storey drift"), _DRIFT, (whole.at(drifts, g.first) for g in groups)),
    ]


def order_table(source: Source) -> Table:
    return Table(
        title=_("Order of yielding"),
        note=_(
            "Devices and braces should go first, beams next and columns last. Shear and storey "
            "drift are those at which each stage begins."
        ),
        columns=Deferred(lambda: _groups(source(), by_storey=False)),
    )


def sequence_table(source: Source) -> Table:
    return Table(
        title=_("Hinge sequence"),
        note=_("Storey by storey. A place is a device, a member's end or a bar, in every frame."),
        columns=Deferred(lambda: _groups(source(), by_storey=True)),
    )


def _known(title: str, quantity: Quantity, values: Array, name: str, formula: str = "") -> Column:
    cells = [None if np.isnan(value) else value for value in values.tolist()]
    formulas = ["" if cell is None else formula for cell in cells]
    return column(title, quantity, cells, name=name, formula=formulas)


def _demands(check: RecordCheck | None, heights: Array, reach: Array) -> list[Column]:
    if check is None or (suite := check.suite) is None:
        return []
    statistic = suite.project.history.statistic
    peak = heights * statistic_of(np.array([each.drift_ratio for each in suite.peaks]), statistic)
    columns = [
        _known(_("History drift Δ"), Quantity.SIZE, peak, "peak"),
        _known(_("Storey ductility"), _NUMBER, peak / reach, "", "peak / reach"),
    ]
    if check.details and suite.system.slots:
        each = statistic_of(np.array([r.ductility for r in check.details.responses]), statistic)
        most = np.full(len(heights), np.nan)
        np.fmax.at(most, [slot.place.level for slot in suite.system.slots], each)
        columns.append(_known(_("Device ductility"), _NUMBER, most, ""))
    return columns


def _storeys(capacity: Capacity, check: RecordCheck | None) -> list[Column]:
    (reach, strength), heights = capacity.whole.storey_yield, np.array(capacity.project.heights)
    bare = [
        _known(_("Bare strength"), _FORCE, capacity.bare_strength, "bare"),
        _known("β₁", _NUMBER, capacity.bare_share, "", "bare / strength"),
    ]
    return [
        storey_column(range(1, len(heights) + 1)),
        _known(_("Strength"), _FORCE, strength, "strength"),
        _known(_("Yield drift"), Quantity.SIZE, reach, "reach"),
        _known(
            _("Yield drift ratio"), _DRIFT, reach / heights, "", "reach / storey_height[storey]"
        ),
        *(bare if capacity.whole.system.slots else []),
        *_demands(check, heights, reach),
        column(_("End drift ratio"), _DRIFT, capacity.whole.drift[-1] / heights),
    ]


def storeys_table(source: Source, check: RecordCheck | None = None) -> Table:
    """Describe the storeys' yield points and, with a check of the same project, the demands."""
    return Table(
        title=_("Storey strengths"),
        note=_(
            "Where each storey's first and last tangents meet, so they depend on the end point; "
            "blank if it does not soften. β₁ is the bare frames' share; Silva (1993), section 5.9."
        ),
        columns=Deferred(lambda: _storeys(source(), check)),
    )


def _curve(source: Source) -> list[Column]:
    try:
        capacity = source()
    except SeismoError as error:  # in the two columns that the chart needs
        return [column(_("No result"), _TEXT, [error.cause]), column("", _TEXT, [None])]
    whole, bare = capacity.whole, capacity.bare
    columns = [
        column(_("Roof displacement"), Quantity.SIZE, whole.roof),
        column(_("Base shear"), _FORCE, whole.base_shear),
        column(_("Roof drift"), _DRIFT, capacity.roof_drift),
        column(_("Largest storey drift"), _DRIFT, whole.judged_ratio.max(axis=1)),
    ]
    if bare:
        end = bare.roof[-1] if bare.stopped else np.inf
        shears = np.where(
            whole.roof > end, np.nan, np.interp(whole.roof, bare.roof, bare.base_shear)
        )
        columns.append(_known(_("Bare base shear"), _FORCE, shears, ""))
    return columns


def curve_table(source: Source) -> Table:
    return Table(
        title=_("Capacity curve"),
        note=_("Gravity first, and then the lateral forces, under displacement control."),
        columns=Deferred(lambda: _curve(source)),
        chart=Chart(_("Base shear"), [1], profile=False),
    )


def warnings_table(source: Source) -> Table:
    title = _("Warnings of the pushover")
    return Table(
        title=title,
        columns=Deferred(
            lambda: [column(title, _TEXT, [*source().warnings()] or [_("No warnings")])]
        ),
    )


def current_check(study: Study) -> RecordCheck | None:
    return None if study.records_outdated else study.records


def pushover_sheets(study: Study) -> list[Sheet]:
    if study.error or not members_may_yield(study.project):
        return []

    @cache
    def source() -> Capacity:
        from solver.nonlinear.capacity import capacity_of

        return capacity_of(analysed(study))

    tables = [
        summary_table(source),
        warnings_table(source),
        order_table(source),
        storeys_table(source, current_check(study)),
        sequence_table(source),
        curve_table(source),
    ]
    return [Sheet(_("Pushover"), tables)]
