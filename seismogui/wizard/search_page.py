"""The last step: sizing every marked bay, in both directions, against the histories."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QProgressBar, QWidget

from seismogui.document.store import Store
from seismogui.report.content.devices import schedule
from seismogui.report.content.outcome import verdict
from seismogui.report.tables import Table
from seismogui.widgets.described import DescribedView
from seismogui.widgets.form import Form, fields_of
from seismogui.widgets.parts import Follower, Strip, button, label, row, say, stack, tab_bar
from seismogui.wizard.search_settings import SearchSettings, set_part
from seismogui.wizard.sketch import PlateSketch
from seismogui.wizard.steps import new_kind
from solver.design.places import held_dampers, places_of
from solver.design.tuning.method import Tuned
from solver.model.errors import SeismoError
from solver.model.project import Project
from solver.model.settings import DEVICE_TYPES
from solver.model.text import N_, _, ngettext
from solver.nonlinear.levels import limited_levels, runs_maximum
from solver.study import Study

_TABS = (N_("Devices"), N_("Demands"), N_("Cases"), N_("ETABS links"), N_("Settings"))
DEVICES, DEMANDS, CASES, LINKS, SETTINGS = range(len(_TABS))


def _task(project: Project) -> str:
    """Say what pressing Tune will do."""
    places = places_of(project, "xy")
    if not places:
        return _("No bay is marked for dampers yet. Mark some in step 2.")
    counts = {name: sum(p.devices for p in places if p.direction == name) for name in "xy"}
    where = ", ".join(
        ngettext(
            "{count} device along {direction}", "{count} devices along {direction}", count
        ).format(count=count, direction=name)
        for name, count in counts.items()
        if count
    )
    if kind := new_kind(project):
        text = _("Tune sizes new devices of this kind for the marked bays: {kind}; up to {where}.")
        return text.format(kind=_(DEVICE_TYPES[kind]), where=where)
    return _("Tune sizes the model's own devices again: up to {where}.").format(where=where)


def _is_relaxed(project: Project) -> bool:
    """Say whether the search leaves out something that the verdict checks."""
    settings = project.tuning
    asked = (settings.at_lower_bound, settings.unseen, settings.device_limits)
    many = project.twists or limited_levels(project) or runs_maximum(project)
    return not (all(asked) and (settings.every_case or not many))


class SearchPage(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._nearest: Tuned | None = None  # of a search that could not reach its target
        self._ended = False  # whether `outcome` tells how a search ended
        self.goal, self.settings = Form(), SearchSettings(store)
        self.start = button("", self._start_or_stop, "primary")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedHeight(6)
        self.outcome, self.table = label(wrap=True), DescribedView()
        self.relaxed = label(role="muted", wrap=True)
        self.whole = button(_("Tune to the whole verdict"), partial(self.tune, whole_verdict=True))
        self.keep = button(_("Keep the nearest design"), self._keep_nearest)
        self.sketch = PlateSketch()
        self.table.view.selectionModel().currentRowChanged.connect(self._show_sketch)
        self.tabs = tab_bar(map(_, _TABS), self._show_table)
        buttons = row(self.start, self.whole, self.keep, None)
        action = stack(buttons, self.bar, self.relaxed, None, gap=6)
        top = row((stack(self.goal, None), 2), (action, 3), margin=12, gap=24)
        self.setLayout(
            stack(Strip(self.outcome), top, self.tabs, (self.table, 1), (self.settings, 1))
        )
        store.search.moved.connect(self._show_search)
        store.search.ended.connect(self._take)
        store.search.stopped.connect(self._take_stopped)
        store.changed.connect(self._forget)
        Follower(self, self._show_state, store.changed)
        Follower(self, self._show_goal, store.changed)
        Follower(self, self._show_table, store.solved, store.checked)
        self._show_state()

    def tune(self, *, whole_verdict: bool = False, for_code: bool = False) -> None:
        """Start a search. A change of settings that it needs is undone with its result."""
        store, settings = self._store, self._store.project.tuning
        settings = (
            settings.to_whole_verdict()
            if whole_verdict and _is_relaxed(store.project)
            else settings
        )
        settings = replace(settings, code_drifts=settings.code_drifts or for_code)
        if settings != store.project.tuning:
            store.open_draft()
            store.edit(_("Edit tuning settings"), partial(replace, tuning=settings))
        self._forget()
        self._show_state()
        store.search.start(store.project, new_kind(store.project))

    def _show_goal(self) -> None:
        project, change = self._store.project, partial(set_part, self._store)
        rows = fields_of([project], partial(change, ""), only=["target_drift"])
        rows += fields_of([project.history], partial(change, "history"), only=["statistic"])
        self.goal.show_rows(rows, self._store.units)

    def _forget(self) -> None:
        """Whatever a search said was of the project as it was then."""
        self._nearest, self._ended = None, False

    def _show_state(self) -> None:
        if not self._ended:
            say(self.outcome, _task(self._store.project), "note")
        self._show_search()

    def _start_or_stop(self) -> None:
        self._store.search.stop() if self._store.search.running else self.tune()

    def _show_search(self) -> None:
        search, project = self._store.search, self._store.project
        relaxed = _is_relaxed(project) and not search.running
        self.start.setText(_("Stop") if search.running else _("Tune"))
        self.start.setEnabled(bool(places_of(project, "xy")))
        self.bar.setValue(round(100 * search.progress) if search.running else 0)
        self.whole.setVisible(relaxed and self.start.isEnabled())
        self.keep.setVisible(self._nearest is not None)
        note = _("These settings leave out cases that the verdict checks, so it may still fail.")
        if search.running:
            note = (
                _("A design has passed, and Stop keeps it. Looking for a leaner one…")
                if search.best
                else _("Looking for a design that passes…")
            )
        say(self.relaxed, note * (relaxed or search.running))

    def _adopt(self, result: Tuned) -> None:
        text = _("Tune dampers")
        self._store.attempt(text, lambda _project: result.project)
        if self._store.drafting:
            self._store.keep_draft(text)

    def _take(self, result: Tuned | SeismoError, before: str = "") -> None:
        units = self._store.units
        if isinstance(result, SeismoError):
            say(self.outcome, f"✗ {result.render(units)}", "note-bad")
        elif result.outcome == "unreachable":
            self._nearest = result
            say(self.outcome, f"✗ {result.explanation.render(units)}", "note-bad")
        else:
            self._adopt(result)
            doubtful = result.weak_motions or _is_relaxed(result.project)
            parts = ["?" if doubtful else "✓", before, result.explanation.render(units)]
            parts += [_("The devices are now in the model.")] * (result.outcome == "tuned")
            say(
                self.outcome,
                " ".join(filter(None, parts)),
                "note-caution" if doubtful else "note-good",
            )
        self._ended = True
        self._show_search()

    def take_layout(self, result: Tuned) -> None:
        """Put a suggested layout in the model, even one that only comes near its target."""
        if result.outcome == "unreachable":
            self._adopt(result)
        else:
            self._take(result)

    def _take_stopped(self, best: Tuned | None) -> None:
        if best:
            self._take(best, _("Stopped, with the best design that had passed."))
        else:
            text = _("Stopped before any design had passed. The model is as it was.")
            say(self.outcome, text, "note-caution")
            self._ended = True

    def _keep_nearest(self) -> None:
        if self._nearest:
            self._adopt(self._nearest)

    def _show_table(self) -> None:
        settings = self.tabs.currentIndex() == SETTINGS
        self.settings.setVisible(settings)
        self.table.setVisible(not settings)
        if self._store.study is not None and not settings:
            self.table.show_table(self._described(self._store.study), self._store.units)
        self._show_sketch()

    def _show_sketch(self) -> None:
        listed = self.tabs.currentIndex() == DEVICES
        project = self._store.project if listed else None
        self.sketch.show_row(project, self.table.view.currentIndex().row())

    def _described(self, study: Study) -> Table:
        project, page = study.project, self.tabs.currentIndex()
        if page == CASES:
            return verdict.cases_table(study)
        if not held_dampers(project):
            return Table(title="", note=_("The tuned devices will be listed here."))
        if page == DEMANDS:
            return verdict.demands_table(study)
        if page == LINKS:
            return schedule.links(project)
        table = next(schedule.schedules(project))
        # A storey has a row for each direction, and the table is wider than the page.
        first = table.columns[0].title, _("Direction"), _("Mark")
        return table.only(*first, *(c.title for c in table.columns if c.title not in first))
