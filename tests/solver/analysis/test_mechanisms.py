"""A mechanism is refused, naming its storey; a sound model is not, however stiff."""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.linear import analyze
from solver.model.errors import AnalysisError, MechanismError
from solver.model.frames import Column, Damper, GridFrame, RigidZones
from solver.model.member_edits import Item, erase
from solver.model.project import Placement
from solver.model.sections import Rectangle
from solver.model.units import GRAVITY
from tests.support.buildings import MODULUS, building, grid, springs

FRAME = building(grid(storeys=4, bays=(5.3, 6.1)), storeys=4)


def without_columns(storey, lines=(1, 2, 3)):
    return erase(FRAME, "A", [Item("columns", line, storey) for line in lines])


@pytest.mark.parametrize(
    ("project", "storey"),
    [
        (without_columns(1), 1),
        (without_columns(3), 3),
        (without_columns(4), 4),
        (springs(1e8, 0.0, 1e8), 2),
        (building(grid(base="pinned", pinned="both", bays=(5.3, 6.1)), height=3.7), 1),
        (building(grid(storeys=30, base="pinned", pinned="both"), storeys=30), 1),
        (building(grid(storeys=2), storeys=3), 3),
        (building(GridFrame(bays=(5.0,))), 1),
        (erase(building(grid(pinned="both")), "A", [Item("columns", 2, 1)]), 1),
        (replace(FRAME, direction="y"), 1),
        (replace(FRAME, placements=(Placement(frame="A", angle=30),)), 1),
        (springs(1e8, 3e5, p_delta=True), 2),
    ],
)
def test_mechanism_names_its_storey(project, storey):
    with pytest.raises(MechanismError, match=f"Storey {storey} ") as caught:
        analyze(project)
    assert caught.value.storey == storey


def test_a_transfer_beam_is_sound():
    assert analyze(without_columns(1, [2])).modes.period > analyze(FRAME).modes.period


def test_an_all_but_rigid_storey_is_sound():
    period = analyze(springs(1e20, 4e7)).modes.periods[0]
    assert period == pytest.approx(2 * np.pi * np.sqrt(1e6 / GRAVITY / 4e7))


def test_the_tallest_cantilever_is_sound():
    columns = tuple(Column(line=1, storey=s + 1, section="rigid") for s in range(200))
    modes = analyze(building(GridFrame(bays=(1.0,), columns=columns), storeys=200)).modes
    # A uniform cantilever half a storey taller carries the same masses: ω = 3.516 √(EI/mL⁴).
    frequency = 3.516 * np.sqrt(MODULUS * 1e6 / (1e6 / GRAVITY / 3 * 601.5**4))
    assert modes.periods[0] == pytest.approx(2 * np.pi / frequency, rel=1e-4)


def test_stiffnesses_too_unequal_for_the_arithmetic_are_refused():
    huge = replace(FRAME.sections["rigid"], inertia=1e18)
    project = building(grid(column="huge", base="pinned"), sections={"huge": huge})
    with pytest.raises(AnalysisError, match="rounding"):
        analyze(project)


def test_a_damper_needs_joints():
    frame = grid(bays=(5.0, 5.0), dampers=(Damper(bay=2, storey=1, layout="diagonal"),))
    project = erase(building(frame), "A", [Item("columns", 3, 1), Item("beams", 2, 1)])
    with pytest.raises(AnalysisError, match="bay 2 of storey 1"):
        analyze(project)


def test_rigid_zones_may_not_fill_a_member():
    wide = Rectangle(material="m", width=0.3, depth=6.5)
    with pytest.raises(AnalysisError, match="Beam 1, storey 1"):
        analyze(building(grid(column="wide", rigid_zones=RigidZones()), sections={"wide": wide}))
