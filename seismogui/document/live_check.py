"""The histories, kept up to date behind the window."""

import time
from collections.abc import Hashable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from seismogui.document.jobs import NewestJob
from solver.record_check import Depth, RecordCheck, check_key, comparison_key
from solver.study import Study, next_records, with_result
from solver.verification import Verification, next_verification, verification_key

_PAUSE = 100  # ms without an edit
_LULL = 200  # ms without a step of a drag, before slow histories begin
_REST = 400  # ms without an edit, before the verdict's many cases take the processor
_LONGEST_SILENCE = 0.6  # s
_BRISK = 0.25  # s; histories that take longer cannot follow a drag
_SHARES = (0.0, 0.1, 0.65, 0.97, 1.0)  # of the verdict's work, roughly, after each stage


class LiveCheck(QObject):
    """The histories on show come first, and the verdict's cases fill in behind them.

    Each has a worker of its own, so that looking at something else never restarts the verdict.
    When edits outpace the histories, as in a fast drag, these run only now and then and once the
    edits pause, which leaves the processor to the window. Slow ones wait for a drag to pause.
    """

    answered = Signal()
    state_changed = Signal()  # a job began, or was cancelled

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.cancelled = False
        self._giving_way = False
        self._study: Study | None = None
        self._shown_key: Hashable = None
        self._judged_key: Hashable = None
        self._judging = False  # whether a stage of the present verdict is in hand
        self._depth: Depth = "peaks"
        self._active = 0.0  # when a job for the histories on show last began or answered
        self._slow = False  # whether their peak drifts take too long to follow a drag
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self.resume)
        self._rest = QTimer(self, singleShot=True, interval=_REST)
        self._rest.timeout.connect(self._judge)
        self._shown, self._judged = NewestJob(self), NewestJob(self)
        self._shown.answered.connect(self._take)
        self._judged.answered.connect(self._take)

    @property
    def progress(self) -> float | None:
        """The share done of the verdict or else of the job in hand, if anything is running."""
        study, ticket = self._study, self._shown.ticket
        if study is None or self.cancelled or self._giving_way:
            return None
        if study.awaits_verification:
            stage = study.current_verification.stage if study.current_verification else 0
            ticket = self._judged.ticket if self._judging else None if stage else ticket
            start, end = _SHARES[stage : stage + 2]
            return start + (end - start) * (ticket.share if ticket else 0.0)
        if study.subject is None:
            return None
        return ticket.share if ticket else 0.0 if self._pause.isActive() else None

    def onto(self, study: Study) -> Study:
        """Return a study with the latest histories. One that can have none gets none."""
        known = self._study
        return replace(
            study,
            records=known.records if known and study.subject else None,
            verification=known.verification if known and study.verifies else None,
        )

    def follow(self, study: Study, *, dragged: bool = False) -> None:
        if dragged and self._study and self._study.project.spectrum != study.project.spectrum:
            self._slow = True  # the motions must be made again
        subject, self._study = study.subject, self.onto(study)
        shown = subject and (check_key(subject), comparison_key(study.project))
        judged = study.verifies and verification_key(study.project)
        remade, moved = judged != self._judged_key, shown != self._shown_key
        self._shown_key, self._judged_key = shown, judged
        if remade or (moved and study.unapplied and self._study.records_outdated):
            self._stop_judging()  # a draft's sliders need the processor more
            self._rest.start()
        if remade or moved:
            running, waited = self._shown.ticket is not None, time.monotonic() - self._active
            self._slow |= running and waited > _BRISK
            if shown and dragged and self._slow:
                self._shown.cancel()
                self._pause.start(_LULL)
            elif shown and (running or self._pause.isActive()) and waited < _LONGEST_SILENCE:
                self._pause.start(_PAUSE)
            else:
                self.resume()

    def want(self, depth: Depth) -> None:
        self._depth = depth
        if not self.cancelled and self._shown.ticket is None:
            self.resume()

    def give_way(self, tuning: bool) -> None:
        """Put the verdict off during a search, which is about to change the model."""
        if tuning != self._giving_way:
            self._giving_way = tuning
            if tuning:
                self._stop_judging()
            else:
                self._rest.start()
            self.state_changed.emit()

    def cancel(self) -> None:
        """Stop until the project changes, or `resume` is called."""
        self._pause.stop()
        self.cancelled = True
        self._shown.cancel()
        self._stop_judging()
        self.state_changed.emit()

    def resume(self) -> None:
        self._pause.stop()
        self.cancelled, self._active = False, time.monotonic()
        if self._study and (job := next_records(self._study, self._depth)):
            self._shown.request(job)
        else:
            self._shown.cancel()
        self._judge()
        self.state_changed.emit()

    def _stop_judging(self) -> None:
        self._judging = False
        self._judged.cancel()

    def _judge(self) -> None:
        """Start the verdict's next stage, unless it must wait."""
        study = self._study
        if study is None or self._judging or self.cancelled or self._giving_way:
            return
        if not study.awaits_verification or (study.subject and study.records_outdated):
            return
        # The model's first stage is the histories on show, and so costs next to nothing.
        known = study.current_verification
        if not self._rest.isActive() or not (known or study.unapplied):
            self._judging = True
            self._judged.request(partial(next_verification, study.project, known))

    def _take(self, result: RecordCheck | Verification) -> None:
        assert self._study is not None
        # The model may have fallen since the job began.
        self._study = with_result(self._study, result)
        self._study = self.onto(self._study)
        if isinstance(result, Verification):
            self._judging = False
        else:
            if result.details is None:
                self._slow = time.monotonic() - self._active > _BRISK
            self._active = time.monotonic()
            if self._shown.ticket is None and not self._pause.isActive():
                self.resume()
        self._judge()
        self.answered.emit()
