"""A project as a stand-alone OpenSeesPy script. Users' text enters only as Python literals."""

import pprint
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seismogui.assets import asset
from seismogui.report.writers.script.opensees_space import space_data
from seismogui.report.writers.script.opensees_yielding import yielding_data
from solver.analysis.building import floors_of
from solver.analysis.parts import grouped_frames
from solver.model.files import write_atomically
from solver.model.frames import Frame, GridFrame, RigidZones
from solver.model.materials import Material
from solver.model.mounting import as_mounted
from solver.model.project import Project
from solver.nonlinear.damping import basis_of
from solver.study import Study

if TYPE_CHECKING:
    from solver.nonlinear.stepper import Ground
    from solver.nonlinear.suite import Suite


def _moduli(material: Material) -> dict[str, float]:
    return {"modulus": material.elastic_modulus, "shear_modulus": material.shear_modulus}


def _section(project: Project, name: str) -> dict[str, Any]:
    section = project.sections[name]
    gross = section.properties
    return {
        **_moduli(project.materials[section.material]),
        "area": gross.area,
        "inertia": gross.inertia * section.cracking,
        "shear_area": gross.shear_area,
        "depth": gross.depth,
    }


def _frame(frame: Frame) -> dict[str, Any]:
    data = asdict(frame)
    if isinstance(frame, GridFrame):
        del data["base"], data["supports"]
        data["bases"] = {line: frame.base_of(line) for line in range(1, len(frame.bays) + 2)}
        data["rigid_zones"] = asdict(frame.rigid_zones or RigidZones(factor=0.0))
    return data


def _devices(project: Project) -> dict[str, Any]:
    return {
        name: {**asdict(device), "counts_in_modes": device.modal_stiffness > 0}
        for name, device in project.devices.items()
    }


def _damping(project: Project) -> dict[str, Any]:
    """`basis` holds what differs in the model whose modes the damping is built on."""
    basis, changes = basis_of(project), dict[str, Any]()
    if basis.kind in ("without-p-delta", "secant"):
        changes = {"p_delta": False, "devices": _devices(basis.project)}
    return {**asdict(project.damping), "on_devices": basis.devices, "basis": changes}


def _samples(ground: "Ground") -> str:
    """Return the entries of a dictionary, with the second component's inside them."""
    values = [f"{value:.7g}" for value in ground.acceleration.tolist()]
    rows = "\n".join(" ".join(values[at : at + 8]) for at in range(0, len(values), 8))
    across = f', "across": {{{_samples(ground.across)}}}' if ground.across else ""
    return f'"dt": {float(ground.dt)!r}, "accelerations": """\n{rows}"""{across}'


def _motions(suite: "Suite") -> str:
    entries = []
    for motion, peaks in zip(suite.motions, suite.peaks, strict=True):
        ratios = {"centre of mass": peaks.drift_ratio.round(7).tolist()}
        if suite.system.building.floors.axes > 1:
            ratios["worst frame"] = peaks.frame_drift_ratio.round(7).tolist()
        facts = {"name": motion.name, "step": peaks.step, "seismogui": ratios}
        entries.append(f"    {repr(facts)[:-1]}, {_samples(motion.ground)}}},\n")
    return "MOTIONS = [\n" + "".join(entries) + "]"


def _template(name: str) -> str:
    """Return a piece of the script, without the two lines that are for those who maintain it."""
    return asset(f"opensees_{name}.py").read_text(encoding="utf-8").split("\n", 2)[2]


def opensees_script(project: Project, suite: "Suite | None" = None) -> str:
    """Return the script; with a suite, it also runs those motions and compares the drifts.

    The model is a plane one where that is enough, since OpenSees runs it many times faster.
    """
    project = as_mounted(project)
    floors = floors_of(project)
    groups = grouped_frames(project, floors)
    acting = sorted(at for group in groups for frame in group for at in frame.placements)
    placements = [project.placements[at] for at in acting]
    frames = {placed.frame: project.frames[placed.frame] for placed in placements}
    yielding = yielding_data(project)
    model = {
        "name": project.name,
        "storeys": [asdict(storey) for storey in project.storeys],
        "p_delta": project.p_delta,
        "damping": _damping(project),
        "sections": {name: _section(project, name) for name in project.sections},
        "devices": _devices(project),
        "frames": {name: _frame(frame) for name, frame in frames.items()},
        "placements": [
            asdict(project.placements[at]) | yielding.placed.get(at, {}) for at in acting
        ],
        "pushover": asdict(project.pushover),
        **yielding.settings,
    }
    walls = any(frame.members("walls") for frame in frames.values())
    in_space = floors.axes > 1 or walls or any(len(group) > 1 for group in groups)
    if in_space:
        model |= {
            "direction": project.direction,
            "floors_move": sorted(floors.directions) + ["twist"] * floors.twist,
            "share_columns": project.share_columns,
            "materials": {name: _moduli(each) for name, each in project.materials.items()},
            "cores": [asdict(core) for core in project.cores.values()],
        }
    structure = ""
    if project.space:
        model |= {"elastic": False, "space": space_data(project, yielding.in_space)}
        structure = _template("structure").replace("MEMBERS = None\n", _template("members"))
    builder = _template("space" if in_space else "plane").replace("STRUCTURE = None\n", structure)
    template = _template("model").replace("BUILDER = None\n", builder)
    template = template.replace("YIELDING = None\n", _template("yielding"))
    listed = pprint.pformat(yielding.differences, width=100)
    template = template.replace("DIFFERENCES: list = []", f"DIFFERENCES = {listed}")
    head, rest = template.split("MODEL: dict = {}")
    middle, tail = rest.split("MOTIONS: list = []")
    data = "MODEL = " + pprint.pformat(model, width=100, sort_dicts=False)
    return head + data + middle + (_motions(suite) if suite else "MOTIONS = []") + tail


def write_script(
    study: Study, path: Path, progress: Callable[[float], None] = lambda _share: None
) -> None:
    """Write the model that the nonlinear check runs, with its motions if it has been run."""
    suite = study.records.suite if study.records else None
    script = opensees_script(study.subject or study.project, suite)
    progress(1.0)  # the last chance to cancel
    write_atomically(path, script.encode())
