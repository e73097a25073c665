"""The timed side of `tests.benchmarks.core`. It runs inside any checkout, so it keeps to old names.

Its arguments are a job's name and a folder, which holds the motions and takes the result.
"""

import os
import pickle
import runpy
import sys
import time
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from solver.design.starter import BuildingBrief, new_project
from solver.model.devices import Bilinear, Viscous
from solver.model.frames import Damper
from solver.nonlinear.motions import Motion
from solver.nonlinear.stepper import Ground
from solver.nonlinear.suite import run_each, run_motions
from solver.project_file import load_project

CASES = 19  # of nine motions each, which is about a verdict's runs


def retrofit(path):
    if path:
        return load_project(Path(path))
    build = runpy.run_path(str(Path(__file__).parents[1] / "support" / "retrofit.py"))["retrofit"]
    project = build(Viscous(coefficient=1e7, exponent=0.5))
    return replace(project, history=replace(project.history, count=9, components=2))


def damped_facades(project, bays, bay):
    """Return the frames and placements of a square building with a damper up each façade."""
    storeys = range(1, len(project.storeys) + 1)
    dampers = tuple(Damper(bay=bay, storey=s, layout="diagonal", device="D") for s in storeys)
    frames, placements = dict(project.frames), list(project.placements)
    for at in (0, bays, bays + 1, 2 * bays + 1):
        name = f"{placements[at].frame} damped"
        frames[name] = replace(frames[placements[at].frame], dampers=dampers)
        placements[at] = replace(placements[at], frame=name)
    return {"frames": frames, "placements": tuple(placements)}


def tower():
    project = new_project(BuildingBrief(storeys=40, bays_x=(6.0,) * 8, bays_y=(6.0,) * 8))
    return replace(
        project,
        **damped_facades(project, 8, 4),
        devices={"D": Viscous(coefficient=1e7, exponent=0.5, support_stiffness=1e9)},
        history=replace(project.history, count=11, components=2),
        yielding=replace(project.yielding, enabled=False),
        energy_design=None,
    )


def changed(project, change):
    return replace(project, devices={name: change(d) for name, d in project.devices.items()})


def with_exponent(project, exponent):
    """The force at 0.2 m/s stays as it is."""

    def change(device):
        coefficient = device.coefficient * 0.2 ** (device.exponent - exponent)
        return replace(device, coefficient=coefficient, exponent=exponent)

    return changed(project, change)


def bilinear(device):
    force = device.coefficient * 0.2**device.exponent / 2
    return Bilinear(stiffness=force / 0.005, yield_force=force, hardening=0.02)


def all_results(project, motions):
    return run_each(project, motions)[0].drift_ratios


def peaks(project, motions):
    return run_motions(project, motions).drift_ratios


def many_peaks(project, motions):
    steps = [motion.ground.dt for motion in motions]
    cases = (
        changed(project, lambda d, factor=factor: replace(d, coefficient=factor * d.coefficient))
        for factor in np.linspace(0.85, 1.2, CASES)
    )
    return np.array([run_motions(case, motions, steps=steps).drift_ratios for case in cases])


JOBS = {
    "exponent 0.5": (all_results, lambda path: with_exponent(retrofit(path), 0.5)),
    "exponent 0.3": (all_results, lambda path: with_exponent(retrofit(path), 0.3)),
    "bilinear": (all_results, lambda path: changed(retrofit(path), bilinear)),
    "peaks": (peaks, retrofit),
    "many peaks": (many_peaks, retrofit),
    "tower": (all_results, lambda _path: tower()),
}


def motion_of(along, across):
    ground = Ground(*along, across and Ground(*across))
    return Motion(name="Motion", simulated=False, scale=1.0, ground=ground)


def peak_memory():
    """In MB; not a number where the system does not say."""
    try:
        status = Path("/proc/self/status").read_text(encoding="ascii")
    except OSError:
        return np.nan
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def main(job, folder):
    path, grounds = pickle.loads((Path(folder) / "given").read_bytes())
    work, build = JOBS[job]
    project, motions = build(path), [motion_of(*each) for each in grounds]
    # Every release builds this damping alike.
    project = replace(project, damping=replace(project.damping, include_devices=True))
    work(project, [motion_of((grounds[0][0][0][:50], 0.01), None)])  # compile and condense
    wall, processor = time.perf_counter(), time.process_time()
    drifts = work(project, motions)
    times = time.perf_counter() - wall, time.process_time() - processor
    (Path(folder) / "found").write_bytes(pickle.dumps((*times, peak_memory(), drifts)))


if __name__ == "__main__":
    main(*sys.argv[1:])
