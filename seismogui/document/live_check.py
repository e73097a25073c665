"""The nonlinear check, kept up to date behind the window."""

import time
from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from seismogui.document.jobs import NewestJob
from solver.record_check import Depth, RecordCheck, check_key, comparison_key, next_stage
from solver.study import Study

_PAUSE = 100  # ms without an edit
_LONGEST_SILENCE = 0.6  # s


class LiveCheck(QObject):
    """Peak drifts come first. The rest follows only while some view wants it.

    When edits outpace the histories, as in a fast drag, these run only now and then and once the
    edits pause, which leaves the processor to the window.
    """

    answered = Signal()
    state_changed = Signal()  # a job began, or was cancelled

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.latest: RecordCheck | None = None
        self.cancelled = False
        self._study: Study | None = None
        self._key: Hashable = None
        self._depth: Depth = "peaks"
        self._active = 0.0  # when a job last began or answered
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self.resume)
        self._jobs = NewestJob(self)
        self._jobs.answered.connect(self._take)

    @property
    def progress(self) -> float | None:
        """The share done of the job in hand, if there is one."""
        if self._key is None or self.cancelled:
            return None
        ticket = self._jobs.ticket
        return ticket.share if ticket else 0.0 if self._pause.isActive() else None

    @property
    def _current(self) -> bool:
        subject = self._study.subject if self._study else None
        return bool(subject and self.latest and self.latest.key == check_key(subject))

    def follow(self, study: Study) -> None:
        subject, self._study = study.subject, study
        key = (check_key(subject), comparison_key(study.project)) if subject else None
        if key != self._key:
            self._key = key
            self.latest = self.latest if subject else None
            outpaced = self._jobs.ticket is not None or self._pause.isActive()
            if outpaced and time.monotonic() - self._active < _LONGEST_SILENCE:
                self._pause.start()
            else:
                self.resume()

    def want(self, depth: Depth) -> None:
        self._depth = depth
        if not self.cancelled and self._jobs.ticket is None:
            self.resume()

    def cancel(self) -> None:
        """Stop until the project changes, or `resume` is called."""
        self._pause.stop()
        self.cancelled = True
        self._jobs.cancel()
        self.state_changed.emit()

    def resume(self) -> None:
        self._pause.stop()
        self.cancelled, known, self._active = False, self.latest, time.monotonic()
        study = self._study
        subject = study.subject if study else None
        if (
            study
            and subject
            and (not known or not self._current or known.lacks(self._depth, study.project))
        ):
            self._jobs.request(partial(next_stage, study.project, subject, known))
        else:
            self._jobs.cancel()
        self.state_changed.emit()

    def _take(self, check: RecordCheck) -> None:
        self.latest, self._active = check, time.monotonic()
        if self._current and self._jobs.ticket is None:
            self.resume()
        self.answered.emit()
