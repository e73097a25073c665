"""The `record` and `history` subcommands."""

import math
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np

from seismogui.cli.common import project_of
from seismogui.cli.output import Output
from seismogui.report.content.earthquake.motions import channels_table
from seismogui.report.content.nonlinear import histories, yielding
from seismogui.report.tables import Table, column, printable, prose
from seismogui.report.writers.plain_text import as_text
from seismogui.report.writers.script.opensees import opensees_script
from solver.model.errors import AnalysisError, Collapse, InputError
from solver.model.files import write_atomically
from solver.model.places import Place, every_damper
from solver.model.text import N_, Message, _
from solver.model.units import GRAVITY, SI, Quantity
from solver.moved import forwarding
from solver.nonlinear.collapse import collapse_message
from solver.nonlinear.damage import Damage
from solver.nonlinear.damping import damping_statement
from solver.nonlinear.motions import Motion, motions_of
from solver.nonlinear.response import HistoryResponse
from solver.nonlinear.stepper import Ground
from solver.nonlinear.suite import Details, Suite, run_each
from solver.record_check import RecordCheck
from solver.records.components import horizontal_channels
from solver.records.measures import arias_intensity, significant_duration
from solver.records.reading import RecordFile, read_record_file
from solver.records.spectra import pseudo_acceleration

__getattr__ = forwarding(__name__)
_PERIODS = [0.2, 0.5, 1.0, 2.0, 3.0]
_QUESTIONS = {
    "unit": N_("it does not state its unit: give --unit g, m/s2 or cm/s2"),
    "dt": N_("it does not state its time step: give --dt in seconds"),
    "wrapped": N_("its columns may be channels or one series: give --no-wrapped or --wrapped"),
}


def _warn(path: Path, warning: Message) -> None:
    print(printable(_("Warning: {file}: {text}").format(file=path, text=warning)), file=sys.stderr)


def _is_for_others(path: Path, options: Namespace) -> bool:
    """Say whether another file of the command needs --unit, which then corrects no file's own."""
    others = (other for other in getattr(options, "records", ()) if other != path)
    return any("unit" in read_record_file(other, unit=options.unit).unstated for other in others)


def _read(path: Path, options: Namespace) -> RecordFile:
    found = read_record_file(path, unit=options.unit, dt=options.dt, wrapped=options.wrapped)
    warnings = found.warnings
    if options.unit and set(found.stated_units) - {options.unit} and _is_for_others(path, options):
        found = read_record_file(path, dt=options.dt, wrapped=options.wrapped)
        kept = Message(
            "The file keeps its own unit, {unit}: --unit is taken for the files that state none.",
            unit=", ".join(found.stated_units),
        )
        warnings = (kept, *found.warnings)
    for warning in warnings:
        _warn(path, warning)
    if found.missing:
        needs = "; ".join(_(_QUESTIONS[name]) for name in found.missing)
        raise InputError(Message("{needs}", needs=needs), str(path))
    for note in found.notes:
        print(printable(f"{path}: {note}"), file=sys.stderr)
    return found


def record(options: Namespace) -> Output:
    found, periods = _read(options.file, options), np.array(options.periods or _PERIODS)
    channels: list[dict[str, Any]] = []
    for channel in found.channels:
        values, dt = channel.acceleration, channel.dt
        assert dt is not None
        channels.append(
            {
                "name": channel.name,
                "points": len(values),
                "dt": dt,
                "peak": float(np.abs(values).max()),
                "arias_intensity": arias_intensity(values, dt),
                "significant_duration": significant_duration(values, dt) if values.any() else 0.0,
                "pseudo_acceleration": pseudo_acceleration(values, dt, periods),
            }
        )
    spectra = Table(
        title=_("Pseudo-acceleration at 5 % damping"),
        columns=[
            column(_("Period"), Quantity.TIME, periods),
            *(
                column(c["name"], Quantity.ACCELERATION, c["pseudo_acceleration"] / GRAVITY)
                for c in channels
            ),
        ],
    )
    warnings = [str(warning) for warning in found.warnings]
    data = {"format": found.format, "periods": periods, "channels": channels, "warnings": warnings}
    data["notes"] = [str(note) for note in found.notes]
    return Output(data, as_text([channels_table(found), spectra], SI))


def motion_in(path: Path, options: Namespace) -> Motion:
    channels, number = _read(path, options).channels, options.channel
    names = ", ".join(f"{index} ({each.name})" for index, each in enumerate(channels, 1))
    if number is None:
        level = (at for at, each in enumerate(channels) if not each.is_vertical)
        number = 1 + (*horizontal_channels(channels), *level, 0)[0]
        if channels[1:]:
            note = _("{file}: using channel {number} of {names}; --channel picks another.")
            print(printable(note.format(file=path, number=number, names=names)), file=sys.stderr)

    def ground(number: int, across: Ground | None = None) -> Ground:
        if not 1 <= number <= len(channels):
            message = Message("has no channel {number}; it has {names}", number=number, names=names)
            raise InputError(message, str(path))
        channel = channels[number - 1]
        assert channel.dt is not None
        if channel.is_vertical:
            text = N_("{name} is vertical, but would shake the building sideways.")
            _warn(path, Message(text, name=channel.name))
        return Ground(channel.acceleration, channel.dt, across)

    second = getattr(options, "across", None)
    both = ground(number, None if second is None else ground(second))
    name = f"{path.name} {channels[number - 1].name}" if channels[1:] else path.name
    return Motion(name=name, simulated=False, scale=1.0, ground=both)


def _damage_data(damage: Damage) -> dict[str, Any]:
    hinges = [
        {
            "frame": hinge.side.place.frame,
            "placement": hinge.side.placement + 1,
            "member": hinge.side.role,
            **hinge.side.place.keys,
            "storey": hinge.side.storey,
            "point": hinge.point(damage.yielders.project),
            "most": damage.most[at],
            "least": damage.least[at],
            "travel": damage.travel[at],
            "time": damage.first[at],
        }
        for at, hinge in enumerate(damage.yielders.hinges)
        if not math.isnan(damage.first[at])
    ]
    return {
        "damage_ratio": damage.ratio,
        "member_demand": float(damage.demand.max()),
        "plastic_rotation": damage.rotation,
        "buckled_braces": damage.count(damage.buckled),
        "mechanisms": damage.mechanisms,
        "hinges": hinges,
    }


def _failure_data(motion: Motion, error: AnalysisError) -> dict[str, Any]:
    why: dict[str, Any] = {"error": str(error.cause)}
    if isinstance(error, Collapse):
        why = {"collapse": {"storey": error.storey, "time": error.time}}
    return {
        "record": motion.name,
        "scale": motion.scale,
        **why,
        "drift_ratio": None,
        "energy_error": None,
    }


def _history_tables(suite: Suite, details: Details, doubt: str, member_doubt: str) -> list[Table]:
    return [
        histories.runs_table(suite, details),
        histories.drifts_table(suite, suite.project.target_drift, doubt),
        histories.storeys_table(suite, details),
        histories.devices_table(suite, details),
        yielding.damage_table(suite, details, doubt or member_doubt),
    ]


def _place_data(place: Place) -> dict[str, Any]:
    placement = place.stands[0].placement
    return {
        "frame": place.frame,
        "placement": None if placement is None else placement + 1,
        "bay": place.bay or None,
        "storey": place.storey,
        **({"name": place.key} if place.in_space else {}),
    }


def _run_data(suite: Suite, motion: Motion, response: HistoryResponse) -> dict[str, Any]:
    by_storey = (
        "drift_ratio",
        "frame_drift_ratio",
        "residual_drift_ratio",
        "displacement",
        "storey_shear",
    )
    devices = [
        {
            **_place_data(slot.place),
            "force": response.device_force[index],
            "stroke": response.stroke[index],
            "ductility": None
            if math.isnan(response.ductility[index])
            else response.ductility[index],
            "travel": response.travel[index],
            "energy": response.device_energy[index],
        }
        for index, slot in enumerate(suite.system.slots)
    ]
    return {
        "record": motion.name,
        "scale": motion.scale,
        "step": response.step,
        **{name: getattr(response, name) for name in by_storey},
        "floor_acceleration": response.acceleration * GRAVITY,
        "energy": response.energies._asdict(),
        "energy_error": response.energy_error,
        "seismic_coefficient": abs(response.base_shear.peak[0][0]) / suite.project.total_weight,
        "devices": devices,
        **(_damage_data(response.damage) if response.damage else {}),
    }


def history(options: Namespace) -> Output:
    project = project_of(options)
    if options.step is not None and not 1e-6 <= options.step <= 1:
        raise InputError(Message("must be from 0.000001 to 1 s"), "--step")
    if max(options.scale) > 1e6:
        raise InputError(Message("is far too large"), "--scale")
    read = [motion_in(path, options) for path in options.records] or motions_of(project)
    motions = [motion.times(scale) for motion in read for scale in options.scale]
    suite, details, errors = run_each(project, motions, options.step)
    collapses = {at: each for at, each in errors.items() if isinstance(each, Collapse)}
    if options.opensees:
        write_atomically(options.opensees, opensees_script(project, suite).encode())
    warnings = [collapse_message(each.within(motions[at].name)) for at, each in collapses.items()]
    warnings += [
        Message("{motion} has no result. {why}", motion=motions[at].name, why=each.cause)
        for at, each in errors.items()
        if at not in collapses
    ]
    check = RecordCheck(key=None, suite=suite, details=details)
    warnings += check.warnings()
    if options.step and options.step > min(motion.ground.dt for motion in motions):
        warnings.append(
            Message("The step is longer than a record's own, so the peaks may be far out.")
        )
    if not project.tuning.adopted and any(not d.device for d in every_damper(project).values()):
        warnings.append(Message("Some damper places have no device yet, and add nothing."))
    responses = iter(details.responses)
    runs = [
        _failure_data(motion, errors[at])
        if at in errors
        else _run_data(suite, motion, next(responses))
        for at, motion in enumerate(motions)
    ]
    data = {"runs": runs, "warnings": [str(warning) for warning in warnings]}
    data["assumptions"] = [str(damping_statement(project))]
    # The runs that stand cannot pass for them all.
    doubt = N_("collapse") if collapses else N_("a motion has no result") if errors else ""
    tables = [
        histories.collapses_table([(motions[at].name, each) for at, each in collapses.items()]),
        *(_history_tables(suite, details, doubt, check.member_doubt) if suite.motions else ()),
        prose(_("Assumptions"), [damping_statement(project)]),
        prose(_("Warnings"), warnings),
    ]
    return Output(data, as_text((each for each in tables if each.row_count), project.unit_system))
