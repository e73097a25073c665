"""A report in its own language, while the window keeps another."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from seismogui.assets import catalogue_of, languages
from solver.model.limits import MAX_RECORDS, MAX_SIMULATED
from solver.model.text import Message, _, using_catalogue
from solver.record_check import RecordCheck
from solver.study import Study, with_records
from solver.verification import Verification, verification_of

if TYPE_CHECKING:
    from solver.comparison import Case
    from solver.nonlinear.motions import Motion
    from solver.nonlinear.suite import Suite
    from solver.nonlinear.suite_rule import SuiteStrength


def speaking(language: str | None) -> AbstractContextManager[None]:
    """Translate this thread's text into a language, if one is given and has a catalogue."""
    if language is None or language not in languages():
        return nullcontext()
    return using_catalogue(catalogue_of(language))


def _given_names() -> list[str]:
    """Return the names that the program itself gives to motions and cases, in this language."""
    return [
        _("Bare"),
        _("Current"),
        *(_("Unused records ({count})").format(count=n) for n in range(1, MAX_RECORDS + 1)),
        *(_("Simulated {number}").format(number=n) for n in range(1, MAX_SIMULATED + 1)),
    ]


@dataclass(frozen=True)
class _Renaming:
    """Gives results that are known the names of another language, and runs nothing."""

    names: dict[str, str]

    def _name(self, name: str) -> str:
        return self.names.get(name, name)

    def _motions(self, motions: Iterable[Motion]) -> tuple[Motion, ...]:
        return tuple(replace(m, name=self._name(m.name)) if m.simulated else m for m in motions)

    def _strength(self, strength: SuiteStrength) -> SuiteStrength:
        reaches = (each._replace(motions=self._motions(each.motions)) for each in strength.reaches)
        return replace(strength, reaches=tuple(reaches))

    def _suite(self, suite: Suite) -> Suite:
        return replace(suite, motions=self._motions(suite.motions))

    def _message(self, message: Message) -> Message:
        values = message.values.items()
        named = {key: self._name(each) if isinstance(each, str) else each for key, each in values}
        return Message(message.template, **named).advising(message.advice)

    def _cases(self, cases: Iterable[Case], own: int) -> tuple[Case, ...]:
        """Only the first `own` are named by the program, and the others by the engineer."""
        return tuple(
            case._replace(
                name=self._name(case.name) if at < own else case.name,
                problem=case.problem and self._message(case.problem),
            )
            for at, case in enumerate(cases)
        )

    def records(self, known: RecordCheck, alternatives: int) -> RecordCheck:
        failures = tuple(f._replace(motion=self._motions([f.motion])[0]) for f in known.failures)
        if compared := known.comparison:
            cases, sweep = compared.alternatives, self._cases(compared.sweep, 0)
            cases = self._cases(cases, len(cases) - alternatives)
            compared = replace(compared, alternatives=cases, sweep=sweep)
        return replace(
            known,
            suite=known.suite and self._suite(known.suite),
            failures=failures,
            error=failures[0].named if failures and known.error else known.error,
            comparison=compared,
        )

    def verification(self, known: Verification) -> Verification:
        if envelope := known.envelope:
            outcomes = (
                replace(o, shaking=o.shaking._replace(motions=self._motions(o.shaking.motions)))
                for o in envelope.outcomes
            )
            envelope = replace(envelope, outcomes=tuple(outcomes))
        return replace(
            known,
            envelope=envelope,
            motions=self._motions(known.motions),
            strength=known.strength and self._strength(known.strength),
            strips=known.strips and [s._replace(motion=self._name(s.motion)) for s in known.strips],
        )


def completed(study: Study, progress: Callable[[float], None] = lambda _share: None) -> Study:
    """Return a study with all its histories, its motions and cases named as its report needs."""
    return _named_for_report(with_records(study, progress))


def with_verdict(study: Study, progress: Callable[[float], None] = lambda _share: None) -> Study:
    """Return the same, with only the histories that the verdict rests on."""
    known = study.verification
    found = verification_of(study.project, known, progress) if study.verifies else None
    return _named_for_report(replace(study, records=None, verification=found))


def _named_for_report(study: Study) -> Study:
    own = _given_names()
    with speaking(study.project.report.language):
        wanted = _given_names()
    if wanted == own:
        return study
    renamed, alternatives = (
        _Renaming(dict(zip(own, wanted, strict=True))),
        study.project.alternatives,
    )
    return replace(
        study,
        records=study.records and renamed.records(study.records, len(alternatives)),
        verification=study.verification and renamed.verification(study.verification),
    )
