"""A space model as plain data for the OpenSeesPy script.

The script takes our nodes and mesh, and the floors' loads as they reach the beams. It works out
every stiffness by itself, from the sections and the members' own data.
"""

import math
from collections import defaultdict
from dataclasses import asdict
from typing import Any

import numpy as np

from solver.model.errors import AnalysisError
from solver.model.project import Project
from solver.model.space.geometry import bays_of, lines_of, space_of
from solver.model.space.loading import loading_of, pressures
from solver.model.space.model import TOLERANCE
from solver.model.space.objects import MOVEMENTS
from solver.model.space.skew import skew_lines
from solver.model.space.weights import weights_of
from solver.model.text import Message
from solver.space.structure import Structure, structure_of

Data = dict[str, Any]


def _across(project: Project, name: str) -> Data:
    section = project.sections[name]
    own, weight = section.across, project.materials[section.material].unit_weight or 0.0
    return {
        "inertia": float(own.inertia * section.cracking),
        "product": float(own.product * section.cracking),
        "shear_area": own.shear_area and float(own.shear_area),
        "torsion": float(own.torsion),
        "unit_weight": weight * project.loads.self_weight,
    }


def _floor_loads(project: Project) -> dict[int, list[list[float]]]:
    """Return for each carrier rows of two shares, with the dead and the live load at each.

    They are on a metre, or forces where the two shares are one.
    """
    loading, lengths, found = loading_of(project), lines_of(project).lengths, defaultdict(list)
    spread = loading.spread.picked((loading.sources >= 0) & (loading.spread.line < len(lengths)))
    for line, (start, end), values in zip(*(each.tolist() for each in spread), strict=True):
        extent = (end - start) * float(lengths[line])
        end, extent = (end, extent) if extent > 1e-6 else (start, 1.0)
        loads = np.array(values)[:, :2] / extent
        loads = loads if end > start else loads.mean(axis=0)[None].repeat(2, axis=0)
        found[line].append([start, end, *loads.ravel().round(6).tolist()])
    return found


def _members(project: Project, structure: Structure, hinges: dict[str, list[Data]]) -> Data:
    lines, chains, loads = lines_of(project), structure.mesh.chains, _floor_loads(project)
    pairs = np.split(chains.nodes, np.searchsorted(chains.owner, np.arange(1, len(lines.names))))
    plain = "section", "angle", "rigid_share", "modifiers", "stations", "line_loads", "point_loads"
    members = {}
    for at, (name, member) in enumerate(space_of(project).members.items()):
        given = asdict(member)
        members[name] = {
            "kind": str(lines.kinds[at]),
            "nodes": [int(pairs[at][0, 0]), *pairs[at][:, 1].tolist()],
            "offsets": (member.start_offset, member.end_offset),
            "end_lengths": lines.end_lengths[at].tolist(),
            "releases": (member.start_releases, member.end_releases),
            **{key: given[key] for key in plain},
            "floor_loads": loads[at],
            "hinges": hinges.get(name, []),
        }
    return members


def _surfaces(project: Project, structure: Structure) -> list[Data]:
    mesh = structure.mesh
    cells, built_in = defaultdict(list), defaultdict(set)
    for row, corner in np.argwhere(structure.built_in):
        built_in[int(mesh.owners[row])].add(int(mesh.cells[row, corner]))
    for owner, cell in zip(mesh.owners.tolist(), mesh.cells.tolist(), strict=True):
        cells[owner].append(list(dict.fromkeys(cell)))
    loads = pressures(project, mesh.surfaces)[:, :2].tolist()
    return [
        {
            "name": surface.name,
            "group": surface.group,
            "material": surface.item.material,
            "thickness": surface.item.thickness,
            "modifiers": asdict(surface.item.modifiers),
            "pressures": loads[at],
            "axes": surface.axes[:2].tolist(),
            "corners": surface.nodes.tolist(),
            "cells": cells[at],
            "built_in": sorted(built_in[at]),
        }
        for at, surface in enumerate(mesh.surfaces)
    ]


def _supports(project: Project, structure: Structure) -> dict[int, Data]:
    """Return them by node, with those along the foot of a wall."""
    held, springs = structure.held.copy(), np.zeros(structure.held.shape)
    for node, support in zip(structure.supports, space_of(project).supports.values(), strict=True):
        held[node, [MOVEMENTS.index(each) for each in support.held]] = True
        springs[node] += support.springs
    nodes = np.flatnonzero((held | (springs > 0)).any(axis=1) & structure.mesh.used).tolist()
    return {n: {"held": (1 * held[n]).tolist(), "springs": springs[n].tolist()} for n in nodes}


def _node_loads(structure: Structure) -> dict[int, list[float]]:
    loads = structure.direct_loads()
    return {int(node): loads[node].round(6).tolist() for node in np.flatnonzero(loads.any(axis=1))}


def _dampers(project: Project, structure: Structure) -> Data:
    """A chevron has the four corners of its bay, and any other the two ends of its device."""
    space, dampers = space_of(project), {}
    for name, bay in bays_of(project).items():
        damper = space.dampers[name]
        corners = [space.joints[joint].point for joint in damper.joints]
        chevron = damper.layout == "chevron"
        nodes = structure.nearest(np.array(corners if chevron else [bay.foot, bay.head]))
        if chevron and damper.device:
            left, right = structure.mesh.floors[nodes[2:]]
            (x, y, _z), (cosine, sine) = np.subtract(bay.head, bay.foot), bay.direction
            if not 0 < left == right or math.fabs(x * sine - y * cosine) > TOLERANCE:
                message = Message(
                    "The OpenSeesPy script needs the chevron “{name}” to stand upright, with both "
                    "its upper corners on a rigid floor.",
                    name=name,
                )
                raise AnalysisError(message)
        if damper.device:
            dampers[name] = {key: getattr(damper, key) for key in ("layout", "device", "count")}
            dampers[name]["nodes"] = nodes.tolist()
    return dampers


def space_data(project: Project, hinges: dict[str, list[Data]]) -> Data:
    """Nodes go by their place among `points`; `floors` has the rigid floor of each, or else 0."""
    space, structure, yielding = space_of(project), structure_of(project), project.yielding
    mesh, share, members = structure.mesh, project.loads.live_share, space.members.values()
    sections = {m.section for m in members} | {s.section for m in members for s in m.stations}
    return {
        "points": mesh.points.tolist(),
        "floors": {int(node): int(mesh.floors[node]) for node in np.flatnonzero(mesh.used)},
        "sections": {name: _across(project, name) for name in sorted(sections)},
        "members": _members(project, structure, hinges),
        "surfaces": _surfaces(project, structure),
        "ties": [tie.nodes.tolist() for tie in structure.ties],
        "skew": [lines.tolist() for lines in skew_lines(project)],
        "supports": _supports(project, structure),
        "node_loads": _node_loads(structure),
        "dampers": _dampers(project, structure),
        "weights": weights_of(project).seismic[1:].tolist(),
        "gravity": (yielding.dead, share if yielding.live is None else yielding.live),
        "p_delta": (
            space.p_delta_dead,
            share if space.p_delta_live is None else space.p_delta_live,
        ),
    }
