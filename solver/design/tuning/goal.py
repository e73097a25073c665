"""What a search is judged on: which directions, and which cases."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver.analysis.directions import directions_of
from solver.model.criteria import Level
from solver.model.places import held_dampers
from solver.model.project import Project
from solver.nonlinear.cases import Case, Shaking, nominal_cases, seen_cases
from solver.nonlinear.envelope import Envelope, later_cases, run_cases, steps_of
from solver.nonlinear.levels import limited_levels
from solver.nonlinear.motions import Motion, Progress


@dataclass(frozen=True, kw_only=True, eq=False)
class Goal:
    directions: str
    at_frames: bool  # whether the target applies at the worst frame, or at the centre of mass
    nominal: tuple[Shaking, ...]
    others: tuple[Shaking, ...]
    unseen: bool = False
    limits: Mapping[Level, float] = field(default_factory=dict)  # on drift, beside the target
    own_motions: bool = False  # whether they are the project's, which follow its band of periods

    @property
    def is_small(self) -> bool:
        """Whether every trial can afford every case."""
        return not (self.unseen or self.limits) and len(self.others) <= len(self.nominal)

    @property
    def first_guess(self) -> list[Shaking]:
        """The cases to try sizes on until a check shows which govern."""
        if self.is_small:
            return [*self.nominal, *self.others]
        return _sketched(_at_lower_bound(self.nominal))

    def envelope(self, project: Project, progress: Progress, *, sketched: bool = False) -> Envelope:
        """Run every case. Unless `sketched`, the verdict then finds them all done."""
        goal, taken = self, _sketched if sketched else list
        if self.own_motions and held_dampers(project) and directions_of(project) == self.directions:
            goal = whole_building(project, progress)
        nominal = run_cases(project, taken(goal.nominal), None, progress)
        steps = steps_of(nominal)
        seen = Envelope((*nominal, *run_cases(project, taken(goal.others), steps, progress)))
        if not (self.unseen or self.limits) or seen.failures:
            return seen
        later = later_cases(project, seen, progress, unseen=self.unseen)
        return Envelope((*seen.outcomes, *run_cases(project, taken(later), steps, progress)))


def _sketched(cases: Sequence[Shaking]) -> list[Shaking]:
    return [each._replace(sketched=True) for each in cases]


def _at_lower_bound(cases: Sequence[Shaking]) -> list[Shaking]:
    return [each._replace(case=each.case._replace(bound="lower")) for each in cases]


def one_direction(project: Project, motions: Sequence[Motion]) -> Goal:
    """Return the goal of some motions along the analysed direction, just as they are given."""
    nominal = (Shaking.plain(Case(project.direction), motions),)
    return Goal(
        directions=project.direction,
        at_frames=project.drift_at == "frame",
        nominal=nominal,
        others=tuple(_at_lower_bound(nominal)) * project.tuning.at_lower_bound,
    )


def whole_building(project: Project, progress: Progress) -> Goal:
    """Return as much of the verdict as the settings ask for. The project must hold devices."""
    settings, nominal = project.tuning, nominal_cases(project, progress)
    others = _at_lower_bound(nominal) * settings.at_lower_bound
    if settings.every_case:
        others = seen_cases(project, progress)
        if not settings.at_lower_bound:
            centred = (each._replace(case=each.case._replace(bound="nominal")) for each in others)
            others = list({each.case: each for each in centred}.values())
    simulated = any(motion.simulated for each in nominal for motion in each.motions)
    return Goal(
        directions=directions_of(project),
        at_frames=settings.every_case or project.drift_at == "frame",
        nominal=tuple(nominal),
        others=tuple(others),
        unseen=settings.unseen and simulated,
        limits=limited_levels(project) if settings.every_case else {},
        own_motions=True,
    )
