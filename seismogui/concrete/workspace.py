"""The concrete members by demand over capacity, with their bars and checks."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from seismogui.concrete.assuming import assume_bars
from seismogui.concrete.grids import BeamBarsGrid, ColumnBarsGrid, WallBarsGrid
from seismogui.concrete.member import MemberPanel
from seismogui.concrete.schedule_dialog import paste_schedule
from seismogui.concrete.select_dialog import SelectDialog
from seismogui.concrete.settings import ConcreteSettings, StrengthQuestion
from seismogui.document.jobs import NewestJob
from seismogui.document.store import Store
from seismogui.editor.selection import toggled
from seismogui.editor.usage import Usage
from seismogui.members.drawings import UsageDrawings, elevation_of
from seismogui.members.usages import Histories, check_line
from seismogui.report.content.members import concrete as report
from seismogui.report.content.members.jackets import jackets_table
from seismogui.report.tables import Column, Table
from seismogui.widgets.described import DescribedView
from seismogui.widgets.fitting import Tabs
from seismogui.widgets.grid_view import GridEditor
from seismogui.widgets.parts import (
    Follower,
    button,
    label,
    panel,
    row,
    say,
    set_role,
    split,
    stack,
    tooltip,
)
from seismogui.widgets.progress import wait_for
from seismogui.widgets.workspace import Workspace
from solver.codes.table import TabulatedSpectrum
from solver.design.concrete import check_concrete, design_reinforcement
from solver.design.concrete.checks import (
    ConcreteResults,
    Omission,
    has_own_combinations,
    own_combinations,
)
from solver.design.concrete.kinds import Kind
from solver.design.concrete.places import Place, without_bars
from solver.design.concrete.proposal import left_without_bars
from solver.members import list_members
from solver.model.checks import Check, Verdict
from solver.model.errors import SeismoError
from solver.model.project import Project
from solver.model.text import N_, _, ngettext
from solver.remedies.bars import is_concrete, is_new

_COUNTED: dict[Verdict | Omission, str] = {
    Verdict.FAILS: N_("✗ {count} fail"),
    Verdict.DOUBTFUL: N_("? {count} not confirmed"),
    Verdict.PASSES: N_("✓ {count} pass"),
    Omission.UNREINFORCED: N_("{count} without bars"),
    Omission.UNSUITED: N_("{count} with bars that do not suit them"),
    Omission.NO_STRENGTH: N_("{count} without f′c"),
    Omission.NOT_CONCRETE: N_("{count} not of concrete"),
    Omission.SHAPE: N_("{count} of a shape that is not covered"),
    Omission.HAUNCHED: N_("{count} with haunches, which are not covered"),
    Omission.NO_FORCES: N_("{count} without forces"),
    Omission.WALL: N_("{count} in walls without f′c"),
    Omission.BRACE: N_("{count} in braces, which are not covered"),
}


_ALL_BUILT = N_(
    "The concrete is existing, so enter its bars or assume them. To design it as new, set "
    "Existing to No under Model ▸ Materials."
)
_UNREDUCED = N_(
    "The spectrum is a table, so the combinations take its elastic forces whole. Type your code's "
    "reduction as the earthquake divisor."
)


class _Answer(NamedTuple):
    project: Project
    results: ConcreteResults | None
    usages: dict[Place, Usage]  # under the combinations
    summary: str
    role: str
    all_built: bool = False


def _built(project: Project) -> set[Place]:
    """Return the members that already stand, whose bars nobody is free to choose."""
    bare = without_bars(project)
    return {place for place, side in list_members(bare).by_place.items() if not is_new(bare, side)}


def _is_all_built(project: Project) -> bool:
    built, sides = _built(project), list_members(project).by_place
    return bool(built) and all(at in built or not is_concrete(project, sides[at]) for at in sides)


def _is_unreduced(project: Project) -> bool:
    """Say whether the combinations take a table's elastic ordinates whole, and not by choice."""
    table, settings = project.spectrum, project.concrete
    if not isinstance(table, TabulatedSpectrum) or table.holds != "elastic":
        return False
    return not (table.design_ordinates or settings.unreduced) and settings.divisor == 1


def _counts(results: ConcreteResults) -> Counter[Verdict | Omission]:
    """Count real members, as the verdict does: a frame's copies apart, and a shared column once."""
    states: dict[Place, Verdict | Omission] = dict(results.left_out)
    states |= {first: results.members[at].verdict for first, at in results.worst_sides.items()}
    worst_first = list(_COUNTED)
    return Counter(
        min(own, key=worst_first.index)
        for sides in list_members(results.project).by_member
        if (own := [states[side.place] for side in sides if side.place in states])
    )


def _summary(results: ConcreteResults) -> tuple[str, str]:
    counts = _counts(results)
    parts = (_(text).format(count=counts[key]) for key, text in _COUNTED.items() if counts[key])
    counted = ", ".join(parts) or _("no members")
    lines = [f"{results.rules.name}: {counted}."]
    if counts[Omission.UNREINFORCED] and not results.members:
        start = _("Press “Propose bars” to start, or assume those of an existing building.")
        lines[0] += " " + (_(_ALL_BUILT) if _is_all_built(results.project) else start)
    existing = any(each.existing for each in results.project.materials.values())
    assumed = any(each.assumed for each in results.project.reinforcements.values())
    if counts[Verdict.FAILS] and not (existing or assumed):
        lines[0] += " " + _("What still fails with proposed bars needs a larger section.")
    if counts[Verdict.FAILS] and _is_unreduced(results.project):
        lines.append(_(_UNREDUCED))
    if results.members or counts[Omission.UNREINFORCED]:
        lines += [each.render(results.project.unit_system) for each in results.cautions()]
    if counts[Verdict.FAILS]:
        return "\n".join(lines), "note-bad"
    clean = counts[Verdict.PASSES] == counts.total() > 0 and not lines[1:]
    return "\n".join(lines), "note-good" if clean else "note-caution" if results.members else "note"


def _why_no_bars(counted: tuple[Omission, int]) -> str:
    why, count = counted
    text = ngettext(
        "{count} member got no bars. {why}", "{count} members got no bars. {why}", count
    )
    room = N_("The section has no room for the smallest bars and their cover.")
    return text.format(count=count, why=_(room if why is Omission.UNREINFORCED else why.value))


def _answer(project: Project, _progress: Callable[[float], None]) -> _Answer:
    units = project.unit_system
    if not list_members(project).members:
        why = _("Storey springs have no members. Draw a frame under Model to reinforce it.")
        return _Answer(project, None, {}, why, "note")
    try:
        results = check_concrete(project)
    except SeismoError as error:
        return _Answer(project, None, {}, f"✗ {error.render(units)}", "note-bad")
    usages = {
        place: Usage(None, f"{place.describe()}\n{_(omission.value)}")
        for place, omission in results.left_out.items()
    }
    for first, place in results.worst_sides.items():
        member = results.members[place]
        lines = place.describe(), check_line(member.governing, units), _(member.doubt)
        usage = Usage(member.governing.ratio, "\n".join(filter(None, lines)), bool(member.doubt))
        usages[first] = usage
    return _Answer(project, results, usages, *_summary(results), _is_all_built(project))


def _note(answer: _Answer, histories: Histories | None) -> tuple[str, str]:
    text, verdict = histories.summary if histories else ("", None)
    role = answer.role
    if verdict is Verdict.FAILS or (role == "note-good" and text and verdict is not Verdict.PASSES):
        role = "note-bad" if verdict is Verdict.FAILS else "note-caution"
    return "\n".join(filter(None, (answer.summary, text))), role


class ConcreteWorkspace(Workspace):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.side = self.settings = ConcreteSettings(store)
        self.answer = _Answer(store.project, None, {}, "", "note")
        self.place: Place | None = None
        self.many = frozenset[Place]()  # chosen together, while there is no `place`
        self.histories: Histories | None = None
        self.usages: dict[Place, Usage] = {}  # the worse of the combinations and the histories
        self._sought: Check | int | None = None  # a member, shown once the answer has come
        self._jobs = NewestJob(store)
        self._jobs.answered.connect(self._take)
        self.drawings, self.member = UsageDrawings(store, sweeps=True), MemberPanel(store)
        self.drawings.chosen.connect(self._choose)
        self.drawings.turned.connect(self._turn)
        self.frame, self.canvas = self.drawings.picker, self.drawings.canvas
        self.slice = self.drawings.slice
        self.propose = button(_("Propose bars"), self._propose, "primary")
        about = _(
            "Replaces the bars of every new concrete beam, column and wall, in all the frames."
        )
        self.propose.setToolTip(tooltip(about))
        self.assume = button(_("Assume bars…"), lambda: assume_bars(self, store))
        self.schedule = button(_("Paste a schedule…"), lambda: paste_schedule(self, store))
        self.schedule.setToolTip(tooltip(_("Copy a column schedule from a spreadsheet first.")))
        self.select = button(_("Select…"), self._select)
        self.worst = button(_("Show the worst"), self._show_worst)
        self.combinations = button(_("Use the code's combinations"), self._use_combinations)
        self.question, self.note = StrengthQuestion(store), label(wrap=True)
        self.tables, empty = Tabs(), _("Press “Propose bars”, or add a row to type your own.")
        self.beam_bars = GridEditor(store, BeamBarsGrid(), empty)
        self.column_bars = GridEditor(store, ColumnBarsGrid(), empty)
        self.tables.addTab(self.beam_bars, _("Beam bars"))
        self.tables.addTab(self.column_bars, _("Column bars"))
        self.wall_bars = GridEditor(store, WallBarsGrid(), empty)
        self.tables.addTab(self.wall_bars, _("Wall bars"))
        titles = (
            _("Member"),
            _("Governing"),
            _("Joints"),
            _("Left out"),
            _("Quantities"),
            _("Jackets"),
        )
        self.views = [DescribedView() for _title in titles]
        for view, title in zip(self.views, titles, strict=True):
            self.tables.addTab(view, title)
        self.tables.currentChanged.connect(self._show_table)
        giving = self.propose, self.assume, self.schedule
        top = row(self.frame, *giving, self.select, self.worst, self.combinations, None, margin=4)
        drawing = panel(stack((self.drawings, 1), self.note), "paper")
        halves = split((drawing, 70), (self.tables, 30), vertical=True)
        halves.setCollapsible(1, True)
        self.setLayout(stack(top, self.question, (split((halves, 64), (self.member, 36)), 1)))
        Follower(self, self._follow_project, store.changed)
        Follower(self, self._check, store.solved)
        Follower(self, self._follow_histories, store.checked)

    @property
    def stale(self) -> bool:
        return self._jobs.ticket is not None or self.member.history.busy or self.store.stale

    def _follow_project(self) -> None:
        self.question.refresh()
        self.member.bars.refresh()

    def _check(self) -> None:
        if self.store.study:
            self._jobs.request(partial(_answer, self.store.study.project))

    def show_check(self, check: Check) -> None:
        """Go to the member where a check is worst, and list that member's checks."""
        self._sought = check
        self._check()

    def show_member(self, member: int) -> None:
        """Go to one of `list_members`, as the histories load it."""
        self._sought = member
        self._check()

    def _take(self, answer: _Answer) -> None:
        self.answer, results = answer, answer.results
        concrete = bool(results and (results.demands.beams or results.demands.columns))
        self.propose.setEnabled(concrete)
        set_role(self.propose, "" if answer.all_built else "primary")
        set_role(self.assume, "primary" if answer.all_built else "")
        self.combinations.setVisible(concrete and not has_own_combinations(self.store.project))
        if self._jobs.ticket is None:  # or a newer answer is on its way
            self._seek(answer)
        self._follow_histories()

    def _seek(self, answer: _Answer) -> None:
        sought, self._sought, results = self._sought, None, answer.results
        if isinstance(sought, int):
            for sides in list_members(answer.project).by_member[sought : sought + 1]:
                self.member.history.sought = sought
                self._go_to(sides[0].place.first)
        elif sought and results:
            for place, check in results.governing.values():
                if (check.label, check.demand) == (sought.label, sought.demand):
                    self._go_to(place)
        if sought is not None and self.place:
            self.member.basis.setCurrentIndex(int(isinstance(sought, Check)))
            self.tables.setCurrentWidget(self.views[0])

    def _go_to(self, place: Place) -> None:
        self.place, self.drawings.view = place, elevation_of(self.answer.project, place)

    def _follow_histories(self) -> None:
        study, answer = self.store.study, self.answer
        current = study is not None and study.project is answer.project
        self.histories = Histories(study, steel=False) if study and current else None
        self.usages = self.histories.over(answer.usages) if self.histories else answer.usages
        say(self.note, *_note(answer, self.histories))
        self.worst.setEnabled(any(each.ratio is not None for each in self.usages.values()))
        if self.place and self.usages and self.place.first not in self.usages:
            self.place = None
        self._show()

    def _show(self) -> None:
        self.many = frozenset(at for at in self.many if not self.place and at in self.usages)
        self.drawings.show_usages(self.answer.project, self.usages, self._chosen)
        if self.many:
            self.member.show_many(self.many)
        else:
            self.member.show_member(self.answer.results, self.place, self.histories)
        self._show_table()

    def _turn(self) -> None:
        self.place = None
        self._show()

    @property
    def _chosen(self) -> frozenset[Place]:
        return frozenset([self.place.first]) if self.place else self.many

    def _choose(self, places: Iterable[Place], extend: bool = False) -> None:
        known, results = frozenset(at for at in places if at in self.usages), self.answer.results
        self.many, self.place = toggled(self._chosen, known) if extend else known, None
        self.member.history.sought = None
        if len(self.many) == 1:
            (place,) = self.many
            self.place = results.worst_sides.get(place, place) if results else place
        self._show()

    def _select(self) -> None:
        dialog = SelectDialog(self, self.store.project)
        if dialog.exec():
            self._choose(dialog.places)
        dialog.deleteLater()

    def _show_worst(self) -> None:
        worst = max(self.usages, key=lambda place: self.usages[place].ratio or 0.0)
        self._choose([worst])
        self._go_to(self.place or worst)
        self._show()

    def _own_checks(self, results: ConcreteResults) -> list[Check]:
        member = results.members.get(self.place) if self.place else None
        rows = self.member.history.rows
        under_histories = (each.check._replace(source=_("Histories")) for each in rows)
        return [*under_histories, *(member.checks.values() if member else ())]

    def _table(self, results: ConcreteResults, index: int) -> Table:
        unreinforced = _("No member has bars to check. Press “Propose bars”.")
        frame = self.drawings.view if isinstance(self.drawings.view, str) else ""
        makers: tuple[tuple[Callable[[], list[Column]], str], ...] = (
            (
                lambda: report.check_columns(self._own_checks(results)),
                _("Click a reinforced member to see all its checks."),
            ),
            (lambda: report.governing_columns(results), unreinforced),
            (
                lambda: (
                    report.joint_columns(results, frame)
                    if results.joints
                    else report.kind_columns(results, [Kind.JOINT_SHEAR], frame)
                ),
                _("No joint of this frame is checked."),
            ),
            (lambda: report.omission_columns(results), _("Every member is checked.")),
        )
        if index >= len(makers):
            return (report.quantity_table, jackets_table)[index - len(makers)](results.project)
        make, nothing = makers[index]
        table = Table(title=self.tables.tabText(self.tables.currentIndex()), columns=make())
        return table if table.row_count else Table(title=table.title, note=nothing)

    def _show_table(self) -> None:
        view, results = self.tables.currentWidget(), self.answer.results
        if isinstance(view, DescribedView):
            table = Table(title="", note=self.answer.summary)
            if results:
                table = self._table(results, self.views.index(view))
            view.show_table(table, self.store.units)

    def _propose(self) -> None:
        def change(project: Project) -> Project:
            if _is_all_built(project):
                self.store.refused.emit(_(_ALL_BUILT))
                return project
            work = partial(design_reinforcement, project, kept=_built(project))
            done = wait_for(self, _("Choosing bars…"), lambda told: work(progress=told))
            if done and (left := left_without_bars(done)):
                self.store.refused.emit(" ".join(map(_why_no_bars, left.items())))
            return done or project

        self.store.attempt(_("Propose bars"), change)

    def _use_combinations(self) -> None:
        def change(project: Project) -> Project:
            loads = replace(project.loads, combinations=own_combinations(project))
            return replace(project, loads=loads)

        self.store.attempt(_("Use the code's combinations"), change)
