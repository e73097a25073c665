"""The main window: menus, toolbar and status bar around the start screen or a workbench."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QSettings, QSize, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDesktopServices,
    QDragEnterEvent,
    QDropEvent,
    QKeySequence,
    QUndoGroup,
)
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMenu,
    QMessageBox,
    QSizePolicy,
    QStackedWidget,
    QToolButton,
    QWidget,
)

from seismogui import __version__
from seismogui.assets import example_groups, languages
from seismogui.shell.files import ProjectFiles, recent_files
from seismogui.shell.language import (
    SYSTEM,
    apply_language,
    choose_language,
    chosen_language,
    current_language,
)
from seismogui.shell.layout import keep_geometry, reset_layout, restore_geometry
from seismogui.shell.manual import Manual
from seismogui.shell.manual_index import task_titles
from seismogui.shell.shortcuts import ShortcutsDialog
from seismogui.shell.start import StartScreen
from seismogui.widgets.fields import ChoiceField
from seismogui.widgets.parts import action, button, label, panel, row
from seismogui.widgets.theme import apply_theme, set_icon
from solver.model.report import LANGUAGES
from solver.model.text import N_, _
from solver.model.units import UNIT_SYSTEMS

if TYPE_CHECKING:
    from seismogui.document.store import Store
    from seismogui.shell.workbench import Workbench
    from solver.model.project import Project

_Key = QKeySequence.StandardKey
_SCHEMES = {"system": N_("As the system"), "light": N_("Light colours"), "dark": N_("Dark colours")}
# Each design route's title, its name and step for the workbench, and its keys.
_ROUTES: tuple[tuple[tuple[str, str, int | None, str | None], ...], ...] = (
    (
        (N_("Damper &wizard"), "energy", 0, "Ctrl+D"),
        (N_("&Hand design"), "energy", 3, "Ctrl+Shift+D"),
        (N_("&Tune the dampers"), "energy", 4, "Ctrl+T"),
        (N_("New building by stiffness &ratio"), "ratio", None, None),
    ),
    (
        (N_("Ta&per the sections"), "sizing", 0, None),
        (N_("Size by Wil&bur–Rayleigh"), "sizing", 1, None),
        (N_("Size by the c&ontinuum method"), "sizing", 2, None),
    ),
    (
        (N_("Reinforce the &concrete"), "concrete", None, None),
        (N_("Braced &steel frames"), "steel", None, None),
    ),
)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        apply_language()
        self._dress()
        QApplication.styleHints().colorSchemeChanged.connect(self._dress)
        self.bench: Workbench | None = None
        self.manual: Manual | None = None
        self.files, self._undo_group = ProjectFiles(self), QUndoGroup(self)
        self.files.opened.connect(self.show_project)
        self.files.exported.connect(self._show_export)
        self.files.told.connect(self.tell)
        self._pages = QStackedWidget()
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self.last_export = QToolButton()
        self.last_export.clicked.connect(self._open_export)
        self.statusBar().addPermanentWidget(self.last_export)
        self.last_export.hide()
        self._build()
        restore_geometry(self)

    def _build(self) -> None:
        """Build all that has words in it, apart from the workbench."""
        self.start = StartScreen(self.files)
        self._pages.addWidget(self.start)
        self._build_actions()
        self._build_menus()
        self._build_toolbar()
        self._show_state()

    def _tear_down(self) -> None:
        self.menuBar().clear()
        self.removeToolBar(self.toolbar)
        self._pages.removeWidget(self.start)
        direct = Qt.FindChildOption.FindDirectChildrenOnly
        menus = self.menuBar().findChildren(QMenu, options=direct)
        actions = self.findChildren(QAction, options=direct)
        for each in actions:
            each.setShortcuts([])  # or the new ones would be ambiguous until these are gone
        for part in (self.start, self.toolbar, *menus, *actions, *filter(None, [self.manual])):
            part.deleteLater()
        self.manual = None

    def set_language(self, choice: str) -> None:
        """Rebuild the window in a language, or the system's, around the same project."""
        self.files.settling.emit()
        bench = self.bench
        self._drop_bench()
        choose_language(choice)
        apply_language()
        self._tear_down()
        self._build()
        if bench:
            from seismogui.document.store import Store
            from seismogui.shell.handover import give_to, take_from

            store = Store(bench.store.project, bench.store.path, self._undo_group)
            give_to(store, take_from(bench.store))
            self._show_store(store, bench.current_name)
            if self.files.autosave:
                self.files.autosave.flush()

    def show_project(self, project: "Project", path: Path | None) -> None:
        from seismogui.document.store import Store

        self._drop_bench()
        self._show_store(Store(project, path, self._undo_group))

    def _show_store(self, store: "Store", workspace: str = "") -> None:
        from seismogui.shell.workbench import Workbench

        self.files.follow(store)
        store.failed.connect(self._offer_import)
        self.bench = bench = Workbench(store, workspace)
        self.files.settling.connect(bench.settle)
        bench.export_wanted.connect(self.files.export)
        bench.report_wanted.connect(self.files.export_report)
        bench.script_wanted.connect(self.files.export_script)
        store.changed.connect(self._show_state)
        store.state_changed.connect(self._show_state)
        self._view_menu.insertActions(self._view_menu.actions()[0], bench.switches.actions())
        self.statusBar().addWidget(bench.figures, 1)
        self._pages.setCurrentIndex(self._pages.addWidget(bench))
        bench.current.setFocus()
        self._show_state()

    def tell(self, text: str) -> None:
        """Show trouble that needs no answer, until the next edit."""
        if self.bench:
            self.bench.store.refused.emit(text)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            QTimer.singleShot(0, self, self.files.check_disk)
        super().changeEvent(event)

    def _offer_import(self, error: Exception) -> None:
        from seismogui.widgets.paste import ForeignStoreys

        if isinstance(error, ForeignStoreys):
            QTimer.singleShot(0, self, partial(self.files.preview_storeys, None))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """Take a dropped project, model, table of storeys or records, once the drag has ended."""
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        QTimer.singleShot(0, self, partial(self._take_files, paths))

    def _take_files(self, paths: list[Path]) -> None:
        from solver.exchange.etabs.syntax import holds_model
        from solver.exchange.storeys import holds_storeys

        suffix = paths[0].suffix.lower()
        sheet = suffix in (".xlsx", ".xlsm", ".xls", ".ods") or (
            suffix == ".csv" and self.bench is None
        )
        if holds_model(paths[0]):
            self.files.preview_model(paths[0])
        elif suffix != ".seismo" and (sheet or holds_storeys(paths[0])):
            self.files.preview_storeys(paths[0])
        elif self.bench is None or suffix == ".seismo":
            self.files.open_path(paths[0])
        else:
            self.bench.show_workspace(self.bench.records)
            self.bench.records.add_files(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_close())
        if event.isAccepted():
            keep_geometry(self)
            self._drop_bench()
            if self.manual:
                self.manual.close()

    def _drop_bench(self) -> None:
        bench, self.bench = self.bench, None
        self.files.follow(None)
        if bench is not None:
            self.files.settling.disconnect(bench.settle)
            bench.store.close()
            for switch in bench.switches.actions():
                self._view_menu.removeAction(switch)
            self.statusBar().removeWidget(bench.figures)
            self._pages.removeWidget(bench)
            bench.figures.deleteLater()
            bench.deleteLater()
        self.last_export.hide()

    def _close_project(self) -> None:
        if self.files.may_close():
            self._drop_bench()
            self._show_state()

    def _build_actions(self) -> None:
        files = self.files
        self.new = action(self, _("&New…"), files.new, keys=_Key.New, icon="new")
        self.open = action(self, _("&Open…"), files.open, keys=_Key.Open, icon="open")
        self.save = action(self, _("&Save"), files.save, keys=_Key.Save, icon="save")
        self.export = action(
            self, _("&Export to Excel…"), files.export, keys="Ctrl+E", icon="excel"
        )
        self.report = action(
            self, _("Report in &Word…"), files.export_report, keys="Ctrl+Shift+E", icon="report"
        )
        self.script = action(self, _("Export to OpenSees&Py…"), files.export_script)
        self.import_model = action(self, _("Import ETABS &model…"), files.import_model)
        self.import_notes = action(self, _("Import no&tes…"), files.show_import_notes)
        self.export_dampers = action(self, _("Export &dampers to ETABS…"), files.export_dampers)
        self.import_storeys = action(
            self, _("&Import storeys…"), files.import_storeys, keys="Ctrl+I"
        )
        paste = partial(files.preview_storeys, None)
        self.paste_storeys = action(self, _("Import storeys from the clip&board…"), paste)
        self.recover = action(self, _("Reco&ver unsaved work…"), files.recover)
        self._save_as = action(self, _("Save &as…"), files.save_as, keys="Ctrl+Shift+S")
        self._close = action(self, _("&Close project"), self._close_project, keys=_Key.Close)
        self.undo = self._undo_group.createUndoAction(self, _("Undo"))
        self.redo = self._undo_group.createRedoAction(self, _("Redo"))
        self.undo.setShortcuts(_Key.Undo)
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.undo.setIconText(_("Undo"))
        self.redo.setIconText(_("Redo"))
        set_icon(self.undo, "undo")
        set_icon(self.redo, "redo")

    def _build_menus(self) -> None:
        bar = self.menuBar()
        file = bar.addMenu(_("&File"))
        file.addActions([self.new, self.open])
        recent = file.addMenu(_("Open &recent"))
        recent.aboutToShow.connect(partial(self._fill_recent, recent))
        examples = file.addMenu(_("E&xamples"))
        for heading, group in example_groups().items():
            menu = examples if examples.isEmpty() else examples.addMenu(_(heading))
            for name, example in group.items():
                show_example = partial(self.files.open_example, name)
                menu.addAction(action(self, _(example.title), show_example))
        file.addAction(self.recover)
        file.addSeparator()
        file.addActions(
            [self.import_model, self.import_notes, self.import_storeys, self.paste_storeys]
        )
        file.addSeparator()
        file.addActions([self.save, self._save_as, self.export, self.report])
        file.addActions([self.script, self.export_dampers])
        file.addSeparator()
        file.addActions([self._close, action(self, _("&Quit"), self.close, keys="Ctrl+Q")])

        self.edit_menu = bar.addMenu(_("&Edit"))
        self.edit_menu.addActions([self.undo, self.redo])
        self.edit_menu.aboutToShow.connect(self._fill_edit)

        self._view_menu = bar.addMenu(_("&View"))
        self._view_menu.addSeparator()
        schemes = {scheme: _(title) for scheme, title in _SCHEMES.items()}
        scheme = str(QSettings().value("scheme", "system"))
        self._add_choices(_("&Colours"), schemes, scheme, self._set_scheme)
        names = {SYSTEM: _("As the system")} | {key: LANGUAGES[key] for key in languages()}
        self._add_choices(_("&Language"), names, chosen_language(), self._ask_for_language)
        self._view_menu.addAction(action(self, _("&Reset layout"), partial(reset_layout, self)))

        self._design_menu = bar.addMenu(_("&Design"))
        for routes in _ROUTES:
            self._design_menu.addSeparator()
            for text, route, step, keys in routes:
                show = partial(self._design, route, step)
                self._design_menu.addAction(action(self, _(text), show, keys=keys))

        about = _("SeismoGUI {version}\nSeismic design of buildings with energy dissipators.")
        title = _("&About SeismoGUI")
        show_about = partial(
            QMessageBox.about, self, title.replace("&", ""), about.format(version=__version__)
        )
        help_menu = bar.addMenu(_("&Help"))
        help_menu.addAction(action(self, _("&Manual"), self.show_manual, keys="F1"))
        help_menu.addSeparator()
        for page, task in task_titles(current_language()).items():
            help_menu.addAction(action(self, task, partial(self.show_manual, page)))
        help_menu.addSeparator()
        help_menu.addAction(action(self, _("&Keyboard shortcuts"), self._show_shortcuts))
        help_menu.addAction(action(self, title, show_about))

    def _add_choices(
        self, title: str, choices: dict[str, str], chosen: str, choose: Callable[[str], None]
    ) -> None:
        menu = self._view_menu.addMenu(title)
        group = QActionGroup(menu)
        for key, text in choices.items():
            choice: QAction = group.addAction(action(menu, text, partial(choose, key)))
            choice.setCheckable(True)
            choice.setChecked(key == chosen)
            menu.addAction(choice)

    def _ask_for_language(self, choice: str) -> None:
        QTimer.singleShot(0, self, partial(self.set_language, choice))  # once the menu has closed

    def show_manual(self, page: str = "") -> None:
        self.manual = self.manual or Manual(self, current_language())
        self.manual.open(page or (self.bench.manual_page if self.bench else "tutorial.md"))

    def _show_shortcuts(self) -> None:
        menus = self.menuBar().findChildren(
            QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly
        )
        groups = {menu.menuAction().iconText(): menu.actions() for menu in menus}
        groups[self.edit_menu.menuAction().iconText()] = [self.undo, self.redo]
        for workspace, switch in self.bench.buttons.items() if self.bench else ():
            groups[switch.text()] = workspace.findChildren(QAction)
        dialog = ShortcutsDialog(self, groups)
        dialog.exec()
        dialog.deleteLater()

    def _build_toolbar(self) -> None:
        self.toolbar = bar = self.addToolBar(_("Project"))
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        bar.addActions([self.new, self.open, self.save])
        bar.addSeparator()
        bar.addActions([self.undo, self.redo])
        self.units = ChoiceField()
        self.units.setAccessibleName(_("Units"))
        self.units.chosen.connect(self._set_units)
        self.direction, self._along = ChoiceField(), label(_("Earthquake along"), "muted")
        self.direction.setAccessibleName(_("Direction"))
        self.direction.setMinimumContentsLength(2)
        self.direction.chosen.connect(self._set_direction)
        self.export_button = button(_("Export to Excel…"), self.export.trigger)
        set_icon(self.export_button, "excel", "good")
        self.report_button = button(_("Report in Word…"), self.report.trigger)
        set_icon(self.report_button, "report", "accent")
        ending: QWidget = panel(
            row(
                None,
                self._along,
                self.direction,
                label(_("Units"), "muted"),
                self.units,
                self.export_button,
                self.report_button,
                gap=8,
            )
        )
        ending.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        bar.addWidget(ending)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            text = str(path).replace("&", "&&")
            menu.addAction(action(menu, text, partial(self.files.open_path, path)))
        if menu.isEmpty():
            menu.addAction(_("No recent files")).setEnabled(False)

    def _fill_edit(self) -> None:
        # `clear` would also cut Python off from the actions that live on, such as Undo.
        for each in self.edit_menu.actions()[2:]:
            self.edit_menu.removeAction(each)
        only_own = Qt.FindChildOption.FindDirectChildrenOnly
        for made in self.edit_menu.findChildren(QObject, options=only_own):
            if isinstance(made, QMenu | QAction) and made is not self.edit_menu.menuAction():
                made.deleteLater()
        if self.bench:
            self.bench.fill_edit(self.edit_menu)

    def _design(self, route: str, step: int | None) -> None:
        if self.bench:
            self.bench.design(route, step)

    def _set_units(self, units: str) -> None:
        if self.bench:
            self.bench.store.attempt(_("Change units"), partial(replace, units=units))

    def _set_direction(self, direction: str) -> None:
        if self.bench:
            self.bench.store.attempt(_("Change direction"), partial(replace, direction=direction))

    def _set_scheme(self, scheme: str) -> None:
        QSettings().setValue("scheme", scheme)
        self._dress()
        if self.bench:
            self.bench.store.changed.emit()

    def _dress(self) -> None:
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        apply_theme(application, str(QSettings().value("scheme", "system")))

    def _show_export(self, path: Path) -> None:
        readable = path.suffix in (".xlsx", ".docx")
        self._exported = path if readable else path.parent  # never run a script
        self.last_export.setText(
            _("✓ Wrote {file}. Open it").format(file=path.name.replace("&", "&&"))
        )
        self.last_export.show()
        QTimer.singleShot(20_000, self.last_export, self.last_export.hide)

    def _open_export(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._exported))

    def _show_state(self) -> None:
        store = self.files.store
        name = self.files.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] — SeismoGUI" if store else "SeismoGUI")
        if (unsaved := store is not None and store.unsaved) != self.isWindowModified():
            self.setWindowModified(unsaved)  # which sends the title to the system each time
        for each in (
            self.save,
            self._save_as,
            self.export,
            self.report,
            self.script,
            self._close,
            *self._design_menu.actions(),
        ):
            each.setEnabled(store is not None)
        imported = bool(store and store.project.space and store.project.imported)
        self.import_notes.setEnabled(imported)
        self.export_dampers.setEnabled(imported)
        # In a project, these keys belong to its tables and drawings.
        self.paste_storeys.setShortcuts([] if store else QKeySequence.keyBindings(_Key.Paste))
        self.toolbar.setVisible(store is not None)
        self.statusBar().setVisible(store is not None)
        if store:
            options = [(key, system.label) for key, system in UNIT_SYSTEMS.items()]
            project = store.project
            self.units.show_choice(project.units, options)
            self.direction.show_choice(project.direction, [("x", "x"), ("y", "y")])
            turned = project.direction == "y" or any(p.cosines("x")[1] for p in project.placements)
            for part in (self._along, self.direction):
                part.setVisible(turned or project.space is not None)
