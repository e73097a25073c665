"""The timed side of whole buildings with hinges. It runs in any checkout, so it keeps to old names.

Its arguments are a number of storeys and a folder, which holds the motions and takes the result.
"""

import pickle
import runpy
import sys
import time
from dataclasses import replace
from pathlib import Path

# The other checkout has no such module to import.
shared = runpy.run_path(str(Path(__file__).with_name("core_jobs.py")))

from solver.design.starter import BuildingBrief, new_project  # noqa: E402
from solver.model.devices import Viscous  # noqa: E402
from solver.model.yielding import Yielding  # noqa: E402
from solver.nonlinear.suite import details_of, run_motions  # noqa: E402

PAIRS = 3


def steel_building(storeys, bays=4):
    """Every member yields, and each façade has a viscous damper in each storey."""
    sizes = (6.0,) * bays
    project = new_project(
        BuildingBrief(storeys=storeys, bays_x=sizes, bays_y=sizes, material="steel")
    )
    return replace(
        project,
        **shared["damped_facades"](project, bays, 2),
        materials={n: replace(m, yield_stress=2.5e8) for n, m in project.materials.items()},
        devices={"D": Viscous(coefficient=2e6, exponent=0.5, support_stiffness=3e8)},
        history=replace(project.history, count=PAIRS, components=2),
        damping=replace(project.damping, include_devices=True),  # as every release builds it
        yielding=Yielding(),
        energy_design=None,
    )


def other_case(project):
    """Weaker devices and a moved mass, as in a verdict."""
    storeys = tuple(
        replace(s, mass_centre=(s.mass_centre[0] + 1.2, s.mass_centre[1])) for s in project.storeys
    )
    weaker = shared["changed"](project, lambda d: replace(d, coefficient=0.85 * d.coefficient))
    return replace(weaker, storeys=storeys, loads=replace(project.loads, weights="typed"))


def phases(project, motions):
    """Yield the title of each piece of work once it is done, and then the first one's result."""
    suite = run_motions(project, motions)
    yield "set-up and peaks, with the steps chosen"
    run_motions(other_case(project), motions, steps=[each.step for each in suite.peaks])
    yield "a further case, with its set-up"
    details = details_of(suite)
    yield "damage and member forces"
    yielded = max(each.yielded.sum() for each in details.damages)
    yield len(suite.system.yielding.hinges), yielded, suite.drift_ratios.max()


def main(storeys, folder):
    grounds = pickle.loads((Path(folder) / "given").read_bytes())
    motions, times = [shared["motion_of"](*each) for each in grounds], {}
    opening = shared["motion_of"]((grounds[0][0][0][:50], 0.01), None)
    list(phases(steel_building(2, 2), [opening]))  # compiles
    project = steel_building(int(storeys))
    wall, processor = time.perf_counter(), time.process_time()
    for title in phases(project, motions):
        times[title] = time.perf_counter() - wall, time.process_time() - processor
        wall, processor = time.perf_counter(), time.process_time()
    outcome, _rest = times.popitem()
    (Path(folder) / "found").write_bytes(pickle.dumps((times, shared["peak_memory"](), outcome)))


if __name__ == "__main__":
    main(*sys.argv[1:])
