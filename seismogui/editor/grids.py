"""The input tables: storeys, materials, sections and devices."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from seismogui.widgets.grid import Changes, Grid
from seismogui.widgets.library_grid import LibraryGrid
from solver.design.starter import spare_material
from solver.model import grid_edits, limits
from solver.model.devices import STARTER_DEVICES, Bilinear, Viscous
from solver.model.errors import InputError
from solver.model.fields import Checked, Spec, specs
from solver.model.frames import STOREY_STIFFNESS, SpringsFrame
from solver.model.materials import Material
from solver.model.member_edits import with_frame
from solver.model.mounting import brace_area, least_stiffness, places_by_device
from solver.model.project import Project, Storey
from solver.model.section_edits import with_sections_following
from solver.model.sections import SHAPES, Rectangle, Rolled, reshaped
from solver.model.text import N_, Message, _
from solver.model.units import Quantity

_SPRINGS = "stiffness of "
_OWN = ("height", "weight", "name")


class StoreyGrid(Grid):
    """Storey 1 first, with a column of stiffnesses for each storey-spring frame."""

    title, most_rows = N_("Storeys"), limits.MAX_STOREYS

    @staticmethod
    def _springs(project: Project) -> dict[str, tuple[float, ...]]:
        frames = project.frames.items()
        return {name: frame.stiffness for name, frame in frames if isinstance(frame, SpringsFrame)}

    def columns(self, project: Project) -> dict[str, Spec]:
        label = _("Stiffness of {frame}")
        named = project.space is not None or any(storey.name for storey in project.storeys)
        return {key: specs(Storey)[key] for key in _OWN[: 2 + named]} | {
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
        for row, values in changes.items():
            own = {key: value for key, value in values.items() if key in _OWN}
            project = grid_edits.change_storeys(project, [row + 1], **own)
        return project

    def insert(self, project: Project, row: int) -> Project:
        return grid_edits.insert_storey(project, row + 1)

    def remove(self, project: Project, rows: Collection[int]) -> Project:
        return grid_edits.delete_storeys(project, [row + 1 for row in rows])


class MaterialGrid(LibraryGrid):
    title, library, kinds, first_name = N_("Materials"), "materials", (Material,), N_("Concrete")

    def starter(self, project: Project) -> Checked:
        return spare_material()

    def columns(self, project: Project) -> dict[str, Spec]:
        """Show the factors of existing materials only once there is one."""
        if any(material.existing for material in project.materials.values()):
            return super().columns(project) | specs(Material)
        return super().columns(project)


class SectionGrid(LibraryGrid):
    title, library, kinds, first_name = N_("Sections"), "sections", SHAPES, N_("Section")

    def starter(self, project: Project) -> Checked:
        if not project.materials:
            raise InputError(Message("Add a material first, in the Materials table."))
        return Rectangle(material=next(iter(project.materials)), width=0.5, depth=0.5)

    def converted(self, entry: Any, kind: Any) -> Checked:
        return reshaped(entry, kind)

    def write(self, project: Project, changes: Changes) -> Project:
        return with_sections_following(project, super().write(project, changes))

    def columns(self, project: Project) -> dict[str, Spec]:
        """Put the catalogue's columns last, unless a section uses them."""
        columns = super().columns(project)
        for key in ("designation", "axis"):
            columns[key] = columns.pop(key)
        if any(isinstance(section, Rolled) for section in project.sections.values()):
            first = ("name", "type", "material", "designation", "axis")
            columns = {key: columns[key] for key in first} | columns
        return columns


class DeviceGrid(LibraryGrid):
    """A viscous coefficient's unit depends on the exponent beside it.

    The table therefore handles the coefficient as shown, and changing the exponent leaves that
    number as it is.
    """

    title, library, first_name = N_("Devices"), "devices", N_("Device")
    kinds = tuple(STARTER_DEVICES)

    def starter(self, project: Project) -> Checked:
        return STARTER_DEVICES[Bilinear]

    def converted(self, entry: Any, kind: Any) -> Checked:
        shared = {key: value for key, value in vars(entry).items() if key in specs(kind)}
        return replace(STARTER_DEVICES[kind], **shared)

    def columns(self, project: Project) -> dict[str, Spec]:
        columns = super().columns(project)
        spec = columns["coefficient"]
        heading = project.unit_system.heading(_(spec.label), spec.quantity)
        columns["coefficient"] = replace(spec, label=heading, quantity=Quantity.NUMBER)
        columns["support_stiffness"] = columns.pop("support_stiffness")  # last
        return columns

    def records(self, project: Project) -> list[dict[str, Any]]:
        places, rows = places_by_device(project), super().records(project)
        return [
            row | {"support_stiffness": least_stiffness(device, places.get(name, ()))}
            for row, (name, device) in zip(rows, project.devices.items(), strict=True)
        ]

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
        if "support_stiffness" in changes and brace_area(getattr(entry, "support", None)):
            changes = changes | {"support": None}  # a typed stiffness takes a section's place
        return replace(entry, **changes)
