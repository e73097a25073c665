"""Histories that have been run, kept under the very numbers that they came from.

A new name, target or unit changes none of those, and so runs nothing again.
"""

from collections import OrderedDict
from collections.abc import Hashable, Iterable, Sequence
from hashlib import blake2b
from threading import Lock
from weakref import WeakKeyDictionary

import numpy as np

from solver.model.arrays import Array
from solver.model.errors import AnalysisError
from solver.model.memo import Key
from solver.nonlinear import runs
from solver.nonlinear.motions import Progress
from solver.nonlinear.peaks import Peaks
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import System

_MOST_KEPT, _MOST_BYTES = 4000, 250e6  # runs, and their instants
_kept: OrderedDict[Hashable, Peaks | AnalysisError] = OrderedDict()
_grounds: WeakKeyDictionary[Ground, Hashable] = WeakKeyDictionary()
_lock = Lock()


def _digest(arrays: Iterable[Array]) -> bytes:
    digest = blake2b(digest_size=20)
    for array in arrays:
        digest.update(repr(array.shape).encode())
        digest.update(array.tobytes())
    return digest.digest()


def _of_ground(ground: Ground) -> Hashable:
    if ground not in _grounds:
        across = ground.across and _of_ground(ground.across)
        _grounds[ground] = ground.dt, _digest([ground.acceleration]), across
    return _grounds[ground]


def _of_system(system: System) -> Hashable:
    building, hinges = system.building, system.yielding
    counts = np.array([slot.devices for slot in system.slots], dtype=float)
    frame = (building.mass, building.bare, system.damping, building.heights, *building.outer)
    numbers = _digest((*frame, system.motion, system.flexibility, system.laws, counts))
    return (
        numbers,
        system.p_delta,
        hinges
        and (
            hinges.hinges,
            _digest([hinges.start, hinges.listed.partner_of, hinges.listed.contours]),
        ),
    )


def _bytes(run: Peaks | AnalysisError) -> int:
    return run.instants.bytes if isinstance(run, Peaks) and run.instants else 0


def remembered_peaks(wanted: Sequence[runs.Run], progress: Progress) -> list[Peaks | AnalysisError]:
    """Do what `peaks_of` does, running only what is not known yet."""
    systems = {system: Key(_of_system(system)) for system in {run.system for run in wanted}}
    keys = [(systems[run.system], _of_ground(run.ground), run.step, run.instants) for run in wanted]
    with _lock:
        known = {key: _kept[key] for key in keys if key in _kept}
    missing = {key: run for key, run in zip(keys, wanted, strict=True) if key not in known}
    if missing:
        known |= zip(missing, runs.peaks_of(list(missing.values()), progress), strict=True)
    with _lock:
        for key, found in known.items():
            if isinstance(found, AnalysisError):
                found.with_traceback(None)  # which would keep the run's matrices alive
            _kept[key] = found
            _kept.move_to_end(key)
        held = sum(map(_bytes, _kept.values())) if missing else 0
        while len(_kept) > _MOST_KEPT or held > _MOST_BYTES:
            held -= _bytes(_kept.popitem(last=False)[1])
    return [known[key] for key in keys]


def forget_runs() -> None:
    with _lock:
        _kept.clear()
