"""A project under all its motions, which run side by side on threads."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

import numpy as np

from solver.analysis.spans import SHEAR
from solver.members import Side
from solver.model.arrays import Array
from solver.model.errors import AnalysisError, Collapse
from solver.model.motions import statistic_of
from solver.model.project import Project
from solver.nonlinear.damage import Damage, carries_gravity
from solver.nonlinear.envelopes import narrowed
from solver.nonlinear.members import FrameOperator, foot_operator, frame_operators, span_shears
from solver.nonlinear.motions import Motion, Progress, motions_of, unwatched
from solver.nonlinear.peaks import Integrator, Peaks
from solver.nonlinear.response import HistoryResponse, respond
from solver.nonlinear.runs import Run, for_each_run
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import System, build_system

Result = TypeVar("Result")


@dataclass(frozen=True, kw_only=True, eq=False)
class Suite:
    project: Project
    system: System
    motions: tuple[Motion, ...]
    peaks: tuple[Peaks, ...]

    @cached_property
    def drift_ratios(self) -> Array:
        """Those that the target applies to, one motion to a row."""
        at_frames = self.system.building.judged_at_frames
        return np.array([p.frame_drift_ratio if at_frames else p.drift_ratio for p in self.peaks])

    @property
    def across_drift_ratios(self) -> Array:
        """The same at right angles to the analysed direction, where the floors move that way."""
        at_frames = self.system.building.judged_at_frames
        both = [p.frame_drift_ratios if at_frames else p.drift_ratios for p in self.peaks]
        return np.array(both)[:, 1]

    @cached_property
    def members(self) -> list[FrameOperator]:
        """With gravity, if members may yield."""
        hinges = self.system.yielding
        return hinges.frames if hinges else frame_operators(self.project, self.system.building)

    @property
    def design_coefficient(self) -> float | None:
        """The design spectrum's ordinate at the building's period, if it has one there."""
        try:
            return float(self.project.spectrum.design(np.array([self.system.period]))[0])
        except AnalysisError:
            return None

    def profile(self, statistic: str) -> Array:
        return statistic_of(self.drift_ratios, statistic)

    @property
    def frame_profile(self) -> Array:
        """The project's statistic of the worst frame's drift ratios."""
        ratios = np.array([each.frame_drift_ratio for each in self.peaks])
        return statistic_of(ratios, self.project.history.statistic)


class MemberEnvelope(NamedTuple):
    side: Side
    axial: float
    shear: float
    moment: float


class Details(NamedTuple):
    responses: tuple[HistoryResponse, ...]
    members: tuple[MemberEnvelope, ...]  # over all the motions
    with_gravity: bool = False  # whether member forces start from it

    @property
    def damages(self) -> list[Damage]:
        """One for each motion; none if the members stay elastic."""
        return [response.damage for response in self.responses if response.damage]


def for_each_motion(
    system: System,
    motions: Sequence[Motion],
    work: Callable[[Integrator, int], Result],
    progress: Progress = unwatched,
) -> tuple[Result, ...]:
    """Do some work for each motion's index. An error names its motion."""
    results = []
    found = for_each_run([Run(system, motion.ground) for motion in motions], work, progress)
    for motion, result in zip(motions, found, strict=True):
        if isinstance(result, AnalysisError):
            raise result.within(motion.name)
        results.append(result)
    return tuple(results)


def run_motions(
    project: Project,
    motions: Sequence[Motion],
    progress: Progress = unwatched,
    *,
    steps: Sequence[float] | None = None,
) -> Suite:
    system = build_system(project)
    peaks = for_each_motion(
        system,
        motions,
        lambda run, at: run.peaks(motions[at].ground, steps[at] if steps else None),
        progress,
    )
    return Suite(project=project, system=system, motions=tuple(motions), peaks=peaks)


def run_suite(project: Project, progress: Progress = unwatched) -> Suite:
    """Return the peak drifts of a project's own devices under its own motions."""
    motions = motions_of(project, lambda share: progress(share / 2))
    return run_motions(project, motions, lambda share: progress((1 + share) / 2))


def _responder(suite: Suite) -> Callable[[Integrator, Ground, float], HistoryResponse]:
    operators = [narrowed(frame.operator()) for frame in suite.members]
    run = partial(respond, operators=operators, watched=foot_operator(suite.members))
    known: list[Array] = []  # only the envelope of all the motions is wanted

    def one(integrator: Integrator, ground: Ground, step: float) -> HistoryResponse:
        response = run(integrator, ground, step, known=known[:])
        known[:] = list(map(np.maximum, response.others, known[:] or response.others))
        return response

    return one


def details_of(suite: Suite, progress: Progress = unwatched) -> Details:
    """Run a suite again at the steps that it settled on, keeping everything."""
    run = _responder(suite)

    def one(integrator: Integrator, at: int) -> HistoryResponse:
        return run(integrator, suite.motions[at].ground, suite.peaks[at].step)

    return _details(suite, for_each_motion(suite.system, suite.motions, one, progress))


def run_each(
    project: Project, motions: Sequence[Motion], step: float | None = None
) -> tuple[Suite, Details, dict[int, AnalysisError]]:
    """Run motions in full. A collapse, or a failure to converge, ends only its own run.

    Return the suite and the details of the runs that stand, and the errors by motion's index.

    Raises:
        AnalysisError: If no run has a result, and none collapses.
    """
    empty = Suite(project=project, system=build_system(project), motions=(), peaks=())
    run = _responder(empty)

    def one(integrator: Integrator, at: int) -> HistoryResponse:
        return run(integrator, motions[at].ground, step or integrator.step_for(motions[at].ground))

    found = for_each_run([Run(empty.system, motion.ground) for motion in motions], one)
    errors = {at: each for at, each in enumerate(found) if isinstance(each, AnalysisError)}
    stand = {at: each for at, each in enumerate(found) if isinstance(each, HistoryResponse)}
    if errors and not (stand or any(isinstance(each, Collapse) for each in errors.values())):
        raise errors[0].within(motions[0].name)
    peaks = tuple(each.peaks for each in stand.values())
    suite = replace(empty, motions=tuple(motions[at] for at in stand), peaks=peaks)
    return suite, _details(empty, tuple(stand.values())), errors


def _details(suite: Suite, responses: tuple[HistoryResponse, ...]) -> Details:
    largest: dict[Hashable, tuple[Side, Array]] = {}
    loaded = span_shears(suite.project, suite.system.building) if suite.system.yielding else []
    for index, frame in enumerate(suite.members if responses else ()):
        peaks = np.max([response.others[index] for response in responses], axis=0).reshape(-1, 5)
        if loaded:
            peaks[:, SHEAR] += loaded[index][frame.enveloped]
        for row, values in zip(frame.enveloped.tolist(), peaks, strict=True):
            side = frame.spans.sides[row]
            key = side.frame, side.place, getattr(side.source, "layout", None)
            largest[key] = side, np.maximum(largest[key][1], values) if key in largest else values
    envelopes = (
        MemberEnvelope(side, max(axial), shear, max(first, second))
        for side, values in largest.values()
        for first, second, *axial, shear in [values.tolist()]
    )
    return Details(responses, tuple(envelopes), carries_gravity(suite.system.yielding))
