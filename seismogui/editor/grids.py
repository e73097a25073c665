"""The input tables: storeys, materials, sections and devices."""

from abc import abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from seismogui.widgets.form import with_names
from seismogui.widgets.grid import Changes, Grid, row_name
from solver.design.starter import spare_material
from solver.model import grid_edits, library_edits, limits
from solver.model.devices import STARTER_DEVICES, Bilinear, Viscous
from solver.model.errors import InputError
from solver.model.fields import Checked, Spec, specs
from solver.model.frames import STOREY_STIFFNESS, SpringsFrame
from solver.model.member_edits import with_frame
from solver.model.project import Project, Storey
from solver.model.sections import SHAPES, Material, Rectangle, reshaped
from solver.model.text import N_, Message, _
from solver.model.units import Quantity

_SPRINGS = "stiffness of "


class StoreyGrid(Grid):
    """Storey 1 first, with a column of stiffnesses for each storey-spring frame."""

    title, most_rows = N_("Storeys"), limits.MAX_STOREYS

    @staticmethod
    def _springs(project: Project) -> dict[str, tuple[float, ...]]:
        frames = project.frames.items()
        return {name: frame.stiffness for name, frame in frames if isinstance(frame, SpringsFrame)}

    def columns(self, project: Project) -> dict[str, Spec]:
        label = _("Stiffness of {frame}")
        return specs(Storey) | {
            _SPRINGS + name: replace(STOREY_STIFFNESS, label=label.format(frame=name))
            for name in self._springs(project)
        }

    def records(self, project: Project) -> list[dict[str, Any]]:
        springs = self._springs(project).items()
        return [
            vars(storey) | {_SPRINGS + name: values[row] for name, values in springs}
            for row, storey in enumerate(project.storeys)
        ]

    def write(self, project: Project, changes: Changes) -> Project:
        count = len(project.storeys)
        if max(changes) >= count:
            project = grid_edits.restack(
                project, [min(n + 1, count) for n in range(max(changes) + 1)]
            )
        rows = [record | changes.get(row, {}) for row, record in enumerate(self.records(project))]
        for name in self._springs(project):
            project = with_frame(project, name, stiffness=tuple(r[_SPRINGS + name] for r in rows))
        storeys = (Storey(**{key: record[key] for key in specs(Storey)}) for record in rows)
        return replace(project, storeys=tuple(storeys))

    def insert(self, project: Project, row: int) -> Project:
        return grid_edits.insert_storey(project, row + 1)

    def remove(self, project: Project, rows: Collection[int]) -> Project:
        return grid_edits.delete_storeys(project, [row + 1 for row in rows])


class _LibraryGrid(Grid):
    """Named entries, which may be of several types. Renaming one renames every use of it."""

    most_rows = limits.MAX_LIBRARY_ENTRIES
    library: str
    kinds: Sequence[type[Checked]]
    first_name: str

    @abstractmethod
    def starter(self, project: Project) -> Checked:
        """Return the first entry of an empty table."""

    def converted(self, entry: Any, kind: Any) -> Checked:
        """Return an entry as another of the table's types."""
        raise NotImplementedError

    def values(self, project: Project, entry: Checked) -> dict[str, Any]:
        return {key: getattr(entry, key) for key in specs(type(entry))}

    def rebuilt(self, project: Project, entry: Checked, changes: dict[str, Any]) -> Checked:
        return replace(entry, **changes)

    def columns(self, project: Project) -> dict[str, Spec]:
        columns = {"name": Spec(label=N_("Name"))}
        if len(self.kinds) > 1:
            columns["type"] = Spec(label=N_("Type"), choices={k: k.title for k in self.kinds})
        for kind in self.kinds:
            columns |= {key: with_names(spec, project) for key, spec in specs(kind).items()}
        return columns

    def records(self, project: Project) -> list[dict[str, Any]]:
        entries = getattr(project, self.library).items()
        return [{"name": n, "type": type(e), **self.values(project, e)} for n, e in entries]

    def write(self, project: Project, changes: Changes) -> Project:
        for row, values in sorted(changes.items()):
            if row >= len(getattr(project, self.library)):
                project = self.insert(project, row - 1)
            try:
                project = self._write_row(project, row, dict(values))
            except InputError as error:
                spec = self.columns(project).get(str(error.place[-1]) if error.place else "name")
                raise InputError(
                    error.cause, row_name(row), _((spec or Spec(label="Name")).label)
                ) from None
        return project

    def _write_row(self, project: Project, row: int, values: dict[str, Any]) -> Project:
        name, entry = list(getattr(project, self.library).items())[row]
        new_name, kind = values.pop("name", name), values.pop("type", type(entry))
        if kind is not type(entry):
            entry = self.converted(entry, kind)
        for key in set(values) - set(specs(kind)):
            if values.pop(key) is not None:
                raise InputError(Message("does not apply to this type"), key)
        project = library_edits.put(
            project, self.library, name, self.rebuilt(project, entry, values)
        )
        return library_edits.rename(project, self.library, name, new_name)

    def insert(self, project: Project, row: int) -> Project:
        entries = list(getattr(project, self.library).items())
        name, entry = entries[row] if entries else (_(self.first_name), self.starter(project))
        entries.insert(row + 1, (library_edits.free_name(dict(entries), name), entry))
        changes: dict[str, Any] = {self.library: dict(entries)}
        return replace(project, **changes)

    def remove(self, project: Project, rows: Collection[int]) -> Project:
        names = list(getattr(project, self.library))
        return library_edits.remove(project, self.library, [names[row] for row in rows])


class MaterialGrid(_LibraryGrid):
    title, library, kinds, first_name = N_("Materials"), "materials", (Material,), N_("Concrete")

    def starter(self, project: Project) -> Checked:
        return spare_material()


class SectionGrid(_LibraryGrid):
    title, library, kinds, first_name = N_("Sections"), "sections", SHAPES, N_("Section")

    def starter(self, project: Project) -> Checked:
        if not project.materials:
            raise InputError(Message("Add a material first, in the Materials table."))
        return Rectangle(material=next(iter(project.materials)), width=0.5, depth=0.5)

    def converted(self, entry: Any, kind: Any) -> Checked:
        return reshaped(entry, kind)


class DeviceGrid(_LibraryGrid):
    """A viscous coefficient's unit depends on the exponent beside it.

    The table therefore handles the coefficient as shown, and changing the exponent leaves that
    number as it is.
    """

    title, library, first_name = N_("Devices"), "devices", N_("Device")
    kinds = tuple(STARTER_DEVICES)

    def starter(self, project: Project) -> Checked:
        return STARTER_DEVICES[Bilinear]

    def converted(self, entry: Any, kind: Any) -> Checked:
        return replace(STARTER_DEVICES[kind], support_stiffness=entry.support_stiffness)

    def columns(self, project: Project) -> dict[str, Spec]:
        columns = super().columns(project)
        spec = columns["coefficient"]
        heading = project.unit_system.heading(_(spec.label), spec.quantity)
        columns["coefficient"] = replace(spec, label=heading, quantity=Quantity.NUMBER)
        columns["support_stiffness"] = columns.pop("support_stiffness")  # last
        return columns

    def values(self, project: Project, entry: Checked) -> dict[str, Any]:
        values = super().values(project, entry)
        if isinstance(entry, Viscous):
            values["coefficient"] = project.unit_system.convert(entry.measure("coefficient"))
        return values

    def rebuilt(self, project: Project, entry: Checked, changes: dict[str, Any]) -> Checked:
        if isinstance(entry, Viscous) and {"coefficient", "exponent"} & set(changes):
            changes = self.values(project, entry) | changes
            unit = project.unit_system.unit(Quantity.POWER_VISCOSITY, changes["exponent"])
            changes["coefficient"] *= unit.size
        return replace(entry, **changes)
