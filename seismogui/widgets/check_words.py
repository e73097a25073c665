"""A check in few words: its name, its figures and its margin."""

import math

from solver.model.checks import Check, Remedy, Verdict
from solver.model.text import _
from solver.model.units import Measure, UnitSystem
from solver.verdict import Group


def unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _is_a_least(check: Check) -> bool:
    """Whether `limit` is what there is, and `demand` the least that the rule takes."""
    return check.group == "motions"


def _percent(share: float) -> str:
    """A share too small to round to 1 % keeps its digits, so that a failure never reads 0 %."""
    return f"{100 * share:.0f}" if share >= 0.01 else f"{round(100 * share, 4):.1g}"


def check_title(check: Check) -> str:
    if not check.direction:
        return check.title
    return _("{check}, along {direction}").format(check=check.title, direction=check.direction)


def check_figures(check: Check, units: UnitSystem) -> str:
    demand, limit = (Measure(value, check.quantity) for value in (check.demand, check.limit))
    fails = check.verdict is Verdict.FAILS
    if _is_a_least(check):
        return f"{units.describe(limit)} {'<' if fails else '≥'} {units.describe(demand)}"
    if not check.limit:
        some = _("{count}, and none is allowed").format(count=units.describe(demand))
        return some if fails else _("none")
    return f"{units.digits(demand)} {'>' if fails else '≤'} {units.describe(limit)}"


def check_margin(check: Check) -> str:
    """Return how far a check is from its limit, unless it has no figures or allows nothing."""
    if not (check.measured and check.limit and math.isfinite(check.ratio)):
        return ""
    if check.verdict is not Verdict.FAILS:
        return _("margin {share} %").format(share=_percent(max(1 - check.ratio, 0.0)))
    if _is_a_least(check):
        return _("{share} % short").format(share=_percent(1 - 1 / check.ratio))
    return _("{share} % over").format(share=_percent(check.ratio - 1))


def check_text(check: Check, units: UnitSystem) -> str:
    figures = [check_figures(check, units), check_margin(check)] if check.measured else []
    parts = [unbroken(part) for part in figures if part]
    parts += [_(check.doubt)] if check.verdict is Verdict.DOUBTFUL else []
    return f"{check_title(check)}: {' · '.join(parts)}" if parts else check_title(check)


def governing(group: Group) -> Check:
    """Return a group's worst check. Of equals, one that the program can help with comes first."""
    worst = [check for check in group.checks if check.verdict is group.verdict]
    return next((check for check in worst if check.remedy is not Remedy.ELSEWHERE), worst[0])
