"""The two moves of the search: scale all devices alike, and even out the storeys."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from solver.design.tuning.judging import DRIFT, Trial
from solver.design.tuning.trials import Bench
from solver.model.arrays import Array
from solver.moved import forwarding

__getattr__ = forwarding(__name__)
_AIM, _NEAR = 0.992, 0.982  # usages: where a fit aims, and the least that it accepts
_EVEN = 0.01  # how near to its limit each storey must come
_MOST_ROUNDS, _FINAL_ROUNDS = 30, 8
_PATIENCE = 2
_MOST_PROPS = 5
_HELPS, _AMPLE = 0.98, 0.9  # a prop must cut a usage by this factor, and need not go below this
_NEGLIGIBLE, _KEPT = 0.03, 0.25  # of the strongest device


def _allowed(bench: Bench, trial: Trial, sizes: Array) -> Array:
    """Keep sizes under the force limits, taking force to grow in step with size, and tapered."""
    forces = trial.layout.largest_in_groups(trial.force_usage)
    room = np.divide(0.98 * trial.sizes, forces, out=np.full_like(sizes, np.inf), where=forces > 0)
    room = bench.site.reachable(trial.layout, room)
    return bench.site.tapered(trial.layout, np.minimum(sizes, room))


def best_of(trials: Iterable[Trial]) -> Trial:
    """Prefer meeting the limits, then less capacity; or else coming nearer to them."""

    def rank(trial: Trial) -> tuple[int, float]:
        if trial.envelope is None:
            return 2, 0.0
        excess = 10 * max(trial.force_usage.max() - 1, 0)
        return (
            (0, trial.capacity) if trial.feasible else (1, trial.worst + excess + (not trial.fits))
        )

    return min(trials, key=rank)


def _is_stalled(worsts: list[float]) -> bool:
    """Say whether the last few trials, each of which tried to mend the one before, did worse."""
    last = worsts[-_PATIENCE - 1 :]
    return len(last) > _PATIENCE and all(1 < a < b for a, b in pairwise(last))


def propped(bench: Bench, free: Trial, cell: int) -> Trial | None:
    """Relieve a storey that its own devices no longer do, by filling an empty one near it.

    That may be along the other direction: a floor twists, or whips above storeys that have locked.
    The few nearest are tried, and the leanest of those that help most keeps its devices for good.
    """
    site, layout = bench.site, free.layout
    strengths = layout.largest_in_groups(site.forces(layout))
    forces = (free.sizes * strengths)[layout.groups]
    least = _KEPT * forces[cell]
    empty = np.flatnonzero((site.counts > 0) & (forces < least / 2) & (bench.floors == 0))
    apart = np.abs(empty % site.storeys - cell % site.storeys)
    tried = {}
    for other in empty[np.argsort(apart, kind="stable")[:_MOST_PROPS]].tolist():
        sizes, group = free.sizes.copy(), layout.groups[other]
        sizes[group] = least / strengths[group]
        tried[other] = bench.run(layout, site.tapered(layout, sizes), rough=True)
    ranks = {at: (max(each.usage[cell], _AMPLE), each.capacity) for at, each in tried.items()}
    best = min(ranks, key=ranks.__getitem__, default=None)
    if best is None or tried[best].usage[cell] > _HELPS * free.usage[cell]:
        return None
    bench.floors[best] = least
    return tried[best]


def fit(bench: Bench, start: Trial, *, tries: int = 16) -> Trial:
    """Scale all devices alike until the governing storey just meets its limit."""
    trial = best = start
    worsts = [start.worst]
    shift, under, over = 0.0, None, None  # logarithms of the factor, with that of the usage
    for attempt in range(tries):
        if trial.feasible and (trial.worst >= _NEAR or not trial.sizes.any()):
            break
        miss = math.log(max(trial.worst, 1e-9) / _AIM)
        under, over = ((shift, miss), over) if miss > 0 else (under, (shift, miss))
        if under and over:
            shift = under[0] + (over[0] - under[0]) * np.clip(
                under[1] / (under[1] - over[1]), 0.1, 0.9
            )
        else:
            shift += np.clip(2.5 * 1.3**attempt * miss, -1.4, 1.4)
        sizes = _allowed(bench, trial, start.sizes * math.exp(shift))
        if np.allclose(sizes, trial.sizes, rtol=1e-4, atol=0):
            break
        trial = bench.run(start.layout, sizes)
        best = best_of([best, trial])
        if not bench.goal.is_small and _is_stalled(worsts := [*worsts, trial.worst]):
            break
    return trial if trial.feasible and trial.worst >= _NEAR else best


def even_out(
    bench: Bench,
    start: Trial,
    *,
    drift_only: bool = False,
    final: bool = False,
    rounds: int = _MOST_ROUNDS,
    even: float = _EVEN,
) -> Trial:
    """Grow each group that passes its limit and shrink each that has room, down to nothing.

    A group's step lengthens while it keeps going one way, and halves when it turns back. The
    `final` rounds are short ones at full accuracy, and stop once every limit is met.
    """
    layout, trial, best = start.layout, start, start
    strengths = layout.largest_in_groups(bench.site.forces(layout))
    present = strengths > 0
    if layout.idle is not None:
        present[layout.idle] = False
    pace, last = np.full(len(strengths), 0.8 if final else 1.5), np.zeros(len(strengths))
    least = layout.largest_in_groups(bench.site.least_force) * (not bench.goal.is_small)
    worsts, restored = [start.worst], np.zeros(len(strengths), bool)
    for _round in range(_FINAL_ROUNDS if final else rounds):
        if final and trial.feasible:
            break
        usage = trial.usages[DRIFT] if drift_only else trial.usage
        served = present[layout.groups] & (bench.site.counts > 0)
        miss = np.log(np.maximum(layout.largest_in_groups(usage * served), 1e-3) / _AIM)
        # Storeys without devices of their own can only be helped by the others'.
        unreached = np.log(max(usage[~served].max(initial=0), 1e-3) / _AIM)
        miss = np.maximum(miss, unreached) if unreached > 0 else miss
        pace = np.clip(np.where(miss * last < 0, pace / 2, pace * 1.25), 0.4, 6.0)
        force = trial.sizes * strengths
        # The offset lets a size reach zero, and come back from it.
        offset = 0.15 * max(force[present].mean(), 1e-3 * (start.sizes * strengths).max())
        force = ((force + offset) * np.exp(np.clip(pace * miss, -0.7, 0.7)) - offset).clip(
            0
        ) * present
        restored |= (trial.sizes == 0) & (miss > 0)  # which has shown that it is needed
        force[(force < _NEGLIGIBLE * force.max()) & (miss < 0) & ~restored] = 0
        force = np.where(force < least, least * ((miss > 0) | restored), force)
        force = np.maximum(force, layout.largest_in_groups(bench.floors)) * present
        if bench.site.project.tuning.every_storey:
            force = np.maximum(force, _KEPT * force.max()) * present
        sizes = _allowed(
            bench, trial, np.divide(force, strengths, out=np.zeros_like(force), where=present)
        )
        moving = ~np.isclose(sizes, trial.sizes, rtol=1e-3, atol=0)
        if np.all(np.abs(miss[moving]) < (0 if final else even)):
            break
        trial, last = bench.run(layout, sizes, rough=not final), miss
        best = best_of([best, trial])
        worsts.append(trial.worst)
        if _is_stalled(worsts) and not bench.goal.is_small:
            break
    return trial if drift_only or trial.worst < 1 + 3 * even else best
