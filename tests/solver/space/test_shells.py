"""Walls and slabs: patch tests, closed forms, and the meshes that the product chooses."""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.linear import analyze
from solver.model.loads import Loads
from solver.model.space.geometry import lines_of
from solver.model.space.model import SpaceModel
from solver.model.space.objects import (
    FIXED,
    HINGED,
    Joint,
    Opening,
    Panel,
    Slab,
)
from solver.model.space.piers import piers_of
from solver.space.recovery import Recovered
from solver.space.shells import form
from solver.space.structure import structure_of, unknowns_of
from tests.support.space import MATERIALS, space_frame, space_project, wall, with_space

E, NU = MATERIALS["Concrete"].elastic_modulus, MATERIALS["Concrete"].poisson
DEAD = np.array([[1.0], [0.0]])
# The patch of MacNeal and Harder (1985).
PATCH = np.array([(0, 0), (24, 0), (24, 12), (0, 12), (4, 2), (18, 3), (16, 8), (8, 8)]) / 10
QUADS = np.array([(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)])
TURN = np.linalg.qr(np.random.default_rng(3).normal(size=(3, 3)))[0]
TURN *= np.linalg.det(TURN)


def formed(points, cells):
    plane = np.array([[1, 0.25, 0], [0.25, 1, 0], [0, 0, 0.375]])
    rigidity = np.tile([plane, plane / 100], (len(cells), 1, 1, 1))
    first, built_in = np.tile(TURN[0], (len(cells), 1)), np.zeros(cells.shape, dtype=bool)
    return form(points[cells], first, rigidity, built_in), plane


@pytest.mark.parametrize("cells", [QUADS, np.r_[QUADS[:, :3], QUADS[:, [0, 2, 3]]]])
def test_a_distorted_patch_takes_constant_strain_and_curvature_exactly(cells):
    (blocks, _areas, stresses, *_rest), plane = formed(np.c_[PATCH, np.zeros(8)] @ TURN, cells)
    stiffness, own = np.zeros((48, 48)), unknowns_of(cells)
    np.add.at(stiffness, (own[:, :, None], own[:, None]), blocks)
    x, y = PATCH.T
    moves = np.c_[x + 0.2 * y, 0.6 * x - 0.5 * y, (x * x + x * y + 3 * y * y) / 2]
    turns = np.c_[x / 2 + 3 * y, -x - y / 2, np.full(8, 0.2)]
    exact = np.c_[moves @ TURN, turns @ TURN].ravel()
    inner = np.linalg.solve(stiffness[24:, 24:], -stiffness[24:, :24] @ exact[:24])
    assert inner == pytest.approx(exact[24:], abs=1e-9)
    found = np.einsum("esu,eu->es", stresses, exact[own])
    assert found == pytest.approx(np.tile(plane @ [1, -0.5, 0.8], (len(cells), 1)))


@pytest.mark.parametrize("count", [3, 4])
def test_an_element_moves_freely_only_as_a_rigid_body_even_if_warped(count):
    points = np.c_[PATCH[4:], [0.02, -0.02, 0.03, 0.0]][:count] @ TURN
    stiffness = formed(points, np.arange(count)[None])[0][0][0]
    spin = np.array([0.3, -0.5, 0.8])
    rigid = np.c_[np.cross(spin, points) + 1.0, np.tile(spin, (count, 1))].ravel()
    assert np.abs(stiffness @ rigid).max() < 1e-12
    assert (np.linalg.eigvalsh(stiffness) < 1e-10).sum() == 6


def cantilever(height, *, length=3.0, size=None, base=FIXED, **options):
    places = {"a": (0, 0), "b": (length, 0), "c": (length, height), "d": (0, height)}
    space = SpaceModel(
        joints={name: Joint(x=x, y=0, z=z) for name, (x, z) in places.items()},
        walls={"W": Panel(corners=tuple("abcd"), material="Concrete", thickness=0.2, **options)},
        supports=dict.fromkeys("ab", base),
        mesh_size=size,
    )
    return space_project(space, [height], weight=1.0)


def test_a_cantilever_wall_converges_on_the_beam_with_shear():
    exact = 18**3 / (3 * E * 0.45) + 18 * 2 * (1 + NU) / (E * 0.5)
    found = [1 / structure_of(cantilever(18.0, size=s)).sway_stiffness[0, 0] for s in (3, 1.5, 0.5)]
    errors = np.abs(np.array(found) / exact - 1)
    assert errors[0] > errors[1] > errors[2]
    assert errors[1] < 0.015
    assert errors[2] < 0.004  # the built-in foot cannot spread, which beam theory leaves out


@pytest.mark.parametrize("openings", [(), (Opening(along=0.5, up=0.0, width=1.0, height=2.0),)])
def test_a_pier_carries_the_shear_the_moment_and_the_weight_above_it(openings):
    project = cantilever(6.0, openings=openings)
    flexibility = np.linalg.inv(structure_of(project).sway_stiffness)
    foot, head = Recovered(project, flexibility @ [[1e5], [0], [0]]).piers[0, :, :, 0]
    assert foot == pytest.approx([0, 1e5, 0, 0, 0, 6e5], abs=1)
    assert head == pytest.approx([0, 1e5, 0, 0, 0, 0], abs=1)
    weight = 24e3 * 0.2 * (18 - 2 * len(openings))
    assert Recovered(project, gravity=DEAD).piers[0, :, 0, 0] == pytest.approx([-weight, 0], abs=1)
    assert piers_of(project).ends[0, 0] == pytest.approx([1.75 if openings else 1.5, 0, 0])


@pytest.mark.parametrize("base", [FIXED, HINGED], ids=["fixed", "pinned"])
def test_the_chosen_mesh_loads_the_foot_of_an_edge_column_as_a_fine_one(base):
    project, forces = (
        space_frame(6, (4.0,), (4.0,), walls=[("x", 0, 0)], base=base, p_delta=False),
        [],
    )
    for each in project, with_space(project, mesh_size=0.4):
        sways = np.linalg.solve(structure_of(each).sway_stiffness, np.eye(18)[:, :6].sum(1) * 1e5)
        found = Recovered(each, sways[:, None])
        forces.append(found.end_forces[0, 0, 0, 0])
        # The ground's moments on a wall that stands on pins are among the reactions.
        places = structure_of(each).mesh.points[structure_of(each).supports]
        moments = found.reactions[:, 3:, 0] + np.cross(places, found.reactions[:, :3, 0])
        assert moments[:, 1].sum() == pytest.approx(-1e5 * 6 * 3.2, rel=1e-4)
    assert forces[0] == pytest.approx(forces[1], rel=0.015)


def plate(size, *, corners="abcd"):
    """Return a square slab on line supports, with a joint in its middle."""
    places = {"a": (0, 0), "b": (6, 0), "c": (6, 6), "d": (0, 6), "m": (3, 3), "e": (2, 0)}
    slab = Slab(corners=tuple(corners), material="Concrete", thickness=0.1, bends=True, dead_load=1)
    space = SpaceModel(
        joints={name: Joint(x=x, y=y, z=3) for name, (x, y) in places.items()},
        floors={"F": slab},
        supports=dict.fromkeys(corners, HINGED),
        mesh_size=size,
    )
    return space_project(space, [3.0], loads=Loads(weights="loads", self_weight=False))


@pytest.mark.parametrize("corners", ["abcd", "aebcd"], ids=["grid", "triangles"])
def test_a_simply_supported_plate_converges_on_navier_s_series(corners):
    exact = 0.00406235 * 6**4 * 12 * (1 - NU**2) / (E * 0.1**3)  # Timoshenko and Woinowsky-Krieger
    errors = []
    for size in (1.0, 0.25):
        project = plate(size, corners=corners)
        found = Recovered(project, gravity=DEAD)
        middle = structure_of(project).nearest(np.array([3.0, 3.0, 3.0]))
        errors.append(abs(found.movements[middle, 2, 0] / exact + 1))
        assert found.reactions[:, 2].sum() == pytest.approx(36)
    assert errors[1] < min(errors[0] / 4, 0.003)


def test_walls_of_unlike_meshes_are_joined_along_their_edge():
    whole = cantilever(12.0, size=0.5)
    more = {"e": (0, 5.0), "f": (3, 5.0), "g": (1.3, 12.0)}
    joints = {name: Joint(x=x, y=0, z=z) for name, (x, z) in more.items()}
    panel = whole.space.walls["W"]
    walls = {name: replace(panel, corners=tuple(name)) for name in ("abfe", "efcd")}
    parted = with_space(whole, joints={**whole.space.joints, **joints}, walls=walls)
    assert (np.diff(structure_of(parted).mesh.cells[:, 2:]) == 0).any()
    one, other = (structure_of(each).sway_stiffness.diagonal() for each in (whole, parted))
    assert other == pytest.approx(one, rel=0.005)


def coupled(storeys=6):
    """Return two walls in one plane that only beams join."""
    project = space_frame(storeys, (3.0, 2.0, 3.0), (5.0,), walls=[("x", 0, 0), ("x", 2, 0)])
    members = {
        name: member
        for name, member in project.space.members.items()
        if name.split(".")[1] == "1" or name[0] == "Y" or name.startswith("X1")
    }
    return with_space(project, members=members)


def test_coupled_walls_keep_their_shear_from_foot_to_head_and_share_the_storey_s():
    project = coupled(2)
    sways = np.linalg.solve(structure_of(project).sway_stiffness, np.eye(6)[:, :2].sum(1) * 1e5)
    found = Recovered(project, sways[:, None])
    assert structure_of(project).ties
    assert found.piers[:, 0, 1] == pytest.approx(found.piers[:, 1, 1], rel=1e-5)
    lines = lines_of(project)
    in_columns = found.end_forces[(lines.kinds == "column") & (lines.storeys == 1), 0, 1].sum()
    assert found.piers[piers_of(project).storeys == 1, 0, 1].sum() + in_columns == pytest.approx(
        1e5
    )


def test_beams_that_frame_into_walls_do_not_go_soft_as_the_mesh_is_refined():
    project = coupled(3)
    chosen, fine = (
        analyze(p).modes.periods[:2] for p in (project, with_space(project, mesh_size=0.3))
    )
    assert chosen == pytest.approx(fine, rel=0.01)


def pierced():
    window = Opening(along=2.0, up=0.9, width=1.8, height=1.4)
    walls = {f"W{j}{k}": wall("x", 0, j, k, openings=(window,)) for k in (1, 2) for j in (0, 1)}
    return with_space(space_frame(2, (6.0,), (5.0,)), walls=walls)


def flat_slab():
    project = space_frame(2, (6.0, 6.0), (5.0,), bends=True)
    members = {name: member for name, member in project.space.members.items() if name[0] == "C"}
    floors = {name: replace(slab, thickness=0.22) for name, slab in project.space.floors.items()}
    return with_space(project, members=members, floors=floors)


BUILDINGS = {
    "squat": lambda: space_frame(1, (6.0,), (5.0,), walls=[("x", 0, 0), ("y", 0, 0)]),
    "core": lambda: space_frame(
        8, (3.0, 6.0), (3.0,), walls=[("x", 0, 0), ("y", 0, 0), ("x", 0, 1)]
    ),
    "slabs": lambda: space_frame(2, (6.0,), (5.0,), bends=True),
    "pierced": pierced,
    "flat slab": flat_slab,
}


@pytest.mark.parametrize("name", BUILDINGS)
def test_the_chosen_mesh_gives_the_periods_of_a_fine_one(name):
    project = BUILDINGS[name]()
    fine = with_space(project, mesh_size=0.3)
    assert analyze(project).modes.periods[:3] == pytest.approx(
        analyze(fine).modes.periods[:3], rel=0.01
    )
