"""Sizing steel plates that yield in bending: triangles (TADAS) and hourglasses (ADAS)."""

import math
from dataclasses import replace

from solver.model.builds import FORMS, SHAPE_FACTOR, Plates
from solver.model.settings import STOCK_THICKNESSES, EnergyDesign

MOST_PLATES = 12  # in one device, when the thickness is chosen automatically


def stock(settings: EnergyDesign, thickness: float) -> Plates:
    """Return one plate of the settings' form and steel, to be sized."""
    return Plates(
        form=settings.device,
        count=1,
        thickness=thickness,
        height=1.0,
        width=1.0,
        yield_stress=settings.plate_yield_stress,
        modulus=settings.plate_modulus,
    )


def _plates_needed(like: Plates, first_yield_force: float) -> int:
    """Return the fewest plates of the recommended proportions that give a strength."""
    form = FORMS[like.form]
    each = like.yield_stress * like.thickness**2 * form.triangles / (4 * form.slenderness)
    return max(1, math.ceil(SHAPE_FACTOR * first_yield_force / each - 1e-9))


def choose_stock(settings: EnergyDesign, largest_force: float) -> Plates:
    """Return the chosen thickness, or the thinnest stock that suits the strongest device."""
    sizes = [settings.plate_thickness] if settings.plate_thickness else STOCK_THICKNESSES
    options = [stock(settings, thickness) for thickness in sizes]
    return next(
        (o for o in options if _plates_needed(o, largest_force) <= MOST_PLATES), options[-1]
    )


def size_plates(
    like: Plates, *, stiffness: float, first_yield_force: float, step: float | None = None
) -> Plates:
    """Return plates of a form, steel and thickness that meet both values, cut to a step.

    The height gives the yield displacement, and the width then gives the strength.
    """

    def cut(size: float) -> float:
        return round(max(1, round(size / step)) * step, 9) if step else size

    height = cut(like.height * math.sqrt(first_yield_force / stiffness / like.yield_displacement))
    count = _plates_needed(like, first_yield_force)
    at_own_width = like.first_yield_force * count / like.count * like.height / height
    width = cut(like.width * first_yield_force / at_own_width)
    return replace(like, count=count, height=height, width=width)
