"""New, Open, Save and Export. The solver is imported only when one of them is used."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QWidget

from seismogui.assets import EXAMPLES, example_text
from seismogui.document.autosave import Autosave, Slot
from seismogui.shell.boxes import choose, plain_box
from seismogui.shell.recovery import chosen_orphan
from solver.model.errors import SeismoError
from solver.model.files import digest_of
from solver.model.text import _
from solver.model.units import SI

if TYPE_CHECKING:
    from seismogui.document.store import Store
    from solver.model.project import Project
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


_REMEMBERED = ("units", "country")  # of the last new building


class ProjectFiles(QObject):
    opened = Signal(object, object)  # the project, and its path if it has one
    settling = Signal()  # asks the window to take in what is still being typed or drafted
    exported = Signal(object)
    told = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.store: Store | None = None
        self.recovery_folder: Path | None = None  # without it, nothing is saved automatically
        self.autosave: Autosave | None = None
        self._slot: Slot | None = None  # of the project that is being recovered
        self._model_path: Path | None = None  # of the last import; no project keeps a path
        self._seen: object = None  # the file's date and size when it was last compared

    @property
    def title(self) -> str:
        if self.store is None:
            return ""
        return self.store.path.name if self.store.path else self.store.project.name or _("Untitled")

    def follow(self, store: "Store | None") -> None:
        self.store, self.autosave, self._seen = store, None, None
        slot, self._slot = (self._slot, None) if store else (None, self._slot)
        if store and slot:
            store.mark_unsaved()  # before anything can take its copy for a needless one
        if store and self.recovery_folder:
            self.autosave = Autosave(store, self.recovery_folder, slot)
            self.autosave.failed.connect(self._tell_of_autosave)

    def new(self) -> None:
        from seismogui.shell.new_dialog import NewDialog
        from solver.design.starter import BuildingBrief, new_project, sketch
        from solver.model.size import check_size

        def make() -> None:
            if isinstance(dialog.brief, BuildingBrief):
                check_size(sketch(dialog.brief), times=dialog.brief.storeys)
            self.opened.emit(new_project(dialog.brief), None)

        dialog = NewDialog(self._window, *(str(QSettings().value(key, "")) for key in _REMEMBERED))
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        dialog.deleteLater()
        if accepted and self.may_close():
            for key in _REMEMBERED:
                QSettings().setValue(key, getattr(dialog.brief, key))
            self._try(_("The building could not be made."), make)

    def import_storeys(self) -> None:
        from seismogui.widgets.table_dialog import chosen_file

        if path := chosen_file(self._window, _("Import storeys")):
            self.preview_storeys(path)

    def preview_storeys(self, path: Path | None) -> None:
        """Offer a file's storeys, or the clipboard's, to the open project or as a new one."""
        from seismogui.shell.storeys_dialog import StoreysDialog
        from solver.model.units import UNIT_SYSTEMS

        self.settling.emit()
        store, units = self.store, str(QSettings().value("units", ""))
        units = units if units in UNIT_SYSTEMS else "tonf-m"
        dialog = StoreysDialog(self._window, path, store.project if store else None, units)
        if not dialog.run():
            return
        if store:
            store.attempt(_("Import storeys"), lambda _project: dialog.project)
        else:
            QSettings().setValue("units", dialog.project.units)
            self._show(dialog.project, None, None).mark_unsaved()

    def import_model(self) -> None:
        if path := self._ask_model(_("Import ETABS model")):
            self.preview_model(path)

    def preview_model(self, path: Path) -> None:
        """Offer an ETABS model as a new project, or as a revision of the open one."""
        from seismogui.shell.etabs_dialogs import ImportDialog

        self.settling.emit()
        store = self.store
        dialog = ImportDialog(self._window, path, store.project if store else None)
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        dialog.deleteLater()
        if not accepted:
            return
        self._model_path, project = path, dialog.project
        if store and dialog.updates:
            store.attempt(_("Import ETABS model"), lambda _project: project)
        elif self.may_close():
            self._show(project, None, None).mark_unsaved()

    def show_import_notes(self) -> None:
        from seismogui.shell.etabs_dialogs import NotesDialog

        assert self.store is not None
        self.settling.emit()
        dialog = NotesDialog(self._window, self.store.project)
        dialog.exec()
        dialog.deleteLater()
        if (imported := dialog.review.imported) != self.store.project.imported:
            self.store.attempt(_("ETABS's figures"), lambda old: replace(old, imported=imported))

    def export_dampers(self) -> None:
        from seismogui.report.content.building.etabs_links import caveats
        from seismogui.report.writers.link_listing import write_link_tables
        from seismogui.widgets.progress import wait_for
        from solver.exchange.etabs.hand_back import check_exportable, hand_back

        assert self.store is not None
        self.settling.emit()
        project, failure = self.store.project, _("Nothing was exported.")
        if not self._try(failure, partial(check_exportable, project)):
            return
        original = self._ask_model(_("The original ETABS model"))
        if original is None:
            return
        title, kinds = _("The copy with dampers"), _("ETABS text models (*.e2k)")
        copy = original.with_name(_("{name} with dampers").format(name=original.stem))
        if (path := self._ask_target(title, kinds, "e2k", copy)) is None:
            return
        try:
            work = partial(hand_back, project, original, path)
            done = wait_for(self._window, _("Writing the file…"), work)
            table = done and write_link_tables(project, done.links, done.motions, path)
        except SeismoError as error:
            self._complain(failure, error)
            return
        if table:
            self.exported.emit(path)
            text = _("“{copy}” is written, with the motions and the table “{table}” beside it.")
            text = text.format(copy=path.name, table=table.name)
            self._ask(QMessageBox.Icon.Information, f"{text}\n\n{caveats(project)}", _Answer.Ok)

    def _ask_model(self, title: str) -> Path | None:
        kinds = _("ETABS models (*.e2k *.E2K *.$et *.$ET *.edb *.EDB);;All files (*)")
        start = self._model_path or self._folder()
        name, _kind = QFileDialog.getOpenFileName(self._window, title, str(start), kinds)
        return Path(name) if name else None

    def recover(self, *, quietly: bool = False) -> bool:
        """Offer what a crash left unsaved, and say whether a project was recovered."""
        from solver.project_file import load_project

        folder = self.recovery_folder
        slot, offered = chosen_orphan(self._window, folder) if folder else (None, False)
        if not (offered or quietly):
            text = _("There is no unsaved work to recover.")
            self._ask(QMessageBox.Icon.Information, text, _Answer.Ok)
        if slot is None:
            return False

        def load() -> None:
            project, origin, self._slot = load_project(slot.path), slot.origin, slot
            path = Path(origin.path) if origin.path else None
            self._show(project, path, origin.digest)

        recovered = self.may_close() and self._try(_("The copy could not be opened."), load)
        if not recovered:
            slot.release()
        return recovered

    def check_disk(self) -> None:
        """Ask what to do, once, if another program has changed the open file."""
        store = self.store
        if store is None or store.path is None or QApplication.activeModalWidget():
            return
        try:
            status = store.path.stat()
        except OSError:
            store.mark_unsaved()  # the file is gone, so closing must ask
            return
        seen, self._seen = self._seen, (status.st_mtime_ns, status.st_size)
        if seen != self._seen and self._changed_on_disk():
            self._settle_conflict({"keep": _("Keep mine")})

    def open(self) -> None:
        kinds = _(
            "SeismoGUI projects (*.seismo);;ETABS text models (*.e2k *.E2K *.$et *.$ET);;"
            "All files (*)"
        )
        name, _kind = QFileDialog.getOpenFileName(
            self._window, _("Open"), str(self._folder()), kinds
        )
        if name:
            self.open_path(Path(name))

    def open_path(self, path: Path) -> None:
        from solver.exchange.etabs.syntax import holds_model
        from solver.project_file import load_project

        def load() -> None:
            digest = digest_of(path)  # first, so that a change meanwhile is noticed later
            self._show(load_project(path), path, digest)
            _remember(path)

        if holds_model(path):
            self.preview_model(path)
        elif self.may_close():
            self._try(_("The project could not be opened."), load)

    def open_example(self, name: str) -> None:
        from solver.project_file import parse_project

        if self.may_close():
            project, title = parse_project(example_text(name)), EXAMPLES[name].title
            self.opened.emit(
                replace(project, name=_(title)) if _(title) != title else project, None
            )

    def save(self) -> bool:
        assert self.store is not None
        if self.store.path is None:
            return self.save_as()
        if self._changed_on_disk():
            return self._settle_conflict({"replace": _("Replace it"), "keep": _("Cancel")})
        return self._save_to(self.store.path)

    def save_as(self) -> bool:
        path = self._ask_target(_("Save as"), _("SeismoGUI projects (*.seismo)"), "seismo")
        return path is not None and self._save_to(path)

    def export(self) -> None:
        from seismogui.report.writers.excel.workbook import write_workbook

        kinds = _("Excel workbooks (*.xlsx)")
        self._export(_("Export to Excel"), kinds, "xlsx", write_workbook)

    def export_report(self) -> None:
        from seismogui.report.language import with_verdict
        from seismogui.report.writers.word.document import write_document

        kinds = _("Word documents (*.docx)")
        self._export(_("Report in Word"), kinds, "docx", write_document, with_verdict)

    def export_script(self) -> None:
        from seismogui.report.writers.script.opensees import write_script

        self._export(_("Export to OpenSeesPy"), _("Python scripts (*.py)"), "py", write_script)

    def _export(
        self,
        title: str,
        kinds: str,
        suffix: str,
        write: Callable[["Study", Path, Callable[[float], None]], None],
        complete: Callable[["Study", Callable[[float], None]], "Study"] | None = None,
    ) -> None:
        from seismogui.report.language import completed
        from seismogui.widgets.progress import wait_for
        from solver.study import evaluate

        assert self.store is not None
        self.settling.emit()
        known, failure = self.store.study, _("Nothing was exported.")
        current = known and not (self.store.stale or known.code_pending)
        study = known if known and current else evaluate(self.store.project)
        if known:
            study = replace(study, records=known.records, verification=known.verification)
        if study.error:
            self._complain(failure, study.error)
            return
        path = self._ask_target(title, kinds, suffix)
        waiting = _("Running the nonlinear histories…")
        whole = path and wait_for(self._window, waiting, partial(complete or completed, study))
        if not (path and whole):
            return

        def written(progress: Callable[[float], None]) -> bool:
            write(whole, path, progress)
            return True

        try:
            if wait_for(self._window, _("Writing the file…"), written):
                self.exported.emit(path)
        except SeismoError as error:
            self._complain(failure, error)

    def may_close(self) -> bool:
        """Ask about unsaved work, and say whether the project may now be put away."""
        self.settling.emit()
        if self.store is None or not self.store.unsaved:
            return True
        question = _("Save the changes to “{name}”?").format(name=self.title)
        buttons = _Answer.Save | _Answer.Discard | _Answer.Cancel
        answer = self._ask(QMessageBox.Icon.Warning, question, buttons)
        return self.save() if answer == _Answer.Save else answer == _Answer.Discard

    def _show(self, project: "Project", path: Path | None, digest: str | None) -> "Store":
        self.opened.emit(project, path)
        assert self.store is not None
        self.store.digest = digest
        return self.store

    def _changed_on_disk(self) -> bool:
        assert self.store is not None and self.store.path is not None
        return self.store.digest is not None and (
            digest_of(self.store.path) not in (None, self.store.digest)
        )

    def _settle_conflict(self, others: dict[str, str]) -> bool:
        """Ask which version is wanted, and say whether the window's own has been saved."""
        from solver.project_file import load_project

        store = self.store
        assert store is not None and store.path is not None
        path = store.path

        def reload() -> None:
            digest, project = digest_of(path), load_project(path)
            store.edit(_("Reload"), lambda _project: project)
            store.mark_saved(path, digest)

        self.settling.emit()
        store.mark_unsaved()
        text = _(
            "“{name}” has been changed by another program or person.\n\nReloading takes that "
            "version, and Undo then brings yours back."
        ).format(name=path.name)
        choices = {"save as": _("Save mine as…"), "reload": _("Reload")} | others
        answer = choose(self._window, text, choices)
        if answer == "reload":
            self._try(_("The project could not be opened."), reload)
        if answer == "save as":
            return self.save_as()
        return answer == "replace" and self._save_to(path)

    def _tell_of_autosave(self, error: SeismoError) -> None:
        self.told.emit(_("Autosave is not working. {why}").format(why=error.render(SI)))

    def _save_to(self, path: Path) -> bool:
        from solver.project_file import save_project

        store = self.store
        assert store is not None
        self.settling.emit()
        saved = self._try(
            _("The project could not be saved."), lambda: save_project(store.project, path)
        )
        if saved:
            store.mark_saved(path, digest_of(path))
            _remember(path)
        return saved

    def _folder(self) -> Path:
        known = [self.store.path] if self.store and self.store.path else recent_files()
        return known[0].parent if known else Path.home()

    def _ask_target(
        self, title: str, kinds: str, suffix: str, proposed: Path | None = None
    ) -> Path | None:
        stem = self.store.path.stem if self.store and self.store.path else _("building")
        folder, stem = (proposed.parent, proposed.name) if proposed else (self._folder(), stem)
        dialog = QFileDialog(self._window, title, str(folder), kinds)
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
        box = plain_box(self._window, icon, text)
        box.setStandardButtons(buttons)
        answer = box.exec()
        box.deleteLater()
        return answer
