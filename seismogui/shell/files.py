"""New, Open, Save and Export. The solver is imported only when one of them is used."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QWidget

from seismogui.assets import example_text
from solver.model.errors import SeismoError
from solver.model.text import _
from solver.model.units import SI

if TYPE_CHECKING:
    from seismogui.document.store import Store
    from solver.study import Study

_RECENT_KEPT = 8
_Answer = QMessageBox.StandardButton


def recent_files() -> list[Path]:
    stored = QSettings().value("recent", [], list)
    return (
        [Path(name) for name in stored if Path(name).is_file()] if isinstance(stored, list) else []
    )


def _remember(path: Path) -> None:
    path = path.resolve()
    paths = [path, *(other for other in recent_files() if other != path)]
    QSettings().setValue("recent", [str(each) for each in paths[:_RECENT_KEPT]])


class ProjectFiles(QObject):
    opened = Signal(object, object)  # the project, and its path if it has one
    settling = Signal()  # asks the window to take in what is still being typed or drafted
    exported = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.store: Store | None = None

    @property
    def title(self) -> str:
        if self.store is None:
            return ""
        return self.store.path.name if self.store.path else self.store.project.name or _("Untitled")

    def new(self) -> None:
        from seismogui.shell.new_dialog import NewDialog
        from solver.design.starter import new_project

        dialog = NewDialog(self._window, str(QSettings().value("units", "")))
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        dialog.deleteLater()
        if accepted and self.may_close():
            QSettings().setValue("units", dialog.brief.units)
            self._try(
                _("The building could not be made."),
                lambda: self.opened.emit(new_project(dialog.brief), None),
            )

    def open(self) -> None:
        kinds = _("SeismoGUI projects (*.seismo);;All files (*)")
        name, _kind = QFileDialog.getOpenFileName(
            self._window, _("Open"), str(self._folder()), kinds
        )
        if name:
            self.open_path(Path(name))

    def open_path(self, path: Path) -> None:
        from solver.project_file import load_project

        def load() -> None:
            self.opened.emit(load_project(path), path)
            _remember(path)

        if self.may_close():
            self._try(_("The project could not be opened."), load)

    def open_example(self, name: str) -> None:
        from solver.project_file import parse_project

        if self.may_close():
            self.opened.emit(parse_project(example_text(name)), None)

    def save(self) -> bool:
        assert self.store is not None
        return self._save_to(self.store.path) if self.store.path else self.save_as()

    def save_as(self) -> bool:
        path = self._ask_target(_("Save as"), _("SeismoGUI projects (*.seismo)"), "seismo")
        return path is not None and self._save_to(path)

    def export(self) -> None:
        from seismogui.report.workbook import write_workbook

        kinds = _("Excel workbooks (*.xlsx)")
        self._export(_("Export to Excel"), kinds, "xlsx", write_workbook)

    def export_script(self) -> None:
        from seismogui.report.opensees import write_script

        self._export(_("Export to OpenSeesPy"), _("Python scripts (*.py)"), "py", write_script)

    def _export(
        self, title: str, kinds: str, suffix: str, write: Callable[["Study", Path], None]
    ) -> None:
        from seismogui.widgets.progress import wait_for
        from solver.study import evaluate, with_records

        assert self.store is not None
        self.settling.emit()
        known = self.store.study.records if self.store.study else None
        study, failure = (
            replace(evaluate(self.store.project), records=known),
            _("Nothing was exported."),
        )
        if study.error:
            self._complain(failure, study.error)
            return
        path = self._ask_target(title, kinds, suffix)
        waiting = _("Running the nonlinear histories…")
        whole = path and wait_for(self._window, waiting, partial(with_records, study))
        if path and whole and self._try(failure, lambda: write(whole, path)):
            self.exported.emit(path)

    def may_close(self) -> bool:
        """Ask about unsaved work, and say whether the project may now be put away."""
        self.settling.emit()
        if self.store is None or not self.store.unsaved:
            return True
        question = _("Save the changes to “{name}”?").format(name=self.title)
        buttons = _Answer.Save | _Answer.Discard | _Answer.Cancel
        answer = self._ask(QMessageBox.Icon.Warning, question, buttons)
        return self.save() if answer == _Answer.Save else answer == _Answer.Discard

    def _save_to(self, path: Path) -> bool:
        from solver.project_file import save_project

        store = self.store
        assert store is not None
        self.settling.emit()
        saved = self._try(
            _("The project could not be saved."), lambda: save_project(store.project, path)
        )
        if saved:
            store.mark_saved(path)
            _remember(path)
        return saved

    def _folder(self) -> Path:
        known = [self.store.path] if self.store and self.store.path else recent_files()
        return known[0].parent if known else Path.home()

    def _ask_target(self, title: str, kinds: str, suffix: str) -> Path | None:
        stem = self.store.path.stem if self.store and self.store.path else _("building")
        dialog = QFileDialog(self._window, title, str(self._folder()), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(f"{stem}.{suffix}")
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        dialog.deleteLater()
        if not accepted:
            return None
        path = Path(dialog.selectedFiles()[0])
        if path.suffix.lower() == f".{suffix}":
            return path
        path = path.with_name(f"{path.name}.{suffix}")  # the dialog takes "v1.2" to have a suffix
        question = _("“{name}” already exists. Replace it?").format(name=path.name)
        buttons = _Answer.Yes | _Answer.No
        free = (
            not path.exists()
            or self._ask(QMessageBox.Icon.Warning, question, buttons) == _Answer.Yes
        )
        return path if free else None

    def _try(self, failure: str, work: Callable[[], object]) -> bool:
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            work()
        except SeismoError as error:
            problem = error
        else:
            return True
        finally:
            QApplication.restoreOverrideCursor()
        self._complain(failure, problem)
        return False

    def _complain(self, failure: str, error: SeismoError) -> None:
        # A file's values are in SI, whatever the window shows.
        text = f"{failure}\n\n{error.render(SI)}"
        self._ask(QMessageBox.Icon.Critical, text, _Answer.Ok)

    def _ask(self, icon: QMessageBox.Icon, text: str, buttons: _Answer) -> int:
        box = QMessageBox(icon, "SeismoGUI", "", buttons, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        answer = box.exec()
        box.deleteLater()
        return answer
