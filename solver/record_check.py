"""The nominal histories along the direction on show, as a frozen result for plots and playback.

They are one case of the verdict or, while a hand design is not applied, that case of the draft.
Numba loads only when they are run.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from solver.codes.rule_sets import rules_of
from solver.model.devices import locks
from solver.model.errors import Collapse, SeismoError
from solver.model.project import Project
from solver.model.text import N_, Message, Spot, all_about, ranges
from solver.model.units import Measure, Quantity
from solver.moved import forwarding
from solver.nonlinear.collapse import collapse_message
from solver.nonlinear.damping import damping_statement
from solver.nonlinear.suite_rule import SuiteStrength, scale_warnings, suite_strength

if TYPE_CHECKING:
    from solver.comparison import Comparison
    from solver.nonlinear.damage import Damage
    from solver.nonlinear.envelope import Failure
    from solver.nonlinear.suite import Details, Suite

__getattr__ = forwarding(__name__)
_LARGEST_IMBALANCE = 0.005
MEMBERS_YIELD = N_(
    "In the nonlinear histories gravity acts first, and members with a strength may "
    "yield. Walls and joints stay elastic, and nothing fails in shear."
)
ONLY_DEVICES_YIELD = N_("In the nonlinear histories only the devices yield; members stay elastic.")
WEAK_MOTIONS = N_("weak motions")


def check_key(project: Project) -> Hashable:
    """Return all that the check depends on."""
    rules = rules_of(project)
    return project.dynamics(), project.history, project.records, project.spectrum, rules


def comparison_key(project: Project) -> Hashable:
    """Return all that the comparison of cases depends on."""
    design = project.energy_design, project.target_drift, project.tuning, project.combination
    return check_key(project), design, project.alternatives, project.sweep, project.stiffness_ratio


def member_doubt(details: "Details") -> str:
    """Say why members within their strengths may say nothing of the whole frame."""
    if not details.damages:
        return ""
    from solver.nonlinear.damage import without_strength

    yielders = details.damages[0].yielders
    if without_strength(yielders):
        return N_("some members unchecked")
    return "" if details.with_gravity else N_("no gravity load")


# How far a check goes. Each takes in those before it.
Depth = Literal["peaks", "details", "comparison"]


@dataclass(frozen=True, kw_only=True, eq=False)
class RecordCheck:
    key: Hashable
    suite: "Suite | None" = None
    strength: SuiteStrength | None = None
    details: "Details | None" = None
    failures: "tuple[Failure, ...]" = ()  # of the motions that the suite leaves out
    comparison: "Comparison | None" = None  # it grows a case at a time
    error: SeismoError | None = None  # why there is no suite

    def lacks(self, depth: Depth, project: Project) -> bool:
        """Say whether there is more to work out, for a project whose design this is a check of."""
        if self.error:  # the other cases may stand, though this one collapses
            return bool(self.collapse) and depth == "comparison" and not self._compared(project)
        if depth == "peaks":  # but only the details say whether members have yielded
            return self.details is None and bool(self.suite and self.suite.system.yielding)
        if self.details is None:
            return True
        return depth == "comparison" and not self._compared(project)

    def _compared(self, project: Project) -> bool:
        found = self.comparison
        return found is not None and found.key == comparison_key(project) and found.complete

    @property
    def follows_reduced_spectrum(self) -> bool:
        """Whether motions were made or scaled to ordinates that already hold overstrength."""
        if self.suite is None or not self.suite.project.spectrum.includes_overstrength:
            return False
        records = self.suite.project.records
        known = (records.get(each.records[0]) for each in self.suite.motions if each.records)
        return any(m.simulated for m in self.suite.motions) or any(
            r and r.scaling != "none" for r in known
        )

    @property
    def weak(self) -> bool:
        return self.strength is not None and self.strength.weak

    @property
    def collapse(self) -> Collapse | None:
        """The first, with its motion's name as its place."""
        errors = (self.error, *(failure.named for failure in self.failures))
        return next((error for error in errors if isinstance(error, Collapse)), None)

    @property
    def _damages(self) -> "list[Damage]":
        return self.details.damages if self.details else []

    @property
    def stays_elastic(self) -> bool | None:
        """Whether no member yields under any motion; `None` if that is not known."""
        if any(each.yielded.any() for each in self._damages):
            return False
        return True if self._damages and not self.failures else None

    @property
    def member_doubt(self) -> str:
        """Why members within their strengths may say nothing of the whole frame."""
        return member_doubt(self.details) if self.details else ""

    @property
    def elastic_answer(self) -> Message | None:
        """Say plainly whether the frame stays elastic, if that is known."""
        if self.stays_elastic is None:
            return None
        damages = self._damages
        if self.stays_elastic:
            return Message(
                N_(
                    "The members that have a strength stay elastic under every motion, and use up "
                    "to {share} of it."
                )
                if self.member_doubt
                else N_(
                    "The frame stays elastic under every motion. Its members use up to {share} of "
                    "their strength."
                ),
                share=Measure(max(float(each.usage.max()) for each in damages), Quantity.SHARE),
            )
        buckled = max(each.count(each.buckled) for each in damages)
        return Message(
            "The frame does not stay elastic: members yield in {count} of {total} motions. Up to "
            "{share} of the beams and columns hinge, and turn by up to {rotation}.{braces}",
            count=sum(bool(each.yielded.any()) for each in damages),
            total=len(damages),
            share=Measure(max(each.ratio for each in damages), Quantity.SHARE),
            rotation=Measure(max(each.rotation for each in damages), Quantity.ROTATION),
            braces=Message(" Braces that buckle: {count}.", count=buckled) if buckled else "",
        )

    def _member_warnings(self, suite: "Suite") -> Iterator[Message]:
        if not (damages := self._damages):
            return
        from solver.nonlinear.damage import member_cautions

        if not self.stays_elastic and self.elastic_answer:
            yield self.elastic_answer
        pairs = zip(suite.motions, damages, strict=True)
        if names := [motion.name for motion, each in pairs if each.mechanisms]:
            yield Message(
                "A storey mechanism forms under {names}. Storeys: {storeys}.",
                names=", ".join(names),
                storeys=ranges(storey for each in damages for storey in each.mechanisms),
            )
        past = np.any([each.overloaded for each in damages], axis=0)
        yield from member_cautions(damages[0].yielders, past)

    def warnings(self) -> Iterator[Message]:
        if self.collapse:
            yield collapse_message(self.collapse)
        elif self.error:
            place = Message("{place}: ", place=self.error.place[0]) if self.error.place else ""
            yield Message("No nonlinear check. {place}{cause}", place=place, cause=self.error.cause)
        if self.suite is None:
            return
        yield from all_about(Spot("yielding"), self._member_warnings(self.suite))
        motions = self.suite.motions
        yield from scale_warnings(motions)
        if self.follows_reduced_spectrum:
            yield (
                Message(
                    "This spectrum is already divided by overstrength, so motions made or scaled "
                    "to it are too weak."
                )
                .advising(N_("Use records as they are, or an elastic spectrum."))
                .about(Spot("motions"))
            )
        if any(locks(slot.device) for slot in self.suite.system.slots):
            yield (
                Message(
                    "A slider or a low-exponent dashpot on a rigid support jolts the floors at "
                    "every reversal, so their peak accelerations are unreliable."
                )
                .advising(N_("Give it a support stiffness."))
                .about(Spot("devices", field="support_stiffness"))
            )
        for motion, response in zip(
            motions, self.details.responses if self.details else (), strict=False
        ):
            if response.outlasts_motion:
                yield Message(
                    "{name} ends with the drift still growing; its peaks stop there.",
                    name=motion.name,
                ).about(Spot("motions"))
            if response.energy_error > _LARGEST_IMBALANCE:
                yield Message(
                    "The energy balance of {name} is out by over 0.5 %.", name=motion.name
                )

    def assumptions(self) -> Iterator[Message]:
        if self.suite is None:
            return
        if self.stays_elastic and self.elastic_answer:
            yield self.elastic_answer
        yield damping_statement(self.suite.project)
        yield Message(MEMBERS_YIELD if self.suite.system.yielding else ONLY_DEVICES_YIELD)
        if any(motion.simulated for motion in self.suite.motions):
            yield Message("Simulated motions are made from the spectrum; they are not records.")


def _compared_further(
    project: Project, subject: Project, known: RecordCheck, progress: Callable[[float], None]
) -> RecordCheck:
    from solver.comparison import one_more_case
    from solver.design.stiffness_ratio.sweep import run_sweep
    from solver.design.stiffness_ratio.writing import follows_ratio

    ran = (known.suite, known.details) if known.suite and known.details else None
    ran = None if known.failures else ran
    key = comparison_key(project)
    found = one_more_case(project, subject, key, known.comparison, progress, ran)
    if found.complete and follows_ratio(project):
        run_sweep(project, progress)  # now, on a worker, so that a report finds it ready
    return replace(known, comparison=found)


def _nominal(subject: Project, progress: Callable[[float], None]) -> RecordCheck:
    from solver.nonlinear.cases import shown_case
    from solver.nonlinear.envelope import run_cases

    case = shown_case(subject, lambda share: progress(share / 2))
    (outcome,) = run_cases(subject, [case], None, lambda share: progress((1 + share) / 2))
    key, failures = check_key(subject), tuple(outcome.failures)
    if not outcome.standing:
        return RecordCheck(key=key, failures=failures, error=failures[0].named)
    suite, strength = outcome.suite(subject.direction), suite_strength(subject, case.motions)
    return RecordCheck(key=key, suite=suite, strength=strength, failures=failures)


def next_stage(
    project: Project, subject: Project, known: RecordCheck | None, progress: Callable[[float], None]
) -> RecordCheck:
    """Take the check of `subject`, the project with its design in place, one stage further."""
    from solver.nonlinear.suite import details_of

    key = check_key(subject)
    try:
        if known is None or known.key != key:
            return _nominal(subject, progress)
        if known.suite and known.details is None:
            return replace(known, details=details_of(known.suite, progress))
        return _compared_further(project, subject, known, progress)
    except SeismoError as error:
        return RecordCheck(key=key, error=error)
