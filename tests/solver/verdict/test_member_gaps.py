"""Members that no hinge speaks for: columns between their ends, and what cannot be confirmed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver.design.assessment.checker import Action
from solver.design.assessment.paths import design_points
from solver.design.assessment.sections import M2, M3, P
from solver.design.concrete.assumed import with_assumed_bars
from solver.design.products import plate_device
from solver.model.checks import Remedy
from solver.model.devices import Viscous
from solver.model.frames import Column, GridFrame, JointLoad
from solver.model.layout import Storey
from solver.model.materials import Material
from solver.model.sections import Polygon, Rectangle
from solver.model.space.conversion import converted
from solver.model.space.objects import Joint
from solver.model.units import KIP
from solver.model.yielding import Yielding
from solver.strength.capacity import ENDS, MIDDLE
from solver.verdict.member_checks import doubts, strengths
from tests.solver.analysis.test_device_loads import PLATES, SPAN, box
from tests.solver.verdict.test_members import assessed, at_every_step
from tests.support.opensees_space import shaking
from tests.support.steel import FOOT, capacity, portal

HEIGHT, SIDE, MODULUS = 5.0, 0.3, 2.2e10
GROUND = replace(shaking(2.5, 1.0), across=None)


def masts(load, **yielding):
    """Two concrete cantilevers, whose lower storey is bent one way all along."""
    frame = GridFrame(
        bays=(6.0,),
        columns=tuple(Column(line=n, storey=s, section="C") for n in (1, 2) for s in (1, 2)),
        loads=tuple(JointLoad(line=n, storey=1, dead_load=load) for n in (1, 2)),
    )
    project = replace(
        portal(),
        storeys=(Storey(height=HEIGHT, weight=1e3), Storey(height=HEIGHT, weight=2e4)),
        materials={"C": Material(elastic_modulus=MODULUS, poisson=0.2, compressive_strength=2.5e7)},
        sections={"C": Rectangle(material="C", width=SIDE, depth=SIDE)},
        frames={"A": frame},
        yielding=Yielding(**yielding),
    )
    return with_assumed_bars(project)


def test_a_slender_column_takes_the_magnified_moment_of_aci_318():
    project = masts(9e5)
    found, (forces, *_rest) = assessed(project, [GROUND]), at_every_step(project, GROUND)
    (foot, head), own = forces[0], found.capacities[0]
    critical = 0.75 * math.pi**2 * 0.4 * MODULUS * SIDE**4 / 12 / HEIGHT**2
    moment = (0.6 * foot[M3] + 0.4 * head[M3]) / (1 + foot[P] / critical)
    expected = own.bending(np.column_stack([foot[P], foot[M2], moment]), MIDDLE).max()
    assert found.ratios[0, Action.SPAN] == pytest.approx(expected, rel=0.02)
    assert expected > 1.1 * own.bending(foot[[P, M2, M3]].T).max()
    points = design_points(found, [0])[0].forces
    assert own.bending(points[:, [P, M2, M3]], MIDDLE).max() == pytest.approx(expected, rel=0.04)


def test_a_steel_column_bent_one_way_has_no_gain_from_its_gradient():
    # Example F.1-2 gives a W18X50 302 kip·ft at 11.67 ft, with Cb = 1 and φ = 0.9.
    project = portal(height=35 / 3 * FOOT, column="W18X50", yielding=Yielding())
    own, moment = capacity(project, "column"), np.array([0.0, 0.0, 302 / 0.9 * KIP * FOOT])
    assert own.ductile and own.bending(moment, ENDS) < 0.85
    assert own.bending(moment, MIDDLE) == pytest.approx(1.0, rel=0.01)


@pytest.mark.parametrize("interaction", [True, False])
def test_columns_may_only_yield_with_hinges_that_feel_their_axial_force(interaction):
    project = masts(1e5, interaction=interaction)
    found = assessed(project, [GROUND.times(8.0)])
    assert found.ratios[0, Action.YIELD] > 1
    assert len(list(doubts(project, found))) == (not interaction)


def in_space(device, **changes):
    """A box of one storey, with some groups of its space model changed by functions."""
    project = converted(box(device))
    groups = {name: change(getattr(project.space, name)) for name, change in changes.items()}
    project = replace(project, space=replace(project.space, **groups), yielding=Yielding())
    return with_assumed_bars(project, strength=2.5e7)


def test_a_column_that_a_damper_pushes_at_mid_height_has_a_limit_there():
    def lowered(dampers):
        ends = {"joints": ("A·2·2·0", "knee"), "layout": "diagonal"}
        return {name: replace(each, **ends) for name, each in dampers.items()}

    project = in_space(
        Viscous(coefficient=3e7),
        joints=lambda joints: {**joints, "knee": Joint(x=SPAN, y=0.0, z=1.5)},
        dampers=lowered,
    )
    found = assessed(project, [shaking(2.5, 8.0)])
    pushed = next(at for at, m in enumerate(found.members.members) if m.ends[0] == (SPAN, 0, 0))
    points = design_points(found, [pushed])[pushed]
    middle = points.forces[points.zones == MIDDLE][:, [P, M2, M3]]
    assert found.capacities[pushed].bending(middle, MIDDLE).max() > 1.3
    assert found.ratios[pushed, Action.SPAN] > 1


def labels(project):
    found = assessed(project, [shaking(0.5)])
    return {check.label: check.remedy for check in doubts(project, found)}


def test_plates_under_a_bare_slab_are_not_confirmed():
    plates = plate_device(PLATES, None)
    assert not labels(in_space(plates))
    bare = in_space(plates, members=lambda own: {n: m for n, m in own.items() if n[0] != "B"})
    assert labels(bare) == {"Plates without a beam": Remedy.ELSEWHERE}


def test_columns_that_take_no_bars_are_not_offered_assumed_ones():
    project = converted(box(Viscous(coefficient=1e6)))
    corners = (0.0, 0.0), (0.6, 0.0), (0.6, 0.3), (0.3, 0.3), (0.3, 0.6), (0.0, 0.6)
    sections = {**project.sections, "column": Polygon(material="m", corners=corners)}
    project = with_assumed_bars(replace(project, sections=sections), strength=2.5e7)
    assert labels(project) == {"Members that cannot be checked": Remedy.ELSEWHERE}


def test_a_beam_that_is_upside_down_is_not_confirmed():
    def rolled(members):
        return {**members, "B·beam 1·1": replace(members["B·beam 1·1"], angle=180.0)}

    found = labels(in_space(Viscous(coefficient=1e6), members=rolled))
    assert found == {"Members checked only in part": Remedy.ELSEWHERE}


def test_a_column_that_must_not_yield_is_rated_by_its_ductility():
    found = assessed(masts(1e4), [GROUND])
    ratios, demands = np.zeros_like(found.ratios), np.zeros_like(found.demands)
    # Both turn 4 mrad past yield. The first is allowed 0.1 mrad, and the second 2.
    ratios[:2, Action.ROTATION], demands[:2, Action.ROTATION] = (40.0, 2.0), 4e-3
    ratios[:2, Action.YIELD] = 2.5
    found = replace(found, ratios=ratios, demands=demands)
    stated = found.as_stated
    assert stated.failing.tolist() == found.failing.tolist() == [0, 1]
    assert stated.worst[:2].tolist() == [2.5, 2.0]
    (check,) = strengths(stated)
    assert (check.demand, check.limit) == (2.5, 1.0)
    assert str(check.detail).startswith("It must not yield, yet it turns 4 mrad past yield.")
