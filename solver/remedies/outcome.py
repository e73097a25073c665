"""What a remedy comes to: a cure, or what stops it, by how much, and what else to try."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.design.assessment.checker import Action
from solver.design.assessment.naming import label_of
from solver.design.jackets.sections import jacket_on, kinds_for
from solver.members.naming import name_of
from solver.model.checks import Verdict
from solver.model.project import Project
from solver.model.text import N_, Message, joined
from solver.model.units import Measure, Quantity
from solver.remedies.standing import OVER, Fault, Standing

_COLLECTS = 0.2  # of its strength in tension: the axial force from which a beam is a collector
_STILL_FAILING = {
    "column": N_("Columns that fail: {count}."),
    "wall": N_("Walls that fail: {count}."),
    "beam": N_("Beams that fail: {count}."),
    "brace": N_("Braces that fail: {count}."),
}


class Remedied(NamedTuple):
    project: Project  # as it was given, if the remedy found nothing better
    cured: bool  # whether nothing in the verdict fails any more
    explanation: Message


def faults_of(standing: Standing) -> dict[int, Fault]:
    """Return each failing member's worst check, of the histories or of the combinations."""
    found, members = dict(standing.code), standing.found.members.members
    for member in standing.failing:
        label = label_of(members[member].role, standing.action_of(member))
        own = Fault(float(standing.worst[member]), label)
        found[member] = max(own, found.get(member, own))
    return found


def is_collector(standing: Standing, member: int) -> bool:
    found = standing.found
    if found.members.members[member].role != "beam":
        return False
    plates = any(each.sections.under_plates[member] for each in found.checkers.values())
    return plates or bool(found.ratios[member, Action.TENSION] >= _COLLECTS)


def _collector(standing: Standing, beams: list[int]) -> Iterator[Message]:
    found, project = standing.found, standing.project
    pulled = (at for at in beams if standing.ratios[at, Action.TENSION] > OVER)
    firsts = (found.members.by_member[at][0] for at in pulled)
    if any(kinds_for(project, first) and not jacket_on(project, first) for first in firsts):
        yield Message("Some fail in tension, for which the jackets include a steel collector.")
    if any(each.sections.under_plates[beams].any() for each in found.checkers.values()):
        yield Message("Plates also bend the beam above them, which devices on diagonals do not.")


def what_fails(standing: Standing) -> Iterator[Message]:
    faults, listed = faults_of(standing), standing.found.members
    for role, text in _STILL_FAILING.items():
        if own := [member for member in faults if listed.members[member].role == role]:
            worst = max(own, key=faults.__getitem__)
            yield Message(
                "{count} The worst is at {usage} of its limit: {member} ({check}).",
                count=Message(text, count=len(own)),
                usage=Measure(faults[worst].ratio, Quantity.SHARE),
                member=name_of(listed, worst),
                check=Message(faults[worst].label),
            )
            yield from _collector(standing, own) if role == "beam" else ()


def _others(standing: Standing) -> Iterator[Message]:
    """Name what the verdict still holds against a design whose members' strengths suffice."""
    checks = standing.judgement.checks if standing.judgement else ()
    if check := next((each for each in checks if each.verdict is not Verdict.PASSES), None):
        text = N_("The verdict still lacks this, and offers its next step: {check}.")
        # Motions fall short of a least value, so a share of their limit would read backwards.
        if check.verdict is Verdict.FAILS and check.limit and check.group != "motions":
            text = N_("The verdict still fails, and offers its next step: {check}, at {usage}.")
        yield Message(text, check=Message(check.label), usage=Measure(check.ratio, Quantity.SHARE))


def concluded(standing: Standing, done: list[Message], advice: Message) -> Remedied:
    """`done` says what the remedy changed, and `advice` what to try if members still fail."""
    if left := list(what_fails(standing)):
        if standing.drift > OVER:
            usage = Measure(standing.drift, Quantity.SHARE)
            left.append(
                Message("The drift is also over its target, at {usage} of it.", usage=usage)
            )
        return Remedied(standing.project, False, joined([*done, *left, advice], " "))
    said = [*done, Message("No member fails under these forces now."), *_others(standing)]
    fails = standing.judgement and standing.judgement.verdict is Verdict.FAILS
    return Remedied(standing.project, not fails, joined(said, " "))
