"""The verdict as the window may show it: never that of a model that has since changed."""

from dataclasses import fields, replace

from PySide6.QtCore import QObject, QTimer, Signal

from seismogui.document.store import Store
from solver.model.checks import Check, Remedy
from solver.model.project import Project
from solver.model.text import N_, Message
from solver.study import Study
from solver.verdict import Group, Judgement, verdict_of

STOPPED = N_("stopped")
_REST = 300  # ms without a step of a drag
# The verdict is of the model's own devices, so a draft's settings are no part of it.
_BESIDE_THE_VERDICT = (
    "name",
    "units",
    "report",
    "sweep",
    "siting",
    "alternatives",
    "energy_design",
)
_JUDGED = [each.name for each in fields(Project) if each.name not in _BESIDE_THE_VERDICT]


def _judged_alike(first: Project, second: Project) -> bool:
    """Say at a glance whether two have one verdict. A typed beam width is room for the plates."""
    widths = {each.energy_design and each.energy_design.beam_width for each in (first, second)}
    return len(widths) == 1 and all(getattr(first, key) is getattr(second, key) for key in _JUDGED)


def _as_stopped(check: Check) -> Check:
    if check.remedy is not Remedy.WAIT:
        return check
    detail = check.detail if check.measured else Message("The histories were stopped.")
    return check._replace(doubt=STOPPED, remedy=Remedy.RUN, detail=detail)


def _stopped(judgement: Judgement) -> Judgement:
    groups = (
        Group(each.key, tuple(map(_as_stopped, each.checks)), each.elsewhere)
        for each in judgement.groups
    )
    return replace(judgement, groups=tuple(groups))


class LiveVerdict(QObject):
    """`judgement` is `None` from an edit that may change it until the study has caught up.

    Nothing is judged during a drag, so the verdict holds still and costs the slider nothing.
    """

    changed = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._store = store
        self.study: Study | None = None  # that was last judged
        self.judgement: Judgement | None = None
        self.stopped = False  # by the user, with histories still to run
        self.rest = QTimer(self, singleShot=True, interval=_REST)
        self.rest.timeout.connect(self._judge)
        store.changed.connect(self._doubt)
        for signal in (store.solved, store.checked, store.check.state_changed):
            signal.connect(self._judge)
        self._judge()

    def _doubt(self) -> None:
        project = self._store.project
        if self._store.dragged:
            self.rest.start()
        else:
            self.rest.stop()
        if self.study and self.judgement and not _judged_alike(self.study.project, project):
            self.judgement = None
            self.changed.emit()

    def _judge(self) -> None:
        study = self._store.study
        if study is None or self._store.stale or self._store.hurried or self.rest.isActive():
            return
        stopped = self._store.check.cancelled and study.awaits_verification
        if self.judgement is None or study is not self.study or stopped != self.stopped:
            self.study, self.stopped = study, stopped
            self.judgement = _stopped(verdict_of(study)) if stopped else verdict_of(study)
            self.changed.emit()


def live_verdict(store: Store) -> LiveVerdict:
    return store.findChild(LiveVerdict) or LiveVerdict(store)
