"""Nonlinear histories from a script."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model.arrays import Array
from solver.model.fields import specs
from solver.model.motions import Record
from solver.model.places import Place
from solver.model.project import Project
from solver.model.units import GRAVITY
from solver.scripting.editing import check_argument


class DeviceDemand(NamedTuple):
    """The force and stroke of one device of a place."""

    device: str
    line: str
    bay: int  # from 1; 0 if it stands in none
    storey: int
    force: float
    stroke: float

    @classmethod
    def at(cls, place: Place, *, force: float, stroke: float) -> "DeviceDemand":
        name = place.damper.device or ""
        return cls(name, place.label, place.bay, place.storey, float(force), float(stroke))


@dataclass(frozen=True, kw_only=True, eq=False)
class HistoryResult:
    """The peaks of one history, by storey, along the project's direction."""

    motion: str
    scale: float
    step: float
    drift_ratio: Array
    frame_drift_ratio: Array
    residual_drift_ratio: Array
    displacement: Array
    storey_shear: Array
    floor_acceleration: Array
    devices: tuple[DeviceDemand, ...]
    energy_error: float


def run_histories(project: Project, *, scale: float = 1.0) -> tuple[HistoryResult, ...]:
    """Run the model's own devices, at their nominal values, under each of its motions.

    Raises:
        Collapse: If a motion brings the building down. Its place is the motion's name.
    """
    from solver.nonlinear.motions import motions_of
    from solver.nonlinear.suite import run_each

    check_argument("scale", scale, specs(Record)["factor"])
    motions = [motion.times(scale) for motion in motions_of(project)]
    suite, details, errors = run_each(project, motions)
    for at, error in errors.items():
        raise error.within(motions[at].name)
    return tuple(
        HistoryResult(
            motion=motion.name,
            scale=motion.scale,
            step=response.step,
            drift_ratio=response.drift_ratio,
            frame_drift_ratio=response.frame_drift_ratio,
            residual_drift_ratio=response.residual_drift_ratio,
            displacement=response.displacement,
            storey_shear=response.storey_shear,
            floor_acceleration=response.acceleration * GRAVITY,
            devices=tuple(
                DeviceDemand.at(slot.place, force=force, stroke=stroke)
                for slot, force, stroke in zip(
                    suite.system.slots, response.device_force, response.stroke, strict=True
                )
            ),
            energy_error=response.energy_error,
        )
        for motion, response in zip(motions, details.responses, strict=True)
    )
