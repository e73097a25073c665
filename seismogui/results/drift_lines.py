"""The curves of the drift plot. Along x they are solid, and along y dashed."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle

import numpy as np

from seismogui.widgets.plot import Line, bundle
from solver.model.arrays import Array
from solver.model.motions import statistic_of
from solver.model.text import _
from solver.study import Study

Profiles = Mapping[str, Array]  # drift ratios by direction


def _profile(ratios: Array) -> tuple[Array, Array]:
    """Return a line through the storeys' middles, carried on to the ground and the roof."""
    heights = np.arange(len(ratios) + 2.0)
    heights[0], heights[-1] = 0.5, len(ratios) + 0.5
    return np.concatenate([ratios[:1], ratios, ratios[-1:]]), heights


def _lines(role: str, label: str, profiles: Profiles) -> list[Line]:
    return [
        Line(role + direction, label.format(direction=direction), *_profile(ratios))
        for direction, ratios in profiles.items()
    ]


def limit_line(study: Study, role: str, label: str, limit: float) -> Line:
    return Line(role, label, np.full(2, limit), np.array([0.5, len(study.project.storeys) + 0.5]))


def bare_lines(study: Study) -> list[Line]:
    """Return the spectral drifts with the devices taken out, if the model has any."""
    return _lines("bare_", _("Bare spectrum {direction}"), study.stripped_drifts)


def _stiffen_nothing(study: Study) -> bool:
    """Whether the devices are viscous ones, which a spectral analysis does not see."""
    held, without = study.elastic_drifts, study.stripped_drifts
    return bool(held) and all(np.array_equal(held[key], without.get(key, ())) for key in held)


def model_lines(study: Study) -> list[Line]:
    """Return the verdict's own drifts or, until they come, the spectral first answer.

    The envelope of an earlier model stays, faded. Without devices the spectral answer is sound,
    and stays too.
    """
    first = _lines("first_", _("Spectrum {direction}"), study.bare_drifts or study.elastic_drifts)
    if _stiffen_nothing(study):
        first = bare_lines(study)
    known = study.verification.envelope if study.verification else None
    profiles = {name: each.ratios for name, each in known.drifts.items()} if known else {}
    if study.envelope and profiles:
        unfinished = study.awaits_verification
        label = _("Histories {direction}, so far") if unfinished else _("Histories {direction}")
        kept = first if study.bare_drifts and not study.unapplied else []
        return [*kept, *_lines("", label, profiles)]
    old = {name: r for name, r in profiles.items() if len(r) == len(study.project.storeys)}
    outdated = _lines("", _("Out of date {direction}"), old)
    return [*first, *(line._replace(faded=True) for line in outdated)]


def draft_lines(study: Study, *, late: bool) -> Iterator[Line]:
    """Yield a hand design that is not applied. Its histories fade only once they are `late`."""
    if not (study.sizing and study.unapplied):
        return
    label = _("Draft {direction}, design").format(direction=study.project.direction)
    yield Line("draft", label, *_profile(study.sizing.equivalent.response.judged_ratio))
    suite = study.records.suite if study.records else None
    if suite and len(suite.project.storeys) == len(study.project.storeys):
        peaks = np.array([each.frame_drift_ratio for each in suite.peaks])
        ratios = statistic_of(peaks, suite.project.history.statistic)
        label = _("Draft {direction}, histories").format(direction=suite.project.direction)
        yield Line("draft_histories", label, *_profile(ratios), study.records_outdated and late)


def latest_lines(trail: Sequence[Profiles]) -> list[Line]:
    return _lines("", _("Latest {direction}"), trail[-1])


def earlier_lines(trail: Sequence[Profiles]) -> list[Line]:
    earlier = [_profile(ratios) for trial in trail[:-1] for ratios in trial.values()]
    return [bundle("record", _("Trials"), earlier)] if earlier else []


def code_lines(study: Study) -> Iterator[Line]:
    """Yield each rule's drifts in every direction, and its limit."""
    rules = dict.fromkeys((each.rule.label, each.rule.limit) for each in study.code_drifts)
    pens = cycle((("", "limit"), ("first_", "mark"), ("bare_", "record")))
    for (name, limit), (role, bound) in zip(rules, pens, strict=False):
        for direction, rule, ratios in sorted(study.code_drifts, key=lambda each: each.direction):
            if (rule.label, rule.limit) == (name, limit):
                yield Line(role + direction, f"{_(name)} {direction}", *_profile(ratios))
        yield limit_line(study, bound, _("Limit {limit:g}").format(limit=limit), limit)
