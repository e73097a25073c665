"""Space models for tests: a regular frame with options, and random ones that use everything.

The joint on grid lines i and j (from 0, along x and y) at level k is named "i.j.k". A column is
"C" and a beam "X" or "Y", followed by the name of its top or its first joint.
"""

import random
from dataclasses import replace
from itertools import accumulate, product

from solver.analysis.load_cases import LATERAL
from solver.analysis.spans import at_faces, six_forces
from solver.codes import Ntc2023
from solver.members import list_members
from solver.model.devices import Bilinear, Viscous
from solver.model.frames import DAMPER_LAYOUTS
from solver.model.layout import Storey
from solver.model.loads import Loads
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.sections import Box, Circle, General, IShape, Polygon, Rectangle
from solver.model.space.model import SpaceModel
from solver.model.space.objects import (
    FIXED,
    HINGED,
    PINNED,
    Force,
    GridLine,
    Joint,
    LineLoad,
    LoadLine,
    Modifiers,
    Opening,
    Panel,
    PointLoad,
    Restraint,
    ShellModifiers,
    Slab,
    SpaceDamper,
    SpaceMember,
    Station,
)
from tests.support.retrofit import retrofit

MATERIALS = {
    "Concrete": Material(elastic_modulus=2.5e10, unit_weight=24e3, compressive_strength=28e6),
    "Steel": Material(elastic_modulus=2e11, poisson=0.3, unit_weight=77e3, yield_stress=345e6),
}
_ELL = ((0.0, 0.0), (0.8, 0.0), (0.8, 0.3), (0.3, 0.3), (0.3, 0.7), (0.0, 0.7))
_PLATES = {"material": "Steel", "flange_thickness": 0.016, "web_thickness": 0.01}
SECTIONS = {
    "Column": Rectangle(material="Concrete", width=0.5, depth=0.6),
    "Beam": Rectangle(material="Concrete", width=0.3, depth=0.6),
    "Deep": Rectangle(material="Concrete", width=0.3, depth=0.9, cracking=0.7),
    "Round": Circle(material="Concrete", diameter=0.6),
    "Ell": Polygon(material="Concrete", corners=_ELL),
    "Tube": Box(width=0.15, depth=0.2, **_PLATES),
    "Joist": IShape(width=0.2, depth=0.4, **_PLATES),
    "Typed": General(
        material="Concrete", area=0.3, inertia=9e-3, inertia_across=6e-3, torsion_constant=0.01
    ),
}
DEVICES = {
    "Viscous": Viscous(coefficient=2e6, exponent=0.5, support_stiffness=4e8),
    "Plates": Bilinear(stiffness=8e7, yield_force=2e5, hardening=0.03),
}
SPECTRUM: Ntc2023 = retrofit().spectrum


def at(i, j, k):
    return f"{i}.{j}.{k}"


def bay(axis, i, j, storey):
    """Return the corners of the bay that starts on grid lines i and j, as a damper has them."""
    ends = (i, j), (i + (axis == "x"), j + (axis == "y"))
    return tuple(at(*end, k) for k in (storey - 1, storey) for end in ends)


def wall(axis, i, j, storey, **options):
    a, b, c, d = bay(axis, i, j, storey)
    return Panel(corners=(a, b, d, c), **{"material": "Concrete", "thickness": 0.2} | options)


def space_project(space, heights, *, weight=None, **settings):
    """Return a project of a space model, whose weights come from its loads unless one is given."""
    given = {"materials": MATERIALS, "sections": SECTIONS, "devices": DEVICES, "spectrum": SPECTRUM}
    plan = {"plan": (10.0, 10.0), "mass_centre": (0.0, 0.0)}
    return Project(
        storeys=tuple(Storey(height=h, weight=weight or 1.0, **plan) for h in heights),
        space=space,
        **given | {"loads": Loads(weights="typed" if weight else "loads")} | settings,
    )


def with_space(project, **changes):
    return replace(project, space=replace(project.space, **changes))


def space_frame(
    storeys=3,
    x=(6.0, 6.0),
    y=(5.0, 5.0),
    *,
    height=3.2,
    walls=(),
    dampers=(),
    layout="diagonal",
    device="Viscous",
    bends=False,
    base=FIXED,
    **settings,
):
    """`walls` and `dampers` list bays as (axis, i, j), which they fill in every storey."""
    xs, ys = (list(accumulate(each, initial=0.0)) for each in (x, y))
    plan, up = list(product(range(len(xs)), range(len(ys)))), range(1, storeys + 1)
    members, floors = {}, {}
    for k, (i, j) in product(up, plan):
        here = at(i, j, k)
        members["C" + here] = SpaceMember(start=at(i, j, k - 1), end=here, section="Column")
        if i < len(x):
            members["X" + here] = SpaceMember(start=here, end=at(i + 1, j, k), section="Beam")
        if j < len(y):
            members["Y" + here] = SpaceMember(start=here, end=at(i, j + 1, k), section="Beam")
        if i < len(x) and j < len(y):
            floors["F" + here] = Slab(
                corners=(here, at(i + 1, j, k), at(i + 1, j + 1, k), at(i, j + 1, k)),
                material="Concrete",
                thickness=0.12,
                dead_load=3e3,
                live_load=2e3,
                bends=bends,
            )
    space = SpaceModel(
        joints={
            at(i, j, k): Joint(x=xs[i], y=ys[j], z=k * height) for k in (0, *up) for i, j in plan
        },
        members=members,
        floors=floors,
        walls={
            f"W{a}{at(i, j, k)}": wall(a, i, j, k, pier=f"P{a}{i}.{j}")
            for k in up
            for a, i, j in walls
        },
        supports={at(i, j, 0): base for i, j in plan},
        grids={
            **{str(n): GridLine(start=(v, 0.0), end=(v, ys[-1])) for n, v in enumerate(xs, 1)},
            **{chr(n): GridLine(start=(0.0, v), end=(xs[-1], v)) for n, v in enumerate(ys, 65)},
        },
        dampers={
            f"D{a}{at(i, j, k)}": SpaceDamper(joints=bay(a, i, j, k), layout=layout, device=device)
            for k in up
            for a, i, j in dampers
        },
    )
    return space_project(space, [height] * storeys, **settings)


def random_space(seed, *, shells=True, dampers=True, **settings):
    """Return a sound, irregular building of two or three storeys on a skew grid."""
    chance = random.Random(seed)
    between, storeys = chance.uniform, chance.choice([2, 3])
    project = space_frame(storeys, (between(4, 7), between(4, 7)), (between(4, 6), between(4, 6)))
    space, up = project.space, range(1, storeys + 1)
    moved = {f"{i}.{j}": (between(-0.6, 0.6), between(-0.6, 0.6)) for i in "012" for j in "012"}
    joints = {
        name: replace(joint, x=joint.x + moved[name[:3]][0], y=joint.y + moved[name[:3]][1])
        for name, joint in space.joints.items()
    }
    members = {name: _varied(name, member, chance) for name, member in space.members.items()}

    def halfway(one, other):
        x, y, z = ((a + b) / 2 for a, b in zip(joints[one].point, joints[other].point, strict=True))
        return Joint(x=x, y=y, z=z)

    for k in up:  # a joist that two beams carry, and a brace
        joints[f"a{k}"] = halfway(at(0, 0, k), at(1, 0, k))
        joints[f"b{k}"] = halfway(at(0, 1, k), at(1, 1, k))
        pins = {"start_releases": PINNED, "end_releases": (*PINNED, "t")}
        members[f"J{k}"] = SpaceMember(start=f"a{k}", end=f"b{k}", section="Joist", **pins)
        members[f"B{k}"] = SpaceMember(
            start=at(0, 1, k - 1), end=at(0, 2, k), section="Tube", **pins
        )
    members["Cross"] = SpaceMember(start=at(0, 2, 0), end=at(0, 1, 1), section="Tube")
    joints["landing"] = halfway(at(2, 2, 0), at(2, 2, 1))
    members["Stair"] = SpaceMember(start="landing", end=at(1, 2, 1), section="Beam")
    corner = joints[at(2, 0, 2)]  # a column outside the floors that skips a level
    joints["foot"] = Joint(x=corner.x + 2.5, y=corner.y - 1, z=0.0)
    joints["head"] = Joint(x=corner.x + 2, y=corner.y - 1, z=corner.z, free=True)
    members["Tall"] = SpaceMember(start="foot", end="head", section="Round")
    members["Arm"] = SpaceMember(start=at(2, 0, 2), end="head", section="Beam")

    springs = Restraint(held=("x", "y", "rz"), springs=(0.0, 0.0, 8e8, 2e8, 3e8, 0.0))
    supports = {name: chance.choice([FIXED, FIXED, HINGED, springs]) for name in space.supports}
    supports["foot"] = Restraint(held=("z",), springs=(5e7, 6e7, 0.0, 1e7, 1e7, 1e7))
    floors, walls = dict(space.floors), {}
    for k in up:
        name = "F" + at(1, 0, k)
        floors[name] = replace(floors[name], span_angle=between(0, 180), seismic_load=4e3)
        x, y, _z = halfway(at(1, 1, k), at(2, 2, k)).point
        name, hole = "F" + at(1, 1, k), ((x - 1, y - 1), (x + 1, y - 1), (x + 1, y), (x - 1, y))
        floors[name] = replace(floors[name], openings=(hole,), bends=shells and k == 1)
        if shells:
            window = Opening(along=1.0, up=1.0, width=1.2, height=1.2)
            cracked = ShellModifiers(f22=0.7, f12=0.8, m11=0.25, m22=0.25, m12=0.25)
            walls[f"W{k}"] = wall("x", 0, 2, k, pier="P1", openings=(window,) * (k == 1))
            walls[f"V{k}"] = wall("y", 2, 0, k, pier="P2", modifiers=cracked)
    places = {
        f"D{axis}{k}": SpaceDamper(
            joints=bay(axis, i, j, k),
            layout=chance.choice(list(DAMPER_LAYOUTS)),
            device=chance.choice(list(DEVICES)),
            count=chance.choice([1, 2]),
        )
        for k in up
        for axis, i, j in (("x", 1, 0), ("y", 0, 0))
    }
    places["Long"] = SpaceDamper(joints=(at(1, 1, 0), at(2, 2, 2)), device="Viscous")
    parapet = LoadLine(start=at(0, 0, 2), end=at(0, 1, 2), line_loads=(LineLoad(dead_load=2e3),))
    space = replace(
        space,
        joints=joints,
        members=members,
        supports=supports,
        floors=floors,
        walls=walls,
        joint_loads={"head": Force(dead_load=4e4, live_load=1e4)},
        load_lines={"Parapet": parapet},
        dampers=places if dampers else {},
    )
    return replace(project, space=space, **{"p_delta": chance.random() < 0.5} | settings)


def _varied(name, member, chance):
    between = chance.uniform
    keys = ("area", "shear2", "shear3", "torsion", "inertia2", "inertia3", "weight", "mass")
    changes = {
        "rigid_share": chance.choice([0.0, 0.5, 1.0]),
        "modifiers": Modifiers(**{key: between(0.4, 1.2) for key in chance.sample(keys, 2)}),
    }
    if chance.random() < 0.2:
        changes["end_lengths"] = between(0, 0.4), between(0, 0.4)
    if chance.random() < 0.2:
        offset = between(-0.15, 0.15), between(-0.15, 0.15), between(-0.2, 0)
        changes |= {"start_offset": offset, "end_offset": offset}
    if name[0] == "C":
        section = chance.choice(["Column", "Column", "Round", "Ell", "Typed"])
        return replace(member, section=section, angle=between(0, 180), **changes)
    if chance.random() < 0.2:
        changes[chance.choice(["start_releases", "end_releases"])] = chance.choice(
            [PINNED, ("m3",)]
        )
    elif chance.random() < 0.2:
        stations = Station(at=0.3, section="Beam"), Station(at=0.7, section="Beam")
        changes |= {"section": "Deep", "stations": (*stations, Station(at=1.0, section="Deep"))}
    slope = LineLoad(dead_load=between(0, 8e3), live_load=1e3, start=0.1, end=0.7, end_factor=0.3)
    point = PointLoad(at=between(0.1, 0.9), dead_load=between(0, 2e4), live_load=5e3)
    return replace(member, line_loads=(slope,), point_loads=(point,), **changes)


def end_forces(cases):
    """Return the `six_forces` at both faces of every member, in each of the `CASES`."""
    faces = [at_faces(group.ends) for group in cases.groups]
    for own, group in zip(faces, cases.groups, strict=True):
        own[:, :, :3, :LATERAL] += group.own_forces()[:, :, [0, -1]].transpose(1, 2, 0, 3)
    groups = [group.spans for group in cases.groups]
    return cases.reduced(six_forces(list_members(cases.project), groups, faces))
