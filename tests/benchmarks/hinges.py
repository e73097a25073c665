"""Yielding members: robustness, and speed beside OpenSeesPy and beside another checkout.

Run `python -m tests.benchmarks.hinges [OTHER_CHECKOUT] [--only PART ...]`. Times are the process's
CPU time, unless they say otherwise.
"""

import argparse
import math
import os
import pickle
import tempfile
import time
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from solver.design.starter import Brief, new_project
from solver.model.errors import AnalysisError, Collapse
from solver.model.member_edits import with_frame
from solver.model.settings import Damping
from solver.model.yielding import Yielding
from solver.nonlinear.hinged import COLLAPSE
from solver.nonlinear.motions import motions_of
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.pushover import push
from solver.nonlinear.response import respond
from solver.nonlinear.stepper import Ground
from solver.nonlinear.system import build_system
from solver.records.simulation import simulate
from tests.benchmarks import core, core_jobs, hinge_jobs
from tests.benchmarks.history import ALGORITHMS, STEP, SYSTEMS, opensees, uncached
from tests.support.hinged import harsh_building, strong_motion
from tests.support.opensees import load_script

FRAMES, SAMPLED = 1000, 10  # one in so many is also run with a finer step, and pushed


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def step_error(integrator, ground, peaks):
    try:
        fine = integrator.peaks(ground, peaks.step / 8).drift_ratio
    except Collapse:
        return math.inf
    return np.abs(peaks.drift_ratio - fine).max() / fine.max()


def push_ending(project):
    """Say why a push ended. A true collapse has used up its base shear, or leans too far."""
    try:
        found = push(project)
    except Collapse:
        return "fell under gravity"
    if not found.stopped:
        return "reached the drift"
    last, fall = found.base_shear[-1], -np.diff(found.base_shear[-2:]).sum()
    if last < max(2 * fall, 0.02 * found.base_shear.max()):
        return "lost its strength"
    sways = np.abs(found.unknowns[-1]).reshape(-1, len(project.storeys)) / project.heights
    return "leaned too far" if sways.max() > 0.95 * COLLAPSE else "STOPPED SHORT"


def random_frames():
    outcomes, endings, errors, start = Counter(), Counter(), {}, time.process_time()
    for seed in range(FRAMES):
        project, ground = harsh_building(seed), strong_motion(seed)
        sampled = seed // SAMPLED % SAMPLED == 0
        try:
            integrator = Integrator(build_system(project))
            peaks = integrator.peaks(ground)
        except Collapse as error:
            outcomes["collapsed under gravity" if error.time == 0 else "collapsed"] += 1
        except AnalysisError as error:
            outcomes["FAILED"] += 1
            print(f"  seed {seed}: {error}", flush=True)
        else:
            outcomes["converged"] += 1
            if sampled:
                errors[seed] = step_error(integrator, ground, peaks)
        if sampled:
            endings[push_ending(project)] += 1
    print(f"{FRAMES} random frames in {time.process_time() - start:.0f} s: {dict(outcomes)}")
    worst, median = max(errors, key=errors.get), np.median(list(errors.values()))
    print(
        f"  {len(errors)} with an eighth of the step: peak drifts move by {median:.2%} of the "
        f"largest as a rule, and by {errors[worst]:.2%} at most (seed {worst})"
    )
    print(f"  pushovers: {dict(endings)}")


def matched(project):
    return Ground(np.append(simulate(project.spectrum, kind="matched", seed=1, index=0), 0), STEP)


def tall_frame():
    """The plainest model for OpenSees: no shear deformation, rigid zones, dampers or P-M."""
    project = new_project(Brief(storeys=12, bays=3))
    project = with_frame(project, "A", shear_deformation=False, rigid_zones=None)

    def hinged(section):
        gross, modulus = section.properties, project.materials[section.material].elastic_modulus
        slope = 0.03 * 6 * modulus * gross.inertia * section.cracking / 5
        moment = 4.5e6 * gross.area * gross.depth / 4
        return replace(section, yield_moment=moment, hinge_stiffness=slope)

    sections = {name: hinged(section) for name, section in project.sections.items()}
    project = replace(project, sections=sections, yielding=Yielding())
    return replace(project, p_delta=False, damping=Damping(model="mass"))


def with_springs(project):
    """Return the script with the customary hinges: springs between nodes, on elastic members."""
    script = load_script(project)
    plain = script.beam_column

    def beam_column(ends, section, normal, *, hinges, **options):
        ops, inner = script.ops, []
        stiffness = 600 * section["modulus"] * section["inertia"] / 5
        for end, joint in enumerate(ends):
            level = script.LEVELS.index(ops.nodeCoord(joint, 2))
            inner.append(script.node(ops.nodeCoord(joint), (int(not level), int(not level), 0)))
            if level:
                ops.equalDOF(script.FLOORS[level], inner[-1], 1)
                ops.equalDOF(joint, inner[-1], 2)
            script.link(joint, inner[-1], script.hinge_law(hinges[end], stiffness), 3)
        return plain(inner, section, normal, **options)

    plain.__globals__["beam_column"] = beam_column
    return script


def run_opensees(script, ground, system, algorithm):
    (_wall, drifts), seconds = timed(lambda: opensees(script, ground, system, algorithm))
    return math.inf if drifts is None else seconds, drifts


def fastest_opensees(project, ground):
    scripts = {"hinges in the members": load_script(project), "springs": with_springs(project)}
    opening = Ground(ground.acceleration[:600] * 4, ground.dt)
    trials = [(name, *rest) for name in scripts for rest in product(SYSTEMS, ALGORITHMS)]
    trials.sort(key=lambda each: run_opensees(scripts[each[0]], opening, *each[1:])[0])
    for name, system, algorithm in trials:
        seconds, drifts = run_opensees(scripts[name], ground, system, algorithm)
        if drifts is not None:
            print(f"OpenSeesPy: {seconds:.2f} s with {name}, {system} and {' '.join(algorithm)}")
            return seconds, drifts
    raise SystemExit("OpenSees converged with no algorithm.")


def speed():
    project = tall_frame()
    ground, integrator = matched(project), Integrator(build_system(project))
    found = respond(integrator, ground, STEP)
    print(
        f"12 storeys, 3 bays: {found.damage.yielded.sum()} of {found.damage.yielded.size} hinges "
        f"yield, and the drift reaches {integrator.peaks(ground, STEP).drift_ratio.max():.4f}"
    )
    theirs, expected = fastest_opensees(project, ground)

    def from_nothing(step):
        return Integrator(build_system(uncached(project))).peaks(ground, step)

    for title, work in {
        "with set-up": partial(from_nothing, STEP),
        "a further record": partial(integrator.peaks, ground, STEP),
        "automatic step, with set-up": partial(from_nothing, None),
    }.items():
        ours = np.median([timed(work)[1] for _run in range(15)])
        print(f"  {title:28}{1000 * ours:7.1f} ms {theirs / ours:6.0f} times faster")
    difference = np.abs(integrator.peaks(ground, STEP).drift_ratio - expected).max()
    print(f"  peak drifts differ by {difference / expected.max():.2%} of the largest")


def buildings(other):
    """Each checkout gets this one's motions, in a process of its own."""
    for storeys in (8, 12):
        grounds = core.plain_grounds(hinge_jobs.steel_building(storeys))
        print(f"{storeys} storeys, 4 by 4 bays, with dampers: {len(grounds)} pairs", flush=True)
        with tempfile.TemporaryDirectory() as name:
            (Path(name) / "given").write_bytes(pickle.dumps(grounds))
            found = [
                core.timed(checkout, str(storeys), Path(name), hinge_jobs)
                for checkout in filter(None, (Path(__file__).parents[2], other))
            ]
        for times, *_rest in found:
            times["all three"] = np.sum(list(times.values()), axis=0)
        for title, (wall, processor) in found[0][0].items():
            line = f"  {title:42}{processor:6.2f} s, {wall:6.2f} s on the clock"
            for times, *_rest in found[1:]:
                clock, theirs = times[title]
                line += f"; other {theirs:6.1f} s: {theirs / processor:4.1f} times faster"
                line += f", {clock / wall:4.1f} on the clock"
            print(line)
        for label, (_times, memory, (hinges, yielded, drift)) in zip(
            ("this", "other"), found, strict=False
        ):
            print(f"  {label:5} {memory:5.0f} MB; {yielded} of {hinges} yield; drift {drift:.4f}")


def large():
    project = hinge_jobs.steel_building(20, bays=8)
    system, seconds = timed(lambda: build_system(project))
    count = len(system.yielding.hinges)
    print(f"20 storeys, 8 by 8 bays: {count} hinges, set up in {seconds:.1f} s", flush=True)
    ground, integrator = motions_of(project)[0].ground, Integrator(system)
    peaks, seconds = timed(lambda: integrator.peaks(ground))
    print(f"  history  {seconds:5.1f} s: step {peaks.step} s, drift {peaks.drift_ratio.max():.4f}")
    found, seconds = timed(lambda: respond(integrator, ground, peaks.step))
    print(f"  details  {seconds:5.1f} s: {found.damage.yielded.sum()} yield", flush=True)
    found, seconds = timed(lambda: push(project))
    print(f"  pushover {seconds:5.1f} s: {len(found.events)} yield; {found.stopped or 'complete'}")
    print(f"  {core_jobs.peak_memory():.0f} MB at most")


def main():
    parts = {"random": random_frames, "speed": speed, "buildings": buildings, "large": large}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", nargs="?", type=Path, help="a checkout of another commit")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    options = parser.parse_args()
    parts["buildings"] = partial(buildings, options.other and options.other.resolve())
    for name in options.only:
        parts[name]()


if __name__ == "__main__":
    main()
