"""Starting the application. The window comes first; the heavy libraries load behind it."""

import ctypes
import gc
import importlib
import os
import sys
from pathlib import Path

from PySide6.QtCore import (
    QEvent,
    QObject,
    QStandardPaths,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from seismogui.missing import why_no_window
from seismogui.shell.faults import Faults
from seismogui.shell.window import MainWindow
from seismogui.widgets.theme import icon

_MOST_ARENAS = -8  # glibc's M_ARENA_MAX
_TURN = 0.0005  # s


def share_one_heap() -> None:
    """Keep glibc from giving each worker a heap, whose freed memory the others could not reuse."""
    if sys.platform == "linux" and (tune := getattr(ctypes.CDLL(None), "mallopt", None)):
        tune(_MOST_ARENAS, 1)


def take_short_turns() -> None:
    """Make workers hand Python back sooner. One repaint asks for it hundreds of times."""
    sys.setswitchinterval(_TURN)


def collect_on_this_thread(application: QApplication) -> None:
    """Collect garbage from a timer only. On a worker thread it would destroy widgets there."""

    def collect() -> None:
        counts, thresholds = gc.get_count(), gc.get_threshold()
        due = [age for age in range(3) if counts[age] > thresholds[age]]
        if due:
            gc.collect(due[-1])

    gc.disable()
    timer = QTimer(application, interval=500)
    timer.timeout.connect(collect)
    timer.start()


class FileRequests(QObject):
    """Opens the files that macOS names in events, and not on the command line."""

    def __init__(self, window: MainWindow, path: Path | None = None) -> None:
        super().__init__(window)
        self._window, self._path, self.ready = window, path, False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent) or not event.file():
            return False
        self._path = Path(event.file())
        if self.ready:
            QTimer.singleShot(0, self, self.open)
        return True

    def open(self) -> None:
        if QApplication.activeModalWidget():  # which may be at work on the open project
            QTimer.singleShot(200, self, self.open)
            return
        path, self._path, self.ready = self._path, None, True
        if path:
            self._window.files.open_path(path)


def _application() -> QApplication:
    """Start Qt. Where it can show no window it aborts, so the cure is told from its last words."""
    if sys.platform != "linux":
        return QApplication(sys.argv[:1])
    said: list[str] = []

    def listen(kind: QtMsgType, _context: object, text: str) -> None:
        said.append(text)
        if kind == QtMsgType.QtFatalMsg:
            print("seismogui:", why_no_window() or "\n".join(said), file=sys.stderr, flush=True)
            os._exit(1)

    qInstallMessageHandler(listen)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    for text in said:
        print(text, file=sys.stderr)
    return application


def launch(path: Path | None) -> int:
    share_one_heap()
    take_short_turns()
    application = _application()
    application.setOrganizationName("SeismoGUI")
    application.setApplicationName("SeismoGUI")
    application.setDesktopFileName("seismogui")
    application.setWindowIcon(icon("seismogui"))
    collect_on_this_thread(application)
    window = MainWindow()
    folder = Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    )
    window.files.recovery_folder = folder / "recovery"
    faults = Faults(window, folder / "errors.log")
    faults.install()
    faults.log_crashes()
    requests = FileRequests(window, path)
    if sys.platform == "darwin":  # a filter on the application sees every event, at a cost
        application.installEventFilter(requests)
    window.show()

    def warm_up() -> None:
        importlib.import_module("seismogui.shell.workbench")
        gc.freeze()  # the libraries never become garbage, so collections need not walk them
        if window.files.recover(quietly=True):
            requests.ready = True
        else:
            requests.open()

    QTimer.singleShot(60, warm_up)
    return application.exec()
