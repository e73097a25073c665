"""What a search found, in words."""

from collections.abc import Iterator
from typing import Literal

from solver.design.fit import fit_cautions
from solver.design.supports import reviews_of
from solver.design.tuning.judging import DRIFT, MEMBERS, Trial
from solver.design.tuning.stages import Found
from solver.design.tuning.trials import Bench
from solver.model.text import N_, Message, joined, storeys_named
from solver.model.units import Measure, Quantity
from solver.nonlinear.suite_rule import SuiteStrength

Outcome = Literal["tuned", "not-needed", "unreachable"]


def _drift(final: Trial) -> Measure:
    return Measure(float(final.usages[DRIFT].max()) * final.project.target_drift, Quantity.DRIFT)


def _governing(bench: Bench, final: Trial) -> tuple[int, str, Message]:
    """Return the cell that is nearest to a limit, that limit's label, and the cell in words."""
    cell = int(final.usage.argmax())
    axis, level = divmod(cell, bench.site.storeys)
    template = N_("{storey} along {direction}") if bench.site.directions[1:] else N_("{storey}")
    where = Message(template, storey=level + 1, direction=bench.site.directions[axis])
    return cell, max(final.usages, key=lambda label: final.usages[label][cell]), where


def _out_of_reach(bench: Bench, final: Trial) -> Message:
    if not final.fits and final.worst <= 1:
        return Message(
            "The target needs devices that do not fit. {why} Add devices or bays.",
            why=next(fit_cautions(final.project), ""),
        )
    cell, label, where = _governing(bench, final)
    why = N_(
        "Larger devices no longer help there; mark more bays, stiffen the frame or relax the "
        "target."
    )
    if not bench.site.counts[cell]:
        why = N_("That storey has no place for dampers.")
    elif final.force_usage.max() > 0.9:
        why = N_("The devices are as strong as allowed; add devices or bays.")
    if label == MEMBERS:
        return Message(
            "At best, storey {storey} drifts {usage} of what its members can take. {why}",
            storey=where,
            usage=Measure(final.worst, Quantity.SHARE),
            why=Message(why),
        )
    return Message(
        "This target cannot be reached with these bays: in {trials} trials the best drift found is "
        "{drift}, against {target}. Storey {storey} governs ({limit} at {usage} of its limit). "
        "{why}",
        trials=bench.trials,
        drift=_drift(final),
        target=Measure(final.project.target_drift, Quantity.DRIFT),
        storey=where,
        limit=Message(label),
        usage=Measure(final.worst, Quantity.SHARE),
        why=Message(why),
    )


def _notes(bench: Bench, found: Found) -> Iterator[Message]:
    final = found.final
    yield Message(
        "Tuned to a drift of {drift}, with a total capacity of {capacity}.",
        drift=_drift(final),
        capacity=Measure(final.capacity, Quantity.FORCE),
    )
    if found.uniform:
        alike = Measure(found.uniform.capacity, Quantity.FORCE)
        yield Message("Scaling the starting devices alike would take {alike}.", alike=alike)
    _cell, label, where = _governing(bench, final)
    if label != DRIFT:
        yield Message("{limit} governs, in storey {storey}.", limit=Message(label), storey=where)
    if found.stiffened:
        yield Message("Devices that would hardly have yielded were made stiffer.")
    if final.layout.braced:
        yield Message("The supports were too flexible for the target, and were stiffened.")
    if bench.site.supported and final.envelope:
        reviews = reviews_of(final.project, final.envelope)
        if failing := [name for name, each in reviews.items() if not each.holds]:
            yield Message(
                "No brace of the catalogue, with its gussets, suits {names}. Share the force among "
                "more devices or more bays.",
                names=", ".join(failing),
            )
    site, sizes = bench.site, final.sizes[final.layout.groups]
    short = site.shortfalls(sizes, site.storey_strengths(final.layout.bases)).items()
    if weak := {low % site.storeys + 1 for (low, _high), size in short if size > 1.02 * sizes[low]}:
        yield Message(
            "With these few types, the devices of {storeys} have under {share} of the strength of "
            "those above. Mark more bays there, or allow more types.",
            storeys=storeys_named(weak),
            share=Measure(site.least_ratio, Quantity.SHARE),
        )


def explained(bench: Bench, found: Found, strength: SuiteStrength) -> tuple[Outcome, Message]:
    final = found.final
    outcome: Outcome = "tuned"
    if not final.feasible:
        outcome, said = "unreachable", [_out_of_reach(bench, final)]
    elif not final.sizes.any():
        target = Measure(final.project.target_drift, Quantity.DRIFT)
        template = N_("No dampers needed: the bare building drifts {drift}, within {target}.")
        outcome, said = "not-needed", [Message(template, drift=_drift(final), target=target)]
    else:
        said = list(_notes(bench, found))
    if found.short_of_code:
        said.append(
            Message(
                "No size of these dampers was found that also meets the code's drift limits. Mark "
                "more bays, or stiffen the frame."
            )
        )
    if strength.weak and final.feasible:
        template = N_("But the motions are weak, so this is not confirmed. {finding}")
        said.append(Message(template, finding=strength.finding))
    return outcome, joined(said, " ")
