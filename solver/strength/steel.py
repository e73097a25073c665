"""The strength of steel members in the nonlinear analyses."""

from dataclasses import replace
from functools import lru_cache

from solver.members.listing import Sectioned, Side
from solver.model.frames import Brace
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.sections import Section
from solver.model.yielding import BraceStrengths, YieldSurface
from solver.strength import aisc
from solver.strength.aisc_sections import steel_of
from solver.strength.expected import steel_factor
from solver.strength.steel_formulas import RESISTANCE, compression, tension
from solver.strength.steel_profiles import profile_of

_NEARLY_SQUASHED = 0.99  # of the squash load, where the surface ends with a little moment left


def _yielding(project: Project, material: Material) -> Material:
    factor = steel_factor(material, expected=project.yielding.expected)
    if material.yield_stress is None or factor == 1:
        return material
    return replace(material, yield_stress=factor * material.yield_stress, tensile_strength=None)


def yield_surface(project: Project, member: Sectioned, *, factored: bool) -> YieldSurface | None:
    """Return the surface of a steel member; `None` if its material has no yield stress.

    A column's is P/Py + c M/Mp = 1 and M = Mp. A beam's ignores axial force.
    """
    return section_surface(project, project.sections[member.section], member, factored=factored)


def section_surface(
    project: Project, section: Section, member: Sectioned, *, factored: bool
) -> YieldSurface | None:
    """Return the surface that a member would have with a section."""
    material = _yielding(project, project.materials[section.material])
    return _surface(section, material, member.role == "column", member.turned, factored)


def brace_strengths(
    project: Project,
    brace: Brace | Side,
    length: float,
    *,
    factored: bool,
    section: Section | None = None,
) -> BraceStrengths | None:
    """Return those of a bar this long, of its own `section` or another; `None` without Fy."""
    section = section or project.sections[brace.section]
    given = project.materials[section.material]
    material = _yielding(project, given)
    buckling_length = brace.length_factor * length
    if project.steel.by_aisc:
        expected = project.yielding.expected or given.existing
        return _by_aisc(section, material, buckling_length, factored, expected=expected)
    return _strengths(section, material, buckling_length, factored)


@lru_cache(maxsize=1024)
def _surface(
    section: Section, material: Material, column: bool, turned: bool, factored: bool
) -> YieldSurface | None:
    if material.yield_stress is None:
        return None
    profile = profile_of(section, material, material.yield_stress)
    stress = material.yield_stress * (RESISTANCE if factored else 1.0)
    moment = (profile.usable_across if turned else profile.usable) * stress
    weight = profile.weight_across if turned else profile.weight
    if not column:
        return YieldSurface((0.0,), (moment,), (moment,))
    knee = 1 - weight
    shares = sorted({-_NEARLY_SQUASHED, -knee, knee, _NEARLY_SQUASHED})
    moments = tuple(moment * min((1 - abs(share)) / weight, 1.0) for share in shares)
    return YieldSurface(tuple(share * profile.area * stress for share in shares), moments, moments)


@lru_cache(maxsize=1024)
def _strengths(
    section: Section, material: Material, buckling_length: float, factored: bool
) -> BraceStrengths | None:
    if material.yield_stress is None:
        return None
    profile = profile_of(section, material, material.yield_stress)
    design = tension(profile), compression(profile, buckling_length / profile.least_radius)
    return BraceStrengths(*(float(each) / (1.0 if factored else RESISTANCE) for each in design))


@lru_cache(maxsize=1024)
def _by_aisc(
    section: Section, material: Material, buckling_length: float, factored: bool, *, expected: bool
) -> BraceStrengths | None:
    if material.yield_stress is None:
        return None
    steel = steel_of(section, material, material.yield_stress)
    found = aisc.tension(steel), aisc.compression(steel, buckling_length)
    found = aisc.expected_brace(steel, buckling_length) if expected else found
    return BraceStrengths(*(float(each) * (aisc.YIELDING if factored else 1.0) for each in found))
