"""Where an energy design leaves the method's calibration, or needs the engineer's eye."""

from collections.abc import Iterator

import numpy as np

from solver.codes import Ntc2004A
from solver.codes.valley_damping import LARGEST_DAMPING
from solver.design.energy.hysteretic import MOST_DUCTILITY, Hysteretic
from solver.design.energy.method import Sizing
from solver.design.energy.viscous import LinearViscous
from solver.design.fit import fit_cautions
from solver.model.frames import GridFrame
from solver.model.settings import EnergyDesign
from solver.model.text import N_, Message, storeys_named
from solver.model.units import Measure, Quantity

LEAST_EFFECTIVENESS = 0.8


def assumptions(sizing: Sizing) -> Iterator[Message]:
    yield Message(
        "The energy method gives a preliminary design. On its own example, motions that fill the "
        "whole spectrum exceed the target by 27 % or more: the nonlinear history governs."
    )
    project = sizing.project
    drawn = (isinstance(project.frames[p.frame], GridFrame) for p in project.placements)
    if project.space or any(drawn):
        yield Message(
            "Storey stiffness is the storey shear over the drift in the bare building's "
            "fundamental mode, for all frames together and net of P-delta when it is on."
        )
    if sizing.equivalent.modes.building.coupled:
        yield Message(
            "The method was made for plane frames. Here sway and twist are coupled, so modes are "
            "combined by CQC, and each device is sized for the drift of the frames that hold them."
        )
    else:
        yield Message("The method combines all modes by SRSS, at 5 % inherent damping.")
    if isinstance(sizing.devices, Hysteretic):
        yield Message("The devices' braces and connections must stay elastic.")
    else:
        yield Message(
            "The method takes the supports as rigid. Damper and frame forces peak a quarter cycle "
            "apart: combine them as the root of the sum of squares."
        )


def _undersized(sizing: Sizing) -> bool:
    return sizing.devices.energy_factor < sizing.devices.fitted_factor * 0.995


def doubt(sizing: Sizing, settings: EnergyDesign) -> str:
    """Return why the devices may fall short of the equivalent structure, in a few words."""
    if settings.is_estimate:
        return N_("no hand method covers this device")
    if _undersized(sizing):
        return N_("the energy factor is below the method's")
    if sizing.effectiveness.min() < LEAST_EFFECTIVENESS:
        return N_("column shortening makes the devices less effective")
    return ""


def cautions(sizing: Sizing, settings: EnergyDesign) -> Iterator[Message]:
    devices = sizing.devices
    if settings.is_estimate:
        yield Message(
            "No hand method covers this device. Its sizes only match the stiffness or the energy "
            "of the method's own devices."
        ).advising(N_("Tune them to the records."))
    if sizing.reduced is None:
        yield Message(
            "No reduced spectrum: the Valley of Mexico's factors need a site period of 4 s or less."
        )
    if _undersized(sizing):
        yield Message(
            "The energy factor is below the fitted {fitted:.3g}, so the devices are smaller than "
            "the design drift assumes.",
            fitted=devices.fitted_factor,
        )
    weak = np.flatnonzero(sizing.effectiveness < LEAST_EFFECTIVENESS)
    if weak.size:
        yield Message(
            "Column shortening makes the devices less effective than the method assumes in "
            "{storeys}: they get as little as {share} of the assumed deformation.",
            storeys=storeys_named((weak + 1).tolist()),
            share=Measure(float(sizing.effectiveness.min()), Quantity.SHARE),
        ).advising(N_("Enlarge the columns of the braced bays, or stagger the bays."))
    yield from fit_cautions(sizing.project)
    if isinstance(devices, Hysteretic):
        if settings.ductility is None and devices.ductility == MOST_DUCTILITY:
            yield Message(
                "The devices stay elastic in service at any ductility, so {most:.0f} was taken.",
                most=MOST_DUCTILITY,
            )
    elif devices.damping > LARGEST_DAMPING:
        yield Message(
            "The total damping of {damping} is beyond the method's 35 %; the spectrum is reduced "
            "for 35 % only.",
            damping=Measure(devices.damping, Quantity.SHARE),
        )
    yield from _outside_calibration(sizing)


def _outside_calibration(sizing: Sizing) -> Iterator[Message]:
    project, equivalent, devices = sizing.project, sizing.equivalent, sizing.devices
    if not isinstance(project.spectrum, Ntc2004A):
        yield Message(
            "The energy factors and the spectrum reduction were calibrated for the Valley of "
            "Mexico under NTC-DS 2004 Appendix A, not for this spectrum."
        )
    viscous = isinstance(devices, LinearViscous)
    number, time = Quantity.NUMBER, Quantity.TIME
    calibrated = [
        (N_("number of storeys"), len(project.storeys), 4, 12, Quantity.COUNT),
        (N_("bare period"), equivalent.springs.bare.period, 0.79, 2.16, time),
        (N_("period ratio Teq/To"), equivalent.period_ratio, 0.32, 0.89, number),
        (N_("target drift"), project.target_drift, 0.004, 0.008, Quantity.DRIFT),
        (N_("site period"), project.spectrum.soil_period, 0.5, 2.0, time),
        (N_("parameter ψ"), devices.psi, *((0.56, 1.82) if viscous else (0.76, 1.33)), number),
    ]
    if isinstance(devices, Hysteretic) and devices.reduction:
        calibrated.append((N_("strength ratio γ"), devices.gamma, 0.2, 0.5, number))
    for label, value, low, high, quantity in calibrated:
        if value is not None and not low * (1 - 1e-9) <= value <= high * (1 + 1e-9):
            yield Message(
                "Outside the calibrated range: the {label} is {value}, against {low} to {high}.",
                label=Message(label),
                value=Measure(value, quantity),
                low=Measure(low, quantity),
                high=Measure(high, quantity),
            )
    without = np.flatnonzero(equivalent.springs.counts == 0)
    if without.size:
        yield Message(
            "There are no dampers in {storeys}; the method was calibrated with dampers in all.",
            storeys=storeys_named((without + 1).tolist()),
        )
