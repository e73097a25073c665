"""The chapter on the dampers: where they go, what they take, and what to order."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from seismogui.report.content.calculation.findings import group_blocks, listed
from seismogui.report.content.devices.loops import loops_figure
from seismogui.report.content.devices.schedule import (
    entries_of,
    kind_of,
    mark_tables,
    plane_title,
    steels_of,
)
from seismogui.report.content.devices.sketches import device_sketch
from seismogui.report.content.devices.supply import LENGTH_NOTE, order_table, velocities_table
from seismogui.report.content.outcome.verdict import marked_demands
from seismogui.report.story import Block, Heading, Paragraph, item, shown
from seismogui.report.tables import Table, column
from solver.design.places import Place, held_dampers, places_of
from solver.model.devices import Viscous
from solver.model.frames import DAMPER_LAYOUTS
from solver.model.mounting import least_stiffness, places_by_device
from solver.model.project import Project
from solver.model.text import N_, Message, _, joined, ngettext, ranges
from solver.model.units import Measure, Quantity
from solver.nonlinear.periods import longest_period
from solver.study import Study

_TEXT = Quantity.TEXT


def _placed(project: Project) -> list[Place]:
    return [place for place in places_of(project, "xy") if place.damper.device]


def in_brief(project: Project) -> str | Message:
    if not (entries := entries_of(project)):
        return _("The model holds no dampers.")
    count, along = sum(entry.devices for entry in entries), Counter[str]()
    for place in _placed(project):
        along[place.direction] += place.devices
    shares = [
        Message("{count} along {direction}", count=n, direction=d) for d, n in sorted(along.items())
    ]
    if not shares[1:]:
        shares = [Message("all along {direction}", direction=min(along))]
    return Message(
        "The design has {dampers} ({kinds}), {directions}. Storeys with dampers: {storeys}.",
        dampers=ngettext("{count} damper", "{count} dampers", count).format(count=count),
        kinds=", ".join(dict.fromkeys(kind_of(entry.device) for entry in entries)),
        directions=listed(shares),
        storeys=ranges(entry.storey for entry in entries),
    )


def _positions(project: Project) -> Table:
    """Describe each bay once, with its marks from the ground up."""
    bays: dict[tuple[str, str, int, str], list[Place]] = defaultdict(list)
    for p in _placed(project):
        bays[p.direction, project.frame_title(p.frame), p.bay, p.damper.layout].append(p)
    rows: dict[tuple[str, str, str, str], list[Place]] = defaultdict(list)
    for (direction, frame, _bay, layout), own in sorted(bays.items()):
        storeys = defaultdict(list)
        for place in sorted(own, key=lambda each: each.storey):
            storeys[place.damper.device, place.damper.count].append(place.storey)
        marks = (f"{ranges(at)}: {f'{n} × ' * (n > 1)}{name}" for (name, n), at in storeys.items())
        rows[direction, frame, layout, "; ".join(marks)] += own
    table = Table(
        title=_("Device positions"),
        columns=[
            column(_("Direction"), _TEXT, (key[0] for key in rows)),
            column(plane_title(project), _TEXT, (key[1] for key in rows)),
            column(
                _("Bays"), _TEXT, (ranges(p.bay for p in own if p.bay) for own in rows.values())
            ),
            column(_("Layout"), _TEXT, (_(DAMPER_LAYOUTS[key[2]]) for key in rows)),
            column(_("Storeys and marks"), _TEXT, (key[3] for key in rows)),
            column(
                _("Devices"), Quantity.COUNT, (sum(p.devices for p in own) for own in rows.values())
            ),
        ],
    )
    return table.with_rows(range(len(rows)))


def _sketches(study: Study) -> Iterator[Block]:
    project, marks = study.project, marked_demands(study)
    forces = {mark.name: mark.peak_force for mark in sorted(marks, key=lambda m: m.peak_force)}
    ranked = sorted(
        _placed(project), key=lambda p: (forces.get(p.damper.device or "", 0), -p.storey)
    )
    for place in {kind_of(project.devices[p.damper.device or ""]): p for p in ranked}.values():
        name = place.damper.device or ""
        stroke = max((max(m.stroke, m.peak_stroke) for m in marks if m.name == name), default=None)
        sketch = device_sketch(place, project.devices[name], stroke)
        yield from shown(
            _("{mark} is sketched as an example of its kind.").format(mark=name), sketch
        )


def _requirements(project: Project) -> Iterator[str | Message]:
    tuning = project.tuning
    devices = [entry.device for entry in entries_of(project)]
    yield Message(
        "Over manufacture, temperature, ageing and repeated cycles, each device's strength and "
        "stiffness, or its viscous constant, must stay between {lower:g} and {upper:g} times the "
        "nominal value. The analysis covers no wider range.",
        lower=tuning.lower_bound,
        upper=tuning.upper_bound,
    )
    for (stress, _modulus), names in steels_of(project).items():
        yield Message(
            "The steel of {marks} must have a real yield stress of {stress}, shown by coupon "
            "tests. It is not a minimum: a stronger steel overloads the frame.",
            marks=listed(names),
            stress=Measure(stress, Quantity.STRESS),
        )
    if any(
        least_stiffness(project.devices[n], own) for n, own in places_by_device(project).items()
    ):
        yield _("Each device's braces and connections must give at least its support stiffness.")
    yield Message(
        "Prototype tests: two full-size devices of each mark take five full cycles at the stroke "
        "to be ordered, with a period of {period}. None may break, leak or leave that range.",
        period=Measure(longest_period(project), Quantity.TIME),
    )
    if any(isinstance(device, Viscous) for device in devices):
        yield _(
            "Production tests: every viscous damper takes three cycles that reach its largest "
            "velocity, and must give the force of its law within that range."
        )
    if any(not isinstance(device, Viscous) for device in devices):
        yield _(
            "Production control: the maker certifies the materials and the dimensions of every "
            "lot. A device that has yielded in a test is not installed."
        )
    yield _("The devices must remain accessible, and be inspected after every strong earthquake.")


def _specification(study: Study) -> Iterator[Block]:
    project = study.project
    yield Heading(_("Specification for the supplier"), 2)
    for table in mark_tables(project):
        yield from shown(_("Each mark has these nominal properties, for one device."), table)
    order = order_table(project, study).without(_("Kind"), _("Mounting"), _("Storeys"), _("Length"))
    order = replace(order, note=order.note.removesuffix(_(LENGTH_NOTE)).strip())
    yield from shown(_("The devices must take these forces and strokes."), order)
    if (velocities := velocities_table(study)).row_count:
        yield from shown(_("The viscous ones must reach these velocities."), velocities)
    yield Paragraph(
        _(
            "The supplier must also meet these requirements. The tests are this report's proposal, "
            "and not a code's text; where the governing code asks for more, it rules."
        )
    )
    yield from map(item, _requirements(project))


def dampers_chapter(study: Study, progress: Callable[[float], None]) -> Iterator[Block]:
    project = study.project
    if not held_dampers(project):
        return
    yield Heading(_("The dampers"))
    yield Heading(_("Where they go"), 2)
    yield from shown(in_brief(project), _positions(project))
    yield from _sketches(study)
    yield Heading(_("Response and checks"), 2)
    if marks := marked_demands(study):
        kinds = {"force": Quantity.FORCE, "stroke": Quantity.SIZE}
        largest = {
            name: Measure(max(getattr(mark, name) for mark in marks), quantity)
            for kind, quantity in kinds.items()
            for name in (kind, f"peak_{kind}")
        }
        said = [
            N_(
                "The envelope, which the verdict checks, asks of a device up to {force} and ± "
                "{stroke}."
            )
        ]
        if any(largest[kind] != largest[f"peak_{kind}"] for kind in kinds):
            said.append(N_("Single histories reach {peak_force} and ± {peak_stroke}."))
        yield Paragraph(joined((Message(each, **largest) for each in said), " "))
    if study.envelope and (loops := loops_figure(study.envelope, progress)):
        yield from shown(
            _("The area within a device's loops is the energy that it dissipates."), loops
        )
    yield from group_blocks(study, "devices", _("Checks of the dampers"))
    yield from _specification(study)
