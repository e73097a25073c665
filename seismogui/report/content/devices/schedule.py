"""The devices of a project: what to fabricate, where each goes, and how to model it elsewhere."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from seismogui.report.tables import Chart, Column, Table, column, storey_column
from solver.design.links import link_of
from solver.design.places import Place, held_dampers, places_of
from solver.design.supports.method import is_complete
from solver.model.builds import SHAPE_FACTOR, Core, Plates
from solver.model.devices import Device, Friction, Viscous
from solver.model.frames import DAMPER_LAYOUTS
from solver.model.mounting import as_mounted, brace_area, least_stiffness, places_by_device
from solver.model.places import every_damper
from solver.model.project import Project
from solver.model.text import _, ranges
from solver.model.units import Quantity

_NUMBER, _FORCE, _SIZE = Quantity.NUMBER, Quantity.FORCE, Quantity.SIZE
_STIFFNESS, _TEXT, _COUNT = Quantity.STIFFNESS, Quantity.TEXT, Quantity.COUNT


class Entry(NamedTuple):
    """The devices of one name in one storey, over the whole building."""

    storey: int
    name: str
    device: Any
    devices: int


def entries_of(project: Project) -> list[Entry]:
    counts: Counter[tuple[int, str]] = Counter()
    for place in held_dampers(project):
        counts[place.storey, place.damper.device or ""] += place.devices
    return [Entry(*key, project.devices[key[1]], counts[key]) for key in sorted(counts)]


def plane_title(project: Project) -> str:
    """Return the heading of the column that holds `Place.frame` or `Place.label`."""
    if project.space is None:
        return _("Frame")
    return _("Frame or line") if project.placements else _("Line")


def _directions(project: Project, key: Callable[[Place], Hashable]) -> dict[Hashable, str]:
    """Return the directions that the places with the same key serve, as in "x, y"."""
    found = defaultdict(set)
    for place in places_of(project, "xy"):
        found[key(place)].add(place.direction)
    return {each: ", ".join(sorted(directions)) for each, directions in found.items()}


def kind_of(device: Device) -> str:
    if isinstance(device.build, Plates):
        return device.build.form.upper()
    return _("Buckling-restrained brace") if device.build else _(device.title)


def brace_name(device: Device) -> str:
    support = device.support
    if support is None or not is_complete(device):
        return _("Not chosen")
    if support.section is None:
        return _("Its own")
    return support.section if support.side_by_side == 1 else f"2 × {support.section}"


def steels_of(project: Project) -> dict[tuple[float, float], list[str]]:
    """Return the yield stress and modulus of each steel, with the devices that are made of it."""
    steels = defaultdict(list)
    for name in dict.fromkeys(entry.name for entry in entries_of(project)):
        if build := project.devices[name].build:
            steels[build.yield_stress, build.modulus].append(name)
    return steels


class _Property(NamedTuple):
    """In a formula, {fy} and {modulus} stand for the cells of the device's own steel."""

    title: str
    quantity: Quantity
    read: Callable[[Any], Any]
    name: str = ""
    formula: str = ""


def _plate_properties(form: str) -> tuple[str, list[_Property]]:
    tadas = _("As built. Fu = fy·n·b·t²/(4·h); kd = n·E·b·t³/(6·h³). Castillo (2014), eq. 2.14.")
    adas = _("As built. Fu = fy·n·b·t²/(2·h); kd = 2·n·E·b·t³/(3·h³). Castillo (2014), eq. 2.19.")
    note, strength, stiffness = {
        "tadas": (tadas, "{fy} * n * b * t**2 / (4 * h)", "n * {modulus} * b * t**3 / (6 * h**3)"),
        "adas": (
            adas,
            "{fy} * n * b * t**2 / (2 * h)",
            "2 * n * {modulus} * b * t**3 / (3 * h**3)",
        ),
    }[form]
    return note, [
        _Property(_("Plates"), _COUNT, lambda d: d.build.count, "n"),
        _Property(_("Thickness t"), _SIZE, lambda d: d.build.thickness, "t"),
        _Property(_("Height h"), _SIZE, lambda d: d.build.height, "h"),
        _Property(_("Width b"), _SIZE, lambda d: d.build.width, "b"),
        _Property(_("Stiffness kd"), _STIFFNESS, lambda d: d.stiffness, "", stiffness),
        _Property(
            _("First yield Fy"),
            _FORCE,
            lambda d: d.build.first_yield_force,
            "",
            f"fu / {SHAPE_FACTOR}",
        ),
        _Property(_("Plastic Fu"), _FORCE, lambda d: d.yield_force, "fu", strength),
    ]


def _properties(device: Device) -> tuple[str, list[_Property]]:
    """Return the note and the columns for devices like this one. The last force is charted."""
    if isinstance(device, Viscous):
        return _("Force = C·sign(v)·|v|^α."), [
            _Property(
                _("Constant C"), Quantity.POWER_VISCOSITY, lambda d: d.measure("coefficient")
            ),
            _Property(_("Exponent α"), _NUMBER, lambda d: d.exponent),
        ]
    if isinstance(device, Friction):
        return "", [_Property(_("Slip force"), _FORCE, lambda d: d.slip_force)]
    if isinstance(device.build, Plates):
        return _plate_properties(device.build.form)
    stiffness = _Property(_("Stiffness kd"), _STIFFNESS, lambda d: d.stiffness)
    strength = _Property(_("Yield force"), _FORCE, lambda d: d.yield_force)
    hardening = _Property(_("Hardening"), _NUMBER, lambda d: d.hardening)
    if isinstance(device.build, Core):
        return _("Yield force = fy·A; kd = E·A/Ly. The brace's ends are its support."), [
            _Property(_("Core area A"), Quantity.AREA, lambda d: d.build.area, "area"),
            _Property(_("Yielding length Ly"), Quantity.LENGTH, lambda d: d.build.length, "length"),
            stiffness._replace(formula="{modulus} * area / length"),
            strength._replace(formula="{fy} * area"),
            hardening,
        ]
    return "", [stiffness, strength, hardening]


def _support(entry: Entry, places: dict[str, list[Place]]) -> float | str:
    own = (place for place in places[entry.name] if place.storey == entry.storey)
    return least_stiffness(entry.device, own) or _("Rigid")


def schedules(project: Project) -> Iterator[Table]:
    """Yield a table for each kind of device, describing one device of each storey."""
    kinds = defaultdict(list)
    for entry in entries_of(project):
        kinds[kind_of(entry.device)].append(entry)
    steel = {name: at for at, names in enumerate(steels_of(project).values(), 1) for name in names}
    served = _directions(project, lambda place: (place.storey, place.damper.device))
    places = places_by_device(project)
    for kind, entries in kinds.items():
        note, properties = _properties(entries[0].device)
        devices, steels = [e.device for e in entries], [steel.get(e.name) for e in entries]
        braced = any(brace_area(device.support) for device in devices)
        columns: list[Column] = [
            storey_column(entry.storey for entry in entries),
            column(_("Devices"), _COUNT, (entry.devices for entry in entries)),
            *(
                column(
                    each.title,
                    each.quantity,
                    map(each.read, devices),
                    name=each.name,
                    formula=(
                        each.formula.format(fy=f"device_fy[{at}]", modulus=f"device_modulus[{at}]")
                        for at in steels
                    ),
                    entered=True,
                )
                for each in properties
            ),
            column(_("Support stiffness"), _STIFFNESS, (_support(e, places) for e in entries)),
            *[column(_("Brace section"), _TEXT, map(brace_name, devices))] * braced,
            column(_("Direction"), _TEXT, (served[entry.storey, entry.name] for entry in entries)),
            column(_("Mark"), _TEXT, (entry.name for entry in entries)),
        ]
        charted = max((at for at, each in enumerate(columns) if each.quantity is _FORCE), default=2)
        single = len({entry.storey for entry in entries}) == len(entries)  # or it is no profile
        yield Table(
            title=_("Device schedule: {device}").format(device=kind),
            note=note,
            columns=columns,
            chart=Chart(columns[charted].title, [charted]) if single else None,
        )


def mark_tables(project: Project) -> Iterator[Table]:
    """Yield a table for each kind of device, with one row for each mark."""
    kinds: dict[str, dict[str, Device]] = defaultdict(dict)
    places = places_by_device(project)
    for entry in sorted(entries_of(project), key=lambda each: (len(each.name), each.name)):
        kinds[kind_of(entry.device)][entry.name] = entry.device
    for kind, marks in kinds.items():
        devices = list(marks.values())
        note, properties = _properties(devices[0])
        supports = (least_stiffness(d, places[name]) or _("Rigid") for name, d in marks.items())
        yield Table(
            title=_("Device schedule: {device}").format(device=kind),
            note=note,
            columns=[
                column(_("Mark"), _TEXT, marks),
                *(column(e.title, e.quantity, map(e.read, devices)) for e in properties),
                column(_("Support stiffness"), _STIFFNESS, supports),
            ],
        )


def links(project: Project) -> Table:
    given, project = project, as_mounted(project)
    layouts = {(d.device, d.layout == "chevron") for d in every_damper(project).values()}
    rows = [(name, on) for name in project.devices for on in (False, True) if (name, on) in layouts]
    found, where = [link_of(project.devices[name]) for name, _on_chevron in rows], list[Column]()
    if len(project.devices) > len(given.devices):  # braces of several lengths need a link each
        places = [places_by_device(project).get(name, []) for name, _on_chevron in rows]
        lengths = (max((place.length for place in own), default=None) for own in places)
        where = [
            column(_("Storeys"), _TEXT, (ranges(p.storey for p in own) for own in places)),
            column(_("Length"), Quantity.LENGTH, lengths),
        ]
    return Table(
        title=_("Link properties for ETABS or SAP2000"),
        note=_(
            "One device with its support in series: draw the link from joint to joint, or on rigid "
            "chevron braces. Tick Nonlinear for its direction; effective damping is zero. A rigid "
            "support is given as one that deforms 0.1 mm."
        ),
        columns=[
            column(_("Name"), _TEXT, (name for name, _on in rows)),
            column(_("Link type"), _TEXT, (link.type for link in found)),
            column(
                _("Direction"), _TEXT, ("U2" if on_chevron else "U1" for _name, on_chevron in rows)
            ),
            column(
                _("Effective stiffness"), _STIFFNESS, (link.effective_stiffness for link in found)
            ),
            column(_("Stiffness"), _STIFFNESS, (link.stiffness for link in found)),
            column(_("Yield strength"), _FORCE, (link.yield_strength for link in found)),
            column(_("Post-yield ratio"), _NUMBER, (link.post_yield_ratio for link in found)),
            column(_("Damping"), Quantity.POWER_VISCOSITY, (link.damping for link in found)),
            column(_("Exponent"), _NUMBER, (link.exponent for link in found)),
            *where,
        ],
    )


def positions(project: Project) -> Table:
    """Describe where each device of a project goes."""
    empty, copies = _("Not sized"), Counter[Hashable]()
    places = [p for p in places_of(project, "xy") if p.damper.device or not project.tuning.adopted]
    for place in places:
        copies[place.key] += place.copies
    served = _directions(project, lambda place: place.key)
    order = {name: at for at, name in enumerate(project.frames)}
    alike: dict[Hashable, list[Place]] = defaultdict(list)
    for p in sorted({p.key: p for p in places}.values(), key=lambda p: _rank(order, p)):
        d = p.damper
        alike[p.in_space, p.frame, served[p.key], p.storey, d.layout, d.device, d.count].append(p)
    rows = [own[0] for own in alike.values()]
    columns = [
        storey_column(place.storey for place in rows),
        column(plane_title(project), _TEXT, (project.frame_title(place.frame) for place in rows)),
        column(_("Direction"), _TEXT, (served[place.key] for place in rows)),
        column(_("Bays"), _TEXT, (ranges(p.bay for p in own if p.bay) for own in alike.values())),
        column(_("Layout"), _TEXT, (_(DAMPER_LAYOUTS[place.damper.layout]) for place in rows)),
        column(_("Device"), _TEXT, (place.damper.device or empty for place in rows)),
        column(_("In each bay"), _COUNT, (place.damper.count for place in rows)),
    ]
    if project.placements:
        columns.append(column(_("Frame copies"), _COUNT, (copies[place.key] for place in rows)))
    if project.space:
        between = ("; ".join(map(_between, own)) for own in alike.values())
        columns.append(column(_("Between the columns at"), _TEXT, between))
    return Table(title=_("Device positions"), columns=columns)


def _rank(frames: dict[str, int], place: Place) -> tuple[int, str, int, int]:
    """Frames keep the order of the model. Lines follow them, each from the ground up."""
    if place.in_space:
        return len(frames), place.frame, place.storey, place.bay
    return frames[place.frame], "", 0, 0


def _between(place: Place) -> str:
    return _("{left} and {right}").format(left=place.lines[0], right=place.lines[1])
