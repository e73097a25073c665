"""The code's own drift limits and stability index, for the building with its devices."""

from collections.abc import Iterator

from solver.analysis.stability import Indices
from solver.codes.rule_sets import rule_set_of, set_of_code
from solver.design.places import held_dampers, places_of
from solver.model.checks import Check, Remedy
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity
from solver.nonlinear.code_histories import SOURCE, needs_histories
from solver.study import Study
from solver.verdict.drift import within_life_safety
from solver.verdict.waiting import RUNNING

STABILITY = N_("Stability index")


def _stability(direction: str, indices: Indices, *, p_delta: bool) -> Iterator[Check]:
    rule, index, storey = indices.rule, float(indices.index.max()), int(indices.index.argmax()) + 1
    place = Message("Storey {storey}.", storey=storey)
    check = Check(STABILITY, index, rule.most or rule.negligible, Quantity.NUMBER, rule.source)
    check = check._replace(direction=direction, detail=place, spot=Spot("code"))
    if rule.most or not indices.counts:
        yield check
    if not indices.counts:
        return
    values = {
        "storey": storey,
        "index": Measure(index, Quantity.NUMBER),
        "limit": Measure(rule.negligible, Quantity.NUMBER),
    }
    if not p_delta:
        why = Message(
            "The stability index of storey {storey} is {index}, above {limit}. The code's drifts "
            "are amplified for it, but forces and histories are not.",
            **values,
        )
        spot = Spot("analysis", field="p_delta")
        advice = N_("Turn P-delta on.")
        unknown = Check.unknown(N_("Second-order effects"), why, Remedy.SHOW, spot, advice)
        yield unknown._replace(direction=direction)
    elif not rule.most:
        why = Message(
            "The stability index of storey {storey} is {index}, above {limit}, and P-delta is on "
            "as the code then asks.",
            **values,
        )
        yield check._replace(demand=0.0, limit=1.0, quantity=Quantity.TEXT, detail=why)


def checks(study: Study) -> Iterator[Check]:
    project, label, spot = study.project, N_("The code's drift limits"), Spot("code")
    if not project.code_check.enabled:
        why = Message("They are switched off.").advising(N_("Switch them on under Spectrum."))
        yield Check.unknown(label, why, Remedy.SHOW, Spot("spectrum", field="check_enabled"))
    elif error := study.model_error or study.code_error:
        why = Message("They cannot be checked. {cause}", cause=error.cause)
        yield Check.unknown(label, why, Remedy.SHOW, error.cause.subject or Spot("spectrum"))
    elif study.code_pending:
        waiting = Check.unknown(label, Message("They are being checked."), Remedy.WAIT)
        yield waiting._replace(doubt=RUNNING)
    for drift in study.code_drifts:
        direction, rule, ratios = drift
        if study.awaits_verification and held_dampers(project) and needs_histories(project, drift):
            why = Message("The estimate is over the limit, so the histories will judge it.")
            waiting = Check.unknown(rule.label, why, Remedy.WAIT, spot)
            yield waiting._replace(doubt=RUNNING, direction=direction)
            continue
        check = Check(
            rule.label,
            float(ratios.max()),
            rule.limit,
            Quantity.DRIFT,
            rule.source,
            direction=direction,
            detail=Message("Storey {storey}.", storey=int(ratios.argmax()) + 1),
            remedy=Remedy.TUNE_FOR_CODE if places_of(project, direction) else Remedy.SHOW,
            spot=spot,
        )
        inelastic = rule.source == SOURCE and rule_set_of(project) is set_of_code(project)
        yield within_life_safety(check, study) if inelastic else check
    for direction, indices in study.code_stability.items():
        yield from _stability(direction, indices, p_delta=project.p_delta)
