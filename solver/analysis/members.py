"""A drawn frame as arrays: what its members do when its joints move.

The unknowns are one drift a storey, then a vertical movement (up) and a rotation
(counter-clockwise) for each node, level by level. Nodes stand every half bay, so that a chevron
can meet a beam at mid-span; most of those are never used. Floors are rigid, so beams keep their
length.

Every member and damper depends on five unknowns: its storey's drift, and the movement and rotation
of each end. A member has three deformations, its end rotations from the chord and its elongation,
and its stiffness is Bᵀ S B. A wall takes the vertical movements of its four corners instead; the
two edges that it makes rigid are `RigidEdge`s.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Array
from solver.model.errors import AnalysisError
from solver.model.frames import (
    HALF_LAYOUTS,
    LAYOUT_BARS,
    Beam,
    Brace,
    Column,
    Damper,
    Element,
    GridFrame,
    RigidZones,
    Wall,
)
from solver.model.materials import Material
from solver.model.sections import Section
from solver.model.text import Message

Indices = NDArray[np.intp]
Row = tuple[float, float, float, float, float]  # a deformation's factor on the five unknowns
_IDLE: Row = (0.0, 0.0, 0.0, 0.0, 0.0)
Node = tuple[int, int]  # level, and half bays from the left


class Rigidity(NamedTuple):
    """What a member takes from its section: EA, cracked EI, GAs (or infinity) and depth."""

    axial: float
    bending: float
    shear: float
    depth: float

    @classmethod
    def of(cls, section: Section, material: Material) -> "Rigidity":
        gross, modulus = section.properties, material.elastic_modulus
        return cls(
            axial=modulus * gross.area,
            bending=modulus * gross.inertia * section.cracking,
            shear=material.shear_modulus * (gross.shear_area or math.inf),
            depth=gross.depth or 0.0,
        )

    @classmethod
    def of_wall(cls, wall: Wall, material: Material, length: float) -> "Rigidity":
        area, modulus = wall.thickness * length, material.elastic_modulus
        return cls(
            axial=modulus * area,
            bending=modulus * area * length**2 / 12 * wall.cracking,
            shear=material.shear_modulus * area / 1.2,
            depth=length,
        )


class RigidEdge(NamedTuple):
    """Nodes of one level that stay on a straight line, since walls stand over or under them."""

    level: int
    first: int
    last: int


def rigid_edges(frame: GridFrame) -> list[RigidEdge]:
    walls = (wall for wall in frame.walls if wall.action == "wall")
    bays = sorted({(wall.storey - down, wall.bay) for wall in walls for down in (0, 1)})
    runs = groupby(enumerate(bays), key=lambda each: (each[1][0], each[1][1] - each[0]))
    spans = ((level, [bay for _at, (_level, bay) in run]) for (level, _shift), run in runs)
    return [RigidEdge(level, 2 * run[0] - 2, 2 * run[-1]) for level, run in spans]


@dataclass(frozen=True, kw_only=True, eq=False)
class FrameMatrices:
    members: tuple[Element, ...]  # one that is in pieces comes once for each
    unknowns: Indices  # members × 5
    compatibility: Array  # B: members × 3 × 5
    stiffness: Array  # S: members × 3 × 3
    lengths: Array  # clear of the rigid zones
    zones: Array  # the rigid length at each end: members × 2
    edges: list[RigidEdge]
    touched: set[int]  # the unknowns of the joints that exist
    x: Array  # of the nodes of a level
    damper_unknowns: Indices  # dampers × 5
    dampers: Array  # each one's deformation: dampers × 5
    fixed: Indices  # the ground's unknowns, less the rotations of pinned bases
    storeys: int

    @property
    def nodes_across(self) -> int:
        return len(self.x)

    @property
    def size(self) -> int:
        return self.storeys + 2 * (self.storeys + 1) * self.nodes_across

    def kinematic_stiffness(self) -> Array:
        """Return S with every rigidity made alike, to look for mechanisms."""
        alike = (self.stiffness > 0) * np.eye(3)
        alike[:, 2, 2] /= self.lengths**2
        return alike

    def lift(self, level: int, across: int) -> int:
        """Return a node's vertical unknown; its rotation is the next one."""
        return self.storeys + 2 * (level * len(self.x) + across)

    def node_of(self, unknown: int) -> Node:
        return divmod((unknown - self.storeys) // 2, self.nodes_across)


def damper_geometry(layout: str, *, width: float, height: float) -> float:
    """Return a damper's deformation for a unit storey drift, if the columns keep their length."""
    run = width / 2 if layout in HALF_LAYOUTS else width
    return 1.0 if layout == "chevron" else run / math.hypot(run, height)


def end_stiffness(rigidity: Rigidity, length: float, pins: tuple[bool, bool]) -> list[float]:
    """Return the near, far and other-end moments for a unit end rotation of a Timoshenko beam."""
    shear = 12 * rigidity.bending / (rigidity.shear * length**2)
    if any(pins):
        propped = 12 * rigidity.bending / (length * (4 + shear))
        return [0.0 if pins[0] else propped, 0.0, 0.0 if pins[1] else propped]
    unit = rigidity.bending / (length * (1 + shear))
    return [(4 + shear) * unit, (2 - shear) * unit, (4 + shear) * unit]


class _Assembler:
    def __init__(
        self, frame: GridFrame, heights: tuple[float, ...], rigidities: Mapping[str, Rigidity]
    ) -> None:
        self.frame, self.heights = frame, heights
        self.rigidities = {
            name: rigidity if frame.shear_deformation else rigidity._replace(shear=math.inf)
            for name, rigidity in rigidities.items()
        }
        self.zones = frame.rigid_zones or RigidZones(factor=0.0)
        halves = (half for bay in frame.bays for half in (bay / 2, bay / 2))
        self.x = list(accumulate(halves, initial=0.0))
        self.members: list[Element] = []
        self.unknowns: list[int] = []
        self.numbers: list[float] = []  # for each member: B, then near, far, other, axial, length
        self.rigid_ends: dict[int, tuple[float, float]] = {}
        self.edges = rigid_edges(frame)
        self.column_depth: dict[Node, float] = {}
        self.beam_depth: dict[Node, float] = {}
        for column in frame.columns if frame.rigid_zones else ():
            ends = [(column.storey - down, 2 * column.line - 2) for down in (0, 1)]
            self._widen(self.column_depth, ends, column.section)
        for beam in frame.beams if frame.rigid_zones else ():
            ends = [(beam.storey, 2 * beam.bay - back) for back in (0, 2)]
            self._widen(self.beam_depth, ends, beam.section)
        self.apexes = {
            (brace.storey - (brace.layout == "v"), 2 * brace.bay - 1)
            for brace in frame.braces
            if brace.layout in ("chevron", "v")
        } | {(d.storey, 2 * d.bay - 1) for d in frame.dampers if d.layout in HALF_LAYOUTS}

    def _widen(self, depths: dict[Node, float], nodes: list[Node], section: str) -> None:
        depth = self.zones.factor * self.rigidities[section].depth
        for node in nodes:
            depths[node] = max(depths.get(node, 0.0), depth)

    def lift(self, node: Node) -> int:
        """Return a node's vertical unknown; its rotation is the next one."""
        return len(self.heights) + 2 * (node[0] * len(self.x) + node[1])

    def _unknowns(self, storey: int, first: Node, second: Node) -> tuple[int, ...]:
        one, other = self.lift(first), self.lift(second)
        return storey - 1, one, one + 1, other, other + 1

    def _add(self, member: Element, first: Node, second: Node, *numbers: float) -> None:
        self.members.append(member)
        self.unknowns += self._unknowns(member.storey, first, second)
        self.numbers += numbers

    def add_column(self, column: Column) -> None:
        storey, rigidity = column.storey, self.rigidities[column.section]
        foot, head = (storey - 1, 2 * column.line - 2), (storey, 2 * column.line - 2)
        share, height = self.zones.column_top_share, self.heights[storey - 1]
        zones = (1 - share) * self.beam_depth.get(foot, 0.0), share * self.beam_depth.get(head, 0.0)
        clear = _clear_length(height, zones, column)
        rotations = _end_rotations(zones, clear, sway=1 / clear, tilt=0.0)
        bending = end_stiffness(rigidity, clear, (False, False))
        axial = rigidity.axial / (clear if self.zones.clear_axial_length else height)
        self.rigid_ends[len(self.members)] = zones
        self._add(column, foot, head, *rotations, 0, -1, 0, 1, 0, *bending, axial, clear)

    def add_beam(self, beam: Beam) -> None:
        level, last = beam.storey, 2 * beam.bay
        if any(e.level == level and e.first < last <= e.last for e in self.edges):
            return  # it is part of the wall
        left, middle, right = (level, last - 2), (level, last - 1), (level, last)
        spans = [(left, middle), (middle, right)] if middle in self.apexes else [(left, right)]
        for first, second in spans:
            zones = self.column_depth.get(first, 0.0) / 2, self.column_depth.get(second, 0.0) / 2
            clear = _clear_length(self.x[second[1]] - self.x[first[1]], zones, beam)
            pins = (
                first == left and beam.pinned in ("left", "both"),
                second == right and beam.pinned in ("right", "both"),
            )
            rotations = _end_rotations(zones, clear, sway=0.0, tilt=1 / clear)
            bending = end_stiffness(self.rigidities[beam.section], clear, pins)
            self.rigid_ends[len(self.members)] = zones
            self._add(beam, first, second, *rotations, *_IDLE, *bending, 0.0, clear)

    def add_wall(self, run: Sequence[Wall], materials: Mapping[str, Material]) -> None:
        """Add a wide column or a shear panel (Caballero 1979, eq. 2.36 and 2.40 to 2.44).

        Walls that act as one are a composite section, listed under the first of them.
        """
        wall, left, right = run[0], 2 * run[0].bay - 2, 2 * run[-1].bay
        width, height = self.x[right] - self.x[left], self.heights[wall.storey - 1]
        each = [Rigidity.of_wall(w, materials[w.material], self.frame.bays[w.bay - 1]) for w in run]
        axial, bending, shear = (sum(own[at] for own in each) for at in range(3))
        middles = [self.x[2 * w.bay - 1] - self.x[left] for w in run]
        centre = sum(own.axial * at for own, at in zip(each, middles, strict=True)) / axial
        parts = zip(run, each, middles, strict=True)
        bending += sum(w.cracking * own.axial * (at - centre) ** 2 for w, own, at in parts)
        sway, tilt, far = 1 / height, 1 / width, centre / width
        corners = ((wall.storey - down, side) for down in (1, 0) for side in (left, right))
        self.members.append(wall)
        self.unknowns += (wall.storey - 1, *map(self.lift, corners))
        if wall.action == "panel":
            strain = (sway, -tilt / 2, tilt / 2, -tilt / 2, tilt / 2)
            self.numbers += (
                *strain,
                *_IDLE,
                *_IDLE,
                shear * wall.cracking * height,
                0,
                0,
                0,
                height,
            )
            return
        rotations = (sway, -tilt, tilt, 0, 0, sway, 0, 0, -tilt, tilt)
        ends = end_stiffness(Rigidity(axial, bending, shear, width), height, (False, False))
        self.numbers += (*rotations, 0, far - 1, -far, 1 - far, far, *ends, axial / height, height)

    def _bar(self, member: Brace | Damper, bar: tuple[int, int]) -> tuple[Node, Node, float, float]:
        """Return a bar's foot and head, and how far it runs and rises."""
        first = 2 * member.bay - 2
        foot, head = (member.storey - 1, first + bar[0]), (member.storey, first + bar[1])
        return foot, head, self.x[head[1]] - self.x[foot[1]], self.heights[member.storey - 1]

    def add_brace(self, brace: Brace) -> None:
        for bar in LAYOUT_BARS[brace.layout]:
            foot, head, run, rise = self._bar(brace, bar)
            length = math.hypot(run, rise)
            stretch = (run / length, -rise / length, 0.0, rise / length, 0.0)
            axial = self.rigidities[brace.section].axial / length
            self._add(brace, foot, head, *_IDLE, *_IDLE, *stretch, 0, 0, 0, axial, length)

    def damper(self, damper: Damper, touched: set[int]) -> tuple[tuple[int, ...], Row]:
        """Return the deformation of device and support together, positive with the drift."""
        first, second, run, rise = self._bar(damper, LAYOUT_BARS[damper.layout][0])
        if damper.layout == "chevron":
            # The apex rides on the bay's lower corners, so it tilts with them.
            second, run = (first[0], first[1] + 2), 2 * run
        along = damper_geometry(damper.layout, width=self.frame.bays[damper.bay - 1], height=rise)
        if any(end[0] > 0 and self.lift(end) not in touched for end in (first, second)):
            message = Message(
                "The damper in bay {bay} of storey {storey} has no joint to hold on to.",
                bay=damper.bay,
                storey=damper.storey,
            )
            raise AnalysisError(message)
        lever = along * rise / run
        return self._unknowns(damper.storey, first, second), (along, -lever, 0.0, lever, 0.0)


def _end_rotations(
    zones: tuple[float, float], clear: float, *, sway: float, tilt: float
) -> tuple[float, ...]:
    """Return two rows of B. The chord turns by `sway` with the drift, by `tilt` with its ends."""
    near, far = zones[0] / clear, zones[1] / clear
    return sway, tilt, 1 + near, -tilt, far, sway, tilt, near, -tilt, 1 + far


def _clear_length(length: float, zones: tuple[float, float], member: Column | Beam) -> float:
    clear = length - sum(zones)
    if clear <= 1e-6 * length:
        message = Message(
            "The rigid joint zones fill the whole member ({kind} {position}, storey {storey}).",
            kind=Message(member.title),
            position=member.position,
            storey=member.storey,
        )
        raise AnalysisError(message)
    return clear


def frame_matrices(
    frame: GridFrame,
    heights: tuple[float, ...],
    rigidities: Mapping[str, Rigidity],
    materials: Mapping[str, Material] | None = None,
) -> FrameMatrices:
    parts = _Assembler(frame, heights, rigidities)
    for column in frame.columns:
        parts.add_column(column)
    for beam in frame.beams:
        parts.add_beam(beam)
    for brace in frame.braces:
        parts.add_brace(brace)
    for run in frame.wall_runs(joined=frame.join_walls):
        parts.add_wall(run, materials or {})
    zones = np.zeros((len(parts.members), 2))
    zones[list(parts.rigid_ends)] = np.reshape(list(parts.rigid_ends.values()), (-1, 2))
    numbers = np.array(parts.numbers, dtype=float).reshape(-1, 20)
    stiffness = np.zeros((len(numbers), 3, 3))
    stiffness[:, (0, 0, 1, 1, 2), (0, 1, 0, 1, 2)] = numbers[:, (15, 16, 16, 17, 18)]
    touched = set(parts.unknowns)
    touched |= {parts.lift((e.level, at)) for e in parts.edges for at in range(e.first, e.last)}
    dampers = [parts.damper(damper, touched) for damper in frame.dampers]
    lines = range(len(frame.bays) + 1)
    hinges = {parts.lift((0, 2 * n)) + 1 for n in lines if frame.base_of(n + 1) == "pinned"}
    ground = range(parts.lift((0, 0)), parts.lift((1, 0)))
    return FrameMatrices(
        members=tuple(parts.members),
        unknowns=np.array(parts.unknowns, dtype=np.intp).reshape(-1, 5),
        compatibility=numbers[:, :15].reshape(-1, 3, 5),
        stiffness=stiffness,
        lengths=numbers[:, 19],
        damper_unknowns=np.array([each[0] for each in dampers], dtype=np.intp).reshape(-1, 5),
        dampers=np.array([each[1] for each in dampers], dtype=float).reshape(-1, 5),
        fixed=np.array([each for each in ground if each not in hinges], dtype=np.intp),
        storeys=len(heights),
        zones=zones,
        edges=parts.edges,
        touched=touched,
        x=np.array(parts.x),
    )
