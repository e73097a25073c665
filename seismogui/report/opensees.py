"""A project as a stand-alone OpenSeesPy script. Users' text enters only as Python literals."""

import pprint
from dataclasses import asdict
from typing import Any

from seismogui.assets import asset
from solver.model.errors import AnalysisError
from solver.model.frames import Frame, GridFrame, RigidZones
from solver.model.project import Project
from solver.model.text import Message

_PLACEHOLDER = "MODEL: dict = {}"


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


def opensees_script(project: Project) -> str:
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
    return template.replace(
        _PLACEHOLDER, "MODEL = " + pprint.pformat(model, 1, 100, sort_dicts=False)
    )
