"""The order of the search's moves, and what it tries before it calls a target out of reach."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.design.device_demands import FATIGUE
from solver.design.tuning.judging import DRIFT, Trial
from solver.design.tuning.layout import Layout
from solver.design.tuning.search import best_of, even_out, fit, propped
from solver.design.tuning.sharing import share_types
from solver.design.tuning.start import Start, with_stiffer_supports, with_taller_plates
from solver.design.tuning.trials import Bench
from solver.model.arrays import Array

_LEAN = 0.96  # a passing design that uses this much of some limit is not refined further
_LEAN_WITH_HINGES = 0.9  # each check then costs many times more
_WASTEFUL, _LEAST_SHARE, _TRIMS = 0.75, 0.05, 4
_STALLED = 1.03  # a usage that evening out leaves only where larger devices no longer help
_NEARLY = 1.05  # a bare building whose survey is within this may need no dampers after all
_MOST_ROUNDS = 9
_SWEEP = (0.25, 0.5, 2.0, 4.0, 16.0)
_STIFFER = 4.0


class Found(NamedTuple):
    final: Trial  # checked
    exact: Trial  # the same before rounding
    uniform: Trial | None  # the starting devices scaled alike, if that meets the goal
    stiffened: bool  # whether devices that would hardly yield were made stiffer
    short_of_code: bool = False  # whether the code's drift limits were wanted, and are out of reach


def _typed(bench: Bench, free: Trial) -> tuple[Layout, Array]:
    types = bench.site.project.tuning.types
    if not types or not free.sizes.any():
        return free.layout, free.sizes
    return share_types(bench.site, free.layout, free.sizes, types)


def _evened(bench: Bench, trial: Trial) -> Trial:
    if len(trial.usages) > 1 and bench.goal.is_small:
        trial = even_out(bench, trial, drift_only=True)  # finds the storeys that need nothing
    return even_out(bench, trial)


def _lasting(bench: Bench, trial: Trial) -> Trial:
    """Where fatigue governs, taller plates are a cheaper cure than more of them."""
    if FATIGUE not in trial.usages:
        return trial
    excess = trial.usages[FATIGUE].max() / min(trial.usages[DRIFT].max(), 1.0) / 0.9
    layout = with_taller_plates(trial.layout, excess) if excess > 1.05 else trial.layout
    return (
        trial if layout.bases == trial.layout.bases else bench.run(layout, trial.sizes, rough=True)
    )


def _rounded(bench: Bench, exact: Trial) -> Trial:
    """Round to what can be built and verify; where that lost too much, start a little larger."""
    layout, sizes = exact.layout, exact.sizes
    room = layout.largest_in_groups(exact.force_usage) < 0.97
    for margin in (0.005, 0.01, 0.01, 0.02, 0.02, 0.05, 0.1, 0.2):
        trial = bench.check(layout, sizes)
        if trial.feasible or not exact.feasible:
            break
        short = (layout.largest_in_groups(trial.usage) > 0.995) & (sizes > 0)
        sizes = bench.site.tapered(
            layout, sizes * (1 + margin * room * (short if short.any() else 1))
        )
    return trial


def _on_every_case(bench: Bench, start: Trial) -> tuple[Trial, Trial, Trial | None]:
    """Search a small goal, whose trials are all exact but for their step."""
    uniform = fit(bench, start)
    types = bench.site.project.tuning.types
    allowed = uniform.feasible and not (types and len(set(start.layout.bases)) > types)
    if allowed:
        bench.check(uniform.layout, 1.01 * uniform.sizes)  # for a search that is stopped early
    trial = _evened(bench, _lasting(bench, uniform if uniform.feasible else start))
    if types:
        trial = even_out(bench, bench.run(*_typed(bench, trial), rough=True))
    trial = fit(bench, even_out(bench, bench.run(trial.layout, trial.sizes), final=True))
    exact = best_of([uniform, trial] if allowed else [trial])
    return _rounded(bench, exact), exact, uniform if uniform.feasible else None


def _braced(layout: Layout) -> Layout | None:
    """Return the same devices on stiffer supports, unless theirs are rigid or were stiffened."""
    if layout.braced or not any(base.support_stiffness for base in layout.bases):
        return None
    if layout.supports == "kept":
        return replace(layout, supports="grown", braced=True)
    return replace(with_stiffer_supports(layout, _STIFFER), braced=True)


def _trimmed(bench: Bench, passing: Trial) -> Trial:
    """Scale down a design that is far inside every limit, by bisecting with checks alone.

    Estimates mislead where a frame goes from hardly yielding to collapse within a few sizes.
    """
    best, low, high = passing, _LEAST_SHARE, 1.0
    for _trim in range(_TRIMS):
        if not (best.feasible and best.sizes.any() and best.worst < _WASTEFUL):
            break
        share = math.sqrt(low * high)
        tried = bench.check(passing.layout, share * passing.sizes)
        low, high = (low, share) if tried.feasible else (share, high)
        best = best_of([best, tried])
    return best


def _on_governing_cases(bench: Bench, start: Trial) -> tuple[Trial, Trial, None]:
    """Search a large goal: shape the sizes on estimates, and check every case now and then."""
    free = even_out(bench, _lasting(bench, fit(bench, start, tries=4)), rounds=8, even=0.05)
    checks = [bench.check(*_typed(bench, free))]
    trial, layout, reshape = free, free.layout, True
    if bench.yields and checks[0].feasible and checks[0].worst >= _LEAN_WITH_HINGES:
        return checks[0], free, None
    for _round in range(_MOST_ROUNDS):
        if reshape:
            free = _lasting(bench, bench.run(layout, free.sizes))
            free = even_out(bench, free, rounds=12, even=0.02)
            layout, trial = free.layout, bench.run(*_typed(bench, free))
        else:
            trial = bench.run(trial.layout, trial.sizes)
        trial = even_out(bench, trial, rounds=6, even=0.015)
        stiffer = _braced(layout)
        if not (stiffer and trial.worst > _STALLED):
            trial = fit(bench, even_out(bench, trial, final=True), tries=4)
        if trial.worst > 1 and (eased := propped(bench, free, int(trial.usage.argmax()))):
            free, reshape = eased, True
            continue
        if stiffer and not trial.feasible:
            layout, reshape = stiffer, True  # larger devices only stretch their supports
            continue
        checks.append(last := bench.check(trial.layout, trial.sizes))
        lean = _LEAN_WITH_HINGES if bench.yields else _LEAN
        if last.feasible and (last.worst >= lean or len(checks) > 2):
            break
        if not (last.feasible or trial.feasible):
            break  # the estimate knew as much
        cell = int(last.usage.argmax())  # a storey that was left empty may need devices after all
        reshape = bool(bench.site.counts[cell]) and not last.sizes[last.layout.groups[cell]]
    return _trimmed(bench, best_of(checks)), trial, None


def _sizes_like(bench: Bench, near: Trial, layout: Layout) -> Array:
    """Return sizes of a layout that are as strong as another trial's, and none of them zero."""
    sizes = layout.largest_in_groups(
        near.sizes[near.layout.groups] * bench.site.forces(near.layout)
    )
    forces = layout.largest_in_groups(bench.site.forces(layout))
    sizes = np.divide(np.maximum(sizes, 0.1 * sizes.max()), forces, out=0 * sizes, where=forces > 0)
    return bench.site.tapered(layout, sizes)


def _swept(bench: Bench, near: Trial, layout: Layout) -> Trial:
    """Return the best of far larger and far smaller sizes, which a local search can miss."""
    sizes = _sizes_like(bench, near, layout)
    return best_of(bench.run(layout, factor * sizes, rough=True) for factor in (1.0, *_SWEEP))


def _search(bench: Bench, start: Trial) -> tuple[Trial, Trial, Trial | None]:
    return (_on_every_case if bench.goal.is_small else _on_governing_cases)(bench, start)


def _to_the_target(bench: Bench, start: Start) -> Found:
    layout = start.layout
    first = bench.run(layout, start.sizes)
    doubt = 1.02 if bench.goal.is_small else 1.3  # the first estimates err high
    nearly = bench.run(layout, 0 * start.sizes, rough=True).worst < doubt
    if nearly and (bare := bench.check(layout, 0 * start.sizes, doubt=_NEARLY)).feasible:
        return Found(bare, bare, bare, False)
    first = bench.run(layout, start.sizes) if nearly and not bench.goal.is_small else first
    found = Found(*_search(bench, first), start.stiffened)
    if found.final.feasible or found.final.envelope is None:
        return found
    swept = _swept(bench, found.final, _braced(layout) or layout)
    again = Found(*_search(bench, swept), start.stiffened)
    return again if best_of([found.final, again.final]) is again.final else found


def searched(bench: Bench, start: Start) -> Found:
    """Return the leanest design that passes, or else the nearest to passing.

    The code's own drift limits come second, so that limits out of reach cost no sound design.
    """
    found, project = _to_the_target(bench, start), bench.site.project
    found = found._replace(final=bench.in_full(found.final))
    if not (found.final.feasible and project.tuning.code_drifts and project.code_check.enabled):
        return found
    bench.for_code = True
    if bench.code_usage(found.final) <= 1:
        return found
    layout = (found.final.layout.braced and _braced(start.layout)) or start.layout
    sizes = (
        start.sizes
        if bench.goal.is_small or not found.final.sizes.any()
        else _sizes_like(bench, found.final, layout)
    )
    again = Found(*_search(bench, bench.run(layout, sizes)), start.stiffened)
    return again if again.final.feasible else found._replace(short_of_code=True)
