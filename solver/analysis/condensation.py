"""Condensing one frame to its storey drifts and its dampers' forces. The step is exact."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from solver.analysis.joints import Condensed, eliminate
from solver.analysis.members import Rigidity, damper_geometry, frame_matrices
from solver.model.arrays import Array
from solver.model.errors import AnalysisError
from solver.model.frames import Frame, GridFrame, SpringsFrame
from solver.model.memo import remembered
from solver.model.project import Project


@dataclass(frozen=True, kw_only=True, eq=False)
class CondensedFrame:
    real: Condensed
    kinematic: Condensed  # the same frame with all rigidities alike


def rigidities_of(project: Project, name: str) -> tuple[tuple[str, Rigidity], ...]:
    sections = ((key, project.sections[key]) for key in sorted(_sections_in(project.frames[name])))
    return tuple((key, Rigidity.of(s, project.materials[s.material])) for key, s in sections)


def condense(project: Project, name: str) -> CondensedFrame:
    """Condense one of a project's frames. The answer is kept until the frame itself changes."""
    try:
        return _condense(project.frames[name], project.heights, rigidities_of(project, name))
    except AnalysisError as error:
        if len(project.frames) > 1:
            error.within(name)
        raise


def _sections_in(frame: Frame) -> set[str]:
    if isinstance(frame, SpringsFrame):
        return set()
    return frame.bending_sections | {brace.section for brace in frame.braces}


def _without_devices(frame: Frame, *others: Hashable) -> Hashable:
    places = tuple((damper.bay, damper.storey, damper.layout) for damper in frame.dampers)
    return (*(value for key, value in vars(frame).items() if key != "dampers"), places, *others)


@remembered(_without_devices, size=64)
def _condense(
    frame: Frame, heights: tuple[float, ...], rigidities: tuple[tuple[str, Rigidity], ...]
) -> CondensedFrame:
    if isinstance(frame, GridFrame):
        real, kinematic = eliminate(frame_matrices(frame, heights, dict(rigidities)))
        return CondensedFrame(real=real.condensed(), kinematic=kinematic.condensed())
    motion = np.zeros((len(frame.dampers), len(heights)))
    for row, damper in zip(motion, frame.dampers, strict=True):
        width, height = frame.bays[damper.bay - 1], heights[damper.storey - 1]
        row[damper.storey - 1] = damper_geometry(damper.layout, width=width, height=height)

    def springs(values: Array) -> Condensed:
        rigid = np.zeros((len(motion), len(motion)))
        return Condensed(
            stiffness=np.diag(values), motion=motion, flexibility=rigid, restrained=values
        )

    stiffness = np.array(frame.stiffness, dtype=float)
    return CondensedFrame(
        real=springs(stiffness), kinematic=springs((stiffness > 0) / np.square(heights))
    )
