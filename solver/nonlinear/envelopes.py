"""The peaks of many linear functions of a history, without working out most of their values.

Between two steps, each cause strays from its chord by a known amount, which bounds how far a value
can stray from its own. A stretch is halved only while that bound passes the peak so far, so the
answer is that of the full product. It is worked in single precision.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Array
from solver.model.compiling import fused, lean
from solver.model.packs import (
    SINGLES,
    Pack,
    Singles,
    aligned,
    filled,
    lanes_of,
    larger,
    load,
    load_singles,
    packed,
    smaller,
    store,
    where,
    whole_packs,
)
from solver.nonlinear.flows import Flows, add_effects
from solver.nonlinear.members import Operator
from solver.nonlinear.stepper import Turning

Whole = NDArray[np.intp]
# A tile of sixteen values' rows, and its sizes; the values, and their bounds; two lists of rows.
Scratch = tuple[Singles, Singles, Singles, Singles, Whole, Whole]
_SPAN = 256  # steps in the longest stretch
_NUMBERS = 3_000_000  # of the causes that wait; the more, the fewer peaks are soon outdone


@lean
def _narrow(given: Array, causes: Singles) -> None:
    for i in range(0, given.size, SINGLES):
        value = load_singles(given, i)
        store(causes, i, where(abs(value) < 1e-20, 0, value))  # underflow is slow


@lean
def _stray(causes: Singles, strays: Singles) -> None:
    """Find how far the causes leave the chord of each stretch, in the row of half its middle."""
    width = causes.shape[1]
    for longest in range(0, len(causes) - 1, _SPAN):
        span = _SPAN
        while span > 2:
            for start in range(longest, longest + _SPAN, span):
                for i in range(0, width, SINGLES):
                    first, most = load(causes, start * width + i), filled(causes, 0)
                    slope = (load(causes, (start + span) * width + i) - first) * (1 / span)
                    for now in range(1, span):
                        off = load(causes, (start + now) * width + i) - first - now * slope
                        most = larger(abs(off), most)
                    store(strays, (start + span // 2) // 2 * width + i, most)
            span //= 2


@fused
def _products(
    tile: Singles, used: Whole, source: Singles, rows: Whole, count: int, out: Singles
) -> None:
    """Multiply some rows of the source by a tile, four at a time, into the same rows of `out`."""
    width, last = source.shape[1], count - 1
    for at in range(0, count, 4):
        p, q, r, s = (
            rows[at],
            rows[min(at + 1, last)],
            rows[min(at + 2, last)],
            rows[min(at + 3, last)],
        )
        a = b = c = d = filled(tile, 0)
        for j in range(used.size):
            factors, cause = load(tile, j * SINGLES), used[j]
            a = a + source.flat[p * width + cause] * factors
            b = b + source.flat[q * width + cause] * factors
            c = c + source.flat[r * width + cause] * factors
            d = d + source.flat[s * width + cause] * factors
        store(out, p * SINGLES, a)
        store(out, q * SINGLES, b)
        store(out, r * SINGLES, c)
        store(out, s * SINGLES, d)


@fused
def _search_tile(
    used: Whole, initial: Pack, peaks: Pack, causes: Singles, strays: Singles, scratch: Scratch
) -> Pack:
    """The stretches of one length are all halved before any shorter one, so peaks show early."""
    tile, sizes, values, bounds, steps, halves = scratch
    count, span = len(causes) // _SPAN + 1, 2 * _SPAN
    for at in range(count):
        steps[at] = at * _SPAN
    while count:
        _products(tile, used, causes, steps, count, values)
        for at in range(count):
            size = abs(load(values, steps[at] * SINGLES) + initial)
            store(values, steps[at] * SINGLES, size)
            peaks = larger(size, peaks)
        span //= 2
        if span == 1:
            break
        # The middles of the stretches that these steps have made.
        made = count - 1 if span == _SPAN else 2 * count
        for at in range(made):
            if span == _SPAN:
                halves[at] = steps[at] + span // 2
            else:
                halves[at] = steps[at // 2] + (span // 2 if at % 2 else -span // 2)
        for at in range(made):
            steps[at], halves[at] = halves[at], halves[at] // 2
        count = made
        if span > 2:
            _products(sizes, used, strays, halves, made, bounds)
            count = 0
            for at in range(made):
                start, end = (steps[at] - span // 2) * SINGLES, (steps[at] + span // 2) * SINGLES
                ends = larger(load(values, start), load(values, end))
                steps[count] = steps[at]
                count += lanes_of(ends + load(bounds, halves[at] * SINGLES) > peaks) != 0
    return peaks


@lean
def _search(
    operator: tuple[Singles, Whole, Array, Array],
    causes: Singles,
    strays: Singles,
    scratch: Scratch,
) -> None:
    rows, used, initial, peaks = operator
    tile, sizes = scratch[0], scratch[1]
    for first in range(0, len(rows), SINGLES):
        for i in range(SINGLES):
            row = min(first + i, len(rows) - 1)
            for j in range(used.size):
                tile[j, i] = rows[row, j]
        for i in range(0, used.size * SINGLES, SINGLES):
            store(sizes, i, abs(load(tile, i)))
        known = load_singles(initial, first), load_singles(peaks, first)
        store(peaks, first, _search_tile(used, *known, causes, strays, scratch))


def narrowed(operator: Operator) -> Operator:
    """Return an operator that many runs can search without a copy each, in half the memory."""
    return operator._replace(rows=np.ascontiguousarray(operator.rows, np.float32))


class Envelopes:
    """The largest sizes of some operators' values in one run, or those `known` if larger."""

    def __init__(
        self, operators: Sequence[Operator], causes: int, steps: int, known: Sequence[Array] = ()
    ) -> None:
        self._operators, self._lengths = [], [len(each.rows) for each in operators]
        for rows, used, initial, _turns in operators:
            start, peaks = np.zeros((2, whole_packs(len(rows))))
            start[: len(rows)] = initial
            own = (
                np.ascontiguousarray(rows, np.float32),
                np.arange(causes)[used].copy(),
                start,
                peaks,
            )
            self._operators.append(own)
        for (*_operator, peaks), sizes in zip(self._operators, known, strict=False):
            peaks[: len(sizes)] = sizes
        width = whole_packs(causes)
        room = -(-min(_NUMBERS // width, steps) // _SPAN) * _SPAN + 1 if operators else 0
        self._causes, self._strays = (aligned(n, width, np.float32) for n in (room, room // 2))
        tile, magnitudes, values, bounds = (
            aligned(rows, SINGLES, np.float32) for rows in (causes, causes, room, room // 2)
        )
        lists = np.zeros(room, np.intp), np.zeros(room, np.intp)
        self._scratch, self._waiting = (tile, magnitudes, values, bounds, *lists), 0

    def add(self, causes: Array) -> None:
        """Take more steps, `packed`, with time down the rows."""
        while len(causes) and self._operators:
            taken = min(len(causes), len(self._causes) - self._waiting)
            _narrow(causes[:taken], self._causes[self._waiting :])
            self._waiting, causes = self._waiting + taken, causes[taken:]
            if self._waiting == len(self._causes):
                self._search()

    def _search(self) -> None:
        if self._waiting:
            causes = self._causes[: -(-(self._waiting - 1) // _SPAN) * _SPAN + 1]
            causes[self._waiting :], self._waiting = causes[self._waiting - 1], 0
            _stray(causes, self._strays)
            for operator in self._operators:
                _search(operator, causes, self._strays, self._scratch)

    @property
    def peaks(self) -> tuple[Array, ...]:
        self._search()
        return tuple(each[3][:n] for each, n in zip(self._operators, self._lengths, strict=True))


@lean
def _raise(values: Singles, start: Array, peaks: Array) -> None:
    """Raise some peaks to the sizes of `start` plus any row of the values."""
    wide = values.shape[1]
    for i in range(0, wide, SINGLES):
        least = most = load(values, i)
        for now in range(1, len(values)):
            value = load(values, now * wide + i)
            least, most = smaller(value, least), larger(value, most)
        first = load_singles(start, i)
        store(
            peaks, i, larger(larger(abs(first + least), abs(first + most)), load_singles(peaks, i))
        )


class HingedEnvelopes:
    """The same where members yield. Each step adds only what the hinges that flow in it do."""

    def __init__(self, operators: Sequence[Operator], causes: int, known: Sequence[Array]) -> None:
        self._operators, self._direct = operators, causes
        self._rows = [packed(each.rows.T, np.float32) for each in operators]
        self._starts = [packed(each.initial[None])[0] for each in operators]  # and turns so far
        self._peaks = [np.zeros_like(each) for each in self._starts]
        for peaks, sizes in zip(self._peaks, known, strict=False):
            peaks[: len(sizes)] = sizes

    def add(self, causes: Array, turning: Turning) -> None:
        """The causes are those of mid-step."""
        turns, causes = turning.turns, causes[:, : self._direct].astype(np.float32)
        flows = Flows.between(np.vstack([turns[:1], (turns[1:] + turns[:-1]) / 2]))
        for own, rows, start, peaks in zip(
            self._operators, self._rows, self._starts, self._peaks, strict=True
        ):
            values, change = causes[:, own.causes] @ rows, 0.0
            if own.turns and turning.hinges.size:
                effects = packed(own.turns.rows(turning.hinges), np.float32)
                add_effects(flows, effects, values)
                change = (turns[-1] - turns[0]).astype(np.float32) @ effects
            _raise(values, start, peaks)
            start += change

    @property
    def peaks(self) -> tuple[Array, ...]:
        pairs = zip(self._peaks, self._operators, strict=True)
        return tuple(peaks[: len(own.rows)] for peaks, own in pairs)
