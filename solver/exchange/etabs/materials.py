"""The materials that the model uses."""

from typing import NamedTuple

from solver.exchange.etabs.reading import Reading
from solver.exchange.etabs.syntax import Record
from solver.model.materials import Material
from solver.model.text import Message
from solver.model.units import GRAVITY


class Matter(NamedTuple):
    """A material's name, and its weight and its mass as shares of its unit weight here."""

    name: str
    weight: float
    mass: float


class Materials:
    def __init__(self, reading: Reading) -> None:
        self._units = reading.units
        self.records = reading.source.named("MATERIAL")
        self.used: dict[str, Material] = {}
        self._matter: dict[str, Matter] = {}

    def use(self, name: str, user: Record) -> Matter:
        record = self.records.find(name, user)
        if (name := record.names[0]) not in self._matter:
            with record.blamed():
                self._add(name, record)
        return self._matter[name]

    def _add(self, name: str, record: Record) -> None:
        if "E" not in record and "E1" in record:
            raise record.fault(Message("is not isotropic, and only isotropic materials are read"))
        units, kind = self._units, record.option("DESIGNTYPE", "TYPE")
        weight = record.number("WEIGHTPERVOLUME", "W", default=0.0) * units.per_volume
        mass = weight
        if "M" in record:
            mass = record.number("M") * units.per_volume / units.length * GRAVITY
        concrete, fy, fu, expected = (
            record.number(key, default=0.0) * units.stress for key in ("FC", "FY", "FU", "FYE")
        )
        steel = kind in ("STEEL", "COLDFORMED") and 0 < fy <= 3e9
        self.used[name] = Material(
            elastic_modulus=record.number("E") * units.stress,
            poisson=record.number("U", default=0.2),
            unit_weight=weight or mass,
            compressive_strength=concrete if kind == "CONCRETE" and 0 < concrete <= 3e8 else None,
            yield_stress=fy if steel else None,
            tensile_strength=fu if steel and fy <= fu <= 3e9 else None,
            expected_ratio=expected / fy if steel and fy <= expected <= 2 * fy else None,
            existing=True,
        )
        share = round(mass / weight, 4) if weight else 1.0
        self._matter[name] = Matter(name, float(bool(weight)), share)
