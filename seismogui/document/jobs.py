"""Work on another thread, where the newest request wins."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal


class NewestJob(QObject):
    """Runs one job at a time. Of the requests made meanwhile, only the last is ever run.

    An outdated job's answer is still delivered, with `busy` true, so that curves keep moving
    during a drag; nothing older than the last answer ever arrives.

    A request lends the job up to `head_start` seconds of the window's time. Python runs one
    thread at a time, so a quick job ends sooner that way, and its answer shares one repaint with
    the input that caused it.
    """

    answered = Signal(object)
    _finished = Signal(object)

    def __init__(self, parent: QObject, *, head_start: float = 0.0) -> None:
        super().__init__(parent)
        self._head_start = head_start
        self._pool = ThreadPoolExecutor(max_workers=1, thread_name_prefix="solver")
        self._running = self._closed = False
        self._waiting: Callable[[], Any] | None = None
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._running

    def request(self, job: Callable[[], Any]) -> None:
        self._waiting = job
        if not self._running:
            self._start_next(self._head_start)

    def close(self) -> None:
        """Wait for the running job, and deliver nothing more."""
        self._closed = True
        self._pool.shutdown()

    def _start_next(self, head_start: float = 0.0) -> None:
        job, self._waiting = self._waiting, None
        self._running = job is not None and not self._closed
        if job and self._running:
            future = self._pool.submit(job)
            wait([future], head_start)
            future.add_done_callback(self._finished.emit)

    def _deliver(self, future: Future[Any]) -> None:
        self._start_next()
        if not self._closed:
            self.answered.emit(future.result())  # a job's own failure is raised here
