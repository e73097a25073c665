"""A drawn frame as sparse matrices: what its members do when its joints move.

The unknowns are one drift a storey, then a vertical movement (up) and a rotation
(counter-clockwise) for each node, level by level. Nodes stand every half bay, so that a chevron
can meet a beam at mid-span; most of those are never used. Floors are rigid, so beams keep their
length. Each member has three deformations: its two end rotations from the chord, and its
elongation. The stiffness matrix is Bᵀ S B.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from solver.model.errors import AnalysisError
from solver.model.frames import LAYOUT_BARS, Beam, Brace, Column, Damper, GridFrame, RigidZones
from solver.model.sections import Material, Section
from solver.model.text import Message

Row = dict[int, float]  # a deformation, as its coefficient on each unknown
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


@dataclass(frozen=True, kw_only=True)
class FrameMatrices:
    compatibility: sparse.csc_array  # B
    stiffness: sparse.csr_array  # S
    kinematic: sparse.csr_array  # S with every rigidity made alike, to look for mechanisms
    dampers: sparse.csc_array  # each damper's deformation
    joints: NDArray[np.intp]  # the free vertical unknown of each node that something touches
    fixed: NDArray[np.intp]
    storeys: int
    nodes_across: int

    def node_of(self, unknown: int) -> Node:
        return divmod((unknown - self.storeys) // 2, self.nodes_across)


def damper_geometry(layout: str, *, width: float, height: float) -> float:
    """Return a damper's deformation for a unit storey drift, if the columns keep their length."""
    return 1.0 if layout == "chevron" else width / math.hypot(width, height)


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
        self.rows: list[Row] = []
        self.blocks: list[list[float]] = []  # near, far, other end, axial
        self.lengths: list[float] = []
        self.touched: set[int] = set()
        self.column_depth: dict[Node, float] = {}
        self.beam_depth: dict[Node, float] = {}
        for column in frame.columns:
            ends = [(column.storey - down, 2 * column.line - 2) for down in (0, 1)]
            self._widen(self.column_depth, ends, column.section)
        for beam in frame.beams:
            ends = [(beam.storey, 2 * beam.bay - back) for back in (0, 2)]
            self._widen(self.beam_depth, ends, beam.section)
        self.apexes = {
            (brace.storey - (brace.layout == "v"), 2 * brace.bay - 1)
            for brace in frame.braces
            if brace.layout in ("chevron", "v")
        }

    def _widen(self, depths: dict[Node, float], nodes: list[Node], section: str) -> None:
        depth = self.zones.factor * self.rigidities[section].depth
        for node in nodes:
            depths[node] = max(depths.get(node, 0.0), depth)

    def lift(self, node: Node) -> int:
        """Return a node's vertical unknown; its rotation is the next one."""
        return len(self.heights) + 2 * (node[0] * len(self.x) + node[1])

    def _add(self, ends: list[Node], rows: list[Row], block: list[float], length: float) -> None:
        self.touched.update(map(self.lift, ends))
        self.rows += rows
        self.blocks.append(block)
        self.lengths.append(length)

    def _end_rotations(
        self, ends: list[Node], zones: tuple[float, float], clear: float, offset: Row
    ) -> list[Row]:
        """Return both end rotations; `offset` is the first end's sideways lead on the second."""
        first, second = self.lift(ends[0]) + 1, self.lift(ends[1]) + 1
        chord = {unknown: factor / clear for unknown, factor in offset.items()}
        near, far = zones[0] / clear, zones[1] / clear
        return [{first: 1 + near, second: far, **chord}, {first: near, second: 1 + far, **chord}]

    def add_column(self, column: Column) -> None:
        storey, rigidity = column.storey, self.rigidities[column.section]
        ends = [(storey - 1, 2 * column.line - 2), (storey, 2 * column.line - 2)]
        share, height = self.zones.column_top_share, self.heights[storey - 1]
        below, above = (self.beam_depth.get(end, 0.0) for end in ends)
        zones = ((1 - share) * below, share * above)
        clear = _clear_length(height, zones, column)
        rows = self._end_rotations(ends, zones, clear, {storey - 1: 1.0})
        rows.append({self.lift(ends[1]): 1.0, self.lift(ends[0]): -1.0})
        axial = rigidity.axial / (clear if self.zones.clear_axial_length else height)
        self._add(ends, rows, [*end_stiffness(rigidity, clear, (False, False)), axial], height)

    def add_beam(self, beam: Beam) -> None:
        left, middle, right = ((beam.storey, 2 * beam.bay - back) for back in (2, 1, 0))
        released = {left: beam.pinned in ("left", "both"), right: beam.pinned in ("right", "both")}
        spans = [[left, middle], [middle, right]] if middle in self.apexes else [[left, right]]
        for ends in spans:
            near, far = (self.column_depth.get(end, 0.0) / 2 for end in ends)
            clear = _clear_length(self.x[ends[1][1]] - self.x[ends[0][1]], (near, far), beam)
            offset = {self.lift(ends[0]): 1.0, self.lift(ends[1]): -1.0}
            rows = [*self._end_rotations(ends, (near, far), clear, offset), {}]
            pins = (released.get(ends[0], False), released.get(ends[1], False))
            block = end_stiffness(self.rigidities[beam.section], clear, pins)
            self._add(ends, rows, [*block, 0.0], clear)

    def _bar(self, member: Brace | Damper, bar: tuple[int, int]) -> tuple[list[Node], Row, float]:
        first = 2 * member.bay - 2
        foot, head = (member.storey - 1, first + bar[0]), (member.storey, first + bar[1])
        run, rise = self.x[head[1]] - self.x[foot[1]], self.heights[member.storey - 1]
        length = math.hypot(run, rise)
        row = {
            member.storey - 1: run / length,
            self.lift(head): rise / length,
            self.lift(foot): -rise / length,
        }
        return [foot, head], row, length

    def add_brace(self, brace: Brace) -> None:
        for bar in LAYOUT_BARS[brace.layout]:
            ends, row, length = self._bar(brace, bar)
            axial = self.rigidities[brace.section].axial / length
            self._add(ends, [{}, {}, row], [0.0, 0.0, 0.0, axial], length)

    def damper_row(self, damper: Damper) -> Row:
        """Return the deformation of device and support together, positive with the drift."""
        if damper.layout == "chevron":
            # The apex rides on the bay's lower corners, so it tilts with them.
            ends = [(damper.storey - 1, 2 * damper.bay - back) for back in (2, 0)]
            lever = self.heights[damper.storey - 1] / self.frame.bays[damper.bay - 1]
            row = {damper.storey - 1: 1.0, self.lift(ends[0]): -lever, self.lift(ends[1]): lever}
        else:
            ends, row, _length = self._bar(damper, LAYOUT_BARS[damper.layout][0])
            sense = math.copysign(1.0, row[damper.storey - 1])
            row = {unknown: sense * factor for unknown, factor in row.items()}
        if any(level > 0 and self.lift((level, at)) not in self.touched for level, at in ends):
            message = Message(
                "The damper in bay {bay} of storey {storey} has no joint to hold on to.",
                bay=damper.bay,
                storey=damper.storey,
            )
            raise AnalysisError(message)
        return row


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


def _from_rows(rows: list[Row], unknowns: int) -> sparse.csc_array:
    starts = np.fromiter(accumulate(map(len, rows), initial=0), dtype=np.intp)
    columns = np.fromiter((unknown for row in rows for unknown in row), dtype=np.intp)
    values = np.fromiter((factor for row in rows for factor in row.values()), dtype=np.float64)
    return sparse.csr_array((values, columns, starts), shape=(len(rows), unknowns)).tocsc()


def frame_matrices(
    frame: GridFrame, heights: tuple[float, ...], rigidities: Mapping[str, Rigidity]
) -> FrameMatrices:
    parts = _Assembler(frame, heights, rigidities)
    for column in frame.columns:
        parts.add_column(column)
    for beam in frame.beams:
        parts.add_beam(beam)
    for brace in frame.braces:
        parts.add_brace(brace)
    across = len(parts.x)
    unknowns = parts.lift((len(heights) + 1, 0))
    ground = np.arange(parts.lift((0, 0)), parts.lift((1, 0)))
    lines = range(1, len(frame.bays) + 2)
    hinges = [
        parts.lift((0, 2 * line - 2)) + 1 for line in lines if frame.base_of(line) == "pinned"
    ]

    near, far, other, axial = np.reshape(parts.blocks, (-1, 4)).T
    none = np.zeros_like(far)
    coupling = np.column_stack([far, none, none]).ravel()[:-1]
    diagonal = np.column_stack([near, other, axial]).ravel()
    alike = np.column_stack([near > 0, other > 0, (axial > 0) / np.square(parts.lengths)]).ravel()
    stiffness = sparse.diags_array(diagonal, format="csr")
    if parts.blocks:
        stiffness += sparse.diags_array([coupling, coupling], offsets=[-1, 1], format="csr")
    return FrameMatrices(
        compatibility=_from_rows(parts.rows, unknowns),
        stiffness=stiffness,
        kinematic=sparse.diags_array(alike, format="csr"),
        dampers=_from_rows([parts.damper_row(damper) for damper in frame.dampers], unknowns),
        joints=np.setdiff1d(np.array(sorted(parts.touched), dtype=np.intp), ground),
        fixed=np.setdiff1d(ground, np.array(hinges, dtype=np.intp)),
        storeys=len(heights),
        nodes_across=across,
    )
