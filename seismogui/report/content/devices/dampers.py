"""The tables of a damper design: its steps and its device schedule."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seismogui.report.content.devices.schedule import schedules
from seismogui.report.tables import Cell, Column, Fact, Table, column, facts, storey_column
from solver.design.energy.hysteretic import Hysteretic
from solver.design.energy.method import DamperDesign, Sizing
from solver.design.energy.viscous import LinearViscous
from solver.design.plates import size_plates, stock
from solver.model.arrays import Array
from solver.model.builds import SHAPE_FACTOR
from solver.model.settings import DEVICE_TYPES, STOCK_THICKNESSES, EnergyDesign
from solver.model.text import _
from solver.model.units import Measure, Quantity

_NUMBER, _FORCE, _SIZE = Quantity.NUMBER, Quantity.FORCE, Quantity.SIZE
_STIFFNESS, _COUNT = Quantity.STIFFNESS, Quantity.COUNT


def _fitted(sizing: Sizing, *described: tuple[str, Quantity, Array, str, str]) -> list[Column]:
    """Return columns, each with its name and formula, for the storeys that have devices."""
    levels = np.flatnonzero(sizing.equivalent.springs.counts)
    return [
        storey_column(levels + 1),
        *(
            column(title, quantity, values[levels], name=name, formula=formula)
            for title, quantity, values, name, formula in described
        ),
    ]


def _cosines(sizing: Sizing) -> Array:
    """Return the mean cos²θ of each storey's devices."""
    springs = sizing.equivalent.springs
    return springs.lateral / np.where(springs.counts, springs.counts * springs.each, np.inf)


def _inclined(sizing: Sizing) -> bool:
    return not np.allclose(_cosines(sizing)[sizing.equivalent.springs.counts > 0], 1, 0, 1e-12)


def _skews(sizing: Sizing) -> list[str]:
    """Return each storey's factor for frames that stand askew, as the end of a product."""
    skews = sizing.equivalent.springs.pattern[0, 0].tolist()
    return ["" if abs(each - 1) < 1e-12 else f" * {each:.12g}" for each in skews]


def key_figures(design: DamperDesign, sizing: Sizing) -> Table:
    equivalent, devices = sizing.equivalent, sizing.devices
    psi, fitted = "hand_ceq / hand_co", "0.75 / hand_psi**1.43"
    if isinstance(devices, Hysteretic):
        psi, fitted = f"({psi}) ** (hand_teq / hand_to)", "0.39 / hand_psi**2"
    used = "design_energy_factor" if design.settings.energy_factor else "hand_fitted"
    time, ordinate = Quantity.TIME, Quantity.ACCELERATION
    rows: list[tuple[str, Cell] | Fact] = [
        (_("Device"), _(DEVICE_TYPES[design.settings.device])),
        Fact(_("Bare period To"), Measure(design.bare_modes.period, time), "hand_to"),
        Fact(_("Bare ordinate co"), Measure(equivalent.bare_ordinate, ordinate), "hand_co"),
        (_("Bare drift (SRSS)"), Measure(design.bare.peak_drift_ratio, Quantity.DRIFT)),
        Fact(_("Spring ratio η"), Measure(equivalent.eta, _NUMBER), "hand_eta"),
        Fact(_("Equivalent period Teq"), Measure(equivalent.modes.period, time), "hand_teq"),
        Fact(_("Equivalent ordinate ceq"), Measure(equivalent.ordinate, ordinate), "hand_ceq"),
        Fact(_("Parameter ψ"), Measure(devices.psi, _NUMBER), "hand_psi", psi),
        Fact(
            _("Fitted energy factor"),
            Measure(devices.fitted_factor, _NUMBER),
            "hand_fitted",
            fitted,
        ),
        Fact(_("Energy factor used"), Measure(devices.energy_factor, _NUMBER), "hand_factor", used),
    ]
    if isinstance(devices, Hysteretic):
        factor = _("Reduction βh at To")
        note = _("ψ = (ceq/co)^(Teq/To), factor = 0.39/ψ². Castillo (2014), eq. 5.5, 5.6, 2.27.")
        rows += [
            Fact(
                _("Ductility μ"),
                Measure(devices.ductility, _NUMBER),
                "hand_mu",
                "design_ductility" * bool(design.settings.ductility),
                entered=True,
            ),
            (_("Stiffness ratio α"), Measure(devices.alpha, _NUMBER)),
            (_("Strength ratio γ"), Measure(devices.gamma, _NUMBER)),
        ]
        if design.settings.has_plates:
            ratio = Measure(devices.service_ratio, _NUMBER)
            rows.append(Fact(_("Service drift over plate yield"), ratio, "service_over_yield"))
    else:
        factor = _("Reduction βv at To")
        note = _("ψ = ceq/co, factor = 0.75/ψ^1.43. Castillo (2014), eq. 5.7, 5.8, 3.20.")
        rows += [
            (_("Added damping"), Measure(devices.added_damping, Quantity.SHARE)),
            (_("Total damping"), Measure(devices.damping, Quantity.SHARE)),
        ]
    if devices.reduction and sizing.reduced:
        beta = float(devices.reduction(np.array([design.bare_modes.period]))[0])
        rows += [
            (factor, Measure(beta, _NUMBER)),
            (_("Reduced-spectrum drift"), Measure(sizing.reduced.peak_drift_ratio, Quantity.DRIFT)),
        ]
    return facts(_("Key figures"), rows, note=note)


def equivalent_structure(design: DamperDesign, sizing: Sizing) -> Table:
    equivalent, counts = sizing.equivalent, sizing.equivalent.springs.counts
    inclined = _inclined(sizing)
    # A storey with fewer devices than the most has stiffer springs.
    spring = "hand_eta * hand_bare" + " * max(hand_count) / hand_count" * (
        len(set(counts[counts > 0])) > 1
    )
    stiffness = "hand_bare + hand_count * hand_spring" + " * hand_cosine" * inclined
    return Table(
        title=_("Equivalent structure"),
        note=_(
            "Keq = Kb·(1 + N·η·cos²θ); θ is 0 on chevrons. Castillo (2014), eq. 2.1 and 3.1. "
            "Effectiveness is the devices' real deformation over the one assumed."
        ),
        columns=[
            storey_column(range(1, len(equivalent.spring) + 1)),
            column(_("Devices N"), _COUNT, counts, name="hand_count"),
            column(_("Bare Kb"), _STIFFNESS, equivalent.springs.storey_stiffness, name="hand_bare"),
            column(
                _("One spring η·Kb"),
                _STIFFNESS,
                equivalent.spring,
                name="hand_spring",
                formula=(spring if count else "" for count in counts),
            ),
            column(
                _("Equivalent Keq"),
                _STIFFNESS,
                equivalent.stiffness,
                formula=(stiffness + skew for skew in _skews(sizing)),
            ),
            column(_("Drift dr"), _SIZE, equivalent.drift, name="hand_drift"),
            column(
                _("Drift ratio"),
                Quantity.DRIFT,
                equivalent.response.judged_ratio,
                name="hand_drift_ratio",
            ),
            column(
                _("Service drift ratio"),
                Quantity.DRIFT,
                sizing.service.judged_ratio,
                name="service_drift",
            ),
            column(_("Effectiveness"), Quantity.SHARE, sizing.effectiveness),
            *[column(_("cos²θ"), _NUMBER, _cosines(sizing), name="hand_cosine")] * inclined,
        ],
    )


def design_steps(design: DamperDesign, sizing: Sizing) -> Iterator[Table]:
    yield key_figures(design, sizing)
    yield equivalent_structure(design, sizing)
    if isinstance(sizing.devices, Hysteretic):
        yield _required(design.settings, sizing, sizing.devices)
        if design.settings.has_plates:
            yield _plate_options(design.settings, sizing.devices)
    else:
        yield _linear_dampers(sizing, sizing.devices)
    if sizing.reduced:
        yield Table(
            title=_("Frame under the reduced spectrum"),
            note=_("The bare building, each mode's ordinate times β(T). Add the devices' forces."),
            columns=[
                storey_column(range(1, len(sizing.reduced.drift) + 1)),
                column(_("Drift ratio"), Quantity.DRIFT, sizing.reduced.judged_ratio),
                column(_("Storey shear"), _FORCE, sizing.reduced.storey_shear),
                column(_("Overturning"), Quantity.MOMENT, sizing.reduced.overturning),
            ],
        )


def _required(settings: EnergyDesign, sizing: Sizing, devices: Hysteretic) -> Table:
    braces = settings.brace_ratio if "brace_ratio" in settings.idle else "design_brace_ratio"
    dr, skews = "hand_drift[storey]", _skews(sizing)
    levels = np.flatnonzero(sizing.equivalent.springs.counts)
    cosine = " * hand_cosine[storey]" * _inclined(sizing)
    energy = f"hand_factor * hand_spring[storey]{cosine} * {dr}**2"
    return Table(
        title=_("What one device requires"),
        note=_(
            "E = factor·η·Kb·dr²; dy = dr/μ; Fy = E/(6·dr·(1 − 3/μ)); kd = Fy/dy; Fu = 1.5·Fy; "
            "KD = kd·kb/(kd + kb); KS = Kb + N·KD. Castillo (2014), eq. 2.2 to 2.13."
        ),
        columns=[
            *_fitted(
                sizing,
                (_("Energy E"), Quantity.ENERGY, devices.energy, "energy", energy),
                (
                    _("Yield displacement dy"),
                    _SIZE,
                    devices.yield_displacement,
                    "dy",
                    f"{dr} / hand_mu",
                ),
                (
                    _("First yield Fy"),
                    _FORCE,
                    devices.first_yield_force,
                    "fy",
                    f"energy / (6 * {dr} * (1 - 3 / hand_mu))",
                ),
                (_("Plastic force Fu"), _FORCE, devices.plastic_force, "", f"{SHAPE_FACTOR} * fy"),
                (_("Stiffness kd"), _STIFFNESS, devices.stiffness, "kd", "fy / dy"),
                (
                    _("Braces kb"),
                    _STIFFNESS,
                    devices.brace_stiffness,
                    "kb",
                    f"{braces} * kd",
                ),
                (
                    _("In series KD"),
                    _STIFFNESS,
                    devices.series_stiffness,
                    "series",
                    "kd * kb / (kd + kb)",
                ),
            ),
            column(
                _("Storey KS"),
                _STIFFNESS,
                devices.total_stiffness[levels],
                formula=(
                    f"hand_bare[storey] + hand_count[storey] * series{skews[at]}" for at in levels
                ),
            ),
        ],
    )


def _plate_options(settings: EnergyDesign, devices: Hysteretic) -> Table:
    level = int(devices.first_yield_force.argmax())
    options = [
        size_plates(
            stock(settings, thickness),
            stiffness=float(devices.stiffness[level]),
            first_yield_force=float(devices.first_yield_force[level]),
            step=settings.plate_rounding,
        )
        for thickness in STOCK_THICKNESSES
    ]
    return Table(
        title=_("Plate options"),
        note=_("The strongest device, in storey {storey}, from each stock thickness.").format(
            storey=level + 1
        ),
        columns=[
            column(_("Thickness t"), _SIZE, (plates.thickness for plates in options)),
            column(_("Plates"), _COUNT, (plates.count for plates in options)),
            column(_("Height h"), _SIZE, (plates.height for plates in options)),
            column(_("Width b"), _SIZE, (plates.width for plates in options)),
        ],
    )


def _linear_dampers(sizing: Sizing, devices: LinearViscous) -> Table:
    spring, omega = "hand_factor * hand_spring[storey]", "2 * pi / hand_to"
    return Table(
        title=_("What one linear damper requires"),
        note=_(
            "C = factor·η·Kb/(π·ω); X = dr·cos θ; F = C·ω·X. Castillo (2014), eq. 3.12 to 3.15."
        ),
        columns=_fitted(
            sizing,
            (_("Devices"), _COUNT, sizing.equivalent.springs.counts, "", "hand_count[storey]"),
            (
                _("Constant C"),
                Quantity.VISCOSITY,
                devices.coefficient,
                "constant",
                f"{spring} / (pi * {omega})",
            ),
            (_("Stroke ±X"), _SIZE, devices.stroke, "stroke", ""),
            (_("Velocity"), Quantity.VELOCITY, devices.velocity, "velocity", f"{omega} * stroke"),
            (_("Peak force"), _FORCE, devices.force, "", "constant * velocity"),
            (
                _("Effective energy"),
                Quantity.ENERGY,
                devices.energy,
                "",
                f"{spring} * stroke**2 / 2",
            ),
        ),
    )


def hand_schedule(design: DamperDesign, sizing: Sizing) -> Table:
    """Describe the designed devices; for linear viscous ones, with their stroke and force."""
    table = next(schedules(sizing.project))
    if not isinstance(sizing.devices, LinearViscous) or design.settings.is_estimate:
        return table
    required = _linear_dampers(sizing, sizing.devices)
    return replace(table, note=required.note, columns=required.columns)
