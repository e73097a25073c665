"""The reinforcement of concrete members, and its checks."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from seismogui.report.content.naming import frame_columns, listed_rows, listing_note, name_columns
from seismogui.report.tables import (
    Cell,
    Column,
    Deferred,
    Sheet,
    Table,
    column,
    facts,
    verdict_column,
)
from solver.design.concrete import beams, columns, joints, quantities
from solver.design.concrete.checks import (
    CheckedMember,
    ConcreteResults,
    Omission,
    check_concrete,
    is_reinforced,
)
from solver.design.concrete.demands import ACROSS, AXIAL, COMBINATION, MOMENT
from solver.design.concrete.kinds import Kind
from solver.design.concrete.places import Place
from solver.members import TITLES
from solver.model.checks import Check, judge
from solver.model.fields import YES_NO, specs
from solver.model.project import Project
from solver.model.reinforcement import BeamBars, ColumnBars, RingBars, WallBars, written
from solver.model.take_off import missing_gravity
from solver.model.text import N_, _, ranges
from solver.model.units import Measure, Quantity
from solver.strength.concrete_rules import FLEXURE_FACTOR, RULES
from solver.strength.concrete_section import column_section
from solver.study import Study

TEXT, NUMBER, SIZE = Quantity.TEXT, Quantity.NUMBER, Quantity.SIZE
UNVERIFIED = N_(
    "The clauses were not checked against the official text of {code}. Anchorage and splices are "
    "not covered."
)
_SHEARS = (Kind.END_SHEAR, Kind.MIDDLE_SHEAR, Kind.COLUMN_END_SHEAR, Kind.COLUMN_MIDDLE_SHEAR)
_OTHERS = {
    N_("Other forces in beams"): (
        (Kind.BEAM_INTERACTION, Kind.COLLECTOR, *beams.TORSIONS, Kind.SIDEWAYS_SHEAR),
        N_("Only the beams that have axial force, sideways bending or torsion are listed."),
    ),
    N_("Joint shear"): ((Kind.JOINT_SHEAR,), N_("A joint is listed under the column below it.")),
    N_("Concrete walls"): (
        (Kind.WALL_BENDING, Kind.WALL_SHEAR),
        N_("A column at a wall's edge is checked by itself, for its own forces."),
    ),
}


def field_order(kind: type) -> list[str]:
    """Return the fields of a kind of bars, the longitudinal ones first."""
    ties = ("stirrup", "legs", "legs_across", "spacing", "middle_spacing")
    last = (*ties, "cover", "yield_stress", "assumed")
    return sorted(specs(kind), key=lambda key: last.index(key) if key in last else -1)


def _place_columns(places: Sequence[Place]) -> list[Column]:
    return [
        *frame_columns([place.frame for place in places]),
        column(_("Member"), TEXT, (_(TITLES[place.role]) for place in places)),
        *name_columns(places),
        column(_("Storey"), Quantity.COUNT, (place.storey for place in places)),
    ]


def _listed(
    results: ConcreteResults, kinds: Collection[Kind] = (), frame: str | None = None
) -> dict[Place, CheckedMember]:
    """Return the members to list for some kinds of check, or else for their governing one."""

    def ratio(member: CheckedMember) -> float | None:
        own = (check.ratio for kind, check in member.checks.items() if kind in kinds)
        return max(own, default=None) if kinds else member.governing.ratio

    sides = {*results.worst_sides.values()}
    ratios = {
        place: worst
        for place, member in results.members.items()
        if frame in (None, place.frame) and (kinds or place in sides)
        if (worst := ratio(member)) is not None
    }
    places = list(ratios)
    rows = listed_rows(results.project, places, list(ratios.values()))
    return {places[row]: results.members[places[row]] for row in rows}


def _judged(checks: Sequence[Check], formula: str = "demand / limit") -> list[Column]:
    return [
        column(_("Ratio"), NUMBER, (c.ratio for c in checks), name="ratio", formula=formula),
        verdict_column((c.verdict for c in checks), "ratio", doubt=[c.doubt for c in checks]),
    ]


def check_columns(checks: Sequence[Check]) -> list[Column]:
    return [
        column(_("Check"), TEXT, (_(check.label) for check in checks)),
        column(_("Demand"), TEXT, (Measure(c.demand, c.quantity) for c in checks), name="demand"),
        column(_("Limit"), TEXT, (Measure(c.limit, c.quantity) for c in checks), name="limit"),
        column(_("Unit"), TEXT, (check.quantity for check in checks)),
        *_judged(checks),
        column(_("Source"), TEXT, (_(check.source) for check in checks)),
    ]


def governing_columns(results: ConcreteResults) -> list[Column]:
    found = list(results.governing.values())
    *checks, source = check_columns([check for _place, check in found])
    return [*checks, *_place_columns([place for place, _check in found]), source]


def member_columns(results: ConcreteResults, frame: str | None = None) -> list[Column]:
    own = _listed(results, frame=frame)
    checks = [each.governing._replace(doubt=each.doubt) for each in own.values()]
    return [
        *_place_columns(list(own)),
        column(_("Reinforcement"), TEXT, (each.name for each in own.values())),
        *check_columns(checks),
        column(_("Remark"), TEXT, (_(each.doubt) for each in own.values())),
    ]


def omission_columns(results: ConcreteResults) -> list[Column]:
    storeys: dict[tuple[str, str, Omission], list[int]] = defaultdict(list)
    for place, why in results.unchecked:
        storeys[place.frame, place.role, why].append(place.storey)
    return [
        *frame_columns([key[0] for key in storeys]),
        column(_("Member"), TEXT, (_(TITLES[key[1]]) for key in storeys)),
        column(_("Storeys"), TEXT, map(ranges, storeys.values())),
        column(_("Members"), Quantity.COUNT, map(len, storeys.values())),
        column(_("Why it is not checked"), TEXT, (_(key[2].value) for key in storeys)),
    ]


def _from_rows(
    rows: Sequence[Sequence[Any]], *described: tuple[str, Quantity, str, str | Iterable[str]]
) -> list[Column]:
    return [
        column(title, quantity, (row[at] for row in rows), name=name, formula=formula)
        for at, (title, quantity, name, formula) in enumerate(described)
    ]


def _flexure_columns(results: ConcreteResults) -> list[Column]:
    rules, places, checks, rows, own_arm = results.rules, [], [], [], []
    for place, member in _listed(results, sum(beams.MOMENTS, ())).items():
        if isinstance(bars := member.bars, BeamBars):
            outline, fy = member.outline, bars.yield_stress
            own = [member.checks[kind] for zone in beams.MOMENTS for kind in zone]
            faces = [face for zone in beams.faces_of(rules, outline, bars) for face in zone]
            names = [name for zone in bars.faces for name in zone]
            for check, face, name in zip(own, faces, names, strict=True):
                # Silva (1993) takes the lever arm of the beam's largest moment throughout.
                moment = max(each.demand for each in own) if rules.flat_factor else check.demand
                arm = beams.lever_arm(rules, outline, depth=face.depth, moment=moment)
                needed = check.demand / (FLEXURE_FACTOR * fy * arm)
                sizes = outline.width, face.depth, rules.block(outline.strength)[0], fy
                steel = needed, face.least, face.most, name, face.area
                rows.append((_(check.label), check.demand, *sizes, arm, *steel, check.limit))
                places.append(place)
                checks.append(check)
                own_arm.append(moment == check.demand)
    lever = "d * (1 + sqrt(max(1 - 2 * demand / (0.9 * block * b * d**2), 0))) / 2"
    described = _from_rows(
        rows,
        (_("Check"), TEXT, "", ""),
        ("Mu", Quantity.MOMENT, "demand", ""),
        ("b", SIZE, "b", ""),
        ("d", SIZE, "d", ""),
        (_("Block stress"), Quantity.STRESS, "block", ""),
        ("fy", Quantity.STRESS, "fy", ""),
        (_("Lever arm"), SIZE, "arm", [lever * own for own in own_arm]),
        (_("Steel needed"), Quantity.AREA, "", "demand / (0.9 * fy * arm)"),
        (_("Least steel"), Quantity.AREA, "", ""),
        (_("Most steel"), Quantity.AREA, "", ""),
        (_("Bars"), TEXT, "", ""),
        (_("Steel given"), Quantity.AREA, "", ""),
        (_("Design strength"), Quantity.MOMENT, "limit", ""),
    )
    return [*_place_columns(places), *described, *_judged(checks)]


def _interaction_columns(results: ConcreteResults) -> list[Column]:
    rules, places, checks, rows = results.rules, [], [], []
    for place, member in _listed(results, (Kind.BIAXIAL, Kind.INTERACTION)).items():
        if isinstance(bars := member.bars, ColumnBars | RingBars):
            outline, demand = member.outline, results.demands.columns[place]
            point = demand.points[:, columns.ratios_of(rules, outline, bars, demand).argmax()]
            block, steel = rules.block(outline.strength)[0], column_section(outline, bars).steel
            rows.append(
                (
                    written(bars),
                    results.project.loads.combinations[int(point[COMBINATION])].name,
                    *point[[AXIAL, MOMENT, ACROSS]].tolist(),
                    demand.magnification,
                    *(outline.depth, outline.area, steel, block, bars.yield_stress),
                    steel / outline.area,
                    *columns.chart_point(rules, outline, axial=point[AXIAL], moment=point[MOMENT]),
                    steel * bars.yield_stress / (outline.area * block),
                )
            )
            places.append(place)
            checks.append(member.checks.get(Kind.BIAXIAL) or member.checks[Kind.INTERACTION])
    factor = rules.flat_factor or 1
    described = _from_rows(
        rows,
        (_("Bars"), TEXT, "", ""),
        (_("Combination"), TEXT, "", ""),
        ("Pu", Quantity.FORCE, "axial", ""),
        ("Mu", Quantity.MOMENT, "moment", ""),
        (_("Mu across"), Quantity.MOMENT, "", ""),
        (_("Largest magnification"), NUMBER, "", ""),
        ("h", SIZE, "h", ""),
        ("Ag", Quantity.AREA, "gross", ""),
        ("As", Quantity.AREA, "bars_area", ""),
        (_("Block stress"), Quantity.STRESS, "block", ""),
        ("fy", Quantity.STRESS, "fy", ""),
        ("ρ", Quantity.SHARE, "rho", "bars_area / gross"),
        ("K", NUMBER, "", f"axial / ({factor} * gross * block)"),
        ("R", NUMBER, "", f"moment / ({factor} * gross * h * block)"),
        ("q", NUMBER, "", "rho * fy / block"),
    )
    return [*_place_columns(places), *described, *_judged(checks, "")]


def _shear_columns(results: ConcreteResults) -> list[Column]:
    found = [
        (place, member.bars, zone % 2, member.checks[kind])
        for place, member in _listed(results, _SHEARS).items()
        for zone, kind in enumerate(_SHEARS)
        if kind in member.checks and not isinstance(member.bars, WallBars)
    ]
    return [
        *_place_columns([each[0] for each in found]),
        column(_("Stirrup"), TEXT, (each[1].stirrup for each in found)),
        column(_("Legs"), Quantity.COUNT, (each[1].legs for each in found)),
        column(_("Spacing"), SIZE, (bars.spacings[zone] for _at, bars, zone, _check in found)),
        *check_columns([each[3] for each in found]),
    ]


def kind_columns(
    results: ConcreteResults, kinds: Sequence[Kind], frame: str | None = None
) -> list[Column]:
    found = [
        (place, member.name, member.checks[kind])
        for place, member in _listed(results, kinds, frame).items()
        for kind in kinds
        if kind in member.checks
    ]
    return [
        *_place_columns([place for place, _name, _check in found]),
        column(_("Reinforcement"), TEXT, (name for _place, name, _check in found)),
        *check_columns([check for _place, _name, check in found]),
    ]


def joint_columns(results: ConcreteResults, frame: str | None = None) -> list[Column]:
    least = joints.required_ratio(results.project)
    own = [each for each in results.joints if frame in (None, each.joint.frame)]
    ratios = [float((each.beams / each.columns.clip(1e-9)).max()) for each in own]
    own = [
        own[row] for row in listed_rows(results.project, [e.joint.columns[0] for e in own], ratios)
    ]
    places = [joint.columns[0] for joint, *_sums in own for _sense in (0, 1)]
    rows = [
        (joint.level, sense, strong, weak, strong / weak, least)
        for joint, *sums in own
        for sense, strong, weak in zip("→←", *(each.tolist() for each in sums), strict=True)
    ]
    described = _from_rows(
        rows,
        (_("Floor"), Quantity.COUNT, "", ""),
        (_("Sway"), TEXT, "", ""),
        (_("Columns"), Quantity.MOMENT, "strong", ""),
        (_("Beams"), Quantity.MOMENT, "weak", ""),
        (_("Columns over beams"), NUMBER, "reached", "strong / weak"),
        (_("Required"), NUMBER, "required", ""),
    )
    verdicts = (judge(least, row[4]) for row in rows)
    where = *frame_columns([at.frame for at in places]), *name_columns(places, _("Line"))
    return [*where, *described, verdict_column(verdicts, "required", "reached", doubt="")]


def quantity_table(project: Project) -> Table:
    def make() -> Sequence[Column]:
        found = quantities(project)
        rows = [
            (_("Concrete, in m³"), Measure(found.concrete_volume, NUMBER)),
            (_("Longitudinal bars"), Measure(found.bar_weight, Quantity.FORCE)),
            (_("Stirrups and ties"), Measure(found.stirrup_weight, Quantity.FORCE)),
            (_("All the steel"), Measure(found.steel_weight, Quantity.FORCE)),
        ]
        return facts("", rows).columns

    note = _(
        "The beams and columns of every frame, without laps, hooks, slabs or walls. The steel is "
        "only that of the members whose bars are given."
    )
    return Table(title=_("Quantities"), note=note, columns=Deferred(make))


def _schedules(project: Project) -> Iterator[Table]:
    for kind in (BeamBars, ColumnBars, RingBars, WallBars):
        own = {name: bars for name, bars in project.reinforcements.items() if type(bars) is kind}
        described = [column(_("Name"), TEXT, own)]
        for key in field_order(kind):
            spec = specs(kind)[key]
            cells = (getattr(bars, key) for bars in own.values())
            words: dict[object, Any] = {None: spec.blank}
            words.update(YES_NO.items() if spec.is_flag else ())
            shown = (_(words[cell]) if cell in words else cell for cell in cells)
            described.append(column(_(spec.label), spec.quantity, shown))
        if own:
            yield Table(title=_(kind.title), columns=described)


def _settings(project: Project) -> Table:
    settings, code = project.concrete, RULES[project.concrete.edition].name
    ratio = joints.required_ratio(project)
    rows: list[tuple[str, Cell]] = [
        (_("Concrete code"), code),
        (_("Ductile frame"), _("Yes") if settings.ductile else _("No")),
        (_("Columns over beams"), Measure(ratio, NUMBER) if ratio else _("None")),
        (_("Unreduced spectrum"), _("Yes") if settings.unreduced else _("No")),
        (_("Earthquake divisor ΦM"), settings.measure("divisor")),
    ]
    return facts(_("Concrete design"), rows, note=_(UNVERIFIED).format(code=code))


def _caution_columns(results: ConcreteResults) -> list[Column]:
    doubts = Counter(
        filter(None, (results.members[at].doubt for at in results.worst_sides.values()))
    )
    counted = _("{count} member(s) not confirmed: {why}")
    said = [
        *results.cautions(),
        *(counted.format(count=n, why=_(why)) for why, n in doubts.items()),
    ]
    return [column(_("Warnings"), TEXT, said or [_("No warnings")])]


def concrete_sheets(study: Study) -> list[Sheet]:
    project = study.project
    if not is_reinforced(project):
        return []
    results, code = cache(lambda: check_concrete(project)), RULES[project.concrete.edition].name
    unloaded = missing_gravity(project)

    def table(title: str, make: Callable[[ConcreteResults], list[Column]], note: str) -> Table:
        columns = Deferred(lambda: make(results()))
        return Table(title=title, note=f"{code}. {note}", columns=columns).saying(unloaded)

    copies, short = (
        _("A member has the worst forces of all the copies of its frame."),
        listing_note(project),
    )
    copies = copies if project.placements else _("A column is listed for its worse plane.")
    worst = _("The worst of each kind, which is not confirmed while any member's is not.")
    summary = [
        _settings(project),
        table(_("Governing concrete checks"), governing_columns, worst),
        Table(title=_("Concrete warnings"), columns=Deferred(lambda: _caution_columns(results()))),
        Table(
            title=_("Members not checked"), columns=Deferred(lambda: omission_columns(results()))
        ),
        *_schedules(project),
        quantity_table(project),
    ]
    flexure = _("The steel needed ignores compression bars; the design strength counts them.")
    interaction = _(
        "The worst demand of each column, with compression positive and moments magnified. Its "
        "ratio is taken at constant eccentricity."
    )
    shear = _("In a ductile frame the demand follows from the probable moments.")
    joint = _("Columns count at the axial forces that go with each sense of sway.")
    members = [
        table(_("Concrete members"), member_columns, copies + short),
        table(_("Beam flexure"), _flexure_columns, flexure + short),
        table(_("Column interaction"), _interaction_columns, interaction + short),
        table(_("Shear in concrete members"), _shear_columns, shear + short),
    ]
    walled = any(isinstance(bars, WallBars) for bars in project.reinforcements.values())
    members += (
        table(_(title), partial(kind_columns, kinds=kinds), _(note) + short)
        for title, (kinds, note) in _OTHERS.items()
        if walled or Kind.WALL_SHEAR not in kinds
    )
    # The first table lists every member with its governing check, so the others can be short.
    members[1:] = (replace(each, ranked=not project.report.every_member) for each in members[1:])
    if joints.required_ratio(project):
        members.append(table(_("Strong column, weak beam"), joint_columns, joint + short))
    under = _("under the code's combinations")
    return [
        Sheet(_("Concrete"), summary, remark=under),
        Sheet(_("Concrete members"), members, remark=under),
    ]
