"""The tables of the code's own checks, one set for each direction."""

import math
from collections.abc import Iterator, Mapping, Sequence

from seismogui.report.tables import (
    Cell,
    Chart,
    Column,
    Fact,
    Sheet,
    Table,
    column,
    facts,
    prose,
    storey_column,
    verdict_column,
)
from solver.analysis.code_checks import CodeAnalysis, Direction, RuleDrift
from solver.analysis.stability import Indices
from solver.codes.added_damping import most_damping
from solver.model.arrays import Array, from_above
from solver.model.checks import judge
from solver.model.text import _
from solver.model.units import Measure, Quantity
from solver.study import Study

_FORCE, _LENGTH, _NUMBER = Quantity.FORCE, Quantity.LENGTH, Quantity.NUMBER


def _titled(title: str, direction: str) -> str:
    return _("{title}, along {direction}").format(title=title, direction=direction)


def _storeys(values: Array) -> Column:
    return storey_column(range(1, len(values) + 1))


def shear_column(title: str, forces: Array) -> Column:
    """Describe the storey shears that follow from a column named "force"."""
    formulas = [*["force + shear[storey + 1]"] * (len(forces) - 1), "force"]
    return column(title, _FORCE, from_above(forces), name="shear", formula=formulas)


def _figures(code: CodeAnalysis, each: Direction) -> Table:
    provisions = each.provisions
    rows: list[tuple[str, Cell] | Fact] = [
        (
            _("Effective period") if code.has_devices else _("Period"),
            Measure(each.period, Quantity.TIME),
        ),
        (_("Damping ratio"), Measure(code.damping, Quantity.SHARE)),
        *((_(label), value) for label, value in provisions.factors),
        (_("Static base shear"), Measure(float(provisions.static_forces.sum()), _FORCE)),
        Fact(_("Modal base shear"), Measure(each.base_shear, _FORCE), "base_shear"),
    ]
    bounds = (
        (_("Minimum base shear"), provisions.minimum_shear, "least_shear", "max"),
        (_("Maximum base shear"), provisions.maximum_shear, "most_shear", "min"),
    )
    bounded = "base_shear"
    for label, value, name, pick in bounds:
        if value:
            rows.append(Fact(label, Measure(value, _FORCE), name))
            bounded = f"{pick}({bounded}, {name})"
    factor = f"{bounded} / base_shear" if bounded != "base_shear" and each.base_shear else ""
    rows += [
        Fact(
            _("Factor on the modal forces"), Measure(each.factor, _NUMBER), "shear_factor", factor
        ),
        Fact(
            _("Design base shear"),
            Measure(each.factor * each.base_shear, _FORCE),
            formula="shear_factor * base_shear",
        ),
    ]
    return facts(_titled(_("Base shear"), each.name), rows, note=_(provisions.minimum_source))


def _shears(each: Direction) -> Table:
    forces = each.provisions.static_forces
    return Table(
        title=_titled(_("Design shears"), each.name),
        note=_(each.provisions.static_source),
        columns=[
            _storeys(forces),
            column(_("Static floor force"), _FORCE, forces, name="force"),
            shear_column(_("Static shear"), forces),
            column(_("Modal shear"), _FORCE, each.modal_shear, name="modal_shear"),
            column(
                _("Design shear"), _FORCE, each.storey_shear, formula="shear_factor * modal_shear"
            ),
        ],
        chart=Chart(_("Storey shear"), [2, 4]),
    )


def drift_table(found: RuleDrift, number: int = 0) -> Table:
    """Describe a drift rule. The summary finds its cells by its number among the code's rules."""
    rule, ratios = found.rule, found.ratios
    drift, limit = f"code_drift_{number}", f"code_limit_{number}"
    where = {
        "frame": _("At the worst frame."),
        "centre": _("At the centre of mass."),
        "excess": _("The worst frame's excess over the centre of mass."),
        "column": _(
            "The building is irregular in torsion, so this is the resultant of both axes at the "
            "worst column or edge of a wall (A.6.3.1.2)."
        ),
    }
    return Table(
        title=_titled(_(rule.label), found.direction),
        note=f"{_(rule.source).rstrip('.')}. {where[rule.at]}",
        columns=[
            _storeys(ratios),
            column(_("Drift ratio"), Quantity.DRIFT, ratios, name=drift),
            column(
                _("Limit"),
                Quantity.DRIFT,
                [rule.limit] * len(ratios),
                name=limit,
                formula=["", *[f"{limit}[1]"] * (len(ratios) - 1)],
                entered=True,
            ),
            column(
                _("Ratio"), _NUMBER, ratios / rule.limit, name="ratio", formula=f"{drift} / {limit}"
            ),
            verdict_column((judge(value, rule.limit) for value in ratios), "ratio", doubt=""),
        ],
        chart=Chart(_("Drift ratio"), [1, 2]),
    )


def damping_table(code: CodeAnalysis) -> Table:
    """Describe the equivalent building of each drift rule and bound, and of the design forces."""
    rows = [
        *(
            (_(each.drift.rule.label), each.drift.direction, each.bound, *each.damped)
            for bases in code.drift_bases
            for each in bases
        ),
        *((_("Design forces"), d.name, 1.0, *d.damped(design=True)) for d in code.directions),
    ]
    headings = (
        (_("Check"), Quantity.TEXT),
        (_("Along"), Quantity.TEXT),
        (_("Factor on the devices"), _NUMBER),
        (_("Effective period"), Quantity.TIME),
        (_("Added damping"), Quantity.SHARE),
        (_("Total counted"), Quantity.SHARE),
        (_("Reduction factor"), _NUMBER),
    )
    note = _(
        "{source}. The figures are those of the mode with the most mass; each mode has its own. "
        "Added damping counts up to a total of {most:g} %. Design forces count only the viscous "
        "part, and each storey's drift is that of the worse bound."
    ).format(source=_(code.device_source), most=100 * most_damping(code.spectra[0]))
    pairs = zip(headings, zip(*rows, strict=True), strict=True)
    return Table(
        title=_("Effective period and damping"),
        note=note,
        columns=[column(*heading, cells) for heading, cells in pairs],
    )


def _regularity(each: Direction) -> Table:
    ratios = each.ratios

    def known(title: str, values: Array) -> Column:
        return column(title, _NUMBER, (None if math.isnan(v) else v for v in values.tolist()))

    names = (
        (_("Soft"), ratios.soft),
        (_("Stiffness drops"), ratios.dropping),
        (_("Heavy"), ratios.heavy),
        (_("Torsion"), ratios.twisted),
    )
    storeys = range(1, len(ratios.stiffness) + 1)
    flags = (
        ", ".join(name for name, found in names if s in found) or _("None found") for s in storeys
    )
    return Table(
        title=_titled(_("Regularity"), each.name),
        note=_(
            "{source}. V/Δ is that of the modal response under the design earthquake, so it "
            "differs from that of the stability index."
        ).format(source=_(ratios.limits.source)),
        columns=[
            storey_column(storeys),
            column(_("Shear over drift"), Quantity.STIFFNESS, ratios.stiffness),
            known(_("÷ storey above"), ratios.over_next),
            *([known(_("÷ storey below"), ratios.over_below)] if ratios.limits.drop else []),
            known(_("÷ mean of three"), ratios.over_three),
            known(_("Weight ÷ neighbour"), ratios.weight),
            *([known(_("Edge ÷ mean drift"), ratios.twist)] if each.torsion else []),
            column(_("Flags"), Quantity.TEXT, flags),
        ],
    )


def stability_table(direction: str, indices: Indices) -> Table:
    rule, name, count = indices.rule, f"stability_{direction}", len(indices.load)
    note = _(
        "{source}. V/Δ is that of the static forces, without P-delta. The factor on the drift is "
        "what the code asks beyond the model's own P-delta."
    ).format(source=_(rule.source))
    limit = []
    if rule.most:
        limit = [column(_("Limit"), _NUMBER, [rule.most] * count)]
    return Table(
        title=_titled(_("Stability index"), direction),
        note=note,
        columns=[
            _storeys(indices.load),
            column(_("Load above, P"), _FORCE, indices.load, name="load_above"),
            column(_("Shear over drift"), Quantity.STIFFNESS, indices.stiffness, name="sway"),
            column(_("Height"), _LENGTH, indices.heights, name="rise"),
            column(_("Drift amplifier"), _NUMBER, [rule.amplifier] * count, name="amplifier"),
            column(
                _("Stability index"),
                _NUMBER,
                indices.index,
                name=name,
                formula="amplifier * load_above / (sway * rise)",
            ),
            *limit,
            column(_("Factor on the drift"), _NUMBER, indices.amplification),
        ],
    )


def torsion_table(each: Direction) -> Table:
    torsion, across = each.torsion, "y" if each.name == "x" else "x"
    assert torsion is not None
    shears = from_above(each.provisions.static_forces)
    definition = _("The centre of torsion is that of the frames' shears while no floor may twist.")
    return Table(
        title=_titled(_("Static torsion"), each.name),
        note=f"{_(each.provisions.torsion_source).rstrip('.')}. {definition}",
        columns=[
            _storeys(shears),
            column(_("Static shear V"), _FORCE, shears, name="shear"),
            column(_("Its line, {axis}").format(axis=across), _LENGTH, torsion.shear_line),
            column(_("Centre of torsion"), _LENGTH, torsion.centre),
            column(_("Static es"), _LENGTH, torsion.static.round(9)),
            column(_("Accidental ea"), _LENGTH, torsion.accidental),
            column(_("Design e1"), _LENGTH, torsion.design[0], name="e1"),
            column(_("Design e2"), _LENGTH, torsion.design[1], name="e2"),
            column(
                _("Torque V·e1"), Quantity.MOMENT, shears * torsion.design[0], formula="shear * e1"
            ),
            column(
                _("Torque V·e2"), Quantity.MOMENT, shears * torsion.design[1], formula="shear * e2"
            ),
        ],
    )


def code_drifts(study: Study) -> tuple[RuleDrift, ...]:
    """Return those that the verdict judges or, with its check off, those of the model on show."""
    return study.code_drifts or (study.code.drifts if study.code else ())


def code_tables(
    code: CodeAnalysis,
    drifts: Sequence[RuleDrift] | None = None,
    stability: Mapping[str, Indices] | None = None,
) -> Iterator[Table]:
    drifts = code.drifts if drifts is None else drifts
    yield from (drift_table(found, number) for number, found in enumerate(drifts))
    yield from (stability_table(*each) for each in (stability or code.stability).items())
    if code.has_devices:
        yield damping_table(code)
    for each in code.directions:
        yield from (_figures(code, each), _shears(each), _regularity(each))
    if cautions := code.directions[0].provisions.static_cautions:
        yield prose(_("Limits of the static method"), cautions)


def code_sheets(study: Study) -> list[Sheet]:
    return (
        [
            Sheet(
                _("Code checks"),
                list(code_tables(study.code, code_drifts(study), study.code_stability)),
            )
        ]
        if study.code
        else []
    )
