"""The chapters on the model, its periods and its drifts."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from seismogui.report.content.building.inputs import field_rows
from seismogui.report.content.calculation.findings import group_blocks, group_of, in_a_line, listed
from seismogui.report.content.linear.results import modes_table
from seismogui.report.content.outcome.rules import levels_table
from seismogui.report.content.outcome.verdict import drifts_table, failures_table, statistic_name
from seismogui.report.story import (
    Axis,
    Block,
    Figure,
    Heading,
    Paragraph,
    Plot,
    Series,
    item,
    shown,
)
from seismogui.report.tables import Cell
from solver.analysis.directions import views_of
from solver.analysis.linear import Analysis, analyze
from solver.design.places import held_dampers
from solver.model.errors import SeismoError
from solver.model.frames import BASES, GridFrame
from solver.model.project import Project
from solver.model.text import N_, Message, _, ngettext
from solver.model.units import Measure, Quantity
from solver.nonlinear.damping import damping_statement
from solver.strength.hinges import has_strengths
from solver.study import Study
from solver.verdict import verdict_of

_DRIFT = Quantity.DRIFT
_MODES_LISTED = (3, 12)


def _frames(project: Project) -> Iterator[str]:
    """Yield how the drawn frames are modelled, those that are alike together."""
    alike = defaultdict(list)
    for name, frame in project.frames.items():
        if project.copies(name):
            rows: list[tuple[str, Cell]] = [(_("Type"), _(frame.title))]
            if isinstance(frame, GridFrame):
                rows = field_rows(frame, without=() if frame.walls[1:] else ["join_walls"])
                label, zones = _("Base of line {line}"), frame.rigid_zones
                rows += [(label.format(line=s.line), _(BASES[s.base])) for s in frame.supports]
                rows.append((_("Rigid joint zones"), _("Yes") if zones else _("No")))
            alike[tuple(rows)].append(name)
    for settings, names in alike.items():
        said = ngettext("Frame {names}. {settings}.", "Frames {names}. {settings}.", len(names))
        yield said.format(
            names=listed(names), settings=in_a_line(settings).render(project.unit_system)
        )


def _structure(project: Project) -> Iterator[str | Message]:
    if space := project.space:
        yield Message(
            "The structure is a space model. Joints: {joints}; members: {members}; wall panels: "
            "{walls}; floor panels: {floors}.",
            **{
                name: len(getattr(space, name)) for name in ("joints", "members", "walls", "floors")
            },
        )
    if count := len(project.placements):
        yield ngettext(
            "The model has {count} plane frame, which resists in its own plane.",
            "The model has {count} plane frames, each of which resists in its own plane.",
            count,
        ).format(count=count)
    yield from _frames(project)
    yield (
        _("The floors are rigid in their plane, and they translate and twist.")
        if project.twists
        else _("The floors are rigid in their plane, and they translate without twisting.")
    )
    yield _("P-delta is included.") if project.p_delta else _("P-delta is not included.")


def _histories(study: Study) -> Iterator[str | Message]:
    project, envelope = study.project, study.envelope
    if envelope is None:
        yield _("No nonlinear history was run.")
        return
    nominal = envelope.outcomes[0].project
    with suppress(SeismoError):
        yield Message(
            "The inherent damping is {ratio} of critical. {basis}",
            ratio=Measure(nominal.damping.ratio, Quantity.SHARE),
            basis=damping_statement(nominal),
        )
    yield _yielding(nominal)
    cases = [each.case for each in envelope.outcomes]
    if any(case.bound != "nominal" for case in cases):
        yield Message(
            "The devices act with their nominal properties, and at {lower:g} and {upper:g} times "
            "those, which are their lower and upper bounds.",
            lower=project.tuning.lower_bound,
            upper=project.tuning.upper_bound,
        )
    varied = {
        "shift": N_("The mass is moved by the accidental eccentricity, each way in turn."),
        "turned": N_("The motions also act turned by 90°."),
        "unseen": N_(
            "A second, independent set of simulated motions is run too. The tables call them the "
            "unseen motions."
        ),
    }
    yield from (_(text) for name, text in varied.items() if any(getattr(c, name) for c in cases))
    yield Message(
        "Each demand is the {statistic} of the motions' peaks within a case, and then that of the "
        "worst case. Cases: {cases}; nonlinear histories: {runs}.",
        statistic=statistic_name(study),
        cases=len(cases),
        runs=envelope.runs,
    )


def _yielding(as_run: Project) -> str:
    if as_run.yielding.enabled and has_strengths(as_run):
        return _(
            "In the histories gravity acts first, and the members that have a strength may yield."
        )
    return _("In the histories the beams, columns and walls stay elastic.")


def _fundamental(analysis: Analysis) -> list[Message]:
    modes = analysis.modes
    directions = modes.building.floors.directions
    leading = modes.leading if len(directions) > 1 else (modes.fundamental,)
    return [
        Message(
            "{period} along {direction}",
            period=Measure(float(modes.periods[at]), Quantity.TIME),
            direction=name,
        )
        for name, at in sorted(zip(directions, leading, strict=False))
    ]


def _analysis(view: Project, *, devices: bool) -> Analysis | None:
    try:
        return analyze(view, devices=devices)
    except SeismoError:  # a frame may need its devices to stand
        return None


def _modes_listed(analysis: Analysis) -> int:
    """Count the modes that move nine tenths of the mass each way, within what a page can spare."""
    reached = analysis.modes.all_mass_shares[:2].cumsum(axis=1).min(axis=0)
    return int(np.clip((reached < 0.9).sum() + 1, *_MODES_LISTED))


def _periods(project: Project) -> Iterator[Block]:
    stiffens = any(
        project.devices[p.damper.device or ""].modal_stiffness for p in held_dampers(project)
    )
    for view in views_of(project):
        bare, whole = _analysis(view, devices=False), _analysis(view, devices=True)
        if (tabled := bare or whole) is None:
            continue
        title = _("Modes of the bare building") if bare else _("Modes, with the devices elastic")
        axes = tabled.modes.building.floors.axes
        table = modes_table(tabled, title if axes > 1 else f"{title}, {view.direction}", "")
        table = table.without(_("Frequency")).with_rows(range(_modes_listed(tabled)))
        if bare:
            said = Message(
                "Without dampers, the fundamental period is {periods}.",
                periods=listed(_fundamental(bare)),
            )
            yield Paragraph(said, table)
        if whole and stiffens:
            yield Paragraph(
                Message(
                    "With the dampers elastic, the fundamental period is {periods}.",
                    periods=listed(_fundamental(whole)),
                )
            )
        yield table


def model_chapter(study: Study) -> Iterator[Block]:
    yield Heading(_("Model and analysis"))
    yield Heading(_("Assumptions"), 2)
    yield Paragraph(_("The results rest on these assumptions."))
    scope = verdict_of(study).scope
    yield from map(item, (*_structure(study.project), *filter(None, [scope]), *_histories(study)))
    yield Heading(_("Periods"), 2)
    yield from _periods(study.project)


def _drift_plot(study: Study, direction: str, series: list[Series]) -> Plot:
    count, target = len(study.project.storeys), study.project.target_drift
    limit = Series(_("Target"), np.array([target] * 2), np.array([0.5, count + 0.5]), "limit")
    return Plot(
        title=_("Along {direction}").format(direction=direction),
        x=Axis(_("Drift ratio"), _DRIFT),
        y=Axis(_("Storey"), Quantity.COUNT),
        series=[*series, limit],
    )


def before_and_after(study: Study) -> Figure | None:
    bare, damped = (
        study.bare_drifts or study.stripped_drifts,
        study.envelope.drifts if study.envelope else {},
    )
    storeys, held = np.arange(1.0, len(study.project.storeys) + 1), held_dampers(study.project)
    plots = []
    for direction in sorted({*bare, *damped}):
        series = []
        if direction in bare:
            series.append(Series(_("Bare"), bare[direction], storeys, "second"))
        if direction in damped:
            label = _("With dampers") if held else _("Histories")
            series.append(Series(label, damped[direction].ratios, storeys))
        plots.append(_drift_plot(study, direction, series))
    title = _("Storey drift ratios at the worst frame; the bare building's are by the spectrum")
    return Figure(title=title, panels=plots, height=185) if plots else None


def drift_sentences(study: Study) -> Iterator[Message]:
    bare, damped = (
        study.bare_drifts or study.stripped_drifts,
        study.envelope.drifts if study.envelope else {},
    )
    held = bool(held_dampers(study.project))
    for direction in sorted({*bare, *damped}):
        values: dict[str, object] = {
            "direction": direction,
            "target": Measure(study.project.target_drift, _DRIFT),
        }
        if direction in bare:
            values["bare"] = Measure(float(bare[direction].max()), _DRIFT)
        if direction not in damped:
            yield Message(
                "Along {direction}, the largest drift ratio without dampers is {bare} by the "
                "spectrum, against a target of {target}.",
                **values,
            )
            continue
        values |= {
            "drift": Measure(float(damped[direction].ratios.max()), _DRIFT),
            "storey": damped[direction].storey,
        }
        if held and direction in bare:
            yield Message(
                "Along {direction}, the largest drift ratio goes from {bare} without dampers, by "
                "the spectrum, to {drift} with them, by the histories, in storey {storey}. The "
                "target is {target}.",
                **values,
            )
        else:
            yield Message(
                "Along {direction}, the histories give a largest drift ratio of {drift}, in storey "
                "{storey}. The target is {target}.",
                **values,
            )


def _by_motion(study: Study) -> Iterator[Block]:
    storeys, plots = np.arange(1.0, len(study.project.storeys) + 1), []
    statistic = statistic_name(study).capitalize()
    for direction, profile in study.envelope.drifts.items() if study.envelope else ():
        case = profile.governing
        series = [
            Series(_("Each motion"), each, storeys, "one of many")
            for each in case.drifts(direction)
        ]
        plots.append(
            _drift_plot(
                study, direction, [*series, Series(statistic, case.profile(direction), storeys)]
            )
        )
    if plots:
        yield from shown(
            _("The motions scatter about the value that is checked."),
            Figure(
                title=_("Peak drift ratios under each motion, in the case that governs"),
                panels=plots,
                height=185,
            ),
        )


def drift_chapter(study: Study) -> Iterator[Block]:
    yield Heading(_("Drifts"))
    yield Heading(_("Against the target"), 2)
    yield from group_blocks(study, "drift", _("Checks of the drift"))
    yield from shown(_("The drift ratios follow, storey by storey."), drifts_table(study))
    yield from _by_motion(study)
    if (levels := levels_table(study)).row_count:
        yield from shown(_("The rules ask for more than one level of intensity."), levels)
    if study.envelope and study.envelope.failures:
        table = failures_table(study)
        said = _("Histories that have no result: {count}. The first of them follow.")
        yield from shown(said.format(count=table.row_count), table.with_rows(range(6)))
    yield Heading(_("The code's limits"), 2)
    if not group_of(study, "code").checks:
        yield Paragraph(
            _("No limit of a code was checked: the spectrum names none, or that check is off.")
        )
    else:
        yield Paragraph(
            _(
                "Each of the code's drifts has its own spectrum and factors, and so differs from "
                "the drift that is held to the target. The design must meet both."
            )
        )
    yield from group_blocks(study, "code", _("Checks of the code"))
