"""What a workbook leaves out of a sheet, unless its project asks for every table.

These tests read the tables' cells, which may be costly. So they are made when a workbook is
written, and not when its tables are listed.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from seismogui.report.tables import WHOLE_PAGE, Table, sentences
from solver.model.checks import Verdict, judge
from solver.model.text import _
from solver.model.units import UnitSystem

_FEW_ORDINATES, _MOST_RANKED, _FEW_HINGES = 20, 30, 10


def is_ordinates(table: Table) -> bool:
    """Whether a table is a long list of points, which its chart tells better."""
    return bool(table.chart and not table.chart.profile and table.row_count > _FEW_ORDINATES)


def _is_empty(table: Table) -> bool:
    """A table without columns is a picture, or says why there is no result."""
    if table.is_prose and list(table.columns[0].cells) == [_("No warnings")]:
        return True
    return bool(table.columns) and not table.row_count


def _content(table: Table, units: UnitSystem) -> str:
    drawn = table.picture(units, WHOLE_PAGE).marks if table.picture else []
    rows = [[cell.text for cell in row] for row in table.shown(units)]
    return repr((table.headings(units), table.note, rows, drawn))


def _governing_rows(table: Table) -> Table:
    """Keep the rows of highest ratio, in their order and with their formulas."""
    if not (table.ranked and table.row_count > _MOST_RANKED):
        return table
    ratios = np.array(next(each.cells for each in table.columns if each.name == "ratio"), float)
    rows = np.sort(np.argsort(-ratios, kind="stable")[:_MOST_RANKED]).tolist()
    columns = [
        each._replace(cells=[each.cells[at] for at in rows], live=[each.live_at(at) for at in rows])
        for each in table.columns
    ]
    said = _(
        "These are the {listed} highest ratios of {count}, of which {over} are above 1. “Include "
        "every table”, in the report's settings, gives the others."
    )
    over = sum(judge(ratio, 1.0) is Verdict.FAILS for ratio in ratios[~np.isnan(ratios)])
    return replace(table, columns=columns).saying(
        said.format(listed=len(rows), count=len(ratios), over=over)
    )


def _known_rows(table: Table) -> Table:
    """Leave out pages of members that have no figure to show."""
    word = _("Strength not known")
    for verdicts in (each.cells for each in table.columns if each.title == _("Verdict")):
        known = [at for at, cell in enumerate(verdicts) if cell != word]
        if len(verdicts) - len(known) > _MOST_RANKED:
            said = _("Members of unknown strength are not listed.")
            return replace(table.with_rows(known), ranked=False).saying(said)
    return table


def _yielded_rows(table: Table) -> Table:
    """Keep the hinges that yield. The members' own ratios say how near the others come."""
    if table.title != _("Hinges and braces") or table.row_count <= _MOST_RANKED:
        return table
    states = table.only(_("State")).columns[0].cells
    rows = [at for at, state in enumerate(states) if at < _FEW_HINGES or state != _("Elastic")]
    said = _("Places that stay elastic and are not listed: {count}.")
    left = table.row_count - len(rows)
    return table.with_rows(rows).saying(said.format(count=left)) if left else table


def _without_sources(table: Table) -> Table:
    """A clause on each of many rows is given once, among the sources of the checks."""
    cited = len(table.only(_("Check"), _("Source")).columns) == 2
    if table.row_count < _MOST_RANKED or not cited:
        return table
    said = _("The clauses are under “Sources of the checks”.")
    return replace(table.without(_("Source")), note=sentences(table.note, said))


def _without_blanks(table: Table, units: UnitSystem) -> Table:
    """Leave out the columns of remarks that hold none, and of properties that nothing has."""
    idle = [c.title for c in table.only(_("Remark"), _("Clause")).columns if not any(c.cells)]
    if table.title == _("Materials"):
        unset = {_("Not given"), _("Not typed")}
        columns = zip(table.columns, zip(*table.shown(units), strict=True), strict=True)
        idle += [each.title for each, cells in columns if {cell.text for cell in cells} <= unset]
    return table.without(*idle) if idle and not table.chart else table


def _with_notes(table: Table, units: UnitSystem) -> Table:
    """Give a remark that many rows repeat only once, in the table's note."""
    for remarks in table.only(_("Remark")).columns if table.row_count > _FEW_ORDINATES else ():
        texts = [row[0].text for row in table.only(remarks.title).shown(units)]
        repeated = [text for text, count in Counter(texts).items() if text and count > 2]
        marks = {t: _("See note {number}").format(number=n) for n, t in enumerate(repeated, 1)}
        notes = (
            _("Note {number}: {text}").format(number=number, text=text)
            for number, text in enumerate(repeated, 1)
        )
        marked = remarks._replace(cells=[marks.get(text, text) for text in texts])
        columns = [marked if each is remarks else each for each in table.columns]
        return replace(table, columns=columns, note=sentences(table.note, *notes))
    return table


def abridged(tables: Iterable[Table], units: UnitSystem) -> list[Table]:
    """Return the tables that say something, with those of identical frames given once."""
    alike: dict[object, list[Table]] = defaultdict(list)
    for at, table in enumerate(tables):
        if not _is_empty(table):
            brief = _yielded_rows(_governing_rows(_known_rows(table)))
            brief = _with_notes(_without_blanks(_without_sources(brief), units), units)
            alike[_content(table, units) if table.frame else at].append(brief)
    same = _("The same holds for: {frames}.")
    return [
        first.saying(same.format(frames=", ".join(t.frame for t in others))) if others else first
        for first, *others in alike.values()
    ]
