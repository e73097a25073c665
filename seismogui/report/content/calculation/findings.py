"""The verdict's checks, as the chapters tell them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from seismogui.report.content.outcome.verdict import (
    check_title,
    check_titles,
    figure_columns,
    finding,
    where_it_governs,
)
from seismogui.report.story import Block, Paragraph, item, shown
from seismogui.report.tables import Cell, Table, column, sentences
from solver.model.checks import Check, Verdict
from solver.model.project import Project
from solver.model.text import Message, _, joined
from solver.model.units import Measure, Quantity
from solver.study import Study
from solver.verdict import Group, verdict_of
from solver.verdict.gathering import is_met_detailing

_TEXT = Quantity.TEXT
_MOST_OF_A_KIND = 6
# The groups whose limits are rules and not strengths. The criteria list them with their sources.
WITH_CRITERIA = ("drift", "code", "motions")


def listed(parts: Sequence[str | Message]) -> Message:
    """Join as in "a, b and c"."""
    *first, last = (Message("{text}", text=each) for each in parts)
    return Message("{left} and {right}", left=joined(first), right=last) if first else last


def group_of(study: Study, key: str) -> Group:
    return verdict_of(study).group(key)


def measured(checks: Sequence[Check]) -> list[Check]:
    return [check for check in checks if check.measured]


def sources_of(checks: Iterable[tuple[str, str]]) -> str:
    """Write each source once, after the names of the checks that rest on it."""
    names = defaultdict(list)
    for name, source in dict.fromkeys(checks):
        names[source.rstrip(".")].append(name)
    lines = [f"{'; '.join(own)}: {source}." for source, own in names.items()]
    return sentences(_("Sources."), *lines) if lines else ""


def checks_table(title: str, checks: Sequence[Check], project: Project) -> Table:
    """Describe all the checks that fail and, of each other kind, those nearest to their limits."""
    holding = (
        [c for c in checks if c.verdict is each] for each in (Verdict.DOUBTFUL, Verdict.PASSES)
    )
    spared = [check for own in holding for check in own[_MOST_OF_A_KIND:]]
    kept = [check for check in checks if check not in spared]
    cited = ((_(c.label), _(c.source)) for c in kept if c.source and c.group not in WITH_CRITERIA)
    others = _("The workbook lists the other checks, none of which fails.")
    places, doubt = [*map(where_it_governs, kept)], ""
    doubts = [check.doubt for check in kept if check.verdict is Verdict.DOUBTFUL]
    if len(doubts) > 2 and len(set(doubts)) == 1 and doubts[0].endswith("."):  # say it once
        places = [
            check.detail if check.verdict is Verdict.DOUBTFUL else place
            for check, place in zip(kept, places, strict=True)
        ]
        doubt = _("Why some are not confirmed: {why}").format(why=_(doubts[0]))
    table = Table(
        title=title,
        note=sentences(doubt, others * (len(kept) < len(checks)), sources_of(cited)),
        columns=[
            column(_("Check"), _TEXT, map(check_title, kept)),
            *figure_columns(kept, project),
            column(_("Where it governs"), _TEXT, places),
        ],
    )
    return table.with_rows(range(len(kept)))


def _largest(group: Group) -> list[Message]:
    rated = [
        check for check in measured(group.checks) if check.limit and not is_met_detailing(check)
    ]
    return [
        Message(
            "The largest ratio is {ratio}, that of “{check}”.",
            check=check_title(worst),
            ratio=Measure(worst.ratio, Quantity.NUMBER),
        )
        for worst in sorted(rated, key=lambda check: -check.ratio)[:1]
    ]


def provisos(checks: Iterable[Check]) -> list[Message]:
    texts = filter(None, dict.fromkeys(check.proviso for check in checks))
    return [Message("Proviso: {condition}.", condition=Message(text)) for text in texts]


def standing(group: Group) -> Message:
    """Say how a group fares, by its governing check."""
    if failing := [check for check in group.checks if check.verdict is Verdict.FAILS]:
        return Message("The design fails these checks: {checks}.", checks=check_titles(failing))
    if group.verdict is Verdict.DOUBTFUL:
        said = [Message("No check fails, but the result is not confirmed.")]
        said = said if measured(group.checks) else [Message("This is not confirmed.")]
    else:
        checked = any(not check.instead for check in group.checks)
        said = [Message("The checks made here hold.") if checked else Message("Not checked here.")]
        said += [Message("The engineer states that this was checked elsewhere.")] * bool(
            group.elsewhere
        )
        said += provisos(group.checks) if checked else []
    return joined([*said, *_largest(group)], " ")


def in_a_line(rows: Iterable[tuple[str, Cell]]) -> Message:
    """Write labelled values one after another, each with its unit."""
    return joined((Message("{label}: {value}", label=k, value=v) for k, v in rows), "; ")


def group_blocks(study: Study, key: str, title: str) -> Iterator[Block]:
    """Yield all that the verdict knows of a group: its figures, and then what has none."""
    group = group_of(study, key)
    if figures := measured(group.checks):
        yield from shown(standing(group), checks_table(title, figures, study.project))
    elif len(group.checks) == 1 and group.checks[0].proviso and (why := group.checks[0].detail):
        yield Paragraph(why)
        return
    elif group.checks:
        yield Paragraph(standing(group))
    yield from without_figures(group)


def without_figures(group: Group) -> Iterator[Block]:
    for check in (each for each in group.checks if not each.measured):
        word = f"{_(check.verdict.value)}. " * (check.verdict is not Verdict.PASSES)
        yield item(Message("{word}{finding}", word=word, finding=finding(check)))
