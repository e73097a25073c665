"""Everything that follows from a project, as one frozen result for all views to share."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from solver.analysis.building import floors_of
from solver.analysis.code_checks import CodeAnalysis, RuleDrift, code_analysis
from solver.analysis.directions import views_of
from solver.analysis.linear import Analysis, analyze
from solver.analysis.response import combiner
from solver.analysis.stability import Indices
from solver.codes.valley_damping import REFERENCE_DAMPING
from solver.design.energy import cautions
from solver.design.energy.method import DamperDesign, Sizing, design_dampers
from solver.design.places import held_dampers, same_devices
from solver.model.arrays import Array
from solver.model.checks import Check
from solver.model.errors import SeismoError
from solver.model.memo import remembered
from solver.model.mounting import as_mounted
from solver.model.places import every_damper
from solver.model.project import Project
from solver.model.text import N_, Message, Spot, _, all_about
from solver.model.units import Measure, Quantity
from solver.model_warnings import model_warnings
from solver.nonlinear.code_histories import with_histories
from solver.record_check import (
    WEAK_MOTIONS,
    Depth,
    RecordCheck,
    check_key,
    comparison_key,
    next_stage,
)
from solver.verification import Verification, verification_key, verification_of

if TYPE_CHECKING:
    from solver.comparison import Comparison
    from solver.nonlinear.envelope import Envelope

Result = TypeVar("Result")
_PLANE = N_(
    "Floors are rigid and translate without twisting. The target applies under the unreduced "
    "elastic spectrum, and under motions as strong as it."
)
_TWISTING = N_(
    "Floors are rigid, and twist. The verdict holds the target at the worst frame along x and y, "
    "under pairs of components. The mass is moved by the accidental eccentricity at the levels "
    "that the rules name."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Study:
    """A part that has no answer is `None`, and its error says why."""

    project: Project
    analysis: Analysis | None  # of the model as it stands, devices elastic
    error: SeismoError | None
    bare: Analysis | None  # the same object as `analysis` when no device adds stiffness
    design: DamperDesign | None  # follows `project.energy_design`, applied or not
    design_error: SeismoError | None
    code: CodeAnalysis | None = None  # of the model as it stands
    # What the verdict rests on, in every direction, whichever is on show.
    model_error: SeismoError | None = None
    bare_drifts: Mapping[str, Array] = field(default_factory=dict)  # spectral, if it has no devices
    elastic_drifts: Mapping[str, Array] = field(default_factory=dict)  # the same, if it has some
    stripped_drifts: Mapping[str, Array] = field(default_factory=dict)  # with those taken out
    code_estimates: tuple[RuleDrift, ...] = ()  # by the equivalent linear building
    code_stability: Mapping[str, Indices] = field(default_factory=dict)
    code_pending: bool = False  # whether the code was left for later, as during a drag
    code_error: SeismoError | None = None
    members: tuple[Check, ...] | None = None  # of concrete and steel; they come later
    # These come later too, and may be of an earlier project.
    records: RecordCheck | None = None
    verification: Verification | None = None

    @property
    def sizing(self) -> Sizing | None:
        return self.design.sizing if self.design else None

    @property
    def subject(self) -> Project | None:
        """What `records` is to run: a hand design that is still a draft, or else the model."""
        if self.error or not self.project.history.enabled:
            return None
        return self.sizing.project if self.sizing and not self.applied else self.project

    @property
    def verifies(self) -> bool:
        """Whether the verdict's histories can be run."""
        return self.model_error is None and self.project.history.enabled

    @property
    def awaits_verification(self) -> bool:
        found = self.current_verification
        return self.verifies and not (found and found.complete)

    @cached_property
    def current_verification(self) -> Verification | None:
        """As far as it has come, if it is of this very model."""
        found = self.verification if self.verifies else None
        return found if found and found.key == verification_key(self.project) else None

    @property
    def envelope(self) -> "Envelope | None":
        """The demands on the model's own devices. It grows until the verification is complete."""
        return self.current_verification.envelope if self.current_verification else None

    @property
    def governing_drifts(self) -> dict[str, Array]:
        """The envelope's ratios by direction or, without one, a bare building's spectral ones."""
        if self.envelope is None:
            return dict(self.bare_drifts)
        return {direction: profile.ratios for direction, profile in self.envelope.drifts.items()}

    @cached_property
    def code_drifts(self) -> tuple[RuleDrift, ...]:
        """Under each of the code's rules, by the histories where those have judged it."""
        found = self.current_verification
        return with_histories(self.code_estimates, found.code_drifts if found else ())

    @cached_property
    def records_outdated(self) -> bool:
        return not (self.records and self.subject and self.records.key == check_key(self.subject))

    @cached_property
    def comparison_so_far(self) -> "Comparison | None":
        """The cases side by side, if they are of this very project. Some may be pending."""
        found = self.records.comparison if self.records else None
        return found if found and found.key == comparison_key(self.project) else None

    @property
    def comparison(self) -> "Comparison | None":
        """The cases side by side, once all are known."""
        found = self.comparison_so_far
        return found if found and found.complete else None

    @property
    def why_no_histories(self) -> str:
        """Why there are none and none are coming."""
        failed = self.records.error if self.records and not self.records_outdated else None
        if error := self.error or failed:
            return error.render(self.project.unit_system)
        return "" if self.subject else _("The nonlinear check is off. Switch it on under History.")

    @property
    def design_doubt(self) -> str:
        """Why the devices may not give the design's drift."""
        return (
            cautions.doubt(self.sizing, self.design.settings) if self.design and self.sizing else ""
        )

    @cached_property
    def applied(self) -> bool:
        """Whether the model holds the very devices that the design gives."""
        return self.sizing is not None and same_devices(self.project, self.sizing.project)

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        slow = () if self.members is None else ratio_cautions(self.project)
        return (
            *all_about(Spot("design"), (*self._design_warnings(), *slow)),
            *all_about(Spot("histories"), self.records.warnings() if self.records else ()),
            *all_about(Spot("plan"), self._plan_warnings()),
            *all_about(Spot("devices"), self._device_warnings()),
            *model_warnings(self.project),
            *all_about(
                Spot("code"),
                self.code.warnings() if self.code and self.project.code_check.enabled else (),
            ),
            *all_about(Spot("spectrum"), self.project.spectrum.cautions()),
        )

    @cached_property
    def assumptions(self) -> tuple[Message, ...]:
        general = Message(_TWISTING if self.project.twists else _PLANE)
        design = cautions.assumptions(self.sizing) if self.sizing else ()
        return (*design, *(self.records.assumptions() if self.records else ()), general)

    @property
    def unapplied(self) -> str:
        return N_("not applied") if self.sizing and not self.applied else ""

    @property
    def history_doubt(self) -> str:
        """Why histories within their limits may say nothing of the model."""
        if self.records is None or self.records_outdated:
            return N_("the histories are out of date")
        follows = self.records.follows_reduced_spectrum
        reduced = N_("the motions follow a reduced spectrum") if follows else ""
        lost = N_("some motions have no result") if self.records.failures else ""
        return self.unapplied or WEAK_MOTIONS * self.records.weak or reduced or lost

    def _design_warnings(self) -> Iterator[Message]:
        if self.design_error:
            yield self.design_error.cause
        if self.design is None:
            return
        sizing = self.design.sizing
        if sizing is None:
            if self.design.outcome == "unreachable":
                yield self.design.explanation
            return
        if not self.applied:
            yield Message(
                "The hand design is a draft: the model does not hold its devices, and the verdict "
                "does not count them."
            ).advising(N_("Apply it, under Dampers, to put them in."))
        if sizing.reduced and sizing.reduced.peak_drift_ratio > self.project.target_drift:
            yield Message(
                "The bare building under the reduced spectrum drifts {drift}, above the target. "
                "So does the method's own example; the nonlinear history settles it.",
                drift=Measure(sizing.reduced.peak_drift_ratio, Quantity.DRIFT),
            )
        yield from cautions.cautions(sizing, self.design.settings)

    def _plan_warnings(self) -> Iterator[Message]:
        analysis = self.analysis
        if self.project.combination == "srss" and analysis and analysis.modes.building.coupled:
            yield (
                Message("SRSS can be far too low where the modes are coupled, as here.")
                .advising(N_("Choose CQC."))
                .about(Spot("analysis", field="combination"))
            )

    def _device_warnings(self) -> Iterator[Message]:
        project = self.project
        names = {damper.device for damper in every_damper(project).values()}
        tuned = project.tuning.adopted and len(names) > 1
        if None in names and self.sizing is None and not tuned:
            yield Message("Some damper places have no device yet, and add nothing.").about(
                Spot("tuning")
            )
        if abs(project.damping.ratio - REFERENCE_DAMPING) > 1e-9:
            yield Message(
                "The damping ratio of {ratio} enters the CQC rule and the code's checks; the "
                "elastic spectrum is not adjusted for it.",
                ratio=Measure(project.damping.ratio, Quantity.SHARE),
            ).about(Spot("analysis", field="ratio"))


def _attempt(work: Callable[[], Result]) -> tuple[Result | None, SeismoError | None]:
    try:
        return work(), None
    except SeismoError as error:
        return None, error


@remembered(lambda project: project)
def ratio_cautions(project: Project) -> tuple[Message, ...]:
    """Return those of a stiffness-ratio design, which rest on the slow checks of its members."""
    if project.stiffness_ratio is None:
        return ()
    from solver.design.stiffness_ratio.findings import cautions_of

    return cautions_of(project)


def frame_drifts(project: Project, analysis: Analysis) -> Iterator[tuple[str, Array]]:
    """Yield the worst frame's spectral drift ratios, under each direction by itself."""
    modes = analysis.modes
    combined = combiner(modes, project.combination, project.damping.ratio)
    for axis, name in enumerate(modes.building.floors.directions):
        unknowns = modes.vectors * modes.participation[axis] * analysis.ordinates
        drifts = combined(modes.building.frame_drifts(unknowns, axis)).max(axis=0)
        yield name, drifts / modes.building.heights


def _in_every_direction(study: Study) -> Study:
    project, bare, code, code_error = study.project, dict[str, Array](), list[RuleDrift](), None
    elastic, stripped, stability = dict[str, Array](), dict[str, Array](), dict[str, Indices]()
    for view in views_of(project):
        shown = project.direction in floors_of(view).directions
        view = project if shown else view
        analysis, error = (
            (study.analysis, study.error) if shown else _attempt(partial(analyze, view))
        )
        if analysis is None:
            return replace(study, model_error=error)
        if not held_dampers(project):
            bare |= frame_drifts(view, analysis)
        else:
            elastic |= frame_drifts(view, analysis)
            without = study.bare if shown else _attempt(partial(analyze, view, devices=False))[0]
            stripped |= frame_drifts(view, without) if without else ()
        if project.code_check.enabled and not study.code_pending:
            found, error = _attempt(partial(_code_of, view, analysis))
            code, code_error = [*code, *(found.drifts if found else ())], code_error or error
            stability |= found.stability if found else {}
    return replace(
        study,
        bare_drifts=dict(sorted(bare.items())),
        elastic_drifts=dict(sorted(elastic.items())),
        stripped_drifts=dict(sorted(stripped.items())),
        code_estimates=tuple(code),
        code_stability=dict(sorted(stability.items())),
        code_error=code_error,
    )


def _code_of(view: Project, analysis: Analysis) -> CodeAnalysis:
    return code_analysis(view, analysis.modes).prepared()


def reworded(study: Study) -> Study:
    """Return a study whose code rules name their sources in the language that is now in use."""
    return _in_every_direction(study) if study.code_estimates else study


def evaluate(project: Project, *, hurried: bool = False) -> Study:
    """Analyse a project and follow its damper design. An unsound model is a result, not a raise.

    A `hurried` study leaves out the code's checks, if those need a search that is not yet done.
    """
    analysis, error = _attempt(lambda: analyze(project))
    names, bare = {damper.device for damper in every_damper(project).values()}, analysis
    devices = as_mounted(project).devices if analysis else project.devices
    if any(devices[name].modal_stiffness for name in names if name):
        bare, _error = _attempt(lambda: analyze(project, devices=False))
    settings, design, design_error = project.energy_design, None, None
    if settings is not None and not project.tuning.adopted:
        design, design_error = _attempt(lambda: design_dampers(project, settings))
    study = Study(
        project=project,
        analysis=analysis,
        error=error,
        bare=bare,
        design=design,
        design_error=design_error,
    )
    return with_code(study, hurried=hurried)


def with_code(study: Study, *, hurried: bool = False) -> Study:
    """Return a study with the code's checks, such as one that was hurried."""
    code = code_analysis(study.project, study.analysis.modes) if study.analysis else None
    pending = hurried and code is not None and not code.ready
    code = _attempt(code.prepared)[0] if code and not pending else None
    return _in_every_direction(replace(study, code=code, code_pending=pending))


def sound_study(project: Project) -> Study:
    """Evaluate a project, and raise what keeps its model from being analysed."""
    study = evaluate(project)
    if study.error:
        raise study.error
    return study


def next_records(
    study: Study, depth: Depth
) -> Callable[[Callable[[float], None]], RecordCheck] | None:
    """Return the job that brings the histories on show a stage nearer to a depth, if any."""
    known = None if study.records_outdated else study.records
    if study.subject is None or (known and not known.lacks(depth, study.project)):
        return None
    return partial(next_stage, study.project, study.subject, known)


def with_result(study: Study, result: RecordCheck | Verification) -> Study:
    if isinstance(result, Verification):
        return replace(study, verification=result)
    return replace(study, records=result)


def with_records(study: Study, progress: Callable[[float], None] = lambda _share: None) -> Study:
    """Return a study with all its histories, as a report needs it.

    Other designs are not run for a report that leaves them out.
    """
    left_out = set(study.project.report.without_sections)
    ratio = study.project.stiffness_ratio and "stiffness-ratio" not in left_out
    depth: Depth = "comparison" if ratio or "comparison" not in left_out else "details"
    study = study if study.subject else replace(study, records=None)
    if study.verifies:
        study = with_result(study, verification_of(study.project, study.verification, progress))
    while job := next_records(study, depth):
        study = with_result(study, job(progress))
    return study
