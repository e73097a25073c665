"""The search for the smallest devices, run behind the window."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from seismogui.document.jobs import NewestJob
from solver.design.tuning.method import Tuned, tune_project
from solver.model.arrays import Array
from solver.model.errors import SeismoError
from solver.model.project import Project


class Search(QObject):
    moved = Signal()  # it began, tried something, or stopped
    ended = Signal(object)  # with a `Tuned` or a `SeismoError`

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.trail: list[Array] = []  # the drift profile of each trial so far
        self._jobs = NewestJob(self)
        self._jobs.answered.connect(self._take)
        self._clock = QTimer(self, interval=60)
        self._clock.timeout.connect(self.moved)

    @property
    def running(self) -> bool:
        return self._clock.isActive()

    @property
    def progress(self) -> float:
        return self._jobs.ticket.share if self._jobs.ticket else 0.0

    def start(self, project: Project) -> None:
        self.trail = []
        self._jobs.cancel()
        self._jobs.request(partial(_search, project, self.trail))
        self._clock.start()
        self.moved.emit()

    def cancel(self) -> None:
        if self.running:
            self._jobs.cancel()
            self._stop()

    def _stop(self) -> None:
        self._clock.stop()
        self.trail = []
        self.moved.emit()

    def _take(self, result: Tuned | SeismoError) -> None:
        self._stop()
        self.ended.emit(result)


def _search(
    project: Project, trail: list[Array], progress: Callable[[float], None]
) -> Tuned | SeismoError:
    def watch(share: float, profile: Array | None) -> None:
        progress(share)
        if profile is not None:
            trail.append(profile)

    try:
        return tune_project(project, watch)
    except SeismoError as error:
        return error
