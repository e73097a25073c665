"""What a steel beam, column or brace can take in a history."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.model.arrays import Array
from solver.model.materials import Material
from solver.model.sections import General, Polygon, Section
from solver.model.text import N_
from solver.model.yielding import BraceStrengths
from solver.strength import aisc, expected, rotations
from solver.strength.aisc_sections import BOX, ROUND, Steel, steel_of
from solver.strength.capacity import ENDS, Capacity, Rotations
from solver.strength.hinges import Hinges, yield_ratio
from solver.strength.steel_members import Held, Strengths, member_strengths, moments
from solver.strength.steel_shapes import form_of

_AS_A_COLUMN = 0.1  # of the squash load, from which a beam has a column's limits


@dataclass(frozen=True, kw_only=True)
class SteelCapacity(Capacity):
    """Brittle strengths are design ones, of lower-bound steel and times the knowledge factor."""

    section: Section
    material: Material
    held: Held
    yield_factor: float  # the stress at which its hinges yield, over the specified one
    unsure: str = ""

    @property
    def source(self) -> str:
        return aisc.SOURCE

    @property
    def doubt(self) -> str:
        if isinstance(self.section, General | Polygon):
            return N_("The plates of its section are not known, nor its plastic strength.")
        return self.unsure

    def _steel(self, factor: float = 1.0) -> Steel:
        assert self.material.yield_stress is not None
        return steel_of(self.section, self.material, factor * self.material.yield_stress)

    @cached_property
    def design(self) -> Strengths:
        """Its brittle strengths, which also serve the code's load combinations."""
        steel, known = self._steel(expected.lower_factor(self.material)), self._knowledge
        return member_strengths(steel, self.held, factored=True, times=known)

    @property
    def _knowledge(self) -> float:
        return expected.knowledge(self.material)

    def _brittle(self, forces: Array) -> Array:
        ratios: Array = aisc.radial_interaction(*self.design.shares(forces))
        return ratios

    @property
    def axial(self) -> tuple[float, float]:
        return self.design.compression, self.design.tension

    def shear(self, axial: Array, zone: int = ENDS) -> Array:
        return np.full((*np.shape(axial), 2), self.design.shears)


@dataclass(frozen=True, kw_only=True)
class FrameCapacity(SteelCapacity):
    """A beam or a column."""

    hinges: Hinges
    contour: float

    @cached_property
    def ductile(self) -> bool:
        """Whether its plates are compact, and it reaches its plastic moment before it twists."""
        own, probable = self._steel(), self._steel(self.yield_factor)
        compact = own.major >= 0.9999 * own.plastic and own.minor >= 0.9999 * own.plastic_minor
        stocky = probable._replace(major=probable.plastic, minor=probable.plastic_minor)
        sagging, hogging, across = moments(stocky, self.held)
        reached = [min(sagging, hogging) / aisc.plastic_moment(stocky)]
        if self.held.role == "column":
            reached.append(across / aisc.plastic_moment(stocky, across=True))
        return bool(compact and min(reached) >= 0.9999)

    @property
    def brittle_from(self) -> float:
        return rotations.MOST_STEEL_COLUMN_LOAD * self.design.compression / aisc.YIELDING

    @cached_property
    def _probable(self) -> Strengths:
        return member_strengths(self._steel(self.yield_factor), self.held, factored=False)

    @cached_property
    def _uniformly_bent(self) -> "FrameCapacity":
        return replace(self, held=self.held._replace(uniform=True))

    def bending(self, forces: Array, zone: int = ENDS) -> Array:
        """Eq. H1-1 holds on brittle strengths wherever it must not yield.

        Between its ends a column must not buckle, under a moment that counts as uniform.
        """
        brittle, ratios = self._brittle(forces), yield_ratio(self.hinges, self.contour, forces)
        if zone != ENDS and self.held.role == "column":
            bent = self._uniformly_bent
            strengths = bent._probable if self.ductile else bent.design
            ratios = np.maximum(ratios, aisc.radial_interaction(*strengths.shares(forces)))
        if not self.ductile:
            return np.maximum(ratios, brittle)
        if not all(hinge and hinge.axial[1:] for hinge in self.hinges):
            # Its hinges do not feel all three forces, so they do not speak for its section.
            felt = forces * (self.hinges[0] is None or not self.hinges[0].axial[1:], 1, 1)
            ratios = np.maximum(ratios, aisc.radial_interaction(*self._probable.shares(felt)))
        return np.maximum(ratios, np.minimum(brittle, -forces[..., 0] / self.brittle_from))

    @property
    def limits_source(self) -> str:
        return rotations.STEEL_MEMBERS

    def rotations(self, *, compression: float, shear: float, turned: bool) -> Rotations:
        if not self.ductile:
            return rotations.NONE
        steel, held = self._steel(self.yield_factor), self.held
        length = held.sideways if turned else held.length
        radius = steel.radius_across if turned else steel.radius
        moment = aisc.plastic_moment(steel, across=turned)
        squashed = compression / aisc.tension(steel)
        elastic = float(moment) * length / (6 * steel.modulus * steel.area * radius**2)
        loaded = compression / self.brittle_from * rotations.MOST_STEEL_COLUMN_LOAD
        column = held.role == "column" or squashed > _AS_A_COLUMN or compression > self.brittle_from
        flange, web = steel.flange / steel.root, steel.web / steel.root
        if steel.form == BOX and turned != steel.turned:
            flange, web = web, flange
        elif steel.form == ROUND:  # its limits of D/t stand where a box's of b/t do
            flange, web = float(np.interp(web / steel.root, (0.053, 0.07), (0.65, 1.12))), 0.0
        limits = rotations.steel_member(
            yield_rotation=elastic * max(1 - squashed * column, 0.0),
            flange=flange,
            web=web,
            tube=steel.form in (BOX, ROUND),
            axial_ratio=loaded if column else None,
        )
        return rotations.scaled(limits, self._knowledge)


@dataclass(frozen=True, kw_only=True)
class BraceCapacity(SteelCapacity):
    yields_at: BraceStrengths
    pinned: bool

    @cached_property
    def ductile(self) -> bool:
        """One with rigid ends may carry moments, which its law does not feel."""
        own = self._steel()
        return self.pinned and bool(aisc.effective_area(own, own.yield_stress) >= 0.9999 * own.area)

    def bending(self, forces: Array, zone: int = ENDS) -> Array:
        pulled, pushed = self.yields_at
        axial = np.maximum(forces[..., 0] / pulled, -forces[..., 0] / pushed)
        if not self.ductile:
            return np.maximum(axial, self._brittle(forces))
        return np.maximum(axial, self.design.shares(forces)[1])

    @property
    def limits_source(self) -> str:
        return rotations.STEEL_BRACES

    def rotations(self, *, compression: float, shear: float, turned: bool) -> Rotations:
        """Return changes of length: how far it may shorten, or stretch if `compression` is zero."""
        if not self.ductile:
            return rotations.NONE
        steel, stretched = self._steel(self.yield_factor), compression <= 0
        force = self.yields_at.tension if stretched else self.yields_at.compression
        radius = min(steel.radius, steel.radius_across)
        ratio, limit = aisc.ductile_plates(steel, "brace", expected_ratio=1.0)
        compact = {BOX: 1.12 / 0.65, ROUND: 0.07 / 0.053}.get(steel.form, 0.38 / 0.32)
        limits = rotations.steel_brace(
            form=form_of(self.section),
            slenderness=self.held.factor * self.held.length / radius / steel.root,
            thinness=rotations.share_between(float(ratio / limit), 1.0, compact),
            elastic=force * self.held.length / (steel.modulus * steel.area),
            stretched=stretched,
        )
        return rotations.scaled(limits, self._knowledge)


def is_same_column(first: Section, other: Section, *, crossing: bool) -> bool:
    """Say whether two frames that draw one column give it the same steel, the right way round."""
    if isinstance(first, General):  # it may not know its other axis, and is never confirmed
        return True
    inertia = first.across.inertia if crossing else first.properties.inertia
    pairs = (first.properties.area, other.properties.area), (inertia, other.properties.inertia)
    return all(math.isclose(*pair, rel_tol=0.01) for pair in pairs)
