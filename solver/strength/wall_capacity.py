"""What a drawn wall or a pier can take. Its shear follows ACI 318-19, 18.10.4, in any edition."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.members import Side
from solver.model.arrays import Array
from solver.model.project import Project
from solver.model.reinforcement import WallBars
from solver.model.text import N_
from solver.strength.biaxial import Surface, surface_of
from solver.strength.capacity import ENDS, Capacity, Rotations
from solver.strength.casing import MONOLITHIC_SHEAR, thickened
from solver.strength.concrete import Strengths
from solver.strength.concrete_rules import RULES, Aci318, Rules
from solver.strength.concrete_section import SPECIFIED, Factors
from solver.strength.rotations import NONE
from solver.strength.wall_sections import WallSection, lines_of, wall_section, wall_shape

# Over √f'c in MPa: the concrete's share in a slender wall, and the most that a web can take.
_CONCRETE, _CRUSHING = 0.17, 0.66
_OPENS_AT = 3.5e6  # Pa of mean tension, which leaves the concrete no share
_FOR_TWISTING = 0.2  # of each leg's shear strength, kept in a pier whose legs resist a torque
_MOST_OPENED = 0.4
_OPENED = N_(
    "Its openings are too large for it to be checked as one wall, and its piers are not modelled "
    "apart."
)


@dataclass(frozen=True, kw_only=True)
class WallCapacity(Capacity):
    rules: Rules
    section: WallSection
    bars: tuple[WallBars, ...]  # of each leg
    strength: float  # the least f'c
    strengths: Strengths
    factored: bool = False

    @property
    def source(self) -> str:
        return self.rules.name

    @property
    def doubt(self) -> str:
        return _OPENED if self.section.opened > _MOST_OPENED else ""

    @property
    def assumed(self) -> bool:
        return any(each.assumed for each in self.bars)

    @property
    def ductile(self) -> bool:
        return False

    def surface(self, factors: Factors = SPECIFIED) -> Surface:
        shape = wall_shape(self.section.legs, self.bars, self.strength, factors)
        return surface_of(shape, self.rules)

    @cached_property
    def _expected(self) -> Surface:
        return self.surface(self.strengths.expected)

    def bending(self, forces: Array, zone: int = ENDS) -> Array:
        """A shear panel leaves its bending to the columns beside it."""
        if self.section.shears_only:
            return np.zeros(forces.shape[:-1])
        return self._expected.design(forces) if self.factored else self._expected.nominal(forces)

    @cached_property
    def axial(self) -> tuple[float, float]:
        surface, knowledge = self.surface(self.strengths.lower), self.strengths.knowledge
        factor = float(self.rules.factors(np.ones(1), surface.yield_strain)[0])
        return knowledge * surface.cap, knowledge * factor * surface.pull

    def _legs(self, axial: Array) -> tuple[Array, Array]:
        """Return each leg's design shear along it, and across it: … × legs."""
        legs, (on_concrete, on_bars) = self.section.legs, self.strengths.lower
        areas, root = (
            np.array([leg.area for leg in legs]),
            1e3 * math.sqrt(on_concrete * self.strength),
        )
        steel = [
            bars.ratios(leg.thickness)[1] * on_bars * min(bars.yield_stress, Aci318.stirrup_stress)
            for leg, bars in zip(legs, self.bars, strict=True)
        ]
        closed = (1 - np.asarray(axial)[..., None] / areas.sum() / _OPENS_AT).clip(0, 1)
        shares = np.array([MONOLITHIC_SHEAR if leg.jacket else 1.0 for leg in legs])
        concrete, unit = (
            _CONCRETE * root * closed,
            Aci318.shear_factor * self.strengths.knowledge * areas * shares,
        )
        # Openings reduce the shear of the whole wall, as in the Japanese rules for assessment.
        unit = unit * min((1 - self.section.opened) / max(self.section.net, 1e-3), 1.0)
        # Across its thickness a wall has no stirrups, and its bars lie half way through at least.
        # Once tension has opened it, only their dowel action is left, taken as a twentieth.
        across = np.maximum(concrete, _CONCRETE * root / 20) / 2
        return unit * np.minimum(concrete + steel, _CRUSHING * root), unit * across

    @cached_property
    def _resists_torque(self) -> bool:
        """Whether its legs' shears can make a couple, as in a C or a box but not an L or a T."""
        legs = [self.section.legs[line[0]] for line in lines_of(self.section.legs)]
        size = max(leg.length for leg in legs)
        return bool(np.linalg.matrix_rank([(*leg.way, leg.arm / size) for leg in legs], 0.02) > 2)

    def shear(self, axial: Array, zone: int = ENDS) -> Array:
        along, across = self._legs(axial)
        shares = np.array([leg.way for leg in self.section.legs]) ** 2
        kept = 1 - _FOR_TWISTING * self._resists_torque
        return np.maximum(np.maximum(kept * along @ shares, across @ shares[:, ::-1]), 1.0)

    @property
    def torque(self) -> float | None:
        if not self._resists_torque:
            return None
        arms = [abs(leg.arm) for leg in self.section.legs]
        return _FOR_TWISTING * float(self._legs(np.zeros(()))[0] @ arms)

    def rotations(self, *, compression: float, shear: float, turned: bool) -> Rotations:
        return NONE


def is_concrete_wall(project: Project, section: WallSection) -> bool:
    materials = [project.materials[leg.material] for leg in section.legs]
    return bool(materials) and all(each.compressive_strength for each in materials)


def reinforced(project: Project, section: WallSection, bars: tuple[WallBars, ...]) -> WallCapacity:
    """The weakest of its concretes stands for them all."""
    materials = (project.materials[leg.material] for leg in section.legs)
    weakest = min(materials, key=lambda each: each.compressive_strength or 0.0)
    legs = tuple(leg._replace(reinforcement=None) for leg in section.legs)
    return WallCapacity(
        rules=RULES[project.concrete.edition],
        section=section._replace(legs=legs),
        bars=tuple(
            thickened(own, leg.jacket, leg.thickness) if leg.jacket else own
            for leg, own in zip(legs, bars, strict=True)
        ),
        strength=weakest.compressive_strength or 0.0,
        strengths=Strengths.of(weakest),
        factored=project.yielding.factored,
    )


def wall_capacity(
    project: Project, first: Side, section: WallSection | None = None
) -> WallCapacity | None:
    """Return `None` unless every leg is of concrete and has wall bars that fit in it."""
    section, bars = section or wall_section(project, first), list[WallBars]()
    for leg in section.legs:
        own = project.reinforcements.get(leg.reinforcement or "")
        if not isinstance(own, WallBars) or own.curtains * own.cover >= leg.thickness:
            return None
        bars.append(own)
    return reinforced(project, section, tuple(bars)) if is_concrete_wall(project, section) else None
