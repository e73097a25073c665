"""Wilbur's formulas for low and pinned frames, which the published example does not reach."""

import math
from dataclasses import replace

import pytest

from solver.analysis.wilbur import hand_analysis
from solver.design.sizing.cross_check import check_wilbur
from solver.model.errors import AnalysisError
from solver.model.frames import Brace, Support, Wall
from solver.model.materials import Material
from solver.model.preliminary import Preliminary
from solver.model.project import Placement, Storey
from solver.model.sections import General
from solver.model.units import GRAVITY, KGF_PER_CM2, TONF
from tests.support.buildings import building, grid, springs

SECOND = math.sqrt(9.81 / GRAVITY)
# Storeys, bays, base; stiffness in kgf/cm and Rayleigh's period, both computed outside this code
# with g = 9.81 m/s²; and the period from OpenSees, without axial strain.
FRAMES = [
    (1, 1, "fixed", [22967.01], 0.187201, 0.187201),
    (1, 1, "pinned", [5489.33], 0.382914, 0.382914),
    (1, 2, "fixed", [36843.89], 0.147801, 0.150093),
    (1, 2, "pinned", [8954.5], 0.299806, 0.306461),
    (2, 2, "fixed", [31196.06, 37991.23], 0.273127, 0.265079),
    (2, 2, "pinned", [8152.0, 25694.49], 0.509478, 0.497891),
    (3, 2, "fixed", [31196.06, 39168.54, 39719.12], 0.383934, 0.380748),
    (3, 2, "pinned", [8152.0, 31203.37, 39719.12], 0.664661, 0.661383),
    (5, 2, "fixed", [31196.06, 39168.54, *[39719.12] * 3], 0.605972, 0.609496),
    (5, 2, "pinned", [8152.0, 31203.37, *[39719.12] * 3], 0.937753, 0.942918),
]


def concrete(storeys, bays, base):
    project = building(grid(storeys=storeys, bays=(6.0,) * bays, base=base), storeys=storeys)
    return replace(
        project,
        storeys=tuple(
            Storey(height=3.0 if at else 4.0, weight=(20 if at == storeys - 1 else 30) * TONF)
            for at in range(storeys)
        ),
        materials={"m": Material(elastic_modulus=252671.328 * KGF_PER_CM2)},
        sections={
            "column": General(material="m", area=1e4, inertia=0.45**4 / 12),
            "beam": General(material="m", area=1.0, inertia=0.3 * 0.6**3 / 6, cracking=0.5),
        },
    )


@pytest.mark.parametrize(("storeys", "bays", "base", "stiffness", "period", "exact"), FRAMES)
def test_low_and_pinned_frames(storeys, bays, base, stiffness, period, exact):
    check = check_wilbur(concrete(storeys, bays, base))
    assert check.hand.stiffness / (100 * GRAVITY) == pytest.approx(stiffness, rel=1e-4)
    assert check.hand.period / SECOND == pytest.approx(period, rel=1e-4)
    assert check.period / SECOND == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize(("base", "exact"), [("fixed", 0.265079), ("pinned", 0.497891)])
def test_true_shear_ratios_bring_two_storeys_near_the_exact_period(base, exact):
    project = replace(concrete(2, 2, base), preliminary=Preliminary(true_shears=True))
    assert hand_analysis(project).period / SECOND == pytest.approx(exact, rel=0.003)


def test_storey_springs_give_the_period_of_an_oscillator():
    hand = hand_analysis(springs(4e7))
    assert hand.period == pytest.approx(2 * math.pi * math.sqrt(1e6 / GRAVITY / 4e7))
    assert hand.forces == pytest.approx([0.5e6])
    assert hand.rotation_index is None


FRAME = grid(storeys=3)
WALL = Wall(bay=1, storey=2, material="m", thickness=0.2)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"walls": (WALL,)}, r"has walls \(storey 2\)"),
        ({"braces": (Brace(bay=1, storey=1, layout="x", section="beam"),)}, "has braces"),
        ({"beams": grid(storeys=3, pinned="left").beams}, r"has pinned beams \(storeys 1–3\)"),
        ({"beams": FRAME.beams[1:]}, "lacks beams"),
        ({"columns": FRAME.columns[:-1]}, r"lacks columns \(storey 3\)"),
        ({"supports": (Support(line=2, base="pinned"),)}, "mixes fixed and pinned"),
        ({"columns": grid(storeys=3, column="rigid").columns}, "bend as cantilevers"),
    ],
)
def test_what_the_formulas_do_not_cover_is_refused(changes, cause):
    with pytest.raises(AnalysisError, match=cause):
        hand_analysis(building(replace(FRAME, **changes), storeys=3))


def test_a_wall_across_the_direction_does_not_matter():
    alone = building(FRAME, storeys=3)
    frames = {"A": FRAME, "B": replace(FRAME, walls=(WALL,))}
    both = replace(
        alone, frames=frames, placements=(*alone.placements, Placement(frame="B", angle=90.0))
    )
    assert hand_analysis(both).period == hand_analysis(alone).period
    with pytest.raises(AnalysisError, match="Nothing resists the sway of storey 1 in y"):
        hand_analysis(replace(alone, direction="y"))
