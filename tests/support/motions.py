"""Ground motions for tests. Real ones come from the folder that SEISMOGUI_RECORDS names."""

import os
from functools import cache
from pathlib import Path

import pytest

from solver.codes import Ntc2004A
from solver.model.devices import Bilinear, BoucWen, Friction, Viscous
from solver.nonlinear.stepper import Ground
from solver.records.reading import read_record_file
from solver.records.simulation import SIMULATED_DT, simulate

LAWS = {
    "bilinear": Bilinear(stiffness=6e7, yield_force=1e5, hardening=0.03, support_stiffness=1.5e8),
    "bouc-wen": BoucWen(stiffness=6e7, yield_force=1e5, hardening=0.03, support_stiffness=1.5e8),
    "friction": Friction(slip_force=1e5, support_stiffness=1e8),
    "rigid friction": Friction(slip_force=1e5),
    "linear": Viscous(coefficient=1e6, support_stiffness=1e8),
    "rigid linear": Viscous(coefficient=1e6),
    "exponent 0.1": Viscous(coefficient=1.5e5, exponent=0.1, support_stiffness=1e8),
    "exponent 0.4": Viscous(coefficient=3e5, exponent=0.4, support_stiffness=1e8),
    "rigid exponent 0.4": Viscous(coefficient=3e5, exponent=0.4),
    "exponent 2": Viscous(coefficient=5e6, exponent=2.0, support_stiffness=1e8),
    "rigid exponent 2": Viscous(coefficient=5e6, exponent=2.0),
}


def record_path(name):
    folder = os.environ.get("SEISMOGUI_RECORDS")
    if not folder:
        pytest.skip("SEISMOGUI_RECORDS names no folder of records")
    return Path(folder) / name


@cache
def motion(name):
    if name == "simulated":
        return Ground(
            simulate(Ntc2004A(site_period=0.8), kind="matched", seed=1, index=0), SIMULATED_DT
        )
    file, channel = {"SCT": ("sct190985.txt", 1), "El Centro": ("elcentro_chopra.csv", 0)}[name]
    found = read_record_file(record_path(file), unit="g").channels[channel]
    return Ground(found.acceleration, found.dt)


def excerpt(name, start, length):
    """Return some seconds of a motion, starting from rest."""
    whole = motion(name)
    values = whole.acceleration[
        round(start / whole.dt) : round((start + length) / whole.dt) + 1
    ].copy()
    values[0] = 0.0
    return Ground(values, whole.dt)
