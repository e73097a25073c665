"""A usual job: 1980s concrete on the lake bed, with a setback and one wall, to be retrofitted."""

from dataclasses import replace
from pathlib import Path

from solver.codes import Ntc2023
from solver.model.frames import Beam, Column, Damper, GridFrame, Wall
from solver.model.layout import Placement, Storey
from solver.model.loads import Loads
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.sections import Rectangle
from solver.model.yielding import Yielding
from solver.project_file import load_project

DESIGNS = Path(__file__).parents[1] / "files" / "designs"
_X, _Y = (7.0, 7.0, 7.0, 7.0), (6.0, 4.0, 6.0)


def saved_design(name):
    """Return one of the projects that release 0.1.0 judged wrongly."""
    return load_project(DESIGNS / f"{name}.seismo")


def _frame(bays, tops, outer, inner, *, marked=(), wall=None, device=None):
    """`tops` is the highest storey of each column line."""
    count, last = max(tops), len(tops)

    def section(line, storey):
        tier = ("C70", "C60", "C50")[min(int(storey / count / 0.41), 2)]
        return outer if line in (1, last) else inner or tier

    spans = [(bay, s) for bay in range(1, last) for s in range(1, min(tops[bay - 1 : bay + 1]) + 1)]
    return GridFrame(
        bays=bays,
        shear_deformation=True,
        columns=tuple(
            Column(line=line, storey=s, section=section(line, s))
            for line, top in enumerate(tops, 1)
            for s in range(1, top + 1)
        ),
        beams=tuple(Beam(bay=bay, storey=s, section="B") for bay, s in spans),
        walls=tuple(
            Wall(bay=bay, storey=s, material="Concrete", thickness=0.25, cracking=0.5)
            for bay, s in spans
            if bay == wall
        ),
        dampers=tuple(
            Damper(bay=bay, storey=s, layout="diagonal", device=device)
            for bay, s in spans
            if bay in marked
        ),
    )


def retrofit(device=None, *, storeys=10, marked=True, **changes):
    """Return the building under simulated motions. Its top fifth is set back by one bay.

    Two bays of each façade are `marked`, and hold `device` if one is given.
    """
    low = storeys - max(storeys // 5, 1)
    name = device and "D"
    along_x, along_y = ((2, 3), (1, 3)) if marked else ((), ())
    stepped, whole = (storeys,) * 4 + (low,), (storeys,) * 4
    sizes = {"C70": (0.7, 0.7), "C60": (0.6, 0.6), "C50": (0.5, 0.5)}
    sizes |= {"deep": (0.5, 0.8), "wide": (0.8, 0.5), "B": (0.35, 0.7)}
    project = Project(
        units="tonf-m",
        storeys=tuple(
            Storey(
                height=3.2 if level else 4.5,
                weight=5e6,
                plan=(length, 16.0),
                mass_centre=(length / 2, 8.0),
                dead_load=6400.0,
                live_load=1800.0,
            )
            for level in range(storeys)
            for length in [28.0 if level < low else 21.0]
        ),
        materials={
            "Concrete": Material(
                elastic_modulus=2.17e10,
                poisson=0.2,
                unit_weight=23.5e3,
                compressive_strength=24.5e6,
            )
        },
        sections={
            key: Rectangle(
                material="Concrete", width=width, depth=depth, cracking=0.5 if key == "B" else 0.7
            )
            for key, (width, depth) in sizes.items()
        },
        devices={name: device} if device else {},
        frames={
            "X": _frame(_X, stepped, "wide", None),
            "Y": _frame(_Y, whole, "wide", None),
            "Xa": _frame(_X, stepped, "deep", "deep", marked=along_x, device=name),
            "Ya": _frame(_Y, whole, "wide", "deep", marked=along_y, device=name, wall=2),
            "Yb": _frame(_Y, (low,) * 4, "wide", "deep", marked=along_y, device=name),
        },
        placements=(
            *(
                Placement(frame=frame, origin=(0.0, y))
                for frame, y in (("Xa", 0.0), ("X", 6.0), ("X", 10.0), ("Xa", 16.0))
            ),
            *(
                Placement(frame=frame, origin=(7.0 * at, 0.0), angle=90.0)
                for at, frame in enumerate(("Ya", "Y", "Y", "Y", "Yb"))
            ),
        ),
        share_columns=True,
        loads=Loads(weights="loads", live_share=1.0),
        spectrum=Ntc2023(a0=0.33, c=1.2, ta=1.2, tb=2.1, k=0.45, site_period=1.8),
        p_delta=True,
        target_drift=0.01,
        drift_at="frame",
        yielding=Yielding(enabled=False),
    )
    return replace(project, **changes)
