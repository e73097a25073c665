"""Steel plates that yield in bending: triangles (TADAS) and hourglasses (ADAS)."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.model.settings import STOCK_THICKNESSES, EnergyDesign

SHAPE_FACTOR = 1.5  # plastic over first-yield force
MOST_PLATES = 12  # in one device, when the thickness is chosen automatically


class _Form(NamedTuple):
    triangles: int  # an ideal hourglass is two triangles of half its height
    slenderness: float  # the recommended height over width


FORMS = {"tadas": _Form(1, 1.5), "adas": _Form(2, 2.0)}


@dataclass(frozen=True, kw_only=True)
class Plates:
    """One device. Curvature is uniform over the height; shear strain and braces are left out."""

    form: str
    count: int
    thickness: float
    height: float
    width: float
    yield_stress: float
    modulus: float

    @property
    def plastic_force(self) -> float:
        """F_U (Castillo 2014, eq. 2.14 and 2.19)."""
        moment = self.yield_stress * self.width * self.thickness**2 / 4
        return self.count * FORMS[self.form].triangles * moment / self.height

    @property
    def first_yield_force(self) -> float:
        return self.plastic_force / SHAPE_FACTOR

    @property
    def yield_displacement(self) -> float:
        """At first yield (eq. 2.17; half of it for ADAS, which corrects eq. 2.22)."""
        triangles = FORMS[self.form].triangles
        return self.yield_stress * self.height**2 / (triangles * self.modulus * self.thickness)

    @property
    def stiffness(self) -> float:
        return self.first_yield_force / self.yield_displacement


def plates_needed(settings: EnergyDesign, *, first_yield_force: float, thickness: float) -> int:
    """Return the fewest plates of the recommended proportions that give a strength."""
    form = FORMS[settings.device]
    each = settings.plate_yield_stress * thickness**2 * form.triangles / (4 * form.slenderness)
    return max(1, math.ceil(SHAPE_FACTOR * first_yield_force / each - 1e-9))


def choose_thickness(settings: EnergyDesign, largest_force: float) -> float:
    """Return the chosen thickness, or the thinnest stock that suits the strongest device."""
    suitable = (
        thickness
        for thickness in STOCK_THICKNESSES
        if plates_needed(settings, first_yield_force=largest_force, thickness=thickness)
        <= MOST_PLATES
    )
    return settings.plate_thickness or next(suitable, STOCK_THICKNESSES[-1])


def size_plates(
    settings: EnergyDesign, *, stiffness: float, first_yield_force: float, thickness: float
) -> Plates:
    """Return plates of a thickness that meet both values, as nearly as the cutting step allows.

    The height gives the yield displacement, and the width then gives the strength.
    """

    def cut(size: float) -> float:
        step = settings.plate_rounding
        return max(1, round(size / step)) * step if step else size

    trial = Plates(
        form=settings.device,
        count=plates_needed(settings, first_yield_force=first_yield_force, thickness=thickness),
        thickness=thickness,
        height=1.0,
        width=1.0,
        yield_stress=settings.plate_yield_stress,
        modulus=settings.plate_modulus,
    )
    displacement = first_yield_force / stiffness
    trial = replace(trial, height=cut(math.sqrt(displacement / trial.yield_displacement)))
    return replace(trial, width=cut(first_yield_force / trial.first_yield_force))
