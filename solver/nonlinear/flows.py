"""Hinges' deformations in time, kept as their increments: few hinges flow at any one moment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Array
from solver.model.compiling import lean
from solver.model.packs import SINGLES, Singles, filled, load, store

Narrow = NDArray[np.int32]


class Flows(NamedTuple):
    """A sparse matrix with a row for each moment, as `scipy.sparse.csr_array` lays it out."""

    starts: Narrow
    columns: Narrow
    amounts: Singles

    @classmethod
    def between(cls, turns: Array) -> "Flows":
        """Return the increments from each row of some deformations to the next."""
        size = (len(turns) - 1) * turns.shape[1]
        starts, columns, amounts = np.zeros(len(turns), np.int32), *np.empty((2, size), np.int32)
        count = _differences(turns, starts, columns, amounts.view(np.float32))
        return cls(starts, columns[:count].copy(), amounts[:count].view(np.float32).copy())

    @classmethod
    def joined(cls, parts: Sequence["Flows"]) -> "Flows":
        counts, columns, amounts = zip(*((np.diff(s), c, a) for s, c, a in parts), strict=True)
        starts = np.concatenate([[0], *counts]).cumsum().astype(np.int32)
        return cls(starts, np.concatenate(columns), np.concatenate(amounts))


@lean
def _differences(turns: Array, starts: Narrow, columns: Narrow, amounts: Singles) -> int:
    count = 0
    for now in range(1, len(turns)):
        for j in range(turns.shape[1]):
            change = turns[now, j] - turns[now - 1, j]
            columns[count], amounts[count] = j, change
            count += abs(change) > 1e-18  # anything less would underflow in products, which is slow
        starts[now] = count
    return count


@lean
def add_effects(flows: Flows, effects: Singles, values: Singles) -> None:
    """Add to each moment's row of `values` what the flows so far have done.

    `effects` has a row for a unit deformation of each column. Both are `packed`, and equally wide.
    """
    (starts, columns, amounts), wide = flows, values.shape[1]
    for p in range(0, wide, 4 * SINGLES):
        last = wide - SINGLES
        q, r, s = min(p + SINGLES, last), min(p + 2 * SINGLES, last), min(p + 3 * SINGLES, last)
        first = second = third = fourth = filled(values, 0)
        for now in range(len(values)):
            a = b = c = d = filled(values, 0)  # summed apart, which keeps rounding small
            for at in range(starts[now], starts[now + 1]):
                amount, row = amounts[at], columns[at] * wide
                a, b = a + amount * load(effects, row + p), b + amount * load(effects, row + q)
                c, d = c + amount * load(effects, row + r), d + amount * load(effects, row + s)
            first, second, third, fourth, row = (
                first + a,
                second + b,
                third + c,
                fourth + d,
                now * wide,
            )
            a, b = load(values, row + p) + first, load(values, row + q) + second
            c, d = load(values, row + r) + third, load(values, row + s) + fourth
            store(values, row + p, a)
            store(values, row + q, b)
            store(values, row + r, c)
            store(values, row + s, d)
