"""The verdict as a short list by group, worst first, with the warnings and assumptions below."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

from seismogui.document.live_verdict import STOPPED, live_verdict
from seismogui.document.store import Store
from seismogui.widgets.check_words import check_text, governing, unbroken
from seismogui.widgets.lead import Lead
from seismogui.widgets.parts import Follower, button, label, panel, say, scrolling, stack
from seismogui.widgets.theme import VERDICT_ROLES
from solver.model.checks import Check, Remedy, Verdict
from solver.model.errors import SeismoError
from solver.model.text import Message, _, ngettext
from solver.moved import forwarding
from solver.study import Study
from solver.verdict import Group, Judgement

__getattr__ = forwarding(__name__)

Finding = Check | Message | SeismoError
Act = Callable[[], object]
WARNINGS, _ASSUMPTIONS = "warnings", "assumptions"  # these fold as the groups do
_INDENT = 14


class Guide(QObject):
    """Carries the user's wishes to the shell, which knows the workspaces."""

    wanted = Signal(object)  # the cause of a finding
    step_wanted = Signal(object)  # the remedy of a check
    mark_wanted = Signal(str)  # a group's mark as checked elsewhere
    criteria_wanted = Signal()


def guide_of(store: Store) -> Guide:
    return store.findChild(Guide) or Guide(store)


class _Step(NamedTuple):
    text: str
    act: Act


class _Entry(NamedTuple):
    text: str
    role: str = ""
    act: Act | None = None
    note: str = ""
    step: _Step | None = None
    inner: bool = False  # of an unfolded group


class _Row(QWidget):
    """A line with a button at its end, over a note."""

    def __init__(self) -> None:
        super().__init__()
        self._step: _Step | None = None
        self.line, self.note = Lead(), label(wrap=True)
        self.line.setWordWrap(True)
        self.button = button("", lambda: self._step and self._step.act(), "small")
        self.button.setAutoDefault(True)  # so that Enter presses it
        self._grid = QGridLayout(self)
        self._grid.setSpacing(2)
        self._grid.setColumnStretch(0, 1)
        self._grid.addWidget(self.line, 0, 0)
        self._grid.addWidget(self.button, 0, 1, Qt.AlignmentFlag.AlignTop)
        self._grid.addWidget(self.note, 1, 0, 1, 2)

    def show_entry(self, entry: _Entry) -> None:
        self._step = entry.step
        say(self.line, entry.text, entry.role or "plain")
        self.line.lead_to(entry.act)
        say(self.note, entry.note, "muted" if entry.inner else "plain")
        self.note.setIndent(_INDENT)
        self.button.setText(entry.step.text if entry.step else "")
        self.button.setAccessibleDescription(entry.text)
        self.button.setVisible(entry.step is not None)
        self._grid.setContentsMargins(_INDENT * entry.inner, 0 if entry.inner else 3, 0, 0)
        self.setVisible(bool(entry.text))


class Findings(QWidget):
    def __init__(self, store: Store, *above: QWidget) -> None:
        super().__init__()
        self._store, self._guide, self._live = store, guide_of(store), live_verdict(store)
        self._unfolded: set[str] = set()
        self.head, self._list = _Row(), stack(gap=4)
        self.rows: list[_Row] = []
        self._body = panel(self._list)
        policy = self._body.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # or each edit would lose the place in the list
        self._body.setSizePolicy(policy)
        self._column = scrolling(stack(*above, stack(self.head, self._body, margin=8, gap=4), None))
        self._column.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(stack(self._column))
        Follower(self, self._refresh, self._live.changed)

    @property
    def lines(self) -> list[Lead]:
        return [each.line for each in self.rows if each.line.text()]

    def open_at(self, key: str) -> None:
        """Fold all but one part, or all if it is empty, and give that part the keyboard."""
        self._unfolded = {key}
        self._refresh()
        unfolded = (each for each in self.lines if each.text().startswith("▾"))
        if first := next(unfolded, None) or next(iter(self.lines), None):
            first.setFocus()
            QApplication.sendPostedEvents()  # the rows have yet to be laid out
            self._column.ensureWidgetVisible(first, 0, self._column.height() // 2)

    def _refresh(self) -> None:
        study, judgement = self._live.study, self._live.judgement
        criteria = _Step(_("Criteria"), self._guide.criteria_wanted.emit)
        self._body.setVisible(judgement is not None)
        if study is None or judgement is None:
            self.head.show_entry(_Entry(_("Updating…"), "muted", step=criteria))
            return
        self.head.show_entry(_Entry(_("Verdict"), "heading", step=criteria))
        entries = list(self._entries(study, judgement))
        while len(self.rows) < len(entries):
            last, made = (self.rows or [self.head])[-1], _Row()
            self.rows.append(made)
            self._list.addWidget(made)
            made.line.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # or it gets no place in the order
            self.setTabOrder(last.button, made.line)
            self.setTabOrder(made.line, made.button)
            made.line.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        entries += [_Entry("")] * (len(self.rows) - len(entries))
        for each, entry in zip(self.rows, entries, strict=True):
            each.show_entry(entry)

    def _entries(self, study: Study, judgement: Judgement) -> Iterator[_Entry]:
        units = self._store.units
        if study.error and not study.model_error:  # only the direction on show has no result
            yield _Entry(study.error.render(units), "note-bad", self._way(study.error))
        for group in judgement.groups:
            yield from self._group(group)
        yield _Entry(judgement.statement.render(units), "muted")
        if judgement.scope:
            yield _Entry(judgement.scope.render(units), "muted")
        if count := len(study.warnings):
            text = ngettext("{count} warning", "{count} warnings", count)
            yield self._folding(WARNINGS, text.format(count=count), "caution")
        for warning in study.warnings if WARNINGS in self._unfolded else ():
            way = self._way(warning) if warning.subject else None
            yield _Entry(warning.render(units), "note-caution", way, inner=True)
        yield self._folding(_ASSUMPTIONS, _("Assumptions"), "muted")
        for assumption in study.assumptions if _ASSUMPTIONS in self._unfolded else ():
            yield _Entry(assumption.render(units), "muted", inner=True)

    def _group(self, group: Group) -> Iterator[_Entry]:
        units, worst = self._store.units, governing(group)
        passes, unfolded = group.verdict is Verdict.PASSES, group.key in self._unfolded
        mark = _Step(
            _("Edit the mark…") if group.elsewhere else _(Remedy.ELSEWHERE.value),
            partial(self._guide.mark_wanted.emit, group.key),
        )
        step = (mark if group.elsewhere else None) if passes else self._step(worst)
        notes = [check_text(worst, units)]
        if not worst.measured and worst.remedy is not Remedy.ELSEWHERE and worst.detail:
            notes = [worst.detail.render(units)]
        if group.elsewhere:
            reason = _("Checked elsewhere: {reason}").format(reason=group.elsewhere)
            notes = [*(notes if worst.measured or not passes else ()), reason]
        word, role = str(outcome := group.outcome), "plain"
        if isinstance(outcome, Verdict):
            word, role = _(outcome.value), VERDICT_ROLES[outcome]
        entry = self._folding(group.key, f"{group.title}: {unbroken(word)}", role)
        yield entry._replace(note="" if unfolded else "\n".join(notes), step=step)
        if not unfolded:
            return
        for check in group.checks:
            own = mark if check.remedy is Remedy.ELSEWHERE else self._step(check)
            repeated = own and step and own.text == step.text and (check is worst or own is mark)
            detail = check.detail.render(units) if check.detail else ""
            yield _Entry(
                f"{check.sign} {check_text(check, units)}",
                act=self._way(check) if check.spot else None,
                note="\n".join(filter(None, (detail, _(check.source)))),
                step=None if repeated else own,
                inner=True,
            )
        offered = any(check.remedy is Remedy.ELSEWHERE for check in group.checks)
        settles = any(c.verdict is Verdict.DOUBTFUL and not c.firm for c in group.checks)
        if group.verdict is Verdict.DOUBTFUL and settles and not offered:
            yield _Entry(_("If you have checked this yourself:"), "muted", step=mark, inner=True)

    def _step(self, check: Check) -> _Step | None:
        if check.verdict is Verdict.PASSES or check.remedy is Remedy.WAIT:
            return None
        text = _("Resume") if check.doubt == STOPPED else _(check.remedy.value)
        return _Step(text, partial(self._guide.step_wanted.emit, check))

    def _way(self, finding: Finding) -> Act:
        return partial(self._guide.wanted.emit, finding)

    def _folding(self, key: str, text: str, role: str) -> _Entry:
        arrow = "▾" if key in self._unfolded else "▸"
        return _Entry(f"{arrow} {text}", role, partial(self._fold, key))

    def _fold(self, key: str) -> None:
        self._unfolded ^= {key}
        self._refresh()
