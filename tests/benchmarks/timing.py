"""What the window benchmarks share: a real window, and a clock from input to repainted plot."""

import gc
import importlib
import os
import statistics
import tempfile
import time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from PySide6.QtCore import QEvent, QEventLoop, QObject, QSettings
from PySide6.QtWidgets import QApplication

from seismogui.shell.launch import collect_on_this_thread, share_one_heap, take_short_turns
from seismogui.shell.window import MainWindow
from tests.support.driver import Driver


def open_window(project):
    share_one_heap()
    take_short_turns()
    application = QApplication.instance() or QApplication([])
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, tempfile.mkdtemp())
    collect_on_this_thread(application)
    importlib.import_module("seismogui.shell.workbench")
    gc.freeze()  # as `launch` does
    user = Driver(MainWindow())
    user.window.resize(1366, 740)
    user.window.show()
    user.open(project)
    return user


class Stopwatch(QObject):
    """Times an input until `done` holds and the drift plot has been painted since."""

    def __init__(self, user, done):
        super().__init__()
        self._done, self._painted, self.times = done, False, []
        self._plot = user.bench.drift.canvas.viewport()
        self._plot.installEventFilter(self)
        user.store.solved.connect(self._repaint)

    def _repaint(self):
        """Some sliders move no curve until the histories come, and would time those instead."""
        self._plot.update()

    def eventFilter(self, watched, event):
        self._painted |= event.type() == QEvent.Type.Paint and self._done()
        return False

    def measure(self, send):
        self._painted, start = False, time.perf_counter()
        send()
        while not self._painted:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        self.times.append(1000 * (time.perf_counter() - start))

    def report(self, title):
        slow = statistics.quantiles(self.times, n=10)[-1]
        print(f"{title:42} median {statistics.median(self.times):6.1f} ms   90 % {slow:6.1f} ms")
