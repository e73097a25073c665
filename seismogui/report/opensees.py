"""A project as a stand-alone OpenSeesPy script. Users' text enters only as Python literals."""

import pprint
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seismogui.assets import asset
from solver.model.errors import AnalysisError
from solver.model.files import write_atomically
from solver.model.frames import Frame, GridFrame, RigidZones
from solver.model.project import Project
from solver.model.text import Message
from solver.study import Study

if TYPE_CHECKING:
    from solver.nonlinear.suite import Suite


def _section(project: Project, name: str) -> dict[str, Any]:
    section = project.sections[name]
    material, gross = project.materials[section.material], section.properties
    return {
        "modulus": material.elastic_modulus,
        "shear_modulus": material.shear_modulus,
        "area": gross.area,
        "inertia": gross.inertia * section.cracking,
        "shear_area": gross.shear_area,
        "depth": gross.depth,
    }


def _frame(frame: Frame) -> dict[str, Any]:
    data = asdict(frame)
    data["dampers"] = [damper for damper in data["dampers"] if damper["device"]]
    if isinstance(frame, GridFrame):
        del data["base"], data["supports"]
        data["bases"] = {line: frame.base_of(line) for line in range(1, len(frame.bays) + 2)}
        data["rigid_zones"] = asdict(frame.rigid_zones or RigidZones(factor=0.0))
    return data


def _motions(suite: "Suite") -> str:
    entries = []
    for motion, peaks in zip(suite.motions, suite.peaks, strict=True):
        values = [f"{value:.7g}" for value in motion.ground.acceleration.tolist()]
        rows = "\n".join(" ".join(values[at : at + 8]) for at in range(0, len(values), 8))
        facts = {
            "name": motion.name,
            "dt": motion.ground.dt,
            "step": peaks.step,
            "seismogui": peaks.drift_ratio.round(7).tolist(),
        }
        entries.append(f'    {repr(facts)[:-1]}, "accelerations": """\n{rows}"""}},\n')
    return "MOTIONS = [\n" + "".join(entries) + "]"


def opensees_script(project: Project, suite: "Suite | None" = None) -> str:
    """Return the script; with a suite, it also runs those motions and compares the drifts."""
    cosines = [(p.frame, *p.cosines(project.direction)) for p in project.placements]
    if any(along and across for _name, along, across in cosines):
        raise AnalysisError(Message("The script is a plane model, and cannot hold skew frames."))
    placed = [name for name, along, _across in cosines if along]
    model = {
        "name": project.name,
        "storeys": [asdict(storey) for storey in project.storeys],
        "p_delta": project.p_delta,
        "damping": asdict(project.damping),
        "sections": {name: _section(project, name) for name in project.sections},
        "devices": {
            name: {**asdict(device), "counts_in_modes": device.modal_stiffness > 0}
            for name, device in project.devices.items()
        },
        "frames": {name: _frame(project.frames[name]) for name in dict.fromkeys(placed)},
        "placed": placed,
    }
    template = asset("opensees_model.py").read_text(encoding="utf-8")
    head, rest = template.split("MODEL: dict = {}")
    middle, tail = rest.split("MOTIONS: list = []")
    data = "MODEL = " + pprint.pformat(model, width=100, sort_dicts=False)
    return head + data + middle + (_motions(suite) if suite else "MOTIONS = []") + tail


def write_script(study: Study, path: Path) -> None:
    """Write the model that the nonlinear check runs, with its motions if it has been run."""
    suite = study.records.suite if study.records else None
    write_atomically(path, opensees_script(study.subject or study.project, suite).encode())
