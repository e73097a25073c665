"""Any linear functions of the members' and the devices' forces, at the `Instants` of a history."""

from collections.abc import Hashable, Iterator
from threading import Lock

import numpy as np
from scipy.sparse import csr_array

from solver.analysis.building import assemble
from solver.analysis.recovery import MemberForces
from solver.model.arrays import Array
from solver.model.compiling import lean
from solver.model.packs import SINGLES, Singles, aligned, whole_packs
from solver.model.project import Project
from solver.nonlinear.hinge_list import hinge_list
from solver.nonlinear.instants import Instants
from solver.nonlinear.members import flattened, unit_ends
from solver.nonlinear.reliefs import Reliefs


@lean
def _transpose(values: Singles, out: Singles) -> None:
    """Fill out each row with the last instant. Tiles keep both arrays in the cache."""
    last = len(values) - 1
    for first in range(0, out.shape[1], SINGLES):
        for row in range(len(out)):
            for now in range(first, first + SINGLES):
                out[row, now] = values[min(now, last), row]


class Effects:
    """Those of one structure, with its mass anywhere and its devices of any size.

    `by_ends` acts on all the groups' `flattened` end forces, and `by_slots` on the slots' forces.
    Gravity is left out. A project given to the methods is the one that a history was run with.
    """

    def __init__(self, by_ends: csr_array, by_slots: Array | None = None) -> None:
        self._by_ends, self._by_slots, self._lock = by_ends, by_slots, Lock()
        self._direct: dict[Hashable, Singles] = {}
        self._reliefs: Reliefs | None = None

    def _rows(self, project: Project) -> Singles:
        with self._lock:
            if project.storeys not in self._direct:
                building = assemble(project)
                units = unit_ends(project, building, MemberForces(project, building))
                rows = np.hstack([self._by_ends @ flattened(each) for each in units])
                if self._by_slots is not None:
                    rows[:, len(building.mass) :] += self._by_slots
                # What is left of a far cause's effect would underflow, which is slow.
                rows[np.abs(rows) < 1e-12 * np.abs(rows).max(axis=0, initial=0.0)] = 0.0
                self._direct[project.storeys] = rows.astype(np.float32)
            return self._direct[project.storeys]

    def _by_turns(self, project: Project) -> Reliefs:
        with self._lock:
            if self._reliefs is None:
                self._reliefs = hinge_list(project, assemble(project)).reliefs_of(self._by_ends)
            return self._reliefs

    def in_blocks(
        self, project: Project, instants: Instants, blocks: list[slice]
    ) -> Iterator[Singles]:
        """Yield some runs of the functions, one to a row. The next block overwrites each.

        A row is filled out to whole packs with the last instant.
        """
        direct, count = self._rows(project), len(instants.times)
        causes = instants.causes[np.arange(whole_packs(count)).clip(max=count - 1)]
        most = max((len(direct[block]) for block in blocks), default=0)
        room, first = aligned(most, len(causes), np.float32), direct.shape[1]
        for block in blocks:
            rows, used = direct[block], causes
            out = room[: len(rows)]
            if 4 * len(acting := np.flatnonzero(rows.any(axis=0))) < 3 * first:
                rows, used = rows[:, acting], causes[:, acting]
            if instants.flows:
                turns = self._by_turns(project).of(instants.moved, block)
                _transpose(instants.values(rows, turns, used[:count]), out)
                yield out
            else:
                yield np.matmul(rows, used.T, out=out)

    def at(self, project: Project, instants: Instants, rows: slice = slice(None)) -> Singles:
        """Return functions × instants."""
        return next(self.in_blocks(project, instants, [rows]))[:, : len(instants.times)]
