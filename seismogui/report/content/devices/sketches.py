"""Dimensioned sketches of a device: in its bay, and by itself."""

import math
from functools import partial

from seismogui.report.paper import INK, LABEL, Paper
from seismogui.report.story import Figure
from solver.design.places import Place
from solver.model.builds import Core, Plates
from solver.model.devices import Device, Friction, Viscous
from solver.model.frames import LAYOUT_BARS
from solver.model.layout import Point
from solver.model.places import described
from solver.model.text import _
from solver.model.units import Measure, Quantity, UnitSystem

_STEEL, _PALE = "#D9730D", "#F3D9BF"
_WAIST = 0.12  # of an hourglass plate's width; only the picture has one
_MOST_PLATES = 60


def _named(symbol: str, value: float, quantity: Quantity, units: UnitSystem) -> str:
    return f"{symbol} = {units.describe(Measure(value, quantity))}"


def _bay(place: Place, units: UnitSystem, most: Point) -> Paper:
    width, height = max(place.bay_width, 0.1), max(place.height, 0.1)
    paper = Paper((0, 0), (width, height), most, (40, 14, 14, 36), largest_scale=60)
    paper.curve([(0, 0), (0, height), (width, height), (width, 0), (0, 0)], LABEL, 4)
    on_chevron, drop = place.damper.layout == "chevron", 14 / paper.scale
    for foot, head in LAYOUT_BARS[place.damper.layout]:
        start, end = (foot * width / 2, 0.0), (head * width / 2, height - drop * on_chevron)
        paper.line(start, end, INK, 1.6)
        if not on_chevron:
            low, high = ((start[0] + (end[0] - start[0]) * s, height * s) for s in (0.2, 0.42))
            paper.line(low, high, _STEEL, 8)
    if on_chevron:
        paper.block((width / 2, height - drop * 0.57), (10, 6), _STEEL)
    length = partial(_named, quantity=Quantity.LENGTH, units=units)
    paper.dimension((0, 0), (width, 0), (0, -16), length("L", place.bay_width))
    paper.dimension((0, 0), (0, height), (-16, 0), length("H", place.height))
    said = length(_("Brace") if on_chevron else _("Diagonal"), place.length)
    paper.text((width / 2, 0), (0, 12), said)
    return paper


def _plates(plates: Plates, units: UnitSystem, most: Point) -> Paper:
    b, h, t, count = plates.width, plates.height, plates.thickness, min(plates.count, _MOST_PLATES)
    pack, size = (2 * count - 1) * t, partial(_named, quantity=Quantity.SIZE, units=units)
    side = b + 0.2 * (b + pack)
    paper = Paper((0, 0), (side + pack, h), most, (40, 38, 30, 36), largest_scale=math.inf)
    waist, slab = _WAIST * b / 2, 5 / paper.scale
    hourglass = [(b / 2 + waist, h / 2), (b, 0), (0, 0), (b / 2 - waist, h / 2)]
    paper.polygon(
        [(0, h), (b, h), *(hourglass if plates.form == "adas" else [(b / 2, 0)])], _PALE, INK
    )
    for at in range(count):
        paper.box((side + 2 * at * t, 0), (side + (2 * at + 1) * t, h), _PALE, INK)
    for left, right in ((0, b), (side, side + pack)):
        paper.box((left - slab, h), (right + slab, h + slab), LABEL, INK)
        if plates.form == "adas" or left:
            paper.box((left - slab, -slab), (right + slab, 0), LABEL, INK)
    if plates.form == "tadas":
        paper.ring((b / 2, 0), 3)
    paper.dimension((0, h), (b, h), (0, 15), size("b", b))
    paper.dimension((0, 0), (0, h), (-16, 0), size("h", h))
    said = _("{count} plates, {thickness}").format(count=plates.count, thickness=size("t", t))
    paper.text((side + pack / 2, 0), (0, -18), said)
    return paper


def _in_line(device: Device, stroke: float | None, units: UnitSystem, most: Point) -> Paper:
    """Draw a device that works along its axis. It is not to scale: its maker gives it its shape."""
    width, level = most[0] - 20, 82.0
    paper = Paper.blank((width, 130))
    left, right = 0.2 * width, 0.72 * width
    paper.box((left, level - 14), (right, level + 14), _PALE, INK)
    if isinstance(device.build, Core):
        paper.box((12, level - 3), (width - 12, level + 3), _STEEL, INK)
        length = _named("Ly", device.build.length, Quantity.LENGTH, units)
        paper.dimension((left, level + 14), (right, level + 14), (0, 12), length)
        said = [_named("A", device.build.area, Quantity.AREA, units)]
    else:
        middle = (left + right) / 2
        paper.line((12, level), (left, level), INK, 4)
        paper.line((middle, level), (width - 12, level), INK, 4)
        paper.box((middle - 4, level - 12), (middle + 4, level + 12), _STEEL, INK)
        if stroke is not None:
            travel = f"± {units.describe(Measure(stroke, Quantity.SIZE))}"
            paper.dimension((left + 16, level + 14), (right - 16, level + 14), (0, 12), travel)
        said = []
    if isinstance(device, Viscous):
        said += [f"C = {units.describe(device.measure('coefficient'))}", f"α = {device.exponent:g}"]
    elif isinstance(device, Friction):
        said.append(_named(_("Slip force"), device.slip_force, Quantity.FORCE, units))
    else:
        said.append(_named(_("Yield force"), device.yield_force, Quantity.FORCE, units))
    for end in (12, width - 12):
        paper.ring((end, level), 7, fill=_PALE)
        paper.ring((end, level), 2.5)
    for row, text in enumerate([*said, _("Not to scale")]):
        paper.text((width / 2, level), (0, -28 - 13 * row), text)
    return paper


def device_sketch(place: Place, device: Device, stroke: float | None) -> Figure:
    """Describe a place's device, with the stroke to order for its mark if that is known."""
    build = device.build
    alone = (
        partial(_plates, build) if isinstance(build, Plates) else partial(_in_line, device, stroke)
    )
    title = _("Sketch of {mark}, in {place}, between the members' centre lines")
    return Figure(
        title=title.format(mark=place.damper.device, place=described(place)),
        panels=[partial(_bay, place), alone],
        height=135,
    )
