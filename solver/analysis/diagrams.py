"""Forces along the spans of a group of members, and their movements.

A drawn member runs from its foot or its left end. Tension is positive, and so is a moment that
stretches the side to the right of that run: a beam's underside. Shear is the slope of the moment.
"""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from solver.analysis.device_loads import device_loads
from solver.analysis.load_cases import EARTHQUAKE, LATERAL, LoadCases
from solver.analysis.sources import Loaded
from solver.analysis.spans import (
    FIRST_AXIAL,
    FIRST_MOMENT,
    SECOND_AXIAL,
    SECOND_MOMENT,
    SHEAR,
    STATIONS,
    TORQUE,
    between,
)
from solver.model.arrays import Array

_AT_ONCE = 1024  # spans, which bounds the memory that combining the modes takes


@dataclass(frozen=True, kw_only=True, eq=False)
class Diagrams:
    """Arrays are spans × stations × cases. A span's torque is the same throughout."""

    axial: Array
    shear: Array
    moment: Array
    torque: Array


def _moments(ends: Array) -> Array:
    along = STATIONS[:, None]
    moments: Array = ends[:, None, SECOND_MOMENT] * along - ends[:, None, FIRST_MOMENT] * (
        1 - along
    )
    return moments


def diagrams_of(cases: LoadCases, frame: Loaded) -> Diagrams:
    if frame not in _KNOWN:
        _KNOWN[frame] = _diagrams(cases, frame)
    return _KNOWN[frame]


_KNOWN: WeakKeyDictionary[Loaded, Diagrams] = WeakKeyDictionary()


def _diagrams(cases: LoadCases, frame: Loaded) -> Diagrams:
    blocks = np.split(frame.ends, range(_AT_ONCE, len(frame.ends), _AT_ONCE))
    moment = np.concatenate([cases.reduced(_moments(ends)) for ends in blocks])
    rows = [FIRST_AXIAL, SECOND_AXIAL, SHEAR, TORQUE]
    even = np.concatenate([cases.reduced(ends[:, rows]) for ends in blocks])
    axial = even[:, (STATIONS > 0.5).astype(int)]
    shear = np.repeat(even[:, 2:3], len(STATIONS), axis=1)
    for whole, own in zip((axial, shear, moment), frame.own_forces(), strict=True):
        whole[..., :LATERAL] += own
    return Diagrams(axial=axial, shear=shear, moment=moment, torque=even[:, 3:])


def design_diagrams(cases: LoadCases, frame: Loaded) -> Diagrams:
    """Add the `device_loads` to `diagrams_of`. At a device, an earthquake has its worse side."""
    found, spans = diagrams_of(cases, frame), [each.spans for each in cases.groups]
    loads = device_loads(cases.project, cases.building, spans)
    if not (loads := [each for each in loads if spans[each.group] is frame.spans]):
        return found
    rows, at = np.unique([each.row for each in loads], return_inverse=True)
    ends, whole = frame.ends[rows], np.array([found.axial, found.shear, found.moment])
    axial = ends[:, FIRST_AXIAL + (STATIONS > 0.5)]
    plain = np.stack(np.broadcast_arrays(axial, ends[:, None, SHEAR], _moments(ends)), axis=1)
    sides = np.array([plain, plain])
    for row, load in zip(at, loads, strict=True):
        units = np.array([load.forces(), load.forces(beyond=True)])
        sides[:, row] += units[..., None] * cases.dampers[load.cause]
    before, beyond = cases.reduced(sides).swapaxes(1, 2)
    before[..., EARTHQUAKE:] = np.maximum(before, beyond)[..., EARTHQUAKE:]
    whole[:, rows, :, LATERAL:] = before[..., LATERAL:]
    return replace(found, axial=whole[0], shear=whole[1], moment=whole[2])


def gravity_diagrams(frame: Loaded) -> tuple[Array, Array]:
    """Return the shear and the moment under dead and live load: spans × stations × 2."""
    ends, (_axial, shear, moment) = frame.ends[..., :LATERAL], frame.own_forces()
    return shear + ends[:, None, SHEAR], moment + _moments(ends)


def deformed(group: Loaded, weights: Array) -> tuple[Array, Array]:
    """Return points along each span from joint to joint, and their movements.

    `weights` mix the cases of `Loaded`. Both results are spans × points × 3. A span bows only in
    its own plane.
    """
    from scipy.integrate import cumulative_simpson  # slow to load

    spans, (joints, faces) = group.spans, group.movements(weights)
    moments = _moments(group.ends @ weights[:, None])[..., 0]
    moments += group.own_forces()[2] @ weights[:LATERAL]
    curvature = moments * (spans.lengths**2 / spans.bending)[:, None]
    bow = cumulative_simpson(
        cumulative_simpson(curvature, x=STATIONS, initial=0), x=STATIONS, initial=0
    )
    bow -= bow[:, -1:] * STATIONS
    inner = between(faces, STATIONS[None]) + bow[..., None] * spans.normals[:, None]
    return (
        np.concatenate([spans.points[:, :1], spans.stations, spans.points[:, 1:]], axis=1),
        np.concatenate([joints[:, :1], inner, joints[:, 1:]], axis=1),
    )
