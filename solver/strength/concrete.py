"""The strength of reinforced members."""

from functools import lru_cache
from typing import NamedTuple, TypeGuard

import numpy as np

from solver.members.listing import Sectioned
from solver.model.errors import AnalysisError
from solver.model.jackets import AngleJacket, Collector, ConcreteJacket, PlateJacket
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.reinforcement import (
    BeamBars,
    ColumnBars,
    MemberBars,
    Reinforcement,
    RingBars,
    WallBars,
)
from solver.model.sections import Circle, Rectangle, jacket_of
from solver.model.text import N_, Message
from solver.model.yielding import YieldSurface
from solver.strength import expected
from solver.strength.casing import Casing, jacket_cage
from solver.strength.concrete_rules import RULES, Rules
from solver.strength.concrete_section import (
    Curve,
    Factors,
    Outline,
    beam_section,
    column_section,
    nominal_curve,
    strength_of,
)

_TIP = 1e-3  # of the largest moment, left at a surface's ends so that no hinge is without strength


class Strengths(NamedTuple):
    """Factors on the specified f'c and fy. All are one in new concrete."""

    expected: Factors
    lower: Factors
    knowledge: float
    existing: bool

    @classmethod
    def of(cls, material: Material) -> "Strengths":
        mean = expected.concrete_factor(material), expected.bar_factor(material)
        least = expected.lower_factor(material)
        return cls(mean, (least, least), expected.knowledge(material), material.existing)


def strengths_of(project: Project, member: Sectioned) -> Strengths:
    return Strengths.of(project.materials[project.sections[member.section].material])


def outline_of(project: Project, member: Sectioned) -> Outline | None:
    """Return the concrete of a rectangular member or a circular column that has an f'c."""
    section = project.sections[member.section]
    strength = project.materials[section.material].compressive_strength
    if member.haunched or not strength:
        return None
    if isinstance(section, Rectangle):
        outline = Outline(section.width, section.depth, strength)
    elif isinstance(section, Circle) and member.role == "column":
        outline = Outline(section.diameter, section.diameter, strength, circular=True)
    else:
        return None
    suited = "beam" if isinstance(section.jacket, Collector) else "column"
    if section.jacket and member.role != suited:
        return None
    if section.jacket and not isinstance(section.jacket, Collector):
        outline = _cased(
            outline, section.jacket, project.reinforcements.get(member.reinforcement or "")
        )
    return outline.turned() if member.turned else outline


def collector_of(project: Project, member: Sectioned) -> Collector | None:
    jacket = jacket_of(project.sections[member.section])
    return jacket if isinstance(jacket, Collector) else None


def _cased(
    outline: Outline, jacket: ConcreteJacket | PlateJacket | AngleJacket, bars: Reinforcement | None
) -> Outline:
    """Two concretes count as their mean by area, but as no more than the outer one."""
    inner = bars if isinstance(bars, ColumnBars | RingBars) else None
    cased = outline._replace(casing=Casing(jacket, inner))
    if not isinstance(jacket, ConcreteJacket):
        return cased
    mean = jacket.strength + (outline.strength - jacket.strength) * cased.core.area / cased.area
    return cased._replace(strength=round(min(mean, jacket.strength), 3))


_turned = lru_cache(maxsize=4096)(ColumnBars.turned)


def bars_of(project: Project, member: Sectioned) -> Reinforcement | None:
    """Return its bars, as they lie in its plane. Those of a concrete jacket stand for the old."""
    bars = project.reinforcements.get(member.reinforcement or "")
    jacket = jacket_of(project.sections[member.section]) if bars and member.section else None
    outline = outline_of(project, member) if jacket else None
    if isinstance(jacket, ConcreteJacket) and bars and outline and suits(bars, member, outline):
        sizes = outline.width, outline.depth
        return jacket_cage(jacket, *sizes, circular=outline.circular, assumed=bars.assumed)
    return _turned(bars) if member.turned and isinstance(bars, ColumnBars) else bars


def suits(bars: Reinforcement, member: Sectioned, outline: Outline) -> TypeGuard[MemberBars]:
    """Say whether bars are of the member's kind, and lie inside its section."""
    return (
        not isinstance(bars, WallBars)
        and isinstance(bars, BeamBars) == (member.role == "beam")
        and isinstance(bars, RingBars) == outline.circular
        and 2 * bars.cover < min(outline.core[:2])
        and (not isinstance(bars, BeamBars) or _inside(bars, outline))
    )


@lru_cache(maxsize=4096)
def _inside(bars: BeamBars, outline: Outline) -> bool:
    placed = (each for zone in (0, 1) for each in beam_section(outline, bars, zone).bars)
    return all(0 < each.y < outline.depth for each in placed)


def yield_surface(project: Project, member: Sectioned, *, factored: bool) -> YieldSurface | None:
    """Return the surface of a member's end sections; `None` if it has no reinforcement.

    Raises:
        AnalysisError: If it has bars that cannot give it a strength.
    """
    material = project.materials[project.sections[member.section].material]
    bars, outline = bars_of(project, member), outline_of(project, member)
    if bars is None or (material.yield_stress and not material.compressive_strength):
        return None
    if outline and suits(bars, member, outline):
        rules = RULES[project.concrete.edition]
        return _surface(outline, bars, rules, factored, Strengths.of(material).expected)
    text = N_("The bars “{bars}” do not suit the section “{section}”. Change them under Concrete.")
    if not material.compressive_strength:
        text = N_("The section “{section}” has the bars “{bars}”, but its material has no f′c.")
    raise AnalysisError(Message(text, bars=member.reinforcement, section=member.section))


def hexagon(curve: Curve) -> Curve:
    """Return one side of Silva's (1993) surface: its ends, no axial force, the largest moment."""
    axial = np.unique([curve.axial[0], 0.0, curve.axial[curve.moment.argmax()], curve.axial[-1]])
    return Curve(axial, curve.moment_at(axial))


@lru_cache(maxsize=4096)
def _surface(
    outline: Outline, bars: MemberBars, rules: Rules, factored: bool, factors: Factors
) -> YieldSurface:
    if isinstance(bars, BeamBars):
        section = beam_section(outline, bars).stressed(factors)
        both = strength_of(section, rules), strength_of(section.inverted(), rules)
        sagging, hogging = (each.beam_moment if factored else each.moment for each in both)
        return YieldSurface((0.0,), (sagging,), (hogging,))
    section = column_section(outline, bars).stressed(factors)
    if rules.flat_factor:
        # The source moves the neutral axis in twentieths of the effective depth.
        stepped = nominal_curve(section, rules, section.deepest * np.arange(1, 21) / 20)
        curve = hexagon(stepped).scaled(rules.flat_factor if factored else 1.0)
    else:
        strength = strength_of(section, rules)
        whole = strength.design if factored else strength.nominal
        corners = hexagon(whole).axial
        axial = np.sort(np.r_[corners, (corners[1:] + corners[:-1]) / 2])
        curve = Curve(axial, whole.moment_at(axial))
    moments = tuple(curve.moment.clip(_TIP * curve.moment.max())[::-1].tolist())
    return YieldSurface(tuple((0.0 - curve.axial[::-1]).tolist()), moments, moments)
