"""What the two stepping loops share.

Their state is one vector: velocities, drifts, forces, inelastic deformations and the laws' own
variables. Numba's cache notices a change only in a function's own file, so after editing this one,
delete the `__pycache__` beside it.
"""

from solver.model.arrays import Array
from solver.model.compiling import inlined


@inlined
def predict(operator: Array, drive: Array, state: Array, ground: float, out: Array) -> None:
    """Set `out` to ground · drive + state · operator, four rows of the operator at a time."""
    for i in range(out.size):
        out[i] = ground * drive[i]
    for j in range(0, operator.shape[0], 4):
        a, b, c, d = state[j], state[j + 1], state[j + 2], state[j + 3]
        for i in range(out.size):
            out[i] += (
                a * operator[j, i]
                + b * operator[j + 1, i]
                + c * operator[j + 2, i]
                + d * operator[j + 3, i]
            )


@inlined
def add_row(out: Array, matrix: Array, row: int, factor: float) -> None:
    for i in range(out.size):
        out[i] += factor * matrix[row, i]


@inlined
def advance(state: Array, change: Array, step: float, peaks: Array) -> None:
    """Move the drifts and their velocities by the average-acceleration rule, and note the peaks."""
    size = peaks.size
    for i in range(size):
        state[i] = 2 / step * change[i] - state[i]
        drift = state[size + i] + change[i]
        state[size + i] = drift
        peaks[i] = max(peaks[i], abs(drift))


@inlined
def keep(state: Array, kept: Array, row: int) -> None:
    if kept.shape[0]:
        for i in range(kept.shape[1]):
            kept[row, i] = state[i]
