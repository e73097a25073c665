"""The nonlinear check, kept up to date behind the window."""

import time
from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from seismogui.document.jobs import NewestJob
from solver.model.project import Project
from solver.record_check import RecordCheck, check_key, check_records

_PAUSE = 100  # ms without an edit
_LONGEST_SILENCE = 0.6  # s


class LiveCheck(QObject):
    """Peak drifts come first. The details follow only while some view wants them.

    When edits outpace the histories, as in a fast drag, these run only now and then and once the
    edits pause, which leaves the processor to the window.
    """

    answered = Signal()
    state_changed = Signal()  # a job began, or was cancelled

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.latest: RecordCheck | None = None
        self.cancelled = False
        self._subject: Project | None = None
        self._key: Hashable = None
        self._details = False
        self._began = 0.0
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self.resume)
        self._jobs = NewestJob(self)
        self._jobs.answered.connect(self._take)

    @property
    def progress(self) -> float | None:
        """The share done of the job in hand, if there is one."""
        if self._subject is None or self.cancelled:
            return None
        ticket = self._jobs.ticket
        return ticket.share if ticket else 0.0 if self._pause.isActive() else None

    def follow(self, subject: Project | None) -> None:
        key = check_key(subject) if subject else None
        if key != self._key:
            self._subject, self._key = subject, key
            self.latest = self.latest if subject else None
            outpaced = self._jobs.ticket is not None or self._pause.isActive()
            if outpaced and time.monotonic() - self._began < _LONGEST_SILENCE:
                self._pause.start()
            else:
                self.resume()

    def want_details(self, wanted: bool) -> None:
        self._details = wanted
        if wanted and not self.cancelled and self._jobs.ticket is None:
            self.resume()

    def cancel(self) -> None:
        """Stop until the project changes, or `resume` is called."""
        self._pause.stop()
        self.cancelled = True
        self._jobs.cancel()
        self.state_changed.emit()

    def resume(self) -> None:
        self._pause.stop()
        self.cancelled, known, self._began = False, self.latest, time.monotonic()
        current = known is not None and known.key == self._key
        lacking = known is not None and known.suite and self._details and not known.details
        if self._subject and (lacking or not current):
            self._jobs.request(partial(check_records, self._subject, details=current, known=known))
        else:
            self._jobs.cancel()
        self.state_changed.emit()

    def _take(self, check: RecordCheck) -> None:
        self.latest = check
        if check.key == self._key:
            self.resume()
        self.answered.emit()
