"""Physical quantities and the unit systems that show them. Everything inside is SI."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

GRAVITY = 9.80665
TONF = 1000 * GRAVITY
KGF_PER_CM2 = GRAVITY * 1e4
INCH = 0.0254
KIP = 453.59237 * GRAVITY


class Quantity(Enum):
    """What a value measures, which decides its unit and its digits."""

    TEXT = auto()
    COUNT = auto()
    NUMBER = auto()
    DRIFT = auto()
    SHARE = auto()
    STRAIN = auto()  # a share too, but so small that it needs more digits
    TIME = auto()
    FREQUENCY = auto()
    ACCELERATION = auto()  # held in g
    ANGLE = auto()  # held in degrees
    ROTATION = auto()  # of joints and floors, in radians
    LENGTH = auto()  # storeys and bays
    SIZE = auto()  # sections, plates and displacements
    AREA = auto()
    INERTIA = auto()
    WARPING = auto()
    VELOCITY = auto()
    INTENSITY = auto()  # Arias
    FORCE = auto()
    STIFFNESS = auto()
    MOMENT = auto()
    ENERGY = auto()
    STRESS = auto()
    FLOOR_LOAD = auto()
    LINE_LOAD = auto()
    UNIT_WEIGHT = auto()
    VISCOSITY = auto()
    POWER_VISCOSITY = auto()  # force over velocity to a power, which each value brings along


class Unit(NamedTuple):
    """A symbol, and the SI value of one such unit."""

    symbol: str
    size: float


class Measure(NamedTuple):
    """An SI value with its quantity. `exponent` is the power of velocity in a viscous law."""

    value: float
    quantity: Quantity
    exponent: float = 1.0


_EVERYWHERE = {
    Quantity.SHARE: Unit("%", 0.01),
    Quantity.STRAIN: Unit("%", 0.01),
    Quantity.TIME: Unit("s", 1.0),
    Quantity.FREQUENCY: Unit("Hz", 1.0),
    Quantity.ACCELERATION: Unit("g", 1.0),
    Quantity.INTENSITY: Unit("m/s", 1.0),
    Quantity.ANGLE: Unit("°", 1.0),
    Quantity.ROTATION: Unit("mrad", 0.001),
}


@dataclass(frozen=True, kw_only=True)
class UnitSystem:
    """The units in which the window, the printed tables and the workbook show numbers."""

    force: Unit
    length: Unit
    size: Unit
    section: Unit
    stress: Unit
    floor_load: Unit
    span: Unit = Unit("m", 1.0)  # the length in line loads and unit weights

    @property
    def label(self) -> str:
        return f"{self.force.symbol}, {self.length.symbol}"

    def unit(self, quantity: Quantity, exponent: float = 1.0) -> Unit:
        force, length, section = self.force, self.length, self.section
        match quantity:
            case Quantity.LENGTH:
                return length
            case Quantity.SIZE:
                return self.size
            case Quantity.AREA:
                return Unit(f"{section.symbol}²", section.size**2)
            case Quantity.INERTIA:
                return Unit(f"{section.symbol}⁴", section.size**4)
            case Quantity.WARPING:
                return Unit(f"{length.symbol}⁶", length.size**6)
            case Quantity.LINE_LOAD:
                return Unit(f"{force.symbol}/{self.span.symbol}", force.size / self.span.size)
            case Quantity.UNIT_WEIGHT:
                return Unit(f"{force.symbol}/{self.span.symbol}³", force.size / self.span.size**3)
            case Quantity.VELOCITY:
                return Unit(f"{self.size.symbol}/s", self.size.size)
            case Quantity.FORCE:
                return force
            case Quantity.STIFFNESS:
                return Unit(f"{force.symbol}/{length.symbol}", force.size / length.size)
            case Quantity.MOMENT | Quantity.ENERGY:
                return Unit(f"{force.symbol}·{length.symbol}", force.size * length.size)
            case Quantity.STRESS:
                return self.stress
            case Quantity.FLOOR_LOAD:
                return self.floor_load
            case Quantity.VISCOSITY:
                return Unit(f"{force.symbol}·s/{length.symbol}", force.size / length.size)
            case Quantity.POWER_VISCOSITY:
                symbol = f"{force.symbol}·(s/{length.symbol})^α"
                return Unit(symbol, force.size / length.size**exponent)
        return _EVERYWHERE.get(quantity, Unit("", 1.0))

    def convert(self, measure: Measure) -> float:
        """Return the measure's value in this system's unit."""
        return measure.value / self.unit(measure.quantity, measure.exponent).size

    def digits(self, measure: Measure) -> str:
        """Return the converted value, rounded for reading, without its unit."""
        value = self.convert(measure)
        if not math.isfinite(value) or (value and not 1e-7 <= abs(value) < 1e12):
            return f"{value:.4g}"
        text = f"{value:,.{decimals(value, measure.quantity)}f}"
        return text.replace(",", "\N{NARROW NO-BREAK SPACE}" if abs(value) >= 1e4 else "")

    def describe(self, measure: Measure) -> str:
        """Return the converted value with its unit and no idle zeros, to stand in a sentence."""
        digits = self.digits(measure)
        if "." in digits and "e" not in digits:
            digits = digits.rstrip("0").rstrip(".")
        return f"{digits} {self.unit(measure.quantity).symbol}".rstrip()

    def heading(self, title: str, quantity: Quantity) -> str:
        symbol = self.unit(quantity).symbol
        return f"{title} ({symbol})" if symbol else title


def decimals(value: float, quantity: Quantity) -> int:
    """Return how many decimals a converted value shows: four significant digits as a rule."""
    if quantity is Quantity.COUNT:
        return 0
    if quantity is Quantity.DRIFT:
        return 5 if value == 0 or abs(value) >= 1e-4 else 7
    if quantity is Quantity.SHARE:
        return 1
    if quantity is Quantity.STRAIN:
        return 2
    if value == 0:
        return 0
    return max(0, 3 - math.floor(math.log10(abs(value)) + 1e-9))


_M, _CM, _MM, _IN = Unit("m", 1.0), Unit("cm", 0.01), Unit("mm", 0.001), Unit("in", INCH)


def _technical(length: Unit) -> UnitSystem:
    return UnitSystem(
        force=Unit("tonf", TONF),
        length=length,
        size=_CM,
        section=_CM,
        stress=Unit("kgf/cm²", KGF_PER_CM2),
        floor_load=Unit("kgf/m²", GRAVITY),
    )


SI = UnitSystem(
    force=Unit("N", 1.0),
    length=_M,
    size=_M,
    section=_M,
    stress=Unit("Pa", 1.0),
    floor_load=Unit("Pa", 1.0),
)

UNIT_SYSTEMS = {
    "tonf-cm": _technical(_CM),
    "tonf-m": _technical(_M),
    "kN-m": UnitSystem(
        force=Unit("kN", 1e3),
        length=_M,
        size=_MM,
        section=_CM,
        stress=Unit("MPa", 1e6),
        floor_load=Unit("kPa", 1e3),
    ),
    "kip-in": UnitSystem(
        force=Unit("kip", KIP),
        length=_IN,
        size=_IN,
        section=_IN,
        stress=Unit("ksi", KIP / INCH**2),
        floor_load=Unit("psf", KIP / 1000 / (12 * INCH) ** 2),
        span=Unit("ft", 12 * INCH),
    ),
}

_ALSO_TYPED = {
    Quantity.LENGTH: (_MM, Unit("ft", 12 * INCH)),
    Quantity.SIZE: (Unit("ft", 12 * INCH),),
    Quantity.AREA: (Unit("mm²", 1e-6),),
    Quantity.INERTIA: (Unit("mm⁴", 1e-12),),
    Quantity.FORCE: (Unit("kgf", GRAVITY), Unit("tf", TONF)),
    Quantity.LINE_LOAD: (Unit("kgf/m", GRAVITY),),
    Quantity.UNIT_WEIGHT: (Unit("kgf/m³", GRAVITY),),
    Quantity.STRESS: (Unit("GPa", 1e9),),
    Quantity.STIFFNESS: (Unit("kN/mm", 1e6),),
    Quantity.ACCELERATION: (Unit("m/s²", 1 / GRAVITY), Unit("cm/s²", 0.01 / GRAVITY)),
}


def unit_named(symbol: str, quantity: Quantity, exponent: float = 1.0) -> Unit | None:
    """Return the unit of a quantity that a typed symbol names, if there is one."""

    def plain(text: str) -> str:
        return text.casefold().translate(str.maketrans("²³⁴⁶", "2346", " ^·*"))

    systems = (SI, *UNIT_SYSTEMS.values())
    known = (*(s.unit(quantity, exponent) for s in systems), *_ALSO_TYPED.get(quantity, ()))
    return next((unit for unit in known if plain(unit.symbol) == plain(symbol)), None)
