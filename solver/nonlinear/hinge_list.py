"""Where the members can yield: hinges at their ends, and braces that yield and buckle.

None of this depends on the devices or on where the mass is, so all the cases of a verdict share it.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from solver.analysis.building import Building
from solver.analysis.members import Indices
from solver.analysis.recovery import SENSES, MemberForces, Site
from solver.analysis.spans import END_FORCES, FIRST_AXIAL, Spans
from solver.members import SPACE, Side
from solver.members.drawn import on_elevation
from solver.members.listing import Vector
from solver.model.arrays import Array
from solver.model.errors import AnalysisError
from solver.model.limits import MAX_HINGES
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.sections import Circle
from solver.model.text import N_, Message
from solver.model.yielding import YieldSurface
from solver.nonlinear.members import enveloped_forces, flattened
from solver.nonlinear.reliefs import Reliefs
from solver.strength.hinges import CONTOUR, ROUND_CONTOUR, member_surface, without_axial
from solver.strength.steel import brace_strengths

AXIAL = 2  # the `end` of a brace


class Hinge(NamedTuple):
    """A member's end, or a bar of a brace. Pairs are for sagging or tension, then the reverse.

    A column's end that bends both ways has one for each plane, and the two are partners.
    """

    side: Side
    copies: int  # of its frame, which move alike
    row: int  # among its group's spans
    end: int  # 0 at its span's first end, 1 at the other, or `AXIAL`
    position: Vector
    surface: YieldSurface
    peak_oriented: bool
    slopes: tuple[float, float]  # of the force against the inelastic deformation
    extents: tuple[float, float]  # of those slopes; the strength then stays
    stiffness: float  # of its member

    @property
    def site(self) -> Site:
        return self.side.placement, self.row, self.end

    def point(self, project: Project) -> tuple[float, ...]:
        """Return where it is on its frame's elevation, or else in space."""
        if self.side.placement == SPACE:
            return self.position
        placed = project.placements[self.side.placement]
        return tuple(on_elevation(placed, np.array(self.position)).tolist())


def _single(sagging: float, hogging: float) -> YieldSurface:
    return YieldSurface((0.0,), (sagging,), (hogging,))


def _brace_hinge(project: Project, spans: Spans, row: int) -> Iterator[Hinge]:
    settings, side, own = project.yielding, spans.sides[row], spans.stiffness[row, 2, 2]
    if found := brace_strengths(project, side, side.length, factored=settings.factored):
        # The shortening at which the strength stops falling, less its elastic part.
        lost, buckling = 1 - settings.post_buckling, found.compression / own
        extent = (settings.buckled_at - settings.post_buckling) * buckling
        yield Hinge(
            side=side,
            copies=spans.copies,
            row=row,
            end=AXIAL,
            position=tuple(spans.points[row].mean(axis=0).tolist()),
            surface=_single(*found),
            peak_oriented=True,
            slopes=(0.0, -lost * found.compression / extent),
            extents=(math.inf, extent),
            stiffness=own,
        )


def _end_hinges(project: Project, spans: Spans, row: int) -> Iterator[Hinge]:
    settings, side, own = project.yielding, spans.sides[row], spans.stiffness[row]
    if not (surface := member_surface(project, side)):
        return
    section = project.sections[side.section]
    if side.role == "beam" or not settings.interaction:
        surface = without_axial(surface)
    for end in (0, 1):
        if own[end, end] and spans.hinged[row, end]:
            slope = settings.hardening / (1 - settings.hardening) * (own[end, end] + own[0, 1])
            slope = section.hinge_stiffness if section.yield_moment else slope
            yield Hinge(
                side=side,
                copies=spans.copies,
                row=row,
                end=end,
                position=tuple(spans.stations[row, -end].tolist()),
                surface=surface,
                peak_oriented=settings.law == "peak-oriented",
                slopes=(slope, slope),
                extents=(math.inf, math.inf),
                stiffness=own[end, end],
            )


def may_yield(side: Side) -> bool:
    """Say whether a side gets hinges, if it has a strength."""
    if side.role == "column":
        return not all(side.pinned)
    return not side.turned and (
        side.role == "brace" or (side.role == "beam" and not all(side.pinned))
    )


def _hinges(project: Project, spans: Spans) -> Iterator[Hinge]:
    for row, side in enumerate(spans.sides):
        if may_yield(side) and side.role != "brace":
            yield from _end_hinges(project, spans, row)
        elif may_yield(side) and spans.hinged[row, 0]:
            yield from _brace_hinge(project, spans, row)


def _crosses(side: Side, other: Side) -> bool:
    """Say whether two planes are at 45° or more."""
    return abs(sum(a * b for a, b in zip(side.normal, other.normal, strict=True))) < 0.7072


def _partners(hinges: Sequence[Hinge]) -> Indices:
    """Pair each column end's hinges that bend in planes nearer to square than to parallel."""
    partners, waiting = np.full(len(hinges), -1, np.intp), defaultdict[Hashable, list[int]](list)
    for at, hinge in enumerate(hinges):
        side = hinge.side
        if side.role == "column":
            cut = side.placement == SPACE and hinge.position
            others = waiting[side.member, hinge.end, hinge.copies, cut]
            square = (k for k in others if _crosses(side, hinges[k].side))
            if (other := next(square, None)) is None:
                others.append(at)
            else:
                others.remove(other)
                partners[[at, other]] = other, at
    return partners


class HingeList:
    """Its forces are the hinges' own, and then the axial forces that change their strengths."""

    def __init__(self, project: Project, building: Building) -> None:
        self._members = members = MemberForces(project, building)
        self._held = len(building.mass), sum(len(p.condensed.real.motion) for p in building.parts)
        self.groups = members.groups
        self.hinges = hinges = tuple(h for spans in self.groups for h in _hinges(project, spans))
        if len(hinges) > MAX_HINGES:
            message = Message(
                "The building has {count} hinges, counting a column's in both planes; the limit is "
                "{most}.",
                count=len(hinges),
                most=MAX_HINGES,
            ).advising(
                N_(
                    "Switch off “Let members yield”, or give strengths only to the members that "
                    "may yield."
                )
            )
            raise AnalysisError(message)
        apart = np.full(len(hinges), -1, np.intp)
        self.partner_of = _partners(hinges) if project.yielding.interaction else apart
        circles = np.array(
            [isinstance(project.sections[h.side.section], Circle) for h in hinges], bool
        )
        # Two frames may draw one column with different sections.
        self.contours = np.where(circles & circles[self.partner_of], ROUND_CONTOUR, CONTOUR)

        starts = np.cumsum([0, *map(len, self.groups)])
        first = {spans.placement: start for spans, start in zip(self.groups, starts, strict=False)}
        rows = [(first[h.side.placement] + h.row) * len(END_FORCES) for h in hinges]
        columns: dict[int, int] = defaultdict(lambda: len(columns))
        axial_of = [
            columns[rows[other if 0 <= other < at else at]] if hinge.surface.axial[1:] else -1
            for at, (hinge, other) in enumerate(zip(hinges, self.partner_of, strict=True))
        ]
        self.axial_of: Indices = np.array(axial_of, dtype=np.intp)  # among those forces, or −1
        own = [row + hinge.end for row, hinge in zip(rows, hinges, strict=True)]
        self._picked = np.array([*own, *(row + FIRST_AXIAL for row in columns)], np.intp)
        self._factors = np.r_[[SENSES[h.end] * h.copies for h in hinges], np.ones(len(columns))]
        self.forces = len(self._picked)
        self.reliefs = Reliefs(
            len(hinges), self.forces, lambda some: self.among(self._unit(some)).T
        )

    def among(self, ends: Sequence[Array]) -> Array:
        """Pick its forces from each group's `ends`, one case to a column."""
        picked: Array = flattened(ends)[self._picked] * self._factors[:, None]
        return picked

    def _unit(self, some: Indices) -> list[Array]:
        unknowns, dampers = (np.zeros((rows, len(some))) for rows in self._held)
        sites = [self.hinges[at].site for at in some]
        return self._members.ends(unknowns, dampers, sites, np.eye(len(some)))

    def reliefs_of(self, by_ends: csr_array) -> Reliefs:
        """Return those of some functions of the groups' `flattened` end forces."""
        count = by_ends.shape[0]
        return Reliefs(
            len(self.hinges), count, lambda some: (by_ends @ flattened(self._unit(some))).T
        )

    @cached_property
    def enveloped_reliefs(self) -> Reliefs:
        """Those of all the groups' `enveloped_forces`."""
        picked = enveloped_forces(self.groups)
        return Reliefs(
            len(self.hinges), len(picked), lambda some: flattened(self._unit(some))[picked].T
        )


def _key(project: Project, building: Building) -> Hashable:
    frames = tuple((name, frame.without_devices) for name, frame in project.frames.items())
    space = project.space and (project.space.without_devices, project.space.members)  # with bars
    storeys = tuple((each.height, each.dead_load, each.live_load) for each in project.storeys)
    parts = project.materials, project.sections, project.reinforcements, project.cores
    plan = project.placements, project.share_columns, project.direction, project.p_delta
    loads = replace(project.loads, weights="typed")  # as a case that moves the mass has them
    settings = project.yielding, loads, project.concrete, project.steel, project.braced_steel
    return frames, space, storeys, building.floors.axes, parts, plan, settings


@remembered(_key, size=2)
def hinge_list(project: Project, building: Building) -> HingeList:
    return HingeList(project, building)
