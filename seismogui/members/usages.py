"""What the histories say of each place, and the worse of that and the combinations."""

from collections.abc import Mapping
from functools import cached_property

from seismogui.editor.usage import Usage
from seismogui.report.content.members.demands import assessment_of, why_unsure
from seismogui.report.content.outcome.verdict import why_unfinished
from seismogui.report.tables import sentences
from solver.members import Place, is_steel, list_members
from solver.model.checks import Check, Verdict
from solver.model.text import N_, _
from solver.model.units import Measure, Quantity, UnitSystem
from solver.study import Study

UNKNOWN = N_("Its strength is not known, so the histories do not check it.")


def check_line(check: Check, units: UnitSystem) -> str:
    text = f"{_(check.label)}: "
    if check.limit != 1 or check.quantity is not Quantity.NUMBER:
        demand, limit = (Measure(value, check.quantity) for value in (check.demand, check.limit))
        text += f"{units.digits(demand)} / {units.describe(limit)} = "
    return text + (f"{check.ratio:.2f}" if check.ratio < 100 else ">100")


def worse(combinations: Usage | None, histories: Usage) -> Usage:
    if combinations is None or combinations.ratio is None:
        return histories if histories.ratio is not None else combinations or histories
    text = "\n".join([combinations.text, *histories.text.splitlines()[-1:]])
    ratio = max(combinations.ratio, histories.ratio or 0.0)
    return Usage(ratio, text, combinations.doubtful or histories.doubtful)


class Histories:
    """A study's members of steel, or all the others, by their first sides' places.

    A place in a drawn frame stands for the worst of the frame's copies.
    """

    def __init__(self, study: Study, *, steel: bool) -> None:
        self.study, self.found, self._steel = study, assessment_of(study), steel
        self.unsure = why_unsure(study) if self.found else ""

    @cached_property
    def _own(self) -> list[int]:
        """The members that take forces, with the worst last."""
        found, project = self.found, self.study.project
        if found is None:
            return []
        order = (found.worst - found.unknown).argsort(kind="stable")
        acting, members = order[(found.checked | found.unknown)[order]], found.members.members
        return [at for at in acting.tolist() if is_steel(project, members[at]) == self._steel]

    @cached_property
    def members(self) -> dict[Place, int]:
        sides = list_members(self.study.project).by_member if self._own else []
        return {side.place.first: at for at in self._own for side in sides[at]}

    @cached_property
    def usages(self) -> dict[Place, Usage]:
        if (found := self.found) is None:
            return {}
        from solver.design.assessment.findings import check_of, doubt_of  # which loads numba

        def usage(place: Place, member: int) -> Usage:
            if not found.checked[member]:
                return Usage(None, f"{place.describe()}\n{_(UNKNOWN)}", doubtful=True)
            check = check_of(found, member, found.action_of(member))
            line = _("Histories. {check}").format(check=check_line(check, units))
            doubtful = bool(self.unsure or doubt_of(found, member))
            return Usage(check.ratio, f"{place.describe()}\n{line}", doubtful)

        units = self.study.project.unit_system
        return {place: usage(place, member) for place, member in self.members.items()}

    def over(self, combinations: Mapping[Place, Usage]) -> dict[Place, Usage]:
        own = self.usages.items()
        return {**combinations, **{at: worse(combinations.get(at), each) for at, each in own}}

    @cached_property
    def summary(self) -> tuple[str, Verdict | None]:
        """A line for under the drawing, and how these members fare, if that is known."""
        if (found := self.found) is None:
            why = why_unfinished(self.study) if self.study.verifies else ""
            return sentences(why, _("The colours are of the combinations alone.") * bool(why)), None
        checked = [at for at in self._own if found.checked[at]]
        if not checked:
            return "", None
        failing = len({*found.failing.tolist()}.intersection(checked))
        counted = _(
            "Under the histories, {failing} of {count} members fail. The colours count this too."
        )
        assumed = any(own.assumed for at in checked if (own := found.capacities[at]))
        text = sentences(
            counted.format(failing=failing, count=len(checked)),
            self.unsure,
            _("Some bars are assumed.") * assumed,
        )
        doubtful = any(each.doubtful for each in self.usages.values())
        return text, Verdict.FAILS if failing else Verdict.DOUBTFUL if doubtful else Verdict.PASSES
