"""The one place that says what each member can take in a history."""

import math
from dataclasses import replace
from typing import Any

from solver.members import Side, list_members
from solver.members.meetings import alignment, clear_lengths, inertia_of
from solver.model.project import Project
from solver.model.reinforcement import BeamBars, ColumnBars, RingBars
from solver.model.sections import Circle, Section
from solver.model.text import N_
from solver.model.yielding import YieldSurface
from solver.strength import concrete
from solver.strength.capacity import Capacity
from solver.strength.concrete_capacity import BeamCapacity, CollectingBeamCapacity, ColumnCapacity
from solver.strength.concrete_rules import RULES
from solver.strength.expected import steel_factor
from solver.strength.hinges import (
    CONTOUR,
    ROUND_CONTOUR,
    Hinges,
    is_typed,
    member_surface,
    without_axial,
)
from solver.strength.steel import brace_strengths, section_surface
from solver.strength.steel_capacity import (
    BraceCapacity,
    FrameCapacity,
    SteelCapacity,
    is_same_column,
)
from solver.strength.steel_members import held_of
from solver.strength.typed import TypedCapacity
from solver.strength.wall_capacity import wall_capacity

_CROSSING = 0.7072  # the cosine between two planes of bending, under which they cross
_ROLLED_OVER = N_("It is rolled over, so its top bars count as lying below.")


def _planes(project: Project, first: Side) -> list[Side]:
    """Return a member's first side and, for a column, one that crosses it."""
    others = list_members(project).by_member[first.member] if first.role == "column" else ()
    return [first, *[side for side in others if alignment(first, side) < _CROSSING][:1]]


def _hinges(project: Project, planes: list[Side]) -> Hinges:
    """Return the surfaces that the histories give its hinges, about axes 3 and 2."""
    return _as_run(project, planes[0], [member_surface(project, side) for side in planes])


def _as_run(project: Project, first: Side, found: list[YieldSurface | None]) -> Hinges:
    if first.role == "beam" or not project.yielding.interaction:
        found = [surface and without_axial(surface) for surface in found]
    return found[0], found[-1] if found[1:] else None


def _buckling(project: Project, planes: list[Side]) -> list[float]:
    """Return a concrete column's design load in each plane, with k = 1 and EI = 0.4 Ec Ig."""
    modulus = project.materials[project.sections[planes[0].section].material].elastic_modulus
    unit = RULES[project.concrete.edition].stability_factor * math.pi**2 * 0.4 * modulus
    return [unit * inertia_of(project, s) / clear_lengths(project)[s.place] ** 2 for s in planes]


def bowing_loads(project: Project, first: Side) -> tuple[float, float]:
    """Return the loads that magnify a column's moments between its ends, about axes 2 and 3."""
    if first.role != "column":
        return math.inf, math.inf
    planes = _planes(project, first)
    if concrete.outline_of(project, first):
        loads = _buckling(project, planes)
    elif steel := steel_capacity_of(project, first):
        loads = list(steel.design.buckling)
    else:
        return math.inf, math.inf
    return loads[1] if planes[1:] and loads[1] else math.inf, loads[0]


def _is_drawn_unlike(project: Project, first: Side) -> bool:
    """Say whether another frame gives a column another section or other bars."""
    outline, bars = concrete.outline_of(project, first), concrete.bars_of(project, first)
    if not outline or not isinstance(bars, ColumnBars | RingBars):
        return False
    seen = {False: (outline, bars), True: (outline.turned(), bars.turned())}
    return any(
        (concrete.outline_of(project, side), concrete.bars_of(project, side))
        != seen[alignment(first, side) < _CROSSING]
        for side in list_members(project).by_member[first.member][1:]
    )


def _concrete(project: Project, planes: list[Side]) -> Capacity | None:
    first = planes[0]
    outline, bars = concrete.outline_of(project, first), concrete.bars_of(project, first)
    if not (outline and bars and concrete.suits(bars, first, outline)):
        return None
    hinges = _hinges(project, planes)
    shared: dict[str, Any] = {
        "rules": RULES[project.concrete.edition],
        "outline": outline,
        "strengths": concrete.strengths_of(project, first),
        "factored": project.yielding.factored,
        "hinges": (None, None) if is_typed(project, first) else hinges,
    }
    if isinstance(bars, BeamBars):
        rolled_over = first.normal[2] < -1e-3
        shared |= {"bars": bars, "unsure": _ROLLED_OVER * rolled_over}
        if collector := concrete.collector_of(project, first):
            return CollectingBeamCapacity(collector=collector, **shared)
        return BeamCapacity(**shared)
    column = ColumnCapacity(bars=bars, **shared)
    if _is_drawn_unlike(project, first):
        unsure = N_("Another frame gives this column another section or bars.")
        column = replace(column, unsure=unsure)
    # Few columns are slender, so the others stay alike whatever their length.
    buckling = min(_buckling(project, planes))
    slender = buckling * column.strengths.knowledge < column.axial[0]
    return replace(column, buckling=buckling) if slender else column


def steel_capacity_of(
    project: Project, first: Side, instead: Section | None = None
) -> SteelCapacity | None:
    """Return what its steel gives a member, or would give it with another section `instead`."""
    planes, settings = _planes(project, first), project.yielding
    section = instead or project.sections[first.section]
    material = project.materials[section.material]
    sides = list_members(project).by_member[first.member]
    if material.yield_stress is None or first.haunched:
        return None
    shared: dict[str, Any] = {
        "section": section,
        "material": material,
        "held": held_of(project, *planes),
        "yield_factor": steel_factor(material, expected=settings.expected),
    }
    if first.role == "brace":
        strengths = brace_strengths(
            project, first, first.length, factored=settings.factored, section=section
        )
        assert strengths is not None
        pinned = all(all(side.pinned) for side in sides)
        return BraceCapacity(yields_at=strengths, pinned=pinned, **shared)
    contour = ROUND_CONTOUR if isinstance(section, Circle) else CONTOUR
    if instead:
        found = [
            section_surface(
                project, instead, first._replace(place=place), factored=settings.factored
            )
            for place in (first.place, first.place._replace(turned=True))[: len(planes)]
        ]
        return FrameCapacity(hinges=_as_run(project, first, found), contour=contour, **shared)
    drawn = [(project.sections[s.section], alignment(first, s)) for s in sides if not s.place.name]
    if not all(is_same_column(section, other, crossing=at < _CROSSING) for other, at in drawn):
        shared["unsure"] = N_("Another frame gives this column another section or bars.")
    return FrameCapacity(hinges=_hinges(project, planes), contour=contour, **shared)


def steel_capacities(project: Project) -> dict[int, SteelCapacity]:
    """Return those of the steel members by their index, whatever moments are typed for them."""
    known: dict[SteelCapacity, SteelCapacity] = {}
    firsts = (sides[0] for sides in list_members(project).by_member if sides[0].role != "wall")
    found = ((side.member, steel_capacity_of(project, side)) for side in firsts)
    return {member: known.setdefault(own, own) for member, own in found if own}


def _made_of(project: Project, planes: list[Side]) -> Capacity | None:
    """Return the capacity that its bars or its steel give it."""
    return _concrete(project, planes) or steel_capacity_of(project, planes[0])


def capacity_of(project: Project, first: Side) -> Capacity | None:
    """Return a member's capacity, given its first side; `None` if its strength is not known.

    Raises:
        AnalysisError: If it has bars that do not suit it.
    """
    if first.role == "wall":
        return wall_capacity(project, first)
    planes = _planes(project, first)
    made_of = _made_of(project, planes)
    typed = [first.role != "brace" and is_typed(project, side) for side in planes]
    if not any(typed):
        return made_of
    section = project.sections[first.section]
    squash = section.squash_load or math.inf
    return TypedCapacity(
        hinges=_hinges(project, planes),
        contour=ROUND_CONTOUR if isinstance(section, Circle) else CONTOUR,
        typed=(typed[0], any(typed[1:])),
        loads=(squash, section.tension_load or squash),
        made_of=made_of,
    )


def capacity_with(project: Project, first: Side, sections: tuple[str, str]) -> Capacity | None:
    """Return what a column could take with other sections, in its first plane and a crossing one.

    A space member has one section for both.
    """
    names = sections[:1] * 2 if first.place.name else sections
    planes = zip(_planes(project, first), names, strict=False)
    return _made_of(project, [side._replace(section=name) for side, name in planes])


def capacities_of(project: Project) -> tuple[Capacity | None, ...]:
    """Return that of each of `list_members`. Members that are alike share one object."""
    known: dict[Capacity | None, Capacity | None] = {}
    found = (capacity_of(project, sides[0]) for sides in list_members(project).by_member)
    return tuple(known.setdefault(each, each) for each in found)
