"""Tuning, the design of the frame, jackets, and the verdict from a script."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.model.arrays import Array
from solver.model.checks import Check
from solver.model.fields import Spec
from solver.model.project import Project
from solver.model.text import N_, Message
from solver.scripting.editing import check_argument
from solver.scripting.histories import DeviceDemand


@dataclass(frozen=True, kw_only=True, eq=False)
class TuningResult:
    """For an `unreachable` target, the project and drifts are those of the nearest design."""

    outcome: str
    explanation: str
    project: Project
    drift_ratio: dict[str, Array]


@dataclass(frozen=True, kw_only=True, eq=False)
class FrameResult:
    outcome: str
    explanation: str
    project: Project

    @classmethod
    def of(cls, project: Project, cured: bool, explanation: Message) -> "FrameResult":
        outcome = "designed" if cured else "unreachable"
        return cls(outcome=outcome, explanation=str(explanation), project=project)


class CheckResult(NamedTuple):
    """One check of the verdict. One that could not be worked out has no demand and no limit."""

    group: str
    name: str
    direction: str | None
    demand: float | None
    limit: float | None
    verdict: str
    detail: str
    source: str

    @classmethod
    def of(cls, check: Check) -> "CheckResult":
        def number(value: float) -> float | None:
            return float(value) if check.measured and math.isfinite(value) else None

        return cls(
            group=check.group,
            name=check.label,
            direction=check.direction or None,
            demand=number(check.demand),
            limit=number(check.limit),
            verdict=check.verdict.key,
            detail=str(check.detail) if check.detail else check.doubt,
            source=check.source,
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class VerdictResult:
    verdict: str
    summary: str
    statement: str
    scope: str | None
    checks: tuple[CheckResult, ...]
    drift_ratio: dict[str, Array]
    devices: tuple[DeviceDemand, ...]
    runs: int
    warnings: tuple[str, ...]


def tune(project: Project, *, device: str | None = None, place: bool = False) -> TuningResult:
    """Size every marked place, in both directions, until the verdict's drifts and devices pass.

    Devices keep their kinds, unless `device` names one. With `place` the bays are chosen too, and
    take the place of those that are marked.
    """
    from solver.design.siting.suggestion import preferred, suggest
    from solver.design.tuning.kinds import settings_for
    from solver.design.tuning.method import tune_project

    project = replace(project, tuning=project.tuning.to_whole_verdict())
    if place:
        tuned = preferred(suggest(project, settings_for(project, device))).tuned
    else:
        tuned = tune_project(project, device=device)
    return TuningResult(
        outcome=tuned.outcome,
        explanation=str(tuned.explanation),
        project=tuned.project,
        drift_ratio=tuned.drifts,
    )


def design_frame(project: Project) -> FrameResult:
    """Propose the supports, and the bars or steel sections of new members. The devices stay."""
    from solver.remedies.frame import with_frame_designed

    return FrameResult.of(*with_frame_designed(project))


def add_jackets(project: Project, *, kind: str = "concrete") -> FrameResult:
    """Jacket the columns and walls that fail, and give collectors to the beams that need them."""
    from solver.design.jackets import KINDS
    from solver.remedies.jackets import with_jackets_that_hold

    check_argument("kind", kind, Spec(label=N_("Jacket"), choices=KINDS))
    return FrameResult.of(*with_jackets_that_hold(project, None, lambda _share: None, kind=kind))


def verify(project: Project) -> VerdictResult:
    """Run all that the verdict rests on. A failed check is a result; an unsound model raises."""
    from solver.verdict import verdict_of, verified

    study = verified(project)
    if study.model_error:
        raise study.model_error
    judgement, envelope = verdict_of(study), study.envelope
    return VerdictResult(
        verdict=judgement.verdict.key,
        summary=str(judgement.headline),
        statement=str(judgement.statement),
        scope=str(judgement.scope) if judgement.scope else None,
        checks=tuple(map(CheckResult.of, judgement.checks)),
        drift_ratio=study.governing_drifts,
        devices=tuple(
            DeviceDemand.at(each.place, force=each.force, stroke=each.stroke)
            for each in (envelope.demands if envelope else ())
        ),
        runs=envelope.runs if envelope else 0,
        warnings=tuple(map(str, study.warnings)),
    )
