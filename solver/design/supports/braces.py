"""The strength of hollow sections as pin-ended braces, and the choice of the lightest."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Array
from solver.model.catalogue import shapes
from solver.model.materials import Material
from solver.model.mounting import brace_share, stiffness_per_area
from solver.model.places import Place
from solver.model.sections import Rolled
from solver.model.supports import MODULUS, DeviceSupport, SupportDesign
from solver.strength import aisc
from solver.strength.aisc_sections import Steel, steel_of

_THINNEST_WALL = 0.004  # m; a thinner one is hard to weld, and soon rusts through
_STOUTNESS = 40.0  # the most depth over wall
_ALIKE = 1.06  # of sections this near in weight, the slimmest has the smallest gussets


class Duty(NamedTuple):
    """The force that one device puts on its support, in either sense."""

    place: Place
    force: float

    def in_brace(self, side_by_side: int) -> float:
        return self.force * brace_share(self.place) / side_by_side


class Strength(NamedTuple):
    """Design strengths, each with an entry for each section that was asked about."""

    tension: Array
    compression: Array
    slenderness: Array  # KL/r


def brace_material(rules: SupportDesign) -> Material:
    fy, fu = rules.brace_yield, rules.brace_tensile
    return Material(elastic_modulus=MODULUS, poisson=0.3, yield_stress=fy, tensile_strength=fu)


def rolled(name: str) -> Rolled:
    return Rolled(material="", designation=name)


@lru_cache(maxsize=64)
def _steel(rules: SupportDesign, names: tuple[str, ...]) -> Steel:
    each = [steel_of(rolled(name), brace_material(rules), rules.brace_yield) for name in names]
    return Steel(*np.array(each, dtype=float).T)


@lru_cache(maxsize=1024)
def strength_of(rules: SupportDesign, names: tuple[str, ...], length: float) -> Strength:
    steel, effective = _steel(rules, names), rules.length_factor * length
    return Strength(
        aisc.YIELDING * aisc.tension(steel),
        aisc.YIELDING * aisc.compression(steel, effective),
        effective / np.minimum(steel.radius, steel.radius_across),
    )


@lru_cache(maxsize=2)
def _stock(family: str) -> tuple[str, ...]:
    """Return a family's names, from the lightest."""
    own = [s for s in shapes().values() if s.family == family and s.web >= _THINNEST_WALL]
    own = [s for s in own if s.depth <= _STOUTNESS * s.web]
    return tuple(shape.name for shape in sorted(own, key=lambda s: (s.area, -s.ix)))


def choose_brace(rules: SupportDesign, duties: Sequence[Duty], stiffness: float) -> DeviceSupport:
    """Return the lightest section that is strong and stiff enough in all of some places.

    If none is stiff enough it is the stiffest, and if none is strong enough the strongest. Two
    stand side by side only where one cannot carry the force.
    """
    names = _stock(rules.family)
    strengths = [strength_of(rules, names, duty.place.length) for duty in duties]
    pairs = zip(duties, strengths, strict=True)
    usage = np.max([duty.in_brace(1) / each.compression for duty, each in pairs], axis=0)
    slender = np.max([each.slenderness for each in strengths], axis=0) / rules.slenderness
    count = 1 if usage.min() <= 1 else 2
    usage = np.maximum(usage / count, slender)
    strong = np.flatnonzero(usage <= 1) if usage.min() <= 1 else np.array([usage.argmin()])
    needed = stiffness / min(stiffness_per_area(duty.place) for duty in duties) / count
    areas = _steel(rules, names).area
    stiff = strong[areas[strong] >= needed * (1 - 1e-9)]
    alike = stiff[areas[stiff] <= _ALIKE * areas[stiff[0]]] if len(stiff) else strong[-1:]
    slimmest = alike[_steel(rules, names).depth[alike].argmin()]
    return DeviceSupport(section=names[slimmest], side_by_side=count)
