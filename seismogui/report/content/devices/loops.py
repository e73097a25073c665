"""The force-deformation loops of the most loaded devices."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from seismogui.report.story import Axis, Figure, Plot, Series
from solver.model.text import _
from solver.model.units import Quantity

if TYPE_CHECKING:
    from solver.nonlinear.envelope import Envelope, Outcome

_LONGEST_NAME = 26


def _loops(outcome: Outcome, slot: int, progress: Callable[[float], None]) -> Plot:
    """Run again the one history of a case that takes a device furthest."""
    from solver.nonlinear.response import respond  # which loads numba
    from solver.nonlinear.suite import for_each_motion
    from solver.nonlinear.system import build_system

    runs = [
        (peaks, ground, outcome.shaking.motions[at])
        for at, own in outcome.standing.items()
        for peaks, ground in zip(own, outcome.shaking.grounds[at], strict=True)
    ]
    peaks, ground, motion = max(runs, key=lambda run: run[0].stroke[slot])
    (trace,) = for_each_motion(
        build_system(outcome.project),
        [motion],
        lambda integrator, _at: respond(integrator, ground, peaks.step, trace=True).trace,
        progress,
    )
    assert trace is not None
    place = outcome.slots[slot].place
    names = (name[:_LONGEST_NAME] for name in (place.damper.device or "", motion.name))
    return Plot(
        title=_("{mark} along {direction}, storey {storey}: {motion}").format(
            mark=next(names), direction=place.direction, storey=place.storey, motion=next(names)
        ),
        x=Axis(_("Deformation"), Quantity.SIZE),
        y=Axis(_("Force"), Quantity.FORCE),
        series=[Series("", trace.deformation[:, slot], trace.force[:, slot], "loop")],
    )


def _plots(envelope: Envelope, progress: Callable[[float], None]) -> Iterator[Plot]:
    from solver.nonlinear.cases import Case

    nominal = [o for o in envelope.outcomes if o.case == Case(o.case.view) and o.standing]
    for direction in "xy":
        for outcome in nominal:
            serving = [slot.place.direction == direction for slot in outcome.slots]
            if any(serving):
                yield _loops(
                    outcome, int(np.where(serving, outcome.judged("force"), -1).argmax()), progress
                )
                break


def loops_figure(envelope: Envelope, progress: Callable[[float], None]) -> Figure | None:
    plots = list(_plots(envelope, progress))
    title = _(
        "Loops of the most loaded device of each direction, with nominal properties, under the "
        "design motion that takes it furthest"
    )
    return Figure(title=title, panels=plots, height=165) if plots else None
