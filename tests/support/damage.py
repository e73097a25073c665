"""Small frames with strengths, whose plastic loads are known by hand."""

from dataclasses import replace

from solver.model.devices import Bilinear
from solver.model.frames import Brace, Damper, JointLoad
from solver.model.materials import Material
from solver.model.motions import Record
from solver.model.sections import Box, General
from tests.support.buildings import MODULUS, building, grid
from tests.support.motions import excerpt


def portal(column=2e5, beam=1e5, frame=None, **changes):
    """3 m high, so that it carries 2 (column + the lesser moment) / 3."""
    sections = {
        "column": General(material="m", area=10.0, inertia=0.005, yield_moment=column),
        "beam": General(material="m", area=10.0, inertia=0.008, yield_moment=beam),
    }
    loads = tuple(JointLoad(line=line, storey=1, dead_load=1e3) for line in (1, 2))
    frame = replace(frame or grid(), loads=loads)
    return building(frame, sections=sections | changes.pop("sections", {}), **changes)


def shaken(project, times=2.0):
    ground = excerpt("simulated", 6, 8).times(times)
    return replace(
        project, records={"shake": Record(dt=ground.dt, samples=Record.encode(ground.acceleration))}
    )


def damped(moment, **changes):
    frame = grid(dampers=(Damper(bay=1, storey=1, layout="chevron", device="D"),))
    devices = {"D": Bilinear(stiffness=1e8, yield_force=3e5, hardening=0.03)}
    return shaken(portal(2 * moment, moment, frame, devices=devices, **changes))


def falling():
    return shaken(portal(3e4, 3e4, p_delta=True), 3.0)


def braced():
    tube = Box(material="s", width=0.08, depth=0.08, flange_thickness=0.004, web_thickness=0.004)
    materials = {
        "m": Material(elastic_modulus=MODULUS),
        "s": Material(elastic_modulus=2e11, yield_stress=2.5e8),
    }
    frame = grid(braces=(Brace(bay=1, storey=1, layout="x", section="tube"),))
    return portal(9e5, 6e5, frame, sections={"tube": tube}, materials=materials)
