"""Starting the application. The window comes first; the heavy libraries load behind it."""

import gc
import importlib
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from seismogui.shell.window import MainWindow
from seismogui.widgets.theme import icon
from solver.model.text import _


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


def _report_failure(
    kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    details = "".join(traceback.format_exception(kind, error, trace))
    print(details, file=sys.stderr)
    if isinstance(QApplication.activeModalWidget(), QMessageBox):
        return
    text = _("Something went wrong inside SeismoGUI. Your project is still open; please save it.")
    box = QMessageBox(
        QMessageBox.Icon.Critical, "SeismoGUI", text, parent=QApplication.activeWindow()
    )
    box.setDetailedText(details)
    box.exec()


def launch(path: Path | None) -> int:
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("SeismoGUI")
    application.setApplicationName("SeismoGUI")
    application.setWindowIcon(icon("seismogui"))
    sys.excepthook = _report_failure
    collect_on_this_thread(application)
    window = MainWindow()
    window.show()

    def warm_up() -> None:
        importlib.import_module("seismogui.shell.workbench")
        gc.freeze()  # the libraries never become garbage, so collections need not walk them
        if path:
            window.files.open_path(path)

    QTimer.singleShot(60, warm_up)
    return application.exec()
