"""The cases of a verdict: motions × orientation × device bound × position of the mass × level.

None depends on the direction on show. Where floors move both ways, one model holds both; a plane
model is run once along each direction that it has frames in.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from solver.analysis.accidental import accidental_shifts
from solver.analysis.building import assemble, floors_of
from solver.analysis.directions import along, views_of
from solver.analysis.modes import find_modes
from solver.codes.rule_sets import rules_of
from solver.model.bounds import at_bound
from solver.model.criteria import Level
from solver.model.errors import MechanismError
from solver.model.places import held_dampers
from solver.model.project import Project
from solver.model.text import N_, Message
from solver.nonlinear.levels import intensity, moves_masses, runs_maximum
from solver.nonlinear.motions import Motion, Progress, unwatched, verified_motions
from solver.nonlinear.stepper import Ground

Bound = Literal["nominal", "lower", "upper"]
SHIFTS = ("+x", "−x", "+y", "−y")
BOUNDS: dict[Bound, str] = {
    "nominal": N_("nominal properties"),
    "lower": N_("devices at their lower bound"),
    "upper": N_("devices at their upper bound"),
}
_UNSEEN_SEED = 500_000_003  # added to the project's own
_TURNED: WeakKeyDictionary[Ground, Ground] = WeakKeyDictionary()


class Case(NamedTuple):
    view: str  # the direction along which its model is set up
    bound: Bound = "nominal"
    shift: str = ""  # of the mass: one of `SHIFTS`
    turned: bool = False  # whether pairs act a quarter turn from how they were recorded
    unseen: bool = False  # whether the simulations are those that tuning does not shape devices to
    level: Level = "design"

    def model(self, project: Project) -> Project:
        """Return the project that this case runs."""
        project = along(project, self.view)
        if self.shift:
            project = _shifted(project, self.shift)
        if self.bound == "nominal":
            return project
        return at_bound(project, getattr(project.tuning, f"{self.bound}_bound"))

    @property
    def name(self) -> Message:
        name = Message(BOUNDS[self.bound])
        for applies, template in (
            (self.shift, N_("{case}, mass moved along {shift}")),
            (self.turned, N_("{case}, motions turned 90°")),
            (self.unseen, N_("{case}, unseen motions")),
            (self.level == "service", N_("{case}, at the service level")),
            (self.level == "maximum", N_("{case}, at the maximum level")),
        ):
            name = Message(template, case=name, shift=self.shift) if applies else name
        return name


class Shaking(NamedTuple):
    """A case with its motions, and the grounds that each puts under the case's model.

    A lone component under floors that move both ways has two, along and across, and counts with
    the larger response. Counted with one, it would add nothing to the other direction's mean.
    """

    case: Case
    motions: tuple[Motion, ...]
    grounds: tuple[tuple[Ground, ...], ...]
    sketched: bool = False  # whether its runs are only those of `sketches`

    @classmethod
    def plain(cls, case: Case, motions: Sequence[Motion]) -> "Shaking":
        """Return motions that act just as they are given."""
        return cls(case, tuple(motions), tuple((motion.ground,) for motion in motions))

    def times(self, factor: float) -> "Shaking":
        grounds = tuple(tuple(ground.times(factor) for ground in each) for each in self.grounds)
        return self._replace(grounds=grounds)

    def at(self, level: Level, view: Project) -> "Shaking":
        """Return a case of the design level at any level."""
        return self.times(intensity(view, level))._replace(case=self.case._replace(level=level))

    def seen_along(self, direction: str) -> tuple[Motion, ...]:
        """Return the motions as they act on the same model, set up along either direction."""
        other = direction != self.case.view
        return tuple(
            _acting(motion, grounds[-other], direction * other)
            for motion, grounds in zip(self.motions, self.grounds, strict=True)
        )


@lru_cache(maxsize=128)
def _acting(motion: Motion, ground: Ground, other_direction: str) -> Motion:
    if other_direction:
        assert ground.across is not None
        sense = 1.0 if other_direction == "y" else -1.0  # across is anticlockwise from along
        moves = ground.acceleration.any()
        across = Ground(-sense * ground.acceleration, ground.dt) if moves else None
        ground = Ground(sense * ground.across.acceleration, ground.across.dt, across)
    return motion if ground is motion.ground else replace(motion, ground=ground)


def _shifted(project: Project, shift: str) -> Project:
    axis, sense = "xy".index(shift[1]), 1 if shift[0] == "+" else -1
    storeys = []
    for storey, distances in zip(project.storeys, accidental_shifts(project), strict=True):
        assert storey.mass_centre is not None
        x, y = np.add(storey.mass_centre, sense * distances * np.eye(2)[axis]).tolist()
        outline = storey.plan_centre or storey.mass_centre
        storeys.append(replace(storey, mass_centre=(x, y), plan_centre=outline))
    # A space model would take its centres from its loads again.
    loads = replace(project.loads, weights="typed") if project.space else project.loads
    return replace(project, storeys=tuple(storeys), loads=loads)


def quarter_turn(ground: Ground) -> Ground:
    """Return a ground motion turned anticlockwise, from along the direction to across it."""
    if ground not in _TURNED:
        first, second = Ground(ground.acceleration, ground.dt), ground.across
        values = -second.acceleration if second else np.zeros_like(ground.acceleration)
        _TURNED[ground] = Ground(values, (second or ground).dt, first)
    return _TURNED[ground]


def _softer_axis(view: Project) -> int | None:
    """Return which set of translations has the longer period, unless they have the same."""
    try:
        modes = find_modes(assemble(view, devices=False))
    except MechanismError:
        return None
    along, across = modes.periods[list(modes.leading)]
    return None if math.isclose(along, across, rel_tol=1e-6) else int(across > along)


def _orientations(view: Project, motions: tuple[Motion, ...], case: Case) -> list[Shaking]:
    """Return the motions as recorded and, if that differs, turned.

    A matched pair needs no turning. It is laid with its first component along the softer direction,
    so that the answer does not depend on which one is called x.
    """
    if floors_of(view).axes == 1:
        return [Shaking.plain(case, motions)]
    softer = _softer_axis(view)

    def grounds(motion: Motion, turned: bool) -> tuple[Ground, ...]:
        if motion.ground.across is None:
            return motion.ground, quarter_turn(motion.ground)
        turned = bool(softer) if motion.matched and softer is not None else turned
        return (quarter_turn(motion.ground) if turned else motion.ground,)

    first, second = (
        Shaking(case._replace(turned=turned), motions, tuple(grounds(m, turned) for m in motions))
        for turned in (False, True)
    )
    return [first] if first.grounds == second.grounds else [first, second]


def nominal_cases(project: Project, progress: Progress = unwatched) -> list[Shaking]:
    """Return the model as it stands under the motions as recorded, once for each view."""
    return [
        _orientations(view, verified_motions(view, progress), Case(view.direction))[0]
        for view in views_of(project)
    ]


def shown_case(project: Project, progress: Progress = unwatched) -> Shaking:
    """Return the nominal case that moves the floors along the direction on show."""
    views = views_of(project)
    view = next((v for v in views if project.direction in floors_of(v).directions), project)
    return _orientations(view, verified_motions(view, progress), Case(view.direction))[0]


def seen_cases(project: Project, progress: Progress = unwatched) -> list[Shaking]:
    """Return every case of the design and maximum levels under the project's own motions.

    The nominal ones are left out.
    """
    bounds: tuple[Bound, ...] = ("lower", "upper") if held_dampers(project) else ("nominal",)
    levels: tuple[Level, ...] = ("design", "maximum") if runs_maximum(project) else ("design",)
    found = []
    for level, view in product(levels, views_of(project)):
        turns = _orientations(view, verified_motions(view, progress), Case(view.direction))
        turns = [each.at(level, view) for each in turns]
        found += [
            each._replace(case=each.case._replace(bound=bound, shift=shift))
            for shift in (SHIFTS if moves_masses(view, level) else ("",))
            for bound in bounds
            for each in turns
        ]
    return [each for each in found if each.case != Case(each.case.view)]


def service_cases(
    project: Project, like: Sequence[Case], progress: Progress = unwatched
) -> list[Shaking]:
    """Return some cases of the design level at the service level, if that has a limit."""
    found = []
    for view in views_of(project) if rules_of(project).service_drift else ():
        turns = _orientations(view, verified_motions(view, progress), Case(view.direction))
        turns = [each.at("service", view) for each in turns]
        found += [
            turns[case.turned]._replace(case=case._replace(level="service"))
            for case in like
            if case.view == view.direction
        ]
    return found


def with_unseen_motions(project: Project) -> Project:
    """Return the project under simulations alone, from another seed."""
    return replace(_reseeded(project), records={})


def _reseeded(project: Project) -> Project:
    seed = (project.history.seed + _UNSEEN_SEED) % 10**9 + 1
    return replace(project, history=replace(project.history, seed=seed))


def unseen_cases(
    project: Project, like: Sequence[Case], progress: Progress = unwatched
) -> list[Shaking]:
    """Return some cases again with other simulations in place of the project's, if it has any."""
    found = []
    for view in views_of(project):
        motions = verified_motions(_reseeded(view), progress)
        if any(motion.simulated for motion in motions):
            turns = _orientations(view, motions, Case(view.direction))
            found += [
                turns[case.turned].at(case.level, view)._replace(case=case._replace(unseen=True))
                for case in like
                if case.view == view.direction
            ]
    return found
