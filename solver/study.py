"""Everything that follows from a project, as one frozen result for all views to share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from solver.analysis.linear import Analysis, analyze
from solver.codes.valley_damping import REFERENCE_DAMPING
from solver.design.energy import cautions
from solver.design.energy.hysteretic import Hysteretic
from solver.design.energy.method import DamperDesign, Sizing, design_dampers
from solver.design.places import same_devices
from solver.model.arrays import Array
from solver.model.errors import SeismoError
from solver.model.frames import GridFrame
from solver.model.project import Project
from solver.model.text import N_, Message
from solver.model.units import Measure, Quantity

Result = TypeVar("Result")


def within(demand: Array | float, limit: float) -> NDArray[np.bool_]:
    """Say where a demand meets a limit. A solved design sits on its limit, to rounding."""
    return np.asarray(demand) <= limit * (1 + 1e-6)


class Check(NamedTuple):
    label: str
    demand: float
    limit: float
    quantity: Quantity
    source: str

    @property
    def ratio(self) -> float:
        return self.demand / self.limit

    @property
    def passes(self) -> bool:
        return bool(within(self.demand, self.limit))


@dataclass(frozen=True, kw_only=True, eq=False)
class Study:
    """A part that has no answer is `None`, and its error says why."""

    project: Project
    analysis: Analysis | None  # of the model as it stands, devices elastic
    error: SeismoError | None
    bare: Analysis | None  # the same object as `analysis` when no device adds stiffness
    design: DamperDesign | None  # follows `project.energy_design`, applied or not
    design_error: SeismoError | None

    @property
    def sizing(self) -> Sizing | None:
        return self.design.sizing if self.design else None

    @cached_property
    def applied(self) -> bool:
        """Whether the model holds the very devices that the design gives."""
        return self.sizing is not None and same_devices(self.project, self.sizing.project)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The checks, the one that answers "does it meet the target?" first."""
        return tuple(self._checks())

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        return (
            *self._design_warnings(),
            *self._model_warnings(),
            *self.project.spectrum.cautions(),
        )

    @cached_property
    def assumptions(self) -> tuple[Message, ...]:
        general = Message(
            "Floors are rigid and translate without twisting. Forces and drifts are those of the "
            "unreduced elastic spectrum."
        )
        return (*(cautions.assumptions(self.sizing) if self.sizing else ()), general)

    def _checks(self) -> Iterator[Check]:
        target, drift = self.project.target_drift, Quantity.DRIFT
        if self.design is None or self.design.sizing is None:
            if self.analysis:
                bare = self.analysis is self.bare
                label = N_("Drift, bare") if bare else N_("Drift, devices elastic")
                demand = self.analysis.spectral.peak_drift_ratio
                yield Check(label, demand, target, drift, N_("Modal spectral analysis"))
            return
        sizing = self.design.sizing
        yield Check(
            N_("Design drift"),
            sizing.equivalent.response.peak_drift_ratio,
            target,
            drift,
            N_("Equivalent structure; Castillo (2014), eq. 2.1 and 3.1"),
        )
        yield Check(
            N_("Service drift"),
            sizing.devices.service.peak_drift_ratio,
            self.design.settings.service_drift_limit,
            drift,
            N_("NTC-DS 2004 Appendix A; not checked against the official text"),
        )
        if isinstance(sizing.devices, Hysteretic):
            yield Check(
                N_("Service drift over plate yield"),
                sizing.devices.service_ratio,
                1.0,
                Quantity.NUMBER,
                N_("Castillo (2014), chapter 2"),
            )

    def _design_warnings(self) -> Iterator[Message]:
        if self.design_error:
            yield self.design_error.cause
        if self.design is None:
            return
        sizing = self.design.sizing
        if sizing is None:
            if self.design.outcome == "unreachable":
                yield self.design.explanation
            return
        if not self.applied:
            yield Message(
                "The model does not hold the devices of this design. Apply it, under Dampers, to "
                "put them in."
            )
        if sizing.reduced and sizing.reduced.peak_drift_ratio > self.project.target_drift:
            yield Message(
                "The bare building under the reduced spectrum drifts {drift}, above the target. "
                "So does the method's own example; only a nonlinear history settles it.",
                drift=Measure(sizing.reduced.peak_drift_ratio, Quantity.DRIFT),
            )
        yield from cautions.cautions(sizing, self.design.settings)

    def _model_warnings(self) -> Iterator[Message]:
        project = self.project
        names = {damper.device for frame in project.frames.values() for damper in frame.dampers}
        if self.sizing is None:
            if None in names:
                yield Message("Some damper places have no device yet, and add nothing.")
            stiffening = {project.devices[name].modal_stiffness > 0 for name in names if name}
            if True in stiffening:
                yield Message(
                    "Spectral analysis keeps yielding devices elastic, which they are not."
                )
            if False in stiffening:
                yield Message("Spectral analysis does not count the damping of viscous devices.")
        if abs(project.damping.ratio - REFERENCE_DAMPING) > 1e-9:
            yield Message(
                "The damping ratio of {ratio} enters only the CQC rule; the spectrum's ordinates "
                "are not adjusted for it.",
                ratio=Measure(project.damping.ratio, Quantity.SHARE),
            )
        for name, frame in project.frames.items():
            if not project.copies(name):
                yield Message("Frame “{name}” is not placed, and adds nothing.", name=name)
            elif isinstance(frame, GridFrame):
                yield from _section_warnings(project, frame)


def _section_warnings(project: Project, frame: GridFrame) -> Iterator[Message]:
    for name in sorted(frame.bending_sections):
        properties = project.sections[name].properties
        if frame.shear_deformation and properties.shear_area is None:
            yield Message("Section “{name}” has no shear area, so no shear deformation.", name=name)
        if frame.rigid_zones and properties.depth is None:
            yield Message("Section “{name}” has no depth, so it makes no rigid zone.", name=name)


def _attempt(work: Callable[[], Result]) -> tuple[Result | None, SeismoError | None]:
    try:
        return work(), None
    except SeismoError as error:
        return None, error


def evaluate(project: Project) -> Study:
    """Analyse a project and follow its damper design. An unsound model is a result, not a raise."""
    analysis, error = _attempt(lambda: analyze(project))
    names = {damper.device for frame in project.frames.values() for damper in frame.dampers}
    bare = analysis
    if any(project.devices[name].modal_stiffness for name in names if name):
        bare, _error = _attempt(lambda: analyze(project, devices=False))
    settings, design, design_error = project.energy_design, None, None
    if settings is not None:
        design, design_error = _attempt(lambda: design_dampers(project, settings))
    return Study(
        project=project,
        analysis=analysis,
        error=error,
        bare=bare,
        design=design,
        design_error=design_error,
    )
