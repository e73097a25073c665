"""What a fabricator needs to quote for the devices."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from seismogui.report.content.devices.schedule import (
    entries_of,
    kind_of,
    links,
    positions,
    schedules,
    steels_of,
)
from seismogui.report.content.outcome.verdict import (
    Marked,
    about_envelope,
    about_margins,
    marked_demands,
    why_unfinished,
)
from seismogui.report.tables import Column, Fact, Table, column, facts, sentences
from solver.codes.rule_sets import rules_of
from solver.design.places import Place, places_of
from solver.model.builds import Plates
from solver.model.devices import Viscous
from solver.model.frames import DAMPER_LAYOUTS
from solver.model.project import Project
from solver.model.text import N_, _, ranges
from solver.model.units import Measure, Quantity
from solver.study import Study

_TEXT, _COUNT = Quantity.TEXT, Quantity.COUNT
LENGTH_NOTE = N_("The length is the longest diagonal's, or chevron brace's, between joint centres.")


def _demand_columns(marks: Sequence[Marked | None]) -> Iterator[Column]:
    for title, quantity, field in (
        (_("Envelope force"), Quantity.FORCE, "force"),
        (_("Largest force"), Quantity.FORCE, "peak_force"),
        (_("Envelope stroke ±"), Quantity.SIZE, "stroke"),
        (_("Largest stroke ±"), Quantity.SIZE, "peak_stroke"),
        (_("Strain"), Quantity.STRAIN, "strain"),
        (_("Miner sum"), Quantity.NUMBER, "miner_sum"),
    ):
        values = [mark and getattr(mark, field) for mark in marks]
        if any(value is not None for value in values):
            yield column(title, quantity, values)


def _about_demands(study: Study) -> str:
    if not (study.envelope and study.envelope.demands):
        return sentences(_("Forces and strokes come from the histories."), why_unfinished(study))
    rules = rules_of(study.project)
    return sentences(
        why_unfinished(study),
        about_envelope(study),
        about_margins(study),
        _(
            "The verdict checks the envelope. The largest is that of any single history, at either "
            "bound. The greater of the two governs the order."
        ),
        _("Strain and Miner sum follow the envelope.")
        * any(study.project.devices[each.name].build for each in study.envelope.demands),
        _("They include no margin of any code.")
        * (rules.stroke_margin == rules.velocity_margin == rules.sparse_margin == 1),
    )


def _about_bought(project: Project, names: Sequence[str]) -> str:
    bought = [name for name in dict.fromkeys(names) if project.devices[name].build is None]
    if not bought:
        return ""
    if len(bought) == len(set(names)):
        return _("The maker must qualify these devices for those forces and strokes.")
    return _("The maker must qualify {marks} for those forces and strokes.").format(
        marks=", ".join(bought)
    )


def order_table(project: Project, study: Study | None) -> Table:
    """Describe each mark in each direction. A draft has no `study`, and so no demands."""
    places: dict[tuple[str, str], list[Place]] = defaultdict(list)
    for place in sorted(
        places_of(project, "xy"), key=lambda p: (p.direction, p.level, p.damper.device or "")
    ):
        if place.damper.device:
            places[place.damper.device, place.direction].append(place)
    known = {(mark.name, mark.direction): mark for mark in marked_demands(study)} if study else {}
    names, rows = [name for name, _direction in places], list(places.values())
    mountings = (sorted({_(DAMPER_LAYOUTS[p.damper.layout]) for p in row}) for row in rows)
    return Table(
        title=_("Devices to supply"),
        note=sentences(
            _about_demands(study) if study else _("Apply it to get its forces and strokes."),
            _about_bought(project, names),
            _(LENGTH_NOTE),
        ),
        columns=[
            column(_("Mark"), _TEXT, names),
            column(_("Direction"), _TEXT, (direction for _name, direction in places)),
            column(
                _("Quantity"), _COUNT, (sum(p.devices for p in r) for r in rows), name="supplied"
            ),
            column(_("Storeys"), _TEXT, (ranges(p.storey for p in row) for row in rows)),
            column(_("Length"), Quantity.LENGTH, (max(p.length for p in row) for row in rows)),
            *_demand_columns([known.get(key) for key in places]),
            column(_("Kind"), _TEXT, (kind_of(project.devices[name]) for name in names)),
            column(_("Mounting"), _TEXT, map(", ".join, mountings)),
        ],
    )


def velocities_table(study: Study) -> Table:
    """A dashpot's velocity follows from its force, by the law that it has in each case."""
    envelope, speeds = study.envelope, defaultdict(list)
    for outcome in (
        (o for o in envelope.judging("devices").outcomes if o.standing) if envelope else ()
    ):
        forces = zip(outcome.judged("force"), outcome.each("force").max(axis=0), strict=True)
        for slot, both in zip(outcome.slots, forces, strict=True):
            if isinstance(law := slot.device, Viscous):
                own = [float(force / law.coefficient) ** (1 / law.exponent) for force in both]
                speeds[slot.damper.device, slot.place.direction].append(own)
    keys = [(m.name, m.direction) for m in marked_demands(study) if (m.name, m.direction) in speeds]
    margin = envelope.margins.velocity if envelope else 1.0
    judged, largest = ([max(each[at] for each in speeds[key]) for key in keys] for at in (0, 1))
    return Table(
        title=_("Velocities of the viscous dampers"),
        columns=[
            column(_("Mark"), _TEXT, (name for name, _direction in keys)),
            column(_("Direction"), _TEXT, (direction for _name, direction in keys)),
            column(_("Envelope velocity"), Quantity.VELOCITY, (margin * each for each in judged)),
            column(_("Largest velocity"), Quantity.VELOCITY, largest),
        ],
    )


def _steels(project: Project) -> Table:
    steels = steels_of(project)
    return Table(
        title=_("Steel of the devices"),
        note=_(
            "The forces above take this yield stress as the real one, not as a minimum: a "
            "stronger steel overloads the frame."
        ),
        columns=[
            column(_("Steel"), _COUNT, range(1, len(steels) + 1)),
            *(
                column(title, Quantity.STRESS, (s[at] for s in steels), name=name, entered=True)
                for at, (title, name) in enumerate(
                    ((_("Yield stress fy"), "device_fy"), (_("Modulus E"), "device_modulus"))
                )
            ),
            column(_("Marks"), _TEXT, (", ".join(names) for names in steels.values())),
        ],
    )


def _totals(project: Project) -> Table:
    entries = entries_of(project)
    count = Measure(sum(entry.devices for entry in entries), _COUNT)
    rows = [
        Fact(_("Devices in all"), count, formula="sum(supplied)"),
        Fact(_("Different marks"), Measure(len({entry.name for entry in entries}), _COUNT)),
    ]
    plated = [entry for entry in entries if isinstance(entry.device.build, Plates)]
    if plated:
        plates = Measure(sum(entry.devices * entry.device.build.count for entry in plated), _COUNT)
        rows.append(Fact(_("Plates in all"), plates))
    return facts(_("Totals"), rows)


def supply_tables(project: Project, study: Study | None) -> list[Table]:
    """Return the whole schedule of a project's devices, with the demands of a study of it."""
    velocities = [velocities_table(study)] if study else []
    return [
        order_table(project, study),
        *schedules(project),
        *(table for table in velocities if table.row_count),
        *([_steels(project)] if steels_of(project) else []),
        _totals(project),
        positions(project),
        links(project),
    ]
