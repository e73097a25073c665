"""The tables of the one verdict: its checks, and the envelope of cases that they rest on.

None depends on the direction on show, and each is sound while the histories are missing or running.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from seismogui.report.tables import (
    Chart,
    Column,
    Live,
    Table,
    column,
    sentences,
    storey_column,
    verdict_column,
    verdict_formula,
)
from solver.design.places import held_dampers
from solver.model.builds import Core
from solver.model.checks import NOT_CHECKED_HERE, Check, Remedy, Verdict, judge
from solver.model.criteria import LEVEL_NAMES
from solver.model.motions import STATISTICS
from solver.model.project import Project
from solver.model.text import N_, Message, _
from solver.model.units import Measure, Quantity
from solver.study import Study
from solver.verdict import GROUPS, verdict_of
from solver.verdict.waiting import without_histories

if TYPE_CHECKING:
    from solver.design.device_demands import Limit
    from solver.nonlinear.envelope import Demand, Outcome

_TEXT, _COUNT, _NUMBER = Quantity.TEXT, Quantity.COUNT, Quantity.NUMBER
_DRIFT, _FORCE, _SIZE = Quantity.DRIFT, Quantity.FORCE, Quantity.SIZE
CHECKS_NOTE = N_(
    "By group, the worst first. Ratio = demand ÷ limit, and a check fails above 1. For the "
    "motions, the demand is what the rule asks and the limit is what the suite gives."
)
_BOUNDS = {"nominal": N_("Nominal"), "lower": N_("Lower"), "upper": N_("Upper")}


def why_unfinished(study: Study) -> str:
    """Say why the envelope is missing or may be too small, if it is either."""
    missing, envelope = without_histories(study, ""), study.envelope
    if missing and missing.remedy is Remedy.WAIT and envelope is None:
        return _("The histories have no result yet.")
    said = missing.detail.render(study.project.unit_system) if missing and missing.detail else ""
    if missing and envelope:
        return sentences(said, _("These values may still grow."))
    if envelope and envelope.failures:
        return _("Some histories have no result, so the demands may be larger.")
    return said


def statistic_name(study: Study) -> str:
    """Name the statistic that the histories were judged by, which the rules may have changed."""
    judged = study.envelope.outcomes[0].project if study.envelope else study.project
    statistic = judged.history.statistic
    # "Envelope" is taken: it is what all the cases make together.
    return _("maximum") if statistic == "envelope" else _(STATISTICS[statistic]).lower()


def about_envelope(study: Study) -> str:
    return _(
        "The envelope: the {statistic} of the motions' peaks in each case, and then the worst case."
    ).format(statistic=statistic_name(study))


def about_margins(study: Study) -> str:
    """Say at which level the devices' demands are taken, and with what margins, if with any."""
    if study.envelope is None:
        return ""
    margins, said = study.envelope.margins, list[str]()
    if study.envelope.judging("devices").at("maximum").outcomes:
        said.append(_("The demands are those of the maximum considered earthquake."))
    if max(margins.stroke, margins.velocity) > 1:
        text = _(
            "The rules' margins are included: the stroke is {stroke:g} times the analysed one, and "
            "a viscous device's force is that at {velocity:g} times its velocity."
        )
        said.append(text.format(stroke=margins.stroke, velocity=margins.velocity))
    return sentences(*said, str(margins.sparse or ""))


def _has_figures(check: Check) -> bool:
    return check.measured and math.isfinite(check.demand) and math.isfinite(check.limit)


def check_columns(checks: Sequence[Check], project: Project, name: str = "check") -> list[Column]:
    """Describe the demand, limit, unit, ratio and verdict of checks, as `name`_demand and so on."""
    units = [check.quantity if check.measured else None for check in checks]

    # A failure carries no doubt, but is no pass under a higher limit while histories are missing.
    running = {check.group for check in checks if check.remedy is Remedy.WAIT}

    def follows(check: Check) -> str:
        doubt = check.doubt or (check.verdict is Verdict.FAILS and check.group in running)
        return verdict_formula(f"{name}_demand", f"{name}_limit", doubt=doubt) * _has_figures(check)

    def figures(title: str, field: str) -> Column:
        cells = (Measure(getattr(c, field), c.quantity) if c.measured else None for c in checks)
        return column(title, _TEXT, cells, name=f"{name}_{field}")

    return [
        figures(_("Demand"), "demand"),
        figures(_("Limit"), "limit"),
        *[column(_("Unit"), _TEXT, units)]
        * any(project.unit_system.unit(each).symbol for each in units if each),
        column(
            _("Ratio"),
            _NUMBER,
            (check.ratio if check.measured and check.limit else None for check in checks),
            name=f"{name}_ratio",
            formula=(f"{name}_demand / {name}_limit" * _has_figures(check) for check in checks),
        ),
        column(
            _("Verdict"),
            _TEXT,
            (check.outcome for check in checks),
            name=f"{name}_verdict",
            formula=map(follows, checks),
        ),
    ]


def is_left_to_others(check: Check) -> bool:
    return check.instead == NOT_CHECKED_HERE


def figure_columns(checks: Sequence[Check], project: Project, name: str = "check") -> list[Column]:
    """Describe the same for print, each ratio with its own digits lest a large one round 1.004."""
    *figures, ratio, verdict = check_columns(checks, project, name)
    cells = [Measure(c, ratio.quantity) if isinstance(c, float) else c for c in ratio.cells]
    return [*figures, ratio._replace(cells=cells), verdict]


def where_it_governs(check: Check) -> Message | None:
    """Return a check's detail, and why it is in doubt though it has figures."""
    if not (check.measured and check.doubt):
        return check.detail
    why = Message(check.doubt)
    why = why if check.doubt.endswith(".") else Message("In doubt: {why}.", why=why)
    return Message("{detail} {why}", detail=check.detail, why=why) if check.detail else why


def check_title(check: Check) -> str:
    return ", ".join(filter(None, (check.title, check.direction)))


def check_titles(checks: Sequence[Check]) -> str:
    """List some checks, with those of the load combinations together."""

    def listed(*, combined: bool) -> str:
        own = (c._replace(combined=False) for c in checks if c.combined == combined)
        return "; ".join(dict.fromkeys(map(check_title, own)))

    others, combined = listed(combined=False), listed(combined=True)
    combined = combined and _("under the load combinations: {checks}").format(checks=combined)
    return "; ".join(filter(None, (others, combined)))


def finding(check: Check) -> Message:
    """Put a check in words."""
    name, detail = check_title(check), where_it_governs(check) or ""
    if not check.measured or check.group == "motions":  # whose details give their figures
        return Message("{check}: {detail}", check=name, detail=detail)
    return Message(
        "{check}: {demand} against {limit}. {detail}",
        check=name,
        demand=Measure(check.demand, check.quantity),
        limit=Measure(check.limit, check.quantity),
        detail=detail,
    )


def verdict_table(study: Study) -> Table:
    checks = verdict_of(study).checks
    *figures, verdicts = check_columns(checks, study.project)
    return Table(
        title=_("Checks"),
        note=_(CHECKS_NOTE),
        columns=[
            verdicts,  # first, since a small screen hides the last columns
            column(_("Check"), _TEXT, (check.title for check in checks)),
            column(_("Direction"), _TEXT, (check.direction for check in checks)),
            *figures,
            column(_("Group"), _TEXT, (_(GROUPS[check.group]) for check in checks)),
            column(_("Where it governs"), _TEXT, map(where_it_governs, checks)),
            column(_("Source"), _TEXT, (_(check.source) for check in checks)),
        ],
    )


def _largest(outcome: Outcome, field: str) -> float | None:
    return float(outcome.judged(field).max()) if outcome.standing and outcome.slots else None


def _drift(outcome: Outcome, direction: str) -> float | None:
    known = outcome.standing and direction in outcome.directions
    return float(outcome.profile(direction).max()) if known else None


def cases_table(study: Study) -> Table:
    title, envelope = _("Cases"), study.envelope
    if envelope is None:
        return Table(title=title, note=why_unfinished(study))
    outcomes, cases = envelope.outcomes, [each.case for each in envelope.outcomes]
    figures = [
        *(
            (_("Drift, {direction}").format(direction=d), _DRIFT, [_drift(o, d) for o in outcomes])
            for d in envelope.drifts
        ),
        (_("Device force"), _FORCE, [_largest(each, "force") for each in outcomes]),
        (_("Stroke ±"), _SIZE, [_largest(each, "stroke") for each in outcomes]),
    ]
    figures = [each for each in figures if any(value is not None for value in each[2])]
    governs: dict[int, list[str]] = defaultdict(list)
    for (name, _quantity, values), level in product(figures, LEVEL_NAMES):
        own = np.where([case.level == level for case in cases], np.array(values, float), np.nan)
        if not np.isnan(own).all():
            governs[int(np.nanargmax(own))].append(name.rstrip(" ±"))
    lost = [len(each.failures) for each in outcomes]
    about = _(
        "In each case, the {statistic} of the motions' peaks, at the worst frame and in the worst "
        "device. Unseen motions are simulations that tuning does not shape the devices to. A run "
        "that several cases share is one history."
    ).format(statistic=statistic_name(study))
    return Table(
        title=title,
        note=sentences(why_unfinished(study), about),
        columns=[
            column(_("Case"), _COUNT, range(1, len(cases) + 1)),
            *[column(_("Along"), _TEXT, (case.view for case in cases))]
            * (len({case.view for case in cases}) > 1),
            *[column(_("Intensity"), _TEXT, (_(LEVEL_NAMES[case.level]) for case in cases))]
            * (len({case.level for case in cases}) > 1),
            *[column(_("Device bound"), _TEXT, (_(_BOUNDS[case.bound]) for case in cases))]
            * bool(held_dampers(study.project)),
            column(_("Mass moved"), _TEXT, (case.shift or _("No") for case in cases)),
            column(_("Turned 90°"), _TEXT, (_("Yes") if c.turned else _("No") for c in cases)),
            column(_("Motions"), _TEXT, (_("Unseen") if c.unseen else _("Seen") for c in cases)),
            column(_("Runs"), _COUNT, (sum(map(len, each.results)) for each in outcomes)),
            *[column(_("No result"), _COUNT, lost)] * any(lost),
            *(column(*each) for each in figures),
            column(_("Governs"), _TEXT, ("; ".join(governs[at]) for at in range(len(cases)))),
        ],
    )


def failures_table(study: Study) -> Table:
    failures = study.envelope.failures if study.envelope else []
    return Table(
        title=_("Histories without a result"),
        note=_("They collapsed or did not converge, and no mean or envelope counts them."),
        columns=[
            column(_("Motion"), _TEXT, (each.motion.name for each in failures)),
            column(_("Case"), _TEXT, (each.case.name for each in failures)),
            column(
                _("Outcome"),
                _TEXT,
                (_("Collapse") if each.collapsed else _("No result") for each in failures),
            ),
            column(_("What happened"), _TEXT, (each.error.cause for each in failures)),
        ],
    )


def envelope_curves(study: Study) -> list[Column]:
    """Describe the envelope's drift ratios by storey, one column for each direction."""
    held = held_dampers(study.project)
    label = _("With devices, {direction}") if held else _("Histories, {direction}")
    return [
        column(label.format(direction=direction), _DRIFT, profile.ratios)
        for direction, profile in (study.envelope.drifts.items() if study.envelope else ())
    ]


def drifts_table(study: Study) -> Table:
    project, title = study.project, _("Storey drifts")
    profiles, count = study.envelope.drifts if study.envelope else {}, len(project.storeys)
    curves = [
        curve._replace(name=f"envelope_drift_{direction}")
        for direction, curve in zip(profiles, envelope_curves(study), strict=True)
    ]
    # Without devices, the histories are of the bare building too.
    bare = (
        _("Spectrum {direction}")
        if profiles and not held_dampers(project)
        else _("Bare, {direction}")
    )
    curves += [
        column(bare.format(direction=d), _DRIFT, ratios, name=f"bare_drift_{d}")
        for d, ratios in (study.bare_drifts or study.stripped_drifts).items()
    ]
    if not curves:
        return Table(title=title, note=why_unfinished(study))
    target = [project.target_drift] * count
    ratios = [
        column(
            _("Ratio, {direction}").format(direction=direction),
            _NUMBER,
            profile.ratios / project.target_drift,
            formula=f"envelope_drift_{direction} / target",
        )
        for direction, profile in profiles.items()
    ]
    return Table(
        title=title,
        note=sentences(
            why_unfinished(study),
            about_envelope(study) * bool(profiles),
            _("Drift ratios are at the worst frame. The bare building's are by the spectrum."),
        ),
        columns=[
            storey_column(range(1, count + 1)),
            *curves,
            column(_("Target"), _DRIFT, target, name="target", formula="target_drift"),
            *ratios,
        ],
        chart=Chart(_("Drift ratio"), range(1, len(curves) + 2)),
    )


class Marked(NamedTuple):
    """The devices of one mark that serve one direction, with the largest of each demand."""

    name: str
    direction: str
    places: list[int]  # among the envelope's demands
    devices: int
    force: float
    stroke: float
    peak_force: float
    peak_stroke: float
    support_force: float
    ductility: float | None
    strain: float | None
    miner_sum: float | None


def _most(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def marked_demands(study: Study) -> list[Marked]:
    if study.envelope is None:
        return []
    from solver.design import device_demands as asked  # which loads numba

    project, demands, places = study.project, study.envelope.demands, defaultdict(list)
    for at, demand in enumerate(demands):
        places[demand.name, demand.place.direction].append(at)

    def marked(name: str, direction: str, own: list[Demand]) -> Marked:
        device, fields = project.devices[name], ("force", "stroke", "peak_force", "peak_stroke")
        force, stroke, *peaks = (max(getattr(each, field) for each in own) for field in fields)
        return Marked(
            name=name,
            direction=direction,
            places=places[name, direction],
            devices=sum(each.slot.devices for each in own),
            force=force,
            stroke=stroke,
            peak_force=peaks[0],
            peak_stroke=peaks[1],
            support_force=max(asked.support_force(project, each) for each in own),
            ductility=_most(asked.ductility(device, each) for each in own),
            strain=_most(asked.strain(device, each) for each in own),
            miner_sum=_most(asked.miner_sum(project, each) for each in own),
        )

    lowest = {key: min(demands[at].place.storey for at in own) for key, own in places.items()}
    order = sorted(places, key=lambda key: (key[1], lowest[key], key[0]))
    return [marked(*key, [demands[at] for at in places[key]]) for key in order]


def _demand_column(
    project: Project, marks: Sequence[Marked], title: str, quantity: Quantity, field: str
) -> list[Column]:
    """Return a column, if any mark has such a demand. The checks know its largest cells by name."""
    values, worst = [getattr(mark, field) for mark in marks], dict[str, int]()
    for row, (mark, value) in enumerate(zip(marks, values, strict=True)):
        core = field == "strain" and isinstance(project.devices[mark.name].build, Core)
        name = f"largest_{'core_' * core}{field}_{mark.direction}"
        if value is not None and (name not in worst or value > values[worst[name]]):
            worst[name] = row
    names = {row: name for name, row in worst.items()}
    live = [Live(name=names.get(row, "")) for row in range(len(marks))]
    return [Column(title, quantity, values, live=live)] * bool(worst)


def _limit_columns(marks: Sequence[Marked], limits: Sequence[Limit], doubt: str) -> list[Column]:
    """Describe the limit that each mark comes nearest to, or goes furthest past."""
    nearest: list[tuple[float, Limit] | None] = []
    for mark in marks:
        own = ((each.demands[mark.places], each) for each in limits)
        ratios = [(float(np.nanmax(d)) / e.limit, e) for d, e in own if not np.isnan(d).all()]
        nearest.append(max(ratios, key=lambda pair: pair[0], default=None))
    verdicts = (each and judge(each[0], 1.0, doubt) for each in nearest)
    return [
        column(_("Nearest limit"), _TEXT, (each and _(each[1].label) for each in nearest)),
        column(_("Ratio"), _NUMBER, (each and each[0] for each in nearest), name="usage"),
        verdict_column(verdicts, "usage", doubt=doubt),
    ]


def demands_table(study: Study) -> Table:
    title, project, marks = _("Device demands"), study.project, marked_demands(study)
    unfinished = why_unfinished(study)
    if not (marks and study.envelope):
        held = held_dampers(project)
        return Table(title=title, note=unfinished if held else _("The model has no devices."))
    from solver.design import device_demands as asked

    kinds = (asked.material_limits, asked.deformation_limits, asked.force_limits)
    limits = [limit for kind in kinds for limit in kind(project, study.envelope.demands)]
    listed = "; ".join(
        f"{_(each.label)}, {project.unit_system.describe(Measure(each.limit, each.quantity))}"
        for each in limits
    )
    described = (
        (_("Force"), _FORCE, "force"),
        (_("Stroke ±"), _SIZE, "stroke"),
        (_("Ductility"), _NUMBER, "ductility"),
        (_("Strain"), Quantity.STRAIN, "strain"),
        (_("Miner sum"), _NUMBER, "miner_sum"),
    )
    return Table(
        title=title,
        note=sentences(
            unfinished,
            about_envelope(study),
            about_margins(study),
            _("Each value is that of the mark's worst device."),
            _("Limits: {limits}.").format(limits=listed)
            if limits
            else _("No limit applies to these devices: their maker must qualify them."),
        ),
        columns=[
            column(_("Mark"), _TEXT, (mark.name for mark in marks)),
            column(_("Direction"), _TEXT, (mark.direction for mark in marks)),
            column(_("Devices"), _COUNT, (mark.devices for mark in marks)),
            *(found for each in described for found in _demand_column(project, marks, *each)),
            *(_limit_columns(marks, limits, unfinished) if limits else ()),
        ],
    )
