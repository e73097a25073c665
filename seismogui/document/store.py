"""The one road for edits: a new immutable project on the undo stack, then a study of it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoGroup, QUndoStack

from seismogui.document.jobs import NewestJob
from seismogui.document.live_check import LiveCheck
from seismogui.document.search import Search
from solver.design.fit import fit_checks
from solver.members import list_members
from solver.model.errors import SeismoError
from solver.model.project import Project
from solver.model.size import check_growth
from solver.model.units import UnitSystem
from solver.model_warnings import model_warnings
from solver.study import Study, evaluate, with_code
from solver.verdict import with_members
from solver.verdict.members import has_design_checks

Change = Callable[[Project], Project]
# ms before what a hurried study left out is done: after a step of a drag, and after another edit.
_REST, _BREATH = 200, 60


def _studied(project: Project, hurried: bool = False) -> Study:
    study = evaluate(project, hurried=hurried)
    model_warnings(project)  # which are remembered, and so cost the window's thread nothing
    return study if hurried else _finished(study)


def _finished(study: Study) -> Study:
    """Return a study with its code checks, and work out what the verdict will ask for."""
    fit_checks(study.project)
    if study.model_error is None:
        list_members(study.project)
    return with_code(study) if study.code_pending else study


class _Edit(QUndoCommand):
    """One user action, kept as the project before it and the project after it."""

    def __init__(
        self, store: "Store", text: str, before: Project, after: Project, gesture: object
    ) -> None:
        super().__init__(text)
        self._store, self._before, self._after, self._gesture = store, before, after, gesture

    def redo(self) -> None:
        self._store.show(self._after, dragged=self._gesture is not None)

    def undo(self) -> None:
        self._store.show(self._before)

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True


class Store(QObject):
    """Holds the project, and the newest study of it.

    While a draft is open, edits go on an undo stack of their own. Keeping the draft makes them
    one step of the main history.

    An edit is first answered by a hurried study, which has the drifts and the design. The code's
    checks and the verdict follow once the edits rest.
    """

    changed = Signal()
    solved = Signal()
    checked = Signal()  # the study has gained histories, or the checks of its members
    refused = Signal(str)
    failed = Signal(object)  # the error behind a refusal, for whoever can offer another way
    closed = Signal()
    state_changed = Signal()  # the path, the unsaved mark, or whether a draft is open

    def __init__(self, project: Project, path: Path | None, undo: QUndoGroup) -> None:
        super().__init__()
        self.project, self.path = project, path
        self.digest: str | None = None  # of the file, when it was last opened or saved
        self.study: Study | None = None
        self.dragged = False  # whether the last edit was a step of a drag, so that more may follow
        self.wants_code = True  # whether the code's checks are on show, and so worth waiting for
        self._unfinished: Study | None = None
        self._undo = undo
        self.undo_stack, self._draft = QUndoStack(self), QUndoStack(self)
        for stack in (self.undo_stack, self._draft):
            undo.addStack(stack)
            stack.cleanChanged.connect(self.state_changed)
        undo.setActiveStack(self.undo_stack)
        self._before_draft: Project | None = None
        self._jobs = NewestJob(self, head_start=0.016)
        self._member_jobs = NewestJob(self)
        self._member_jobs.answered.connect(self._take_members)
        self.check = LiveCheck(self)
        self.search = Search(self)
        self.search.moved.connect(lambda: self.check.give_way(self.search.running))
        self.check.answered.connect(self._take_check)
        self._jobs.answered.connect(lambda answer: self._take_study(*answer))
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._finish)
        self._study()

    @property
    def units(self) -> UnitSystem:
        return self.project.unit_system

    @property
    def stale(self) -> bool:
        """Whether the study is of an earlier project."""
        return self.study is None or self.study.project is not self.project

    @property
    def hurried(self) -> bool:
        """Whether the study is still to be finished."""
        return self._unfinished is not None

    @property
    def drafting(self) -> bool:
        return self._before_draft is not None

    @property
    def unsaved(self) -> bool:
        return not (self.undo_stack.isClean() and self._draft.isClean())

    def edit(self, text: str, change: Change, *, gesture: object = None) -> None:
        """Make one undo step; edits in a row with the same `gesture` share theirs.

        Raises:
            SeismoError: If the change is refused. The project is then as it was.
        """
        after = change(self.project)
        if after != self.project:
            check_growth(self.project, after)
            stack = self._draft if self.drafting else self.undo_stack
            stack.push(_Edit(self, text, self.project, after, gesture))

    def attempt(self, text: str, change: Change, *, gesture: object = None) -> bool:
        """Edit, and announce a refusal instead of raising it."""
        try:
            self.edit(text, change, gesture=gesture)
        except SeismoError as error:
            self.refused.emit(error.render(self.units))
            self.failed.emit(error)
            return False
        return True

    def open_draft(self) -> None:
        if not self.drafting:
            self._before_draft = self.project
            self._undo.setActiveStack(self._draft)
            self.state_changed.emit()

    def keep_draft(self, text: str) -> None:
        before = self._close_draft()
        if before != self.project:
            self.undo_stack.push(_Edit(self, text, before, self.project, None))

    def drop_draft(self) -> None:
        self.show(self._close_draft())

    def mark_saved(self, path: Path, digest: str | None = None) -> None:
        self.path, self.digest = path, digest
        self.undo_stack.setClean()
        self.state_changed.emit()

    def mark_unsaved(self) -> None:
        """Say that no state in the history is the one on disk."""
        self.undo_stack.resetClean()
        self.state_changed.emit()

    def show(self, project: Project, *, dragged: bool = False) -> None:
        """Make a project the current one. Only undo commands and drafts call this."""
        if project is not self.project:
            self.project, self.dragged = project, dragged
            self.search.cancel()  # its answer would be of another project
            self.changed.emit()
            self._rest.stop()
            self._study(hurried=dragged or not self.wants_code)

    def close(self) -> None:
        for jobs in self.findChildren(NewestJob):
            jobs.close()
        for stack in (self.undo_stack, self._draft):
            self._undo.removeStack(stack)
            stack.blockSignals(True)
        self.closed.emit()

    def _close_draft(self) -> Project:
        before, self._before_draft = self._before_draft or self.project, None
        self._draft.clear()
        self._undo.setActiveStack(self.undo_stack)
        self.state_changed.emit()
        return before

    def _study(self, hurried: bool = False) -> None:
        project = self.project
        self._jobs.request(lambda _progress: (_studied(project, hurried), hurried))

    def _finish(self) -> None:
        study = self._unfinished
        assert study is not None
        self._jobs.request(lambda _progress: (_finished(study), False))

    def _take_study(self, study: Study, hurried: bool) -> None:
        same, self._unfinished = study is self._unfinished, study if hurried else None
        self.check.follow(study, dragged=self.dragged)
        self.study = self.check.onto(study)
        (self.checked if same else self.solved).emit()
        if hurried:
            self._member_jobs.cancel()
            if not (self.stale or self._jobs.ticket):
                self._rest.start(_REST if self.dragged else _BREATH)
        elif has_design_checks(study.project) or study.project.stiffness_ratio:
            self._member_jobs.request(lambda _progress: with_members(study))

    def _take_members(self, answer: Study) -> None:
        if self.study is not None and self.study.project is answer.project:
            self.study = replace(self.study, members=answer.members)
            self.checked.emit()

    def _take_check(self) -> None:
        assert self.study is not None
        self.study = self.check.onto(self.study)
        self.checked.emit()
