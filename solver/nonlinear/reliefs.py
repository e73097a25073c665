"""What a unit deformation of each hinge does to some forces, worked out when first needed.

Most hinges never come near yield, and the whole matrix would grow with the square of their number.
"""

from collections.abc import Callable
from threading import Lock

import numpy as np
from numpy.typing import DTypeLike

from solver.analysis.members import Indices
from solver.model.arrays import Array
from solver.model.packs import Singles, aligned, whole_packs

_AT_ONCE = 96  # hinges


class Reliefs:
    """`solve` gives the forces for some hinges, one to a row, with the floors and devices held.

    Single precision holds them far more closely than any stiffness is known.
    """

    def __init__(
        self,
        hinges: int,
        forces: int,
        solve: Callable[[Indices], Array],
        kind: DTypeLike = np.float32,
    ) -> None:
        # Memory is taken only as the rows are written, so they are written in turn.
        self.rows: Singles = aligned(hinges, whole_packs(forces), kind)
        self.row_of: Indices = np.full(hinges, -1, np.intp)
        self._solve, self._known, self._lock = solve, 0, Lock()

    def work_out(self, hinges: Indices, likely: Indices | None = None) -> None:
        """The first of the `likely` ones that are not known fill out the last batch."""
        with self._lock:
            missing = hinges[self.row_of[hinges] < 0]
            if likely is not None:
                others = likely[(self.row_of[likely] < 0) & ~np.isin(likely, missing)]
                missing = np.r_[missing, others[: -len(missing) % _AT_ONCE]]
            for first in range(0, len(missing), _AT_ONCE):
                some = missing[first : first + _AT_ONCE]
                rows, found = self._known + np.arange(len(some)), self._solve(some)
                # What is left of a far hinge's effect would underflow, which is slow.
                self.rows[rows, : found.shape[1]] = np.where(np.abs(found) < 1e-12, 0.0, found)
                self.row_of[some], self._known = rows, self._known + len(some)

    def known(self) -> Indices:
        """Return a copy of `row_of`, whose rows are safe to read while other threads add more."""
        with self._lock:
            return self.row_of.copy()

    def of(self, hinges: Indices, forces: Indices | slice = slice(None)) -> Singles:
        """Return some hinges' rows. Whole ones are filled out to whole packs."""
        self.work_out(hinges)
        rows = self.row_of[hinges]
        found: Singles = self.rows[rows if isinstance(forces, slice) else rows[:, None], forces]
        return found
