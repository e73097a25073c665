"""One list of members: a drawn building and the same one in space give the same results.

The twins differ by the torsion that is left in the space model, 1e-7 of the real one.
"""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.building import assemble
from solver.analysis.diagrams import deformed, diagrams_of
from solver.analysis.load_cases import DEAD, LATERAL, LIVE, solve_cases
from solver.analysis.reactions import reactions_of
from solver.analysis.recovery import MemberForces
from solver.design.concrete import check_concrete, concrete_checks, design_reinforcement, quantities
from solver.design.concrete.checks import Omission
from solver.design.concrete.demands import demands_of
from solver.design.concrete.places import change_bars, give_bars
from solver.members import SPACE, Place, list_members
from solver.model.checks import Verdict
from solver.model.loads import Loads
from solver.model.sections import Rectangle
from solver.model.space.conversion import converted
from solver.model.space.objects import HINGED, Joint, LineLoad, SpaceMember, Station
from solver.model.take_off import take_off
from solver.model.yielding import Yielding
from solver.nonlinear.motions import Motion
from solver.nonlinear.pushover import push
from solver.nonlinear.stepper import Ground
from solver.nonlinear.suite import run_each
from solver.space.recovery import Recovered
from tests.support.retrofit import retrofit
from tests.support.space import end_forces, random_space, space_frame, with_space
from tests.support.twins import twins


def loaded_twins(**settings):
    """Every beam carries the same line loads, and every floor a lateral one."""
    drawn, space = twins(storeys=2, loads=Loads(self_weight=False), **settings)
    loads = {"dead_load": 2e4, "live_load": 5e3}
    frames = {
        name: replace(frame, beams=tuple(replace(beam, **loads) for beam in frame.beams))
        for name, frame in drawn.frames.items()
    }
    members = {
        name: replace(member, line_loads=(LineLoad(**loads),) * (name[0] != "C"))
        for name, member in space.space.members.items()
    }
    storeys = tuple(replace(storey, lateral_load=2e5) for storey in drawn.storeys)
    space = with_space(space, members=members, floors={})
    return replace(drawn, frames=frames, storeys=storeys), replace(space, storeys=storeys)


def edited(project, **changes):
    members = project.space.members
    changed = {name: replace(members[name], **own) for name, own in changes.items()}
    return with_space(project, members={**members, **changed})


def where(side):
    """What tells a side from the others, whichever model it comes from."""
    return side.role, *np.round(side.ends, 6).ravel().tolist(), round(abs(side.way[0]))


def test_a_column_that_two_frames_draw_is_one_member_with_both_moments():
    drawn, space = loaded_twins()
    listed, twin = list_members(drawn), list_members(space)
    assert len(listed.members) == len(twin.members) == 2 * (9 + 12)
    assert len({member.name for member in listed.members}) == len(listed.members)
    rows = {tuple(ends.round(6).ravel()): at for at, ends in enumerate(twin.ends)}
    order = [rows[tuple(ends.round(6).ravel())] for ends in listed.ends]

    def along_x_y_z(project, axes):
        forces = end_forces(solve_cases(project)).reshape(len(axes), 2, 2, 3, -1)
        turned = np.einsum("mij,mepik->mepjk", axes, forces)
        turned[..., 4:] = np.abs(turned[..., 4:])  # the earthquakes have no sign
        return turned

    ours, theirs = along_x_y_z(drawn, listed.axes), along_x_y_z(space, twin.axes)[order]
    np.testing.assert_allclose(ours, theirs, atol=1e-5 * np.abs(ours).max())
    corner = ours[0, 0, 1, :2, DEAD]
    assert listed.members[0].role == "column" and np.abs(corner).min() > 1e3


def test_the_twins_have_the_same_diagrams_shapes_and_reactions():
    found = []
    for project in loaded_twins():
        cases, own = solve_cases(project), {}
        for group in cases.groups:
            diagrams = diagrams_of(cases, group)
            moved = deformed(group, np.eye(group.ends.shape[-1])[LATERAL])[1]
            for row, side in enumerate(group.spans.sides):
                if side.is_framing:
                    forces = np.abs(
                        [diagrams.axial[row], diagrams.shear[row], diagrams.moment[row]]
                    )
                    own[where(side)] = np.r_[forces.ravel(), 1e7 * np.abs(moved[row] @ side.normal)]
        upward = {
            tuple(r.point.round(6)): r.values[2 if r.joint else 1] for r in reactions_of(cases)
        }
        found.append(own | upward)
    assert found[0].keys() == found[1].keys()
    for key, values in found[0].items():
        np.testing.assert_allclose(found[1][key], values, atol=5.0, err_msg=str(key))


@pytest.mark.parametrize("oblong", [False, True])
def test_the_twins_get_the_same_checks_for_the_same_bars(oblong):
    drawn, space = loaded_twins()
    if oblong:
        column = Rectangle(material="Concrete", width=0.45, depth=0.7)
        sections = {
            **drawn.sections,
            "Column": column,
            "Turned": replace(column, width=0.7, depth=0.45),
        }
        frames = {
            name: replace(f, columns=tuple(replace(c, section="Turned") for c in f.columns))
            for name, f in drawn.frames.items()
            if name[0] == "Y"
        }
        drawn = replace(drawn, sections=sections, frames={**drawn.frames, **frames})
        space = replace(space, sections=sections)
    space = design_reinforcement(space, column_ratio=1.2)
    bars = {where(s): s.reinforcement for s in list_members(space).sides}
    drawn = replace(drawn, reinforcements=space.reinforcements, concrete=space.concrete)
    for side in list_members(drawn).sides:
        if side.role == "beam" or side.place.frame[0] == "X":
            drawn = give_bars(drawn, [side.place], bars[where(side)])

    def checks(project):
        results, sides = check_concrete(project), list_members(project).by_place
        assert not results.omitted and results.joints
        return {
            (where(sides[place]), kind): check.ratio
            for place, member in results.members.items()
            for kind, check in member.checks.items()
        }

    assert checks(space) == pytest.approx(checks(drawn), rel=1e-4, abs=1e-6)
    assert quantities(space) == pytest.approx(quantities(drawn))


def test_the_twins_push_over_and_shake_alike():
    typed = {"Beam": {"yield_moment": 1.2e5}, "Column": {"yield_moment": 3e5}}
    ground = Ground(4 * np.sin(np.arange(60) * 0.3), 0.02)
    curves, envelopes = [], []
    for project in loaded_twins(device="Plates", yielding=Yielding(enabled=True)):
        sections = {n: replace(s, **typed.get(n, {})) for n, s in project.sections.items()}
        project = replace(project, sections=sections)
        pushed = push(project)
        assert {event.hinge.side.role for event in pushed.events} == {"beam", "column"}
        curves.append(pushed.base_shear)
        motion = Motion(name="sine", simulated=False, scale=1.0, ground=ground)
        details = run_each(project, [motion], 0.005)[1]
        assert details.damages[0].yielded.any()
        own = {(where(row.side), at): row[at] for row in details.members for at in (1, 2, 3)}
        envelopes.append(own | {"ratio": 1e5 * details.damages[0].ratio})
    np.testing.assert_allclose(*curves, atol=1e-4 * curves[0].max())
    assert envelopes[1] == pytest.approx(envelopes[0], rel=1e-3, abs=20.0)


def test_a_beams_shear_in_a_history_holds_the_load_on_its_span():
    project = loaded_twins(yielding=Yielding(enabled=True, live=0.0))[0]
    strong = replace(project.sections["Beam"], yield_moment=1e7)
    project = replace(project, sections={**project.sections, "Beam": strong})
    still = Motion(name="still", simulated=False, scale=1.0, ground=Ground(np.full(5, 1e-9), 0.02))
    rows = run_each(project, [still], 0.01)[1].members
    cases = solve_cases(project)
    standing = np.abs(diagrams_of(cases, cases.groups[0]).shear[..., DEAD]).max(axis=1)
    found = [row.shear for row in rows[: len(standing)]]
    assert found == pytest.approx(standing, rel=1e-4, abs=1.0) and max(found) > 2e4 * 6 / 2


@pytest.mark.parametrize("seed", range(3))
def test_the_spans_of_any_space_model_give_back_its_six_forces_and_its_weight(seed):
    project = random_space(seed)
    cases, building = solve_cases(project), assemble(project)
    sway = MemberForces(project, building).gravity_sway()[0]
    direct = Recovered(project, building.parts[-1].gauge @ sway, gravity=np.eye(2))
    ours, count = end_forces(cases)[..., :LATERAL], len(project.space.members)
    tolerance = 1e-8 * np.abs(ours).max()
    beams = np.array([member.role == "beam" for member in list_members(project).members[:count]])
    # Only a beam's axial force differs, by what the rigid floor hides.
    np.testing.assert_allclose(ours[:count, :, 1:], direct.end_forces[:, :, 1:], atol=tolerance)
    np.testing.assert_allclose(ours[:count][~beams], direct.end_forces[~beams], atol=tolerance)
    np.testing.assert_allclose(ours[count:, 0], direct.piers[:, 0], atol=tolerance)
    upward = sum(reaction.values[2, LIVE] for reaction in reactions_of(cases))
    assert upward == pytest.approx(take_off(project).live.sum())


def test_a_hinge_in_either_plane_works_against_its_own_moment():
    """Maxwell and Betti: the hinges' forces for one another's turns are symmetric and resist."""
    project = random_space(1, shells=False)
    building = assemble(project)
    forces = MemberForces(project, building)
    spans = forces.groups[0]
    sites = [(SPACE, row, end) for row in range(0, len(spans), 5) for end in (0, 1)]
    sites = [site for site in sites if spans.stiffness[site[1], site[2], site[2]]]
    none = (
        np.zeros((rows, len(sites))) for rows in (len(building.mass), len(project.space.dampers))
    )
    ends = forces.ends(*none, sites, np.eye(len(sites)))[0]
    matrix = np.array([ends[row, end] * (2 * end - 1) for _at, row, end in sites])
    assert {spans.sides[row].turned for _at, row, _end in sites} == {False, True}
    np.testing.assert_allclose(matrix, matrix.T, atol=1e-8 * np.abs(matrix).max())
    assert np.linalg.eigvalsh(matrix).max() < 1e-8 * np.abs(matrix).max()


def test_piers_and_columns_together_carry_the_base_shear():
    project = space_frame(2, walls=[("x", 0, 1), ("y", 0, 0)], p_delta=False)
    project = replace(project, storeys=tuple(replace(s, lateral_load=1e5) for s in project.storeys))
    cases = solve_cases(project)
    found, spans = diagrams_of(cases, cases.groups[0]), cases.groups[0].spans
    along_x = -found.shear[:, 0, LATERAL] * spans.normals[:, 0] * (spans.points[:, 0, 2] == 0)
    assert along_x.sum() == pytest.approx(2e5)
    assert along_x[spans.roles == "wall"].sum() > 1.5e5


def test_columns_that_run_downwards_or_are_turned_get_the_same_checks():
    space = design_reinforcement(loaded_twins()[1])
    changes = {
        name: {"start": m.end, "end": m.start}
        if name[1] == "0"
        else {"angle": 90.0 * int(name[-1])}
        for name, m in space.space.members.items()
        if name[0] == "C"
    }

    def ratios(project):
        results = check_concrete(project)
        every = sorted(c.ratio for m in results.members.values() for c in m.checks.values())
        return every + sorted(v for j in results.joints for v in (j.columns / j.beams).tolist())

    assert ratios(edited(space, **changes)) == pytest.approx(ratios(space), rel=1e-5, abs=1e-6)


def test_what_cannot_be_checked_in_space_is_counted_and_never_passes():
    project = design_reinforcement(space_frame(1))
    assert check_concrete(project).members.keys() == {
        side.place for side in list_members(project).sides if side.is_framing
    }
    odd = {
        "C0.0.1": {"section": "Ell"},
        "X0.0.1": {"stations": (Station(section="Deep"),)},
        "C2.2.1": {"reinforcement": None},
    }
    project = edited(project, **odd)
    left = {place.name: why for place, why in check_concrete(project).left_out.items()}
    assert left == dict(
        zip(odd, (Omission.SHAPE, Omission.HAUNCHED, Omission.UNREINFORCED), strict=True)
    )
    count = concrete_checks(project)[-1]
    assert count.verdict is Verdict.DOUBTFUL and not count.measured
    assert count.detail.render().startswith(f"Members not checked: 3 of {9 + 12}.")


def test_a_bracket_twists_its_beam_and_a_beam_that_runs_past_a_column_is_not_confirmed():
    project = design_reinforcement(space_frame(1))
    space, bars = project.space, project.space.members["X0.0.1"].reinforcement
    beam = {"section": "Beam", "reinforcement": bars}
    members = {
        **{name: own for name, own in space.members.items() if name != "X1.2.1"},
        "X0.2.1": SpaceMember(start="0.2.1", end="2.2.1", **beam),
        "Bracket": SpaceMember(
            start="root", end="tip", line_loads=(LineLoad(dead_load=3e4),), **beam
        ),
    }
    joints = {"root": Joint(x=3.0, y=0.0, z=3.2), "tip": Joint(x=3.0, y=-2.0, z=3.2)}
    results = check_concrete(
        with_space(project, members=members, joints={**space.joints, **joints})
    )
    doubts = {place.name: member.doubt for place, member in results.members.items()}
    # With its weight, the bracket gives 1.3 × 68.64 kN·m, which no cracking can shed.
    torques = {place.name: own.torque for place, own in results.demands.beams.items()}
    assert torques["X0.0.1"] == pytest.approx(44616, rel=0.01) and not torques["X0.1.1"]
    assert all("checked as one span" in doubts[name] for name in ("X0.2.1", "C1.2.1"))
    assert not doubts["C1.1.1"]


def test_a_beam_and_a_column_drawn_in_two_parts_keep_their_clear_lengths_and_demands():
    whole = loaded_twins()[1]
    members, joints = dict(whole.space.members), dict(whole.space.joints)
    for name, (x, z) in {"X0.0.1": (3.0, 3.2), "C0.0.1": (0.0, 1.6)}.items():
        joints[name] = Joint(x=x, y=0.0, z=z)
        members[name + "b"] = replace(members[name], start=name)
        members[name] = replace(members[name], end=name)
    one, two = map(demands_of, (whole, with_space(whole, members=members, joints=joints)))
    beam, column = Place("", "beams", 0, 1, "X0.0.1"), Place("", "columns", 0, 1, "C0.0.1")
    assert (two.beams[beam].clear, two.columns[column].clear) == pytest.approx((5.5, 2.9))
    assert two.columns[column].buckling[1] == pytest.approx(one.columns[column].buckling[1])
    parts = [two.beams[beam._replace(name=name)] for name in ("X0.0.1", "X0.0.1b")]
    assert max(part.hogging[0] for part in parts) == pytest.approx(one.beams[beam].hogging[0])
    assert max(part.span_shear[0] for part in parts) >= one.beams[beam].span_shear[0]


def test_a_hinged_support_pins_a_column_unless_a_ground_beam_joins_it():
    project = space_frame(1, base=HINGED)
    tie = SpaceMember(start="0.0.0", end="1.0.0", section="Beam")
    project = with_space(project, members={**project.space.members, "Tie": tie})
    pinned = {side.place.name: side.pinned for side in list_members(project).sides}
    assert pinned["C2.2.1"] == (True, False)
    assert pinned["C0.0.1"] == pinned["Tie"] == (False, False)


def test_a_converted_building_keeps_its_forces_but_for_its_members_torsion():
    """The two models share out the floors' loads by different means, within 0.5 %."""
    drawn = retrofit(storeys=2, marked=False)
    drawn = replace(drawn, frames={n: replace(f, walls=()) for n, f in drawn.frames.items()})
    space = converted(drawn)
    members = space.space.members.items()
    loose = {name: {"modifiers": replace(m.modifiers, torsion=1e-7)} for name, m in members}
    found = []
    for project in (drawn, edited(space, **loose)):
        listed = list_members(project)
        order = np.lexsort(listed.ends.round(3).reshape(-1, 6).T)
        forces = end_forces(solve_cases(project)).reshape(len(order), 2, 2, 3, -1)
        found.append(np.abs(np.einsum("mij,mepik->mepjk", listed.axes, forces))[order])
    scale = found[0].max(axis=(0, 1, 3), keepdims=True).clip(1)
    np.testing.assert_allclose(found[1] / scale, found[0] / scale, atol=5e-3)


def test_bars_given_to_either_side_of_a_column_are_the_members():
    project = design_reinforcement(space_frame(1))
    name = project.space.members["C0.0.1"].reinforcement
    assert set(project.reinforcements) == {m.reinforcement for m in project.space.members.values()}
    bare = give_bars(project, [Place("", "columns", 0, 1, "C0.0.1", turned=True)], None)
    assert bare.space.members["C0.0.1"].reinforcement is None
    oblong = replace(project.reinforcements[name], along_width=1, along_depth=3)
    changed = change_bars(project, name, oblong)
    assert set(changed.reinforcements) == set(project.reinforcements)
    first = Place("", "columns", 0, 1, "C0.0.1")
    results = check_concrete(changed).members
    assert (results[first].bars, results[first._replace(turned=True)].bars) == (
        oblong,
        oblong.turned(),
    )
