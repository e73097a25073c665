"""Space models that use every feature, and our results beside those of the exported script."""

import random
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from solver.analysis.linear import analyze
from solver.analysis.load_cases import DEAD, LATERAL, LIVE, solve_cases
from solver.analysis.statics import under_floor_forces
from solver.members import SPACE, list_members
from solver.model.frames import DAMPER_LAYOUTS
from solver.model.layout import Placement
from solver.model.loads import Loads
from solver.model.space.network import groups_of
from solver.model.space.objects import (
    Joint,
    LineLoad,
    Modifiers,
    Panel,
    Restraint,
    ShellModifiers,
    SpaceDamper,
    SpaceMember,
    Station,
)
from solver.model.space.piers import piers_of
from solver.model.yielding import Yielding
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.system import build_system
from solver.space.structure import structure_of
from tests.support.buildings import grid
from tests.support.motions import LAWS, excerpt
from tests.support.opensees import load_script, opensees_peaks
from tests.support.space import (
    MATERIALS,
    SECTIONS,
    at,
    bay,
    end_forces,
    random_space,
    space_frame,
    with_space,
)

GRAVITY = 1.2, 1.6  # the factors on the dead and the live load
EDGE, PIER = "wall's edge member end", "pier"


def any_space(seed, *, shells=False, **settings):
    """Return an elastic `random_space` without dampers, with the rarer features added."""
    project, chance = random_space(seed, shells=shells, dampers=False), random.Random(-seed)
    space, between = project.space, chance.uniform
    stations = Station(at=0.4, section="Beam", power3=2, power2=3), Station(at=0.4, section="Deep")
    changes = {
        "Arm": {"section": "Deep", "stations": stations, "line_loads": (LineLoad(dead_load=9e3),)},
        "Stair": {
            "section": "Ell",
            "angle": between(0, 360),
            "end_releases": (chance.choice(["p", "v2", "v3", "t", "m2"]),),
            "end_offset": (between(-0.3, 0.3), between(-0.3, 0.3), -0.2),
            "line_loads": (LineLoad(dead_load=6e3, start=0.2),),
        },
        "Cross": {"connects": seed % 2 == 0, "modifiers": Modifiers(shear2=0.0, torsion=0.0)},
        "Tall": {"section": "Ell", "modifiers": Modifiers(product=float(seed % 2))},
    }
    members = {name: replace(own, **changes.get(name, {})) for name, own in space.members.items()}
    joints, walls = dict(space.joints), dict(space.walls)
    corner = joints[at(0, 0, 0)]
    joints["strut"] = Joint(x=corner.x - 2, y=corner.y - 1, z=-1.0)
    members["Strut"] = SpaceMember(start=at(0, 0, 1), end="strut", section="Round")
    if shells:  # a buttress that leans
        membrane = ShellModifiers(f11=0.5, f12=0.6, m11=0.1, m22=0.3, m12=0.1)
        walls["Buttress"] = Panel(
            corners=("strut", at(0, 0, 0), at(0, 0, 1)),
            material="Concrete",
            thickness=0.15,
            modifiers=membrane,
        )
    supports = {**space.supports, "strut": Restraint(held=("x", "y", "z"))}
    project = with_space(project, joints=joints, members=members, walls=walls, supports=supports)
    return replace(project, **{"yielding": Yielding(enabled=False)} | settings)


def meeting_shells():
    """Return two walls that a beam couples, and a flat slab on two columns beside them."""
    walls = [("x", 0, 0), ("x", 2, 0)]
    project = space_frame(1, (2.5, 2.0, 2.5), (4.0,), walls=walls, yielding=Yielding(enabled=False))
    space, kept = project.space, ("X" + at(1, 0, 1), "C" + at(0, 1, 1), "C" + at(3, 1, 1))
    corners = at(0, 0, 1), at(3, 0, 1), at(3, 1, 1), at(0, 1, 1)
    slab = replace(space.floors["F" + at(0, 0, 1)], corners=corners, thickness=0.2, bends=True)
    members = {name: space.members[name] for name in kept}
    return with_space(project, members=members, floors={"Slab": slab}, mesh_size=0.8)


def beside_frames(project):
    """Add a drawn frame each way, and type weights that are a third more than the model's own."""
    frame = grid(storeys=len(project.storeys), bays=(5.0, 4.0), column="Column", beam="Beam")
    return replace(
        project,
        frames={"A": frame},
        placements=(
            Placement(frame="A", origin=(0.0, -4.0)),
            Placement(frame="A", origin=(-4.0, 0.0), angle=80.0),
        ),
        storeys=tuple(replace(s, weight=4 / 3 * s.weight) for s in project.storeys),
        loads=Loads(weights="typed"),
    )


def on_basement(project):
    """Hold the first floor in plan at two corners."""
    held = dict.fromkeys((at(0, 0, 1), at(2, 2, 1)), Restraint(held=("x", "y")))
    return with_space(project, supports={**project.space.supports, **held})


def softened(project, times):
    materials = {
        name: replace(each, elastic_modulus=each.elastic_modulus / times)
        for name, each in project.materials.items()
    }
    return replace(project, materials=materials)


def with_dampers(project, laws=("bilinear", "exponent 0.4", "friction", "linear", "bouc-wen")):
    """Fill bays with every layout and these laws in turn, and add a diagonal across the plan."""
    bays = product((("x", 1, 0), ("y", 0, 0), ("x", 0, 1)), range(1, len(project.storeys) + 1))
    layouts = list(DAMPER_LAYOUTS)
    dampers = {
        f"D{n}": SpaceDamper(
            joints=bay(*line, storey),
            layout=layouts[n % len(layouts)],
            device=laws[n % len(laws)],
            count=1 + n % 2,
        )
        for n, (line, storey) in enumerate(bays)
    }
    dampers["Long"] = SpaceDamper(joints=(at(1, 1, 0), at(2, 2, 2)), device=laws[-1])
    return with_space(replace(project, devices=LAWS), dampers=dampers)


def with_hinges(project, *, law="bilinear"):
    """Give beams, columns and steel their strengths. Columns yield in each plane by itself."""
    typed = {"hinge_stiffness": 4e6}
    sections = SECTIONS | {
        "Beam": replace(SECTIONS["Beam"], yield_moment=9e4, hogging_moment=1.5e5, **typed),
        "Column": replace(SECTIONS["Column"], width=0.6, yield_moment=2e5, **typed),
        "Round": replace(SECTIONS["Round"], yield_moment=1.2e5, hogging_moment=1.7e5, **typed),
    }
    yielding = Yielding(interaction=False, law=law)
    return replace(project, materials=MATERIALS, sections=sections, yielding=yielding)


def shaking(seconds, times=2.0):
    along, across = (excerpt("simulated", start, seconds) for start in (8, 11))
    return replace(along, across=across).times(times)


def _by_footing(project, reactions):
    """Add up the reactions under each wall, whose shares at its corners are only a convention."""
    structure = structure_of(project)
    points, bearing = structure.mesh.points, structure.bearing
    feet = [np.intersect1d(each.nodes, structure.supports) for each in structure.mesh.surfaces]
    pairs = np.array([pair for each in feet for pair in pairwise(each)], dtype=np.intp)
    footing, sums = groups_of(len(points), pairs), np.zeros((len(points), 6))
    for node, own in reactions:
        group = footing[bearing[node]]
        arm = points[node] - points[footing == group].mean(axis=0)
        sums[group] += own + np.r_[0, 0, 0, np.cross(arm, own[:3])]
    return sums[np.unique(footing[structure.supports])]


def _ours(project, factors):
    """Return the members' end forces, the reactions and the piers' forces, under some factors."""
    cases, listed = solve_cases(project), list_members(project)
    own = list(dict.fromkeys(side.member for side in listed.by_placement[SPACE]))
    picked, supports = [DEAD, LIVE, LATERAL], structure_of(project).supports
    ends, piers = np.split(
        end_forces(cases)[own][..., picked] @ factors, [len(project.space.members)]
    )
    reactions = (each.values[:, picked] @ factors for each in cases.by_placement[SPACE].reactions())
    return ends, _by_footing(project, zip(supports, reactions, strict=True)), piers


def _theirs(project, structure, factors):
    ends = np.array([member.end_forces(factors) for member in structure.members.values()])
    listed = piers_of(project)
    piers = [
        structure.wall_forces(walls, point, side, factors) @ axes.T
        for walls, points, axes in zip(listed.walls, listed.ends, listed.axes, strict=True)
        for point, side in zip(points, (1, -1), strict=True)
    ]
    return ends, _by_footing(project, structure.reactions().items()), np.reshape(piers, (-1, 2, 6))


def along_walls(script):
    """Flag the members that have more than a node in common with a wall."""
    walls = (each for each in script.SPACE["surfaces"] if each["group"] == "walls")
    nodes = [{node for cell in wall["cells"] for node in cell} for wall in walls]
    members = script.SPACE["members"].values()
    return np.array([any(len(own & {*m["nodes"]}) > 1 for own in nodes) for m in members])


def _forces(script, load, ours, theirs):
    """Beams in a rigid floor have no axial force in OpenSees, so theirs is left out."""
    floors, members = script.SPACE["floors"], script.SPACE["members"].values()
    in_floor = [0 < floors[m["nodes"][0]] == floors[m["nodes"][-1]] for m in members]
    (ends, reactions, piers), edges = zip(ours, theirs, strict=True), along_walls(script)
    for each in ends:
        each[in_floor, :, 0] = 0.0
    for each in piers:  # results give a pier one shear and one torque, which are those at its foot
        each[:, 1, 1:4] = 0.0
    for name, both, rows in (
        ("member end", ends, ~edges),
        (EDGE, ends, edges),
        ("reaction", reactions, slice(None)),
        (PIER, piers, slice(None)),
    ):
        for quantity, unit, part in (("force", "N", slice(3)), ("moment", "N·m", slice(3, 6))):
            mine, reference = (each[..., part] for each in both)
            if mine[rows].size:
                what = f"{name} {quantity}: {load} ({unit})"
                yield what, mine[rows], reference[rows], np.abs(reference).max()


def linear_results(project):
    """Yield each quantity's name, our values, OpenSees's, and the largest of their kind."""
    pushes = [0.1 * level * storey.weight for level, storey in enumerate(project.storeys, 1)]
    storeys = (replace(s, lateral_load=f) for s, f in zip(project.storeys, pushes, strict=True))
    project = replace(project, storeys=tuple(storeys))
    script = load_script(project)
    periods = 2 * np.pi / np.array(script.frequencies())
    real = periods > 1e-3  # the rest are those of floors that supports hold
    yield "period (s)", analyze(project).modes.periods[real], periods[real], periods[real]

    if not project.placements:  # drawn frames put their own loads on only where members yield
        theirs = _theirs(project, script.under_gravity(GRAVITY), GRAVITY)
        yield from _forces(script, "gravity", _ours(project, (*GRAVITY, 0.0)), theirs)

    structure, along = script.build()[-1], script.SHAKEN[0]
    script.floor_movements([[pushes[level - 1] * (f == along) for level, f in script.MOVING]])
    moved = np.array([script.ops.nodeDisp(floor) for floor in script.FLOORS[1:]])[:, [0, 1, 5]]
    statics = under_floor_forces(project, np.array(pushes))
    ours, theirs = (
        np.diff(each, axis=0, prepend=0) * [1, 1, statics.building.floors.arm]
        for each in (statics.floors.T, moved)
    )
    yield "drift and twist: lateral load (m)", ours, theirs, np.abs(theirs).max()
    theirs = _theirs(project, structure, (0.0, 0.0))
    yield from _forces(script, "lateral load", _ours(project, (0.0, 0.0, 1.0)), theirs)


def history_results(project, ground, step=0.004):
    """Return our peak drift ratios at the centres of mass and at the edges, and OpenSees's."""
    ours = Integrator(build_system(project)).peaks(ground)
    theirs = opensees_peaks(load_script(project), ground, step)
    return np.array([ours.drift_ratio, ours.frame_drift_ratio]), theirs
