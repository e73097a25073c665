"""The Steel workspace: the steps of the capacity design, beside the frame that they check."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QListWidget, QStackedWidget, QWidget

from seismogui.document.jobs import NewestJob
from seismogui.document.store import Store
from seismogui.editor.overlay import ResultElevation
from seismogui.editor.usage import Usage, UsageOverlay
from seismogui.members.drawings import UsageDrawings, elevation_of
from seismogui.members.panel import HistoryPanel
from seismogui.members.usages import Histories, worse
from seismogui.report.content.members.steel import STEPS, step_title
from seismogui.report.content.members.steel_figures import storeys_served
from seismogui.steel.answer import Answer, Request, Unbraced, answer, item_at, worked
from seismogui.steel.proposing import Proposing
from seismogui.steel.settings import SteelSettings
from seismogui.steel.sketch import GussetSketch
from seismogui.widgets.described import DescribedView
from seismogui.widgets.fields import ChoiceField
from seismogui.widgets.fitting import Pages
from seismogui.widgets.parts import (
    Follower,
    button,
    label,
    panel,
    row,
    say,
    scrolling,
    split,
    stack,
    tab_bar,
    tooltip,
)
from seismogui.widgets.theme import VERDICT_ROLES, colours
from seismogui.widgets.workspace import Workspace
from solver.design.braced_steel.design import Design
from solver.design.braced_steel.restrained import with_restrained_braces
from solver.members import SPACE, Place, list_members
from solver.model.checks import Check, Verdict, judge
from solver.model.member_edits import Item
from solver.model.project import Project
from solver.model.text import _
from solver.model.units import Measure, Quantity

_CONNECTIONS, _FACTORS = "g", ("h", "i")
_READING_WIDTH = 280


def _verdict(design: Design, step: str) -> Verdict | None:
    found = {each.check.verdict for each in design.findings if step in ("", each.rule.step)}
    return next((verdict for verdict in reversed(Verdict) if verdict in found), None)


class SteelWorkspace(Workspace):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.side = self.settings = SteelSettings(store)
        self.answer: Answer | None = None
        self._placement: int | None = None
        self._picked: Item | None = None
        self._unbraced: Unbraced | None = None
        self.place: Place | None = None  # the member that is chosen, where there are no steps
        self.histories: Histories | None = None
        self._gusset = 0
        self._sought: Check | int | None = None  # a member, shown once the answer has come
        self._restrained: object = None  # the frames just after their braces were replaced
        self._jobs, self.proposing = NewestJob(self), Proposing(store)
        self._jobs.answered.connect(self._take)
        self.verdict, self.problem, self.target = (label(wrap=True) for _note in range(3))
        self.target.hide()
        self.restrain = button(_("Use restrained braces"), self._restrain)
        self.restrain.setToolTip(
            tooltip(
                _("Replaces the braces by buckling-restrained ones. Compare keeps both designs.")
            )
        )
        self.steps = QListWidget()
        self.steps.setAccessibleName(_("Steps of the design"))
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.addItems([step_title(step) for step in STEPS])
        self.steps.setFixedWidth(self.steps.sizeHintForColumn(0) + 44)
        for at in range(len(STEPS)):
            self.steps.item(at).setSizeHint(QSize(0, self.fontMetrics().height() + 7))
        self.steps.setCurrentRow(0)
        self.steps.currentRowChanged.connect(self._request)
        self.tabs, self.table = tab_bar((), self._show_table), DescribedView(folded=True)
        self.tabs.setAccessibleName(_("Tables"))
        self.factors = button("", self._switch_factors)
        below = panel(stack(row(self.tabs, None, self.factors), (self.table, 1)))
        above = panel(row(self.steps, (self._drawing(), 1), gap=1))
        self.pages = Pages()
        self.under_histories = label(wrap=True)
        self.under_histories.hide()
        self.pages.addWidget(self._plain_page())
        self.pages.addWidget(split((above, 62), (below, 38), vertical=True))
        say(self.problem, _("Working it out…"), "note")
        pickers = self.picker, self.building.picker
        top = row((self.verdict, 1), *pickers, self.restrain, self.proposing.start, margin=5)
        notes = self.proposing.outcome, self.target, self.under_histories
        self.setLayout(stack(top, self.proposing.bar, *notes, (self.pages, 1)))
        Follower(self, self._request, store.solved)
        Follower(self, self._follow_histories, store.checked)

    def _plain_page(self) -> QWidget:
        """Return that of a building which the steps do not cover."""
        self.building, self.members = UsageDrawings(self.store), DescribedView()
        self.building.chosen.connect(self._pick_place)
        self.building.turned.connect(partial(self._pick_place, ()))
        self.unchecked, self.member = self.building.canvas, HistoryPanel(self.store)
        self.heading, self.combinations = label(role="heading", wrap=True), label(wrap=True)
        notes = self.heading, self.member.verdict, self.combinations
        self._beside = scrolling(stack(*notes, self.member, None, margin=8, gap=6))
        for each in (self.members, self._beside, self.building.picker):
            each.hide()
        drawn = panel(stack(self.problem, (self.building, 3), (self.members, 2)), "paper")
        return split((drawn, 64), (self._beside, 36))

    def _drawing(self) -> QStackedWidget:
        self.canvas, self.sketch = ResultElevation(self.store), GussetSketch()
        self.canvas.picked.connect(self._pick)
        self.reading, self.picker = label(wrap=True), ChoiceField()
        self.reading.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.history = HistoryPanel(self.store)
        beside = stack(self.history.verdict, self.reading, self.history, None, gap=4)
        self._readings = scrolling(beside, _READING_WIDTH)
        self.reading.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.picker.setAccessibleName(_("Frame or gusset"))
        self.picker.setToolTip(_("Frame or gusset"))
        self.picker.setMinimumContentsLength(20)
        self.picker.chosen.connect(self._choose)
        self.drawings = QStackedWidget()
        self.drawings.addWidget(panel(row((self.canvas, 1), self._readings, gap=0), "paper"))
        self.drawings.addWidget(panel(stack(self.sketch), "paper"))
        return self.drawings

    @property
    def step(self) -> str:
        return list(STEPS)[self.steps.currentRow()]

    @property
    def stale(self) -> bool:
        tracing = self.member.busy or self.history.busy
        return self._jobs.ticket is not None or tracing or self.store.stale

    def _request(self) -> None:
        self.settings.follow(self.step)
        self._jobs.request(partial(answer, Request(self.store.project, self.step, self._placement)))

    def show_check(self, check: Check) -> None:
        """Go to a check's step, and to the member where it is worst."""
        self._sought = check
        self._request()

    def show_member(self, member: int) -> None:
        """Go to one of `list_members`, as the histories load it."""
        side = list_members(self.store.project).by_member[member][0]
        self._sought, self._placement = member, None if side.placement == SPACE else side.placement
        with QSignalBlocker(self.steps):
            self.steps.setCurrentRow(0)
        self._request()

    def _seek_member(self, project: Project, member: int) -> None:
        for sides in list_members(project).by_member[member : member + 1]:
            self.member.sought = self.history.sought = member
            self.place, self._picked = sides[0].place.first, sides[0].place.item
            self.building.view = elevation_of(project, self.place)

    def _seek(self, design: Design, check: Check) -> None:
        for each in (each for each in design.findings if each.check == check):
            self._picked = item_at(each.place)
            self._placement = each.place.placement if self._picked else self._placement
            with QSignalBlocker(self.steps):
                self.steps.setCurrentRow(list(STEPS).index(each.rule.step))
            self._request()
            return

    def _choose(self, value: int) -> None:
        if self.step == _CONNECTIONS:
            self._gusset = value
        else:
            self._placement, self._picked = value, None
        self._request()

    def _pick(self, item: Item | None) -> None:
        self._picked, self.history.sought = item, None
        self._show_frame()

    def _pick_place(self, places: Sequence[Place], _extend: bool = False) -> None:
        self.place, self.member.sought = next(iter(places), None), None
        self._show_building()

    def _follow_histories(self) -> None:
        study, shown = self.store.study, self.answer.request if self.answer else self._unbraced
        current = study is not None and shown is not None and study.project is shown.project
        self.histories = Histories(study, steel=True) if study and current else None
        text, verdict = self.histories.summary if self.histories else ("", None)
        coloured = (
            self.answer.whole
            if self.answer
            else verdict or (self._unbraced and self._unbraced.table)
        )
        role = f"note-{VERDICT_ROLES[verdict]}" if verdict else "note"
        say(self.under_histories, text if coloured else "", role)
        self._show_frame()
        self._show_building()

    def _switch_factors(self) -> None:
        if self.answer:
            proposed = any(each.follows_proposal for each in self.answer.design.system.directions)
            self.settings.change("factors", "code" if proposed else "proposal")

    def _restrain(self) -> None:
        if self.store.attempt(_("Use restrained braces"), with_restrained_braces):
            self._restrained = self.store.project.frames
            self.unchecked.selection.show_frame(self.canvas.selection.frame)

    def _take(self, found: Answer | Unbraced) -> None:
        previous = self.answer
        # What is sought waits for a newer answer, if one is on its way.
        sought, self._sought = (None, self._sought) if self._jobs.ticket else (self._sought, None)
        self.answer, self._unbraced = (
            (None, found) if isinstance(found, Unbraced) else (found, None)
        )
        if isinstance(sought, int):
            project = found.project if isinstance(found, Unbraced) else found.request.project
            self._seek_member(project, sought)
        self.building.picker.hide()
        self._follow_histories()
        self.pages.setCurrentIndex(int(self.answer is not None))
        self.picker.setVisible(self.answer is not None)
        for control in (self.restrain, self.proposing.start):
            control.setEnabled(self.answer is not None)
            control.setVisible(not (isinstance(found, Unbraced) and found.table))
        if isinstance(found, Unbraced):
            self._show_unbraced(found)
            return
        self._show_steps(found)
        titles = [table.title for table in found.tables]
        if previous is None or titles != [table.title for table in previous.tables]:
            with QSignalBlocker(self.tabs):
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for title in titles:
                    self.tabs.addTab(title)
        self._show_table()
        if isinstance(sought, Check):
            self._seek(found.design, sought)
        elif sought is not None:
            QApplication.sendPostedEvents()  # the diagram has yet to be laid out
            self._readings.ensureWidgetVisible(self.history.plot, 0, 0)

    def _show_building(self) -> None:
        if (found := self._unbraced) is None:
            return
        combinations = found.usages or {}
        usages = self.histories.over(combinations) if self.histories else combinations
        usages = {} if self._restrained is found.project.frames else usages
        place = self.place if self.place in usages else None
        self.building.show_usages(found.project, usages, [place] if place else [])
        self._beside.setVisible(bool(usages))
        self.heading.setText(place.describe() if place else _("No member is chosen"))
        self.member.show_place(self.histories, place)
        if usage := combinations.get(place) if place else None:
            text = _("Under the combinations. {check}").format(check=usage.text)
            say(self.combinations, text, f"note-{VERDICT_ROLES[usage.verdict]}")
        else:
            say(self.combinations, "" if place else _("Click a member for its checks."), "muted")

    def _show_unbraced(self, found: Unbraced) -> None:
        project, units = self.store.project, self.store.units
        self.verdict.setText("")
        self.target.hide()
        self.members.setVisible(found.table is not None)
        if found.table and found.worst:
            self.members.show_table(found.table, units)
            worst = found.worst
            text = _("By AISC 360, under the load combinations. {worst}").format(worst=worst.text)
            say(self.verdict, text, VERDICT_ROLES[worst.verdict])
        if self._restrained is project.frames:
            text = _(
                "The braces are now buckling-restrained devices. Both designs are under "
                "Compare, where you can also bring the ordinary braces back."
            )
            limit = _(
                "The steps of the steel design do not check this one, nor its beams and "
                "columns. Judge it under Pushover and History."
            )
            say(self.problem, f"{text}\n{limit}", "note")
        elif found.table and project.space:  # no edit would bring the steps back
            say(self.problem, "")
        elif found.table:
            text = _("The steps of the braced design do not apply. {why}")
            say(self.problem, text.format(why=found.why.render(units)), "note")
        else:
            say(self.problem, found.why.render(units), "note-caution")

    def _show_steps(self, found: Answer) -> None:
        design = found.design
        for at, step in enumerate(STEPS):
            verdict, item = _verdict(design, step), self.steps.item(at)
            mark = _(verdict.value)[0] if verdict else ""
            item.setText(f"{step_title(step)}  {mark}".rstrip())
            marked = verdict is not None and verdict is not Verdict.PASSES
            ink = getattr(colours(), VERDICT_ROLES[verdict]) if verdict and marked else None
            item.setData(Qt.ItemDataRole.ForegroundRole, QColor(ink) if ink else None)
        whole = _verdict(design, "") or Verdict.PASSES
        proposed = any(each.follows_proposal for each in design.system.directions)
        text = f"{_(whole.value)[0]} {design.verdict.render(self.store.units)}"
        basis = "\n" + _("Q and R are a research proposal.") if proposed else ""
        say(self.verdict, text + basis, VERDICT_ROLES[whole])
        self._show_target(whole)
        self.factors.setVisible(found.request.step in _FACTORS and design.system.has_proposal)
        self.factors.setText(
            _("Use the code's Q and R") if proposed else _("Use the research proposal")
        )

    def _show_target(self, whole: Verdict) -> None:
        """Keep “every check passes” from being read as meeting the project's target too."""
        study, text = self.store.study, ""
        if whole is Verdict.PASSES and study and study.analysis:
            drifts = study.analysis.spectral.peak_drift_ratio, study.project.target_drift
            if judge(*drifts) is Verdict.FAILS:
                drift, target = (
                    self.store.units.digits(Measure(d, Quantity.DRIFT)) for d in drifts
                )
                text = _(
                    "These checks hold the code's drift limits, and not your target: the spectral "
                    "drift is {drift}, above {target}."
                ).format(drift=drift, target=target)
        say(self.target, text, "note-caution")

    def _show_frame(self) -> None:
        if (found := self.answer) is None:
            return
        gussets, project = found.design.gussets, found.request.project
        sketched = found.request.step == _CONNECTIONS and bool(gussets)
        self.drawings.setCurrentIndex(int(sketched))
        if sketched:
            text, at = _("{section}, storeys {storeys}"), min(self._gusset, len(gussets) - 1)
            names = (text.format(section=g.section, storeys=storeys_served(g)) for g in gussets)
            self.picker.show_choice(at, list(enumerate(names)))
            self.sketch.show_gusset(gussets[at], project.unit_system)
            return
        frames = [(at, _("Frame {name}").format(name=name)) for at, name in found.frames.items()]
        self.picker.show_choice(found.placement, frames)
        frame = project.placements[found.placement].frame
        usages: dict[Item, Usage] = dict(found.usages)
        for place, usage in self.histories.usages.items() if self.histories and found.whole else ():
            if place.frame == frame:
                usages[place.item] = worse(usages.get(place.item), usage)
        self.canvas.show_overlay(UsageOverlay(frame, usages, self._picked))
        self.history.show_place(self.histories, self._picked and Place(frame, *self._picked))
        if finding := found.findings.get(self._picked) if self._picked else None:
            role = "note-" + VERDICT_ROLES[finding.check.verdict]
            say(self.reading, worked(finding, project.unit_system), role)
        else:
            hint = _("Click a member to see its governing check, with the numbers in the formula.")
            say(self.reading, "" if self.history.rows else hint, "note")

    def _show_table(self) -> None:
        if self.answer and self.tabs.currentIndex() >= 0:
            self.table.show_table(self.answer.tables[self.tabs.currentIndex()], self.store.units)
