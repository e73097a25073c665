"""The tables of the linear analysis."""

from collections.abc import Iterator

import numpy as np

from seismogui.report.content.earthquake.curves import drift_profiles
from seismogui.report.content.earthquake.spectra import spectrum_tables as spectrum_tables
from seismogui.report.content.outcome.verdict import envelope_curves
from seismogui.report.tables import Chart, Column, Table, column, sentences, storey_column
from solver.analysis.linear import Analysis
from solver.analysis.modes import Modes
from solver.analysis.response import Response
from solver.design.places import held_dampers
from solver.model.arrays import Array
from solver.model.text import _
from solver.model.units import Quantity
from solver.study import Study

_SHAPES_SHOWN = 4
_MOVES_ALONG = 0.3  # of a mode's largest movement; with less, it is a mode of another direction


def _which_model(study: Study) -> str:
    return _("The bare building.") if study.analysis is study.bare else _("Devices are elastic.")


def _running(title: str, shares: Array, name: str) -> Column:
    formulas = [name, *[f"sum_{name}[mode - 1] + {name}"] * (len(shares) - 1)]
    return column(title, Quantity.SHARE, np.cumsum(shares), name=f"sum_{name}", formula=formulas)


def _mass_columns(modes: Modes) -> Iterator[Column]:
    if modes.building.floors.axes == 1:
        yield column(_("Participating mass"), Quantity.SHARE, modes.mass_shares, name="mass")
        yield _running(_("Cumulative mass"), modes.mass_shares, "mass")
        return
    shares = dict(
        zip([*modes.building.floors.directions, "θ"], modes.all_mass_shares, strict=False)
    )
    names = [name for name in "xyθ" if name in shares]
    for name in names:
        yield column(
            _("Mass in {axis}").format(axis=name), Quantity.SHARE, shares[name], name=f"mass_{name}"
        )
    for name in names:
        yield _running(_("Sum in {axis}").format(axis=name), shares[name], f"mass_{name}")


def modes_table(analysis: Analysis, title: str, note: str) -> Table:
    modes = analysis.modes
    return Table(
        title=title,
        note=" ".join([_("Eigenvalues of K·φ = ω²·M·φ; T = 2π/ω."), note]).strip(),
        columns=[
            column(_("Mode"), Quantity.COUNT, range(1, len(modes.periods) + 1), name="mode"),
            column(_("Period"), Quantity.TIME, modes.periods, name="period"),
            column(_("Frequency"), Quantity.FREQUENCY, 1 / modes.periods, formula="1 / period"),
            *_mass_columns(modes),
            column(_("Elastic ordinate"), Quantity.ACCELERATION, analysis.ordinates),
        ],
    )


def mode_tables(study: Study) -> Iterator[Table]:
    if study.analysis is None:
        return
    yield modes_table(study.analysis, _("Modes"), _which_model(study))
    if study.bare and study.bare is not study.analysis:
        yield modes_table(study.bare, _("Modes of the bare building"), "")
    modes = study.analysis.modes
    directions = modes.building.floors.directions
    for direction in sorted(directions):
        shapes = (
            modes.floor_motions[..., "xy".index(direction)] if directions[1:] else modes.shapes.T
        )
        yield _shapes_table(shapes, direction, alone=not directions[1:])


def _shapes_table(shapes: Array, direction: str, *, alone: bool) -> Table:
    """Describe the first modes that move along a direction, from all the modes × floors."""
    sizes = np.abs(shapes).max(axis=1)
    shown = np.flatnonzero(sizes >= _MOVES_ALONG * sizes.max())[:_SHAPES_SHOWN]
    peaks = np.take_along_axis(shapes, np.abs(shapes).argmax(axis=1)[:, None], axis=1)
    title, shapes = _("Mode shapes"), shapes * np.sign(peaks)
    return Table(
        title=title
        if alone
        else _("{title}, along {direction}").format(title=title, direction=direction),
        note=_("Floor displacements along {direction}. Each mode's largest movement is 1.").format(
            direction=direction
        ),
        columns=[
            column(_("Floor"), Quantity.COUNT, range(shapes.shape[1] + 1)),
            *(
                column(
                    _("Mode {number}").format(number=at + 1), Quantity.NUMBER, np.r_[0, shapes[at]]
                )
                for at in shown
            ),
        ],
        chart=Chart(_("Displacement"), range(1, len(shown) + 1)),
    )


def _response_columns(response: Response, twists: bool) -> list[Column]:
    worst = column(_("At the worst frame"), Quantity.DRIFT, response.frame_drift_ratio)
    return [
        storey_column(range(1, len(response.drift) + 1)),
        column(_("Displacement"), Quantity.SIZE, response.displacement),
        column(_("Drift Δ"), Quantity.SIZE, response.drift, name="drift"),
        column(
            _("Drift ratio"),
            Quantity.DRIFT,
            response.drift_ratio,
            formula="drift / storey_height[storey]",
        ),
        column(_("Storey shear"), Quantity.FORCE, response.storey_shear),
        column(_("Overturning"), Quantity.MOMENT, response.overturning),
        *([worst] if twists else []),
    ]


def _drift_ratios(study: Study) -> Table:
    project, profiles = study.project, drift_profiles(study)
    judged, count = profiles[-1], len(project.storeys)
    damped = envelope_curves(study) if held_dampers(project) else []
    curves = [
        column(curve.label, Quantity.DRIFT, curve.values, name="judged_drift" * (curve is judged))
        for curve in profiles
    ]
    ratio = column(
        _("Ratio"),
        Quantity.NUMBER,
        judged.values / project.target_drift,
        formula="judged_drift / target",
    )
    # The spectrum says nothing of what devices dissipate, unless the hand method stands in for it.
    rated = not damped and bool(study.sizing or not held_dampers(project))
    target = [project.target_drift] * count
    return Table(
        title=_("Drift ratios"),
        note=sentences(
            _(
                "Under the elastic spectrum, along {direction}: estimates, and not the verdict."
            ).format(direction=project.direction),
            _("The reduced spectrum and the design are the draft's.") * bool(study.unapplied),
            _("Ratio = drift ratio ÷ target, for “{curve}”.").format(curve=judged.label) * rated,
            _("The columns “With devices” are the verdict's own, from the histories.")
            * bool(damped),
        ),
        columns=[
            storey_column(range(1, count + 1)),
            *curves,
            *damped,
            column(_("Target"), Quantity.DRIFT, target, name="target", formula="target_drift"),
            *[ratio] * rated,
        ],
        chart=Chart(_("Drift ratio"), range(1, len(curves) + len(damped) + 2)),
    )


def drift_tables(study: Study) -> Iterator[Table]:
    if study.analysis is None:
        return
    project = study.project
    yield _drift_ratios(study)
    yield Table(
        title=_("Spectral response"),
        note=_("{rule} of all modes, each quantity combined by itself. {model}").format(
            rule=project.combination.upper(), model=_which_model(study)
        ),
        columns=_response_columns(study.analysis.spectral, project.twists),
        chart=Chart(_("Storey shear"), [4]),
    )
    yield Table(
        title=_("Static response"),
        aside=True,
        note=_(
            "Floor forces F = V·W·z / Σ(W·z), where V is the whole weight times the spectral "
            "ordinate of the fundamental mode. {model}"
        ).format(model=_which_model(study)),
        columns=[
            *_response_columns(study.analysis.static, project.twists),
            column(_("Floor force"), Quantity.FORCE, study.analysis.static_forces),
        ],
        chart=Chart(_("Storey shear"), [4]),
    )
