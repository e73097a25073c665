"""The chapter on what carries the dampers' forces: supports, members, jackets and foundation."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from seismogui.report.content.building.inputs import field_rows
from seismogui.report.content.calculation.findings import (
    checks_table,
    group_blocks,
    group_of,
    in_a_line,
    measured,
    sources_of,
    standing,
    without_figures,
)
from seismogui.report.content.devices.foundation import reactions_table
from seismogui.report.content.devices.supports import (
    anchorage_table,
    chevron_tables,
    gussets_table,
    supports_table,
)
from seismogui.report.content.members.demands import assessment_of, failing_table, governing_table
from seismogui.report.content.members.jackets import jacketed_table, jackets_with_basis
from seismogui.report.story import Block, Heading, Paragraph, item, shown
from seismogui.report.tables import Table, column, sentences, watched_by
from solver.design.jackets.quantities import jacket_types
from solver.design.places import held_dampers
from solver.members import TITLES
from solver.model.checks import Verdict
from solver.model.project import Project
from solver.model.text import Message, _, ngettext, ranges
from solver.model.units import Quantity
from solver.model.yielding import LEVELS
from solver.study import Study
from solver.verdict.members import ELASTIC

_TEXT, _COUNT = Quantity.TEXT, Quantity.COUNT
_MOST_FAILING = 40  # members in a table, which then takes about a page
_MOST_SUPPORTS, _MOST_NAMED = 10, 30


def _most_loaded(anchors: Table) -> Table:
    """Keep, of each mark, the gusset with the largest shear. Its two faces are a pair of rows."""
    marks, shears = (anchors.only(title).columns[0].cells for title in (_("Mark"), _("Shear ±")))
    loads = np.array(shears, dtype=float).reshape(-1, 2).max(axis=1)
    chosen = {marks[2 * at]: 2 * at for at in loads.argsort().tolist()}
    return anchors.with_rows(row for first in sorted(chosen.values()) for row in (first, first + 1))


def _supports(study: Study) -> Iterator[Block]:
    yield Heading(_("Supports of the dampers"), 2)
    yield from group_blocks(study, "supports", _("Checks of the supports"))
    if not (gussets := gussets_table(study)).row_count:
        return
    settings = in_a_line(field_rows(study.project.supports))
    yield Paragraph(Message("The supports are designed with these data. {data}.", data=settings))
    yield from shown(_("Each mark stands on these braces."), supports_table(study))
    yield from shown(
        _("The braces end in these gussets."), gussets.with_rows(range(gussets.row_count))
    )
    yield from shown(
        _(
            "The anchors are left to others. These are the forces of each mark's gusset with the "
            "largest shear; the workbook lists every shape of gusset."
        ),
        _most_loaded(anchorage_table(study)),
    )
    for table in chevron_tables(study):
        yield from shown(
            _("Over a chevron, the device is anchored to the beam."),
            table.with_rows(range(table.row_count)),
        )


def _census(study: Study) -> Iterator[Block]:
    if not ((assessed := assessment_of(study)) and assessed.checked.any()):
        return
    roles = np.array([member.role for member in assessed.members.members])
    failing = np.isin(np.arange(roles.size), assessed.failing)
    kinds = {
        role: own
        for role in TITLES
        if (own := (roles == role) & (assessed.checked | assessed.unknown)).any()
    }
    checked = [own & assessed.checked for own in kinds.values()]
    storeys = np.array([member.storey for member in assessed.members.members])
    table = Table(
        title=_("Members under the histories"),
        note=_("Of frames that move alike, one is counted.")
        * (not (assessed.checked | assessed.unknown).all() and not study.project.twists),
        columns=[
            column(_("Member"), _TEXT, (_(TITLES[role]) for role in kinds)),
            column(_("Number checked"), _COUNT, (int(own.sum()) for own in checked)),
            column(
                _("Of unknown strength"),
                _COUNT,
                (int(assessed.unknown[own].sum()) for own in kinds.values()),
            ),
            column(_("Over a limit"), _COUNT, (int(failing[own].sum()) for own in checked)),
            column(
                _("In storeys"), _TEXT, (ranges(storeys[own & failing].tolist()) for own in checked)
            ),
            column(
                _("Largest ratio"),
                Quantity.NUMBER,
                (float(assessed.worst[own].max()) if own.any() else None for own in checked),
            ),
        ],
    )
    said = Message(
        "The members are checked for gravity plus the simultaneous forces of the histories. Their "
        "performance level is “{level}”.",
        level=_(LEVELS[study.project.yielding.performance]),
    )
    yield from shown(said, table.with_rows(range(table.row_count)))


def _members(study: Study) -> Iterator[Block]:
    yield Heading(_("Members"), 2)
    group = group_of(study, "members")
    yield from [Paragraph(standing(group))] * bool(group.checks)
    yield from _census(study)
    governing, failing = governing_table(study), failing_table(study)
    if governing.row_count:
        names, cited = (map(str, c.cells) for c in governing.only(_("Check"), _("Source")).columns)
        sources = sources_of(zip(names, cited, strict=True))
        table = replace(governing, note=sentences(governing.note, sources))
        yield from shown(
            _("These members govern."),
            table.without(_("Source"), _("Over the limit")).with_rows(range(table.row_count)),
        )
    if failing.row_count:
        said = _("These members are over a limit.")
        if failing.row_count > _MOST_FAILING:
            said = _(
                "Of the {count} members that are over a limit, these are the worst. The workbook "
                "lists them all."
            ).format(count=failing.row_count)
        table = replace(failing, note="").without(_("Also fails in"), _("Case"))
        yield from shown(said, table.with_rows(range(_MOST_FAILING)))
    if others := [c for c in measured(group.checks) if not (c.spot and c.spot.topic == "members")]:
        elastic = _(
            "The design requires that no member yield, which the check “{check}” tests in every "
            "history."
        ).format(check=_(ELASTIC)) * any(check.label == ELASTIC for check in others)
        combined = _(
            "The members are also checked under the code's load combinations, in the linear model."
        ) * any(check.label != ELASTIC for check in others)
        table = checks_table(_("Checks of the members"), others, study.project)
        yield from shown(sentences(elastic, combined), table)
    yield from without_figures(group)


def jackets_in_brief(project: Project) -> str:
    count = sum(len(each.members) for each in jacket_types(project))
    said = ngettext(
        "{count} member is jacketed, and every result counts its jacket, with or without dampers.",
        "{count} members are jacketed, and every result counts their jackets, with or without "
        "dampers.",
        count,
    )
    return said.format(count=count) * bool(count)


def _strengthening(project: Project) -> Iterator[Block]:
    yield Heading(_("Strengthening"), 2)
    if not (types := jacket_types(project)):
        yield Paragraph(_("The design jackets no member."))
        return
    jackets = jackets_with_basis(project)
    yield from shown(jackets_in_brief(project), jackets)
    places = defaultdict(list)
    for where, storeys, name in zip(*(c.cells for c in jacketed_table(types).columns), strict=True):
        places[name].append(f"{where} ({storeys})")
    yield Paragraph(_("These members take each type of jacket, in the storeys within brackets."))
    for name, own in places.items():
        more = [_("and {count} more").format(count=len(own) - _MOST_NAMED)] * (
            len(own) > _MOST_NAMED
        )
        yield item(
            Message("{label}: {value}", label=name, value="; ".join(own[:_MOST_NAMED] + more))
        )


def _heaviest(reactions: Table) -> Table:
    """Keep the supports with the largest ratios, compressions and uplifts, in their own order."""
    titles = _("Ratio"), _("Compression after"), _("Compression"), _("Uplift after"), _("Uplift")
    values = [np.array(each.cells, dtype=float) for each in reactions.only(*titles).columns]
    if reactions.row_count <= _MOST_SUPPORTS or not values:
        return reactions
    ranks = np.array([np.where(own > 0, (-own).argsort().argsort(), own.size) for own in values])
    for verdicts in reactions.only(_("Verdict")).columns:  # an allowance of zero has no ratio
        ranks -= reactions.row_count * np.array([each is Verdict.FAILS for each in verdicts.cells])
    kept = sorted(ranks.min(axis=0).argsort(kind="stable")[:_MOST_SUPPORTS].tolist())
    said = _("The {shown} most loaded of {count} supports; the workbook lists them all.")
    return reactions.with_rows(kept).saying(said.format(shown=len(kept), count=reactions.row_count))


def _foundation(study: Study, progress: Callable[[float], None]) -> Iterator[Block]:
    yield Heading(_("Foundation"), 2)
    yield from group_blocks(study, "foundation", _("Checks of the foundation"))
    with watched_by(progress):
        reactions = _heaviest(reactions_table(study, brief=True))
    if reactions.row_count:
        yield from shown(
            _(
                "The foundation must take these reactions, with the shears and moments of the "
                "workbook."
            ),
            reactions,
        )


def structure_chapter(study: Study, progress: Callable[[float], None]) -> Iterator[Block]:
    yield Heading(_("Structure and foundation"))
    if held_dampers(study.project):
        yield from _supports(study)
    yield from _members(study)
    yield from _strengthening(study.project)
    yield from _foundation(study, progress)
