"""What the strength formulas need of a steel section, as it stands in its frame's plane.

The limits of width over thickness are those of NTCM 2004, not checked against the official text.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from solver.model.materials import Material
from solver.model.sections import IShape, Section
from solver.moved import forwarding
from solver.strength.aisc import ductile_plates
from solver.strength.aisc_sections import Steel, steel_of
from solver.strength.steel_shapes import ASSUMED_TENSILE_RATIO, Figure, form_of, upright_shape

__all__ = ["Figure", "Profile", "form_of", "profile_of", "stacked"]
__getattr__ = forwarding(__name__)

ASSUMED_EXPECTED_RATIO = 1.5  # Ry, which none of the usual grades passes


class Profile(NamedTuple):
    """`usable` moduli are plastic in sections of type 1 or 2, and otherwise elastic.

    Each `walls` is the width over thickness of the worst plate, in a member of that kind.
    """

    yield_stress: Figure
    tensile_strength: Figure
    expected_ratio: Figure
    modulus: Figure
    area: Figure
    radius: Figure
    radius_across: Figure
    plastic: Figure
    usable: Figure
    usable_across: Figure
    weight: Figure  # of the moment in the interaction with axial force
    weight_across: Figure
    exponent: Figure  # n of the column curve
    shear_area: Figure
    web_slenderness: Figure
    depth: Figure
    width: Figure
    flange: Figure  # the thickness of the plates across the plane; zero if there are none
    web: Figure  # that of one plate in the plane; zero in a section without plates
    webs: Figure
    beam_walls: Figure
    beam_limit: Figure
    column_walls: Figure
    column_limit: Figure
    brace_walls: Figure
    brace_limit: Figure
    aisc: Figure  # 1 if its strengths and limits are those of AISC 360 and 341
    steel: Steel

    @property
    def by_aisc(self) -> bool:
        return bool(np.all(self.aisc))

    @property
    def squash_load(self) -> Figure:
        return self.area * self.yield_stress

    @property
    def plastic_moment(self) -> Figure:
        return self.plastic * self.yield_stress

    @property
    def least_radius(self) -> Figure:
        return np.minimum(self.radius, self.radius_across)

    def at(self, index: Any) -> "Profile":
        return Profile._make((*(each[index] for each in self[:-1]), self.steel.at(index)))


_OWN = len(Profile._fields) - 1


def stacked(profiles: Sequence[Profile]) -> Profile:
    figures = np.array([(*each[:-1], *each.steel) for each in profiles], dtype=float)
    own, steel = np.split(figures.reshape(-1, _OWN + len(Steel._fields)).T, [_OWN])
    return Profile._make((*own, Steel(*steel)))


def _limits(form: str, root: float) -> list[tuple[float, float]]:
    """Return the limits of flange and web: beams, columns, braces, and then type 2 in flexure."""
    if form == "round":
        return [(0.065 * root**2,) * 2] * 3 + [(0.071 * root**2,) * 2]
    factors = [(1.12, 2.45), (1.12, 1.12), (1.47, 1.47), (1.12, 3.71)]
    if form == "i":
        factors = [(0.32, 2.45), (0.38, 1.47), (0.32, 1.47), (0.38, 3.71)]
    return [(flange * root, web * root) for flange, web in factors]


@lru_cache(maxsize=4096)
def profile_of(
    section: Section, material: Material, yield_stress: float, by_aisc: bool = False
) -> Profile:
    form, weak = form_of(section), getattr(section, "axis", "") == "weak"
    upright = upright_shape(section)
    shape, modulus = upright.turned() if weak else upright, material.elastic_modulus
    plated = upright if form == "i" else shape
    ratios = (plated.flange_flat / (plated.flange or 1), plated.web_flat / (plated.web or 1))
    *limits, compact = _limits(form, math.sqrt(modulus / yield_stress))
    walls = [max(zip(ratios, own, strict=True), key=lambda p: p[0] / p[1]) for own in limits]
    plastic = ratios[0] <= compact[0] and ratios[1] <= compact[1]
    plastic_across = plastic if form == "i" else ratios[1] <= compact[0] and ratios[0] <= compact[1]
    weights = {"i": (0.6, 0.85) if weak else (0.85, 0.6), "box": (0.8, 0.8)}.get(form, (1.0, 1.0))
    steel = steel_of(section, material, yield_stress)
    ratio = material.expected_ratio or ASSUMED_EXPECTED_RATIO
    if by_aisc:
        walls = [
            ductile_plates(steel, role, expected_ratio=ratio)
            for role in ("beam", "column", "brace")
        ]
    topples = form == "i" and not weak
    figures = (
        yield_stress,
        material.tensile_strength or ASSUMED_TENSILE_RATIO * yield_stress,
        ratio,
        modulus,
        shape.area,
        math.sqrt(shape.ix / shape.area),
        math.sqrt(shape.iy / shape.area),
        shape.zx,
        shape.zx if plastic else shape.sx,
        shape.zy if plastic_across else shape.sy,
        weights[0] if plastic else 1.0,
        weights[1] if plastic_across else 1.0,
        1.0 if isinstance(section, IShape) else 1.4,
        section.properties.shear_area or shape.area / 3,
        0.0 if form == "round" else shape.web_flat / (shape.web or 1),
        shape.depth,
        shape.width,
        0.0 if form == "round" or (form == "i" and weak) else shape.flange,
        shape.web,
        1.0 if topples else math.pi / 2 if form == "round" else 2.0,
        *(float(figure) for pair in walls for figure in pair),
    )
    return Profile._make((*figures, float(by_aisc), steel))
