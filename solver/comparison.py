"""The same few figures for several designs, under nominal histories: alternatives and sweeps."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.analysis.linear import analyze
from solver.design.energy.method import design_dampers
from solver.design.products import strength
from solver.model.arrays import Array
from solver.model.bounds import scaled
from solver.model.devices import Viscous
from solver.model.errors import AnalysisError, Collapse, SeismoError
from solver.model.frames import Beam, Column
from solver.model.memo import remembered
from solver.model.motions import Record, statistic_of
from solver.model.places import without_places
from solver.model.project import Project
from solver.model.text import Message, _
from solver.moved import forwarding
from solver.nonlinear.cases import shown_case
from solver.nonlinear.collapse import collapse_message
from solver.nonlinear.levels import as_judged
from solver.nonlinear.motions import Motion, Progress
from solver.nonlinear.suite import Details, MemberEnvelope, Suite, details_of, run_motions
from solver.nonlinear.suite_rule import suite_strength

__getattr__ = forwarding(__name__)


class Figures(NamedTuple):
    """The project's statistic over the motions; but the column force is their envelope."""

    drift_ratio: Array
    storey_shear: Array
    acceleration: Array
    column_axial: float | None
    device_force: float
    stroke: float
    device_energy: float
    capacity: float
    # Set for each case, since cases share cached figures.
    target: float = 0.0
    intensity: float = 0.0  # the least, over the band, of the mean spectrum over the elastic one
    weak: bool = False
    members: tuple[MemberEnvelope, ...] = ()
    with_gravity: bool = False  # whether their forces hold it
    # Of members that may yield.
    damage_ratio: float | None = None
    member_energy: float | None = None
    mechanisms: tuple[int, ...] = ()  # under any motion


class Outline(NamedTuple):
    """What is known at once, from the spectrum, with yielding devices elastic."""

    period: float
    weight: float
    drift_ratio: Array


class Case(NamedTuple):
    name: str
    figures: Figures | None
    problem: Message | None = None
    value: float = 0.0  # of a swept parameter
    collapsed: bool = False
    hinged: bool = False  # whether it collapsed with members that yield
    outline: Outline | None = None  # of an alternative

    @property
    def pending(self) -> bool:
        """Whether its histories are still to be run."""
        return self.figures is None and self.problem is None


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    key: Hashable
    alternatives: tuple[Case, ...]
    sweep: tuple[Case, ...]

    @property
    def complete(self) -> bool:
        return not any(c.pending for c in (*self.alternatives, *self.sweep))


def _figures_key(
    project: Project, motions: tuple[Motion, ...], scale: float, _progress: Progress
) -> Hashable:
    return project.dynamics(), project.history.statistic, motions, scale


@remembered(_figures_key, size=128)
def _figures(
    project: Project, motions: tuple[Motion, ...], scale: float, progress: Progress
) -> Figures:
    suite = run_motions(project, [motion.times(scale) for motion in motions], progress)
    return _figures_of(suite, details_of(suite, progress))


def _capacity(suite: Suite, forces: Array) -> float:
    """Sum the strengths, or the dashpots' peak forces, of the devices along the direction."""
    return sum(
        slot.devices * (force if isinstance(slot.device, Viscous) else strength(slot.device))
        for slot, force in zip(suite.system.slots, forces.tolist(), strict=True)
        if slot.frame.serves()
    )


def _figures_of(suite: Suite, details: Details) -> Figures:
    statistic = suite.project.history.statistic

    def reduced(name: str) -> Array:
        return statistic_of(
            np.array([getattr(each, name) for each in details.responses]), statistic
        )

    columns = [each.axial for each in details.members if each.side.role == "column"]
    energies = np.array([each.energies.devices for each in details.responses])
    figures = Figures(
        drift_ratio=suite.profile(statistic),
        storey_shear=reduced("storey_shear"),
        acceleration=reduced("acceleration"),
        column_axial=max(columns, default=None),
        device_force=float(reduced("device_force").max(initial=0)),
        stroke=float(reduced("stroke").max(initial=0)),
        device_energy=float(statistic_of(energies, statistic)),
        capacity=_capacity(suite, reduced("device_force")),
        members=details.members,
        with_gravity=details.with_gravity,
    )
    if not details.damages:
        return figures
    ratios = np.array([each.ratio for each in details.damages])
    energies = np.array([each.energies.members for each in details.responses])
    return figures._replace(
        damage_ratio=min(float(statistic_of(ratios, statistic)), 1.0),
        member_energy=float(statistic_of(energies, statistic)),
        mechanisms=tuple(sorted({at for each in details.damages for at in each.mechanisms})),
    )


def mean_change(
    figures: Figures, reference: Figures, kind: type[Beam | Column], force: str
) -> float | None:
    """Return the mean relative change of one envelope, over the places that both cases have.

    `None` if they share none, or if only one of them holds gravity.
    """
    own, base = (
        {
            (row.side.frame, *row.side.place[1:]): getattr(row, force)
            for row in each.members
            if row.side.role == kind.role
        }
        for each in (figures, reference)
    )
    residue = 1e-6 * max(base.values(), default=0.0)
    changes = [own[at] / base[at] - 1 for at in base if at in own and base[at] > residue]
    alike = figures.with_gravity == reference.with_gravity
    return float(np.mean(changes)) if changes and alike else None


def without_devices(project: Project) -> Project:
    return without_places(project)


class _Plan(NamedTuple):
    name: str
    make: Callable[[], Project]
    scale: float = 1.0
    value: float = 0.0
    motions_from: Project | None = None


def _unused_records(project: Project) -> dict[str, Record]:
    records = project.records
    partners = {record.partner for record in records.values() if record.used}
    spare = {name for name, record in records.items() if not (record.used or name in partners)}
    return {
        name: replace(each, used=True, partner=each.partner if each.partner in spare else None)
        for name, each in records.items()
        if name in spare
    }


def _alternatives(project: Project, subject: Project) -> Iterator[_Plan]:
    yield _Plan(_("Bare"), partial(without_devices, subject))
    yield _Plan(_("Current"), lambda: subject)
    if spare := _unused_records(subject):
        history = replace(subject.history, simulate="default")
        name = _("Unused records ({count})").format(count=len(spare))
        yield _Plan(name, partial(replace, subject, records=spare, history=history))
    for name in project.alternatives:
        yield _Plan(name, partial(project.restored, name), motions_from=subject)


def _swept(project: Project, subject: Project, parameter: str, value: float) -> Project:
    if parameter == "intensity":
        return subject
    if parameter == "size":
        return replace(subject, devices={n: scaled(d, value) for n, d in subject.devices.items()})
    if project.energy_design is None or project.tuning.adopted:
        if parameter == "site_period":
            return subject.with_parameter(parameter, value)
        raise AnalysisError(
            Message("This parameter belongs to the hand method, which is not in use.")
        )
    project = project.with_parameter(parameter, value)
    assert project.energy_design is not None
    design = design_dampers(project, project.energy_design)
    if design.outcome == "unreachable":
        raise AnalysisError(design.explanation)
    return design.sizing.project if design.sizing else without_devices(project)


def _sweep(project: Project, subject: Project) -> Iterator[_Plan]:
    if sweep := project.sweep:
        for value in np.linspace(sweep.start, sweep.end, sweep.points).tolist():
            scale = value if sweep.parameter == "intensity" else 1.0
            yield _Plan("", partial(_swept, project, subject, sweep.parameter, value), scale, value)


def _outline(plan: _Plan) -> Outline | None:
    try:
        project = plan.make()
        found = analyze(project)
    except SeismoError:
        return None  # its histories say why
    return Outline(found.modes.period, project.total_weight, found.spectral.judged_ratio)


def outlines(project: Project, subject: Project) -> tuple[Case, ...]:
    """Return the alternatives without their histories, which is quick."""
    plans = _alternatives(project, subject)
    return tuple(Case(plan.name, None, outline=_outline(plan)) for plan in plans)


def _run_alike(one: Project, other: Project) -> bool:
    """Say whether two have the same histories, as the current design and its own snapshot do."""
    first, second = ((p.dynamics(), p.history, p.records, p.spectrum) for p in (one, other))
    return first == second


def _run(
    case: Case, plan: _Plan, subject: Project, ran: tuple[Suite, Details] | None, progress: Progress
) -> Case:
    try:
        project = plan.make()
        motions = shown_case(plan.motions_from or project, progress).seen_along(project.direction)
        if ran and plan.scale == 1 and _run_alike(project, subject):
            figures = _figures_of(*ran)
        else:
            figures = _figures(as_judged(project, motions), motions, plan.scale, progress)
        rule = suite_strength(project, motions)
        least = plan.scale * rule.least
        figures = figures._replace(
            target=project.target_drift, intensity=least, weak=plan.scale < rule.factor
        )
        return case._replace(figures=figures)
    except Collapse as error:
        hinged = error.time is not None
        return case._replace(problem=collapse_message(error), collapsed=True, hinged=hinged)
    except SeismoError as error:
        return case._replace(problem=error.cause)


def one_more_case(
    project: Project,
    subject: Project,
    key: Hashable,
    known: Comparison | None,
    progress: Progress,
    ran: tuple[Suite, Details] | None = None,
) -> Comparison:
    """Run the next case that `known` lacks. `ran` has the histories of `subject`, if known."""
    plans = {
        "alternatives": list(_alternatives(project, subject)),
        "sweep": list(_sweep(project, subject)),
    }
    if known is None or known.key != key:
        known = Comparison(
            key=key,
            alternatives=outlines(project, subject),
            sweep=tuple(Case(plan.name, None, value=plan.value) for plan in plans["sweep"]),
        )
    cases = {part: list(getattr(known, part)) for part in plans}
    waiting = [(part, at) for part in plans for at, c in enumerate(cases[part]) if c.pending]
    if not waiting:
        return known
    current = ("alternatives", 1)  # whose histories are at hand
    part, at = current if current in waiting else waiting[0]
    done = 1 - len(waiting) / sum(map(len, plans.values()))
    cases[part][at] = _run(
        cases[part][at], plans[part][at], subject, ran, lambda _share: progress(done)
    )
    return Comparison(key=key, **{part: tuple(each) for part, each in cases.items()})


def compare(project: Project, subject: Project, key: Hashable, progress: Progress) -> Comparison:
    """Run every case that a project asks for. `subject` is the project with its design in place."""
    found = None
    while found is None or not found.complete:
        found = one_more_case(project, subject, key, found, progress)
    return found
