"""What the engineer should know about a design, and how it stands under its histories."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from solver.design.places import resisting_frames
from solver.design.stiffness_ratio.bars import bar_cautions
from solver.design.stiffness_ratio.method import Bracing, RatioDesign, design_frame
from solver.design.stiffness_ratio.writing import follows_ratio
from solver.model.checks import Check
from solver.model.devices import Bilinear
from solver.model.errors import SeismoError
from solver.model.motions import statistic_of
from solver.model.project import Project
from solver.model.text import N_, Message, ranges, storeys_named
from solver.model.units import Measure, Quantity

if TYPE_CHECKING:
    from solver.nonlinear.suite import Details, Suite

_NEARLY_NONE = 0.05  # of the beams and columns
_SLENDEREST = 2.0
_FEWEST_MOTIONS = 4
_STRONG = 2.5  # ΦD; below it, stronger devices gain little
_CLOSE = 0.05  # of a device's strength and stiffness
ASSUMPTIONS = (
    Message(
        "A brace and its device are one bilinear bar that does not buckle. The brace, its "
        "connections and the axial force that it puts into the beams are not designed."
    ),
    Message(
        "A storey's stiffness is its shear over the difference of its floors' displacements, from "
        "each structure's own spectral analysis."
    ),
)


def explanation(design: RatioDesign) -> Message:
    bracing = design.bracing
    ends = sorted({f"{end:.2f}" for end in (bracing.share.min(), bracing.share.max())})
    text = N_("The frame keeps α1 = {share}. The period is {period}, and the drift {drift}.")
    if not design.meets_target:
        text = N_(
            "The frame keeps α1 = {share}. The period is {period}; the drift of {drift} "
            "is above the target."
        )
    summary = Message(
        text,
        share="–".join(ends),
        period=Measure(design.final.period, Quantity.TIME),
        drift=Measure(float(design.final.drift_ratio.max()), Quantity.DRIFT),
    )
    if not bracing.misses:
        return summary
    one, many = (
        N_("{summary} Storey {storeys} misses its stiffness."),
        N_("{summary} Storeys {storeys} miss their stiffness."),
    )
    return Message(
        many if bracing.misses[1:] else one, summary=summary, storeys=ranges(bracing.misses)
    )


def _bracing_cautions(bracing: Bracing) -> Iterator[Message]:
    if bracing.misses:
        yield Message(
            "Along {direction}, the stiffness in {storeys} is more than 2 % off the conventional "
            "frame's. Near the roof the columns' shortening sets a ceiling that larger diagonals "
            "do not lift.",
            direction=bracing.direction,
            storeys=storeys_named(bracing.misses),
        )
    if idle := np.flatnonzero(bracing.braced.stiffness <= bracing.bare.stiffness).tolist():
        yield Message(
            "Along {direction}, the diagonals in {storeys} add no stiffness, so their areas are "
            "not corrected.",
            direction=bracing.direction,
            storeys=storeys_named(level + 1 for level in idle),
        ).advising(N_("Try another layout."))


def _strip_cautions(design: RatioDesign) -> Iterator[Message]:
    soft = [
        each.place.storey
        for bracing in design.bracings
        for each in bracing.diagonals
        if each.device.modal_stiffness < 0.999 * design.settings.modulus * each.area / each.length
    ]
    if soft:
        yield Message(
            "In {storeys} the strips are softer than the diagonal should be, even on a rigid "
            "brace. The model has their real stiffness.",
            storeys=storeys_named(soft),
        ).advising(N_("Choose stiffer strips."))


def cautions(design: RatioDesign, project: Project) -> Iterator[Message]:
    """`project` is the model, with whatever bars it has."""
    yield from design.skipped
    if design.beams_grew:
        yield Message("Columns alone could not meet the target drift, so the beams were enlarged.")
    for bracing in design.bracings:
        yield from _bracing_cautions(bracing)
    yield from _strip_cautions(design)
    frames = [project.frames[name] for name in resisting_frames(project)]
    if any(f.kind != "grid" or f.members("walls") or f.members("braces") for f in frames):
        yield Message(
            "Walls, braces and storey springs keep their size, so the share reached is above α1."
        )
    if sum(project.heights) > _SLENDEREST * max((sum(f.bays) for f in frames), default=0) + 1e-9:
        yield Message(
            "The building is over twice as tall as it is wide. The method assumes that members "
            "mainly bend, and is less accurate here."
        )
    if design.settings.reinforce:
        yield from bar_cautions(project)


def cautions_of(project: Project) -> tuple[Message, ...]:
    """Return the cautions of the design that a project follows, or why it has no answer."""
    try:
        return tuple(cautions(design_frame(project), project)) if follows_ratio(project) else ()
    except SeismoError as error:
        return (error.cause,)


def near_miss(design: RatioDesign, project: Project) -> Message | None:
    """Say so, if the model is the design but for slightly different devices."""
    if not design.has_sections_of(project):
        return None
    gaps = [0.0]
    for name, frame in project.frames.items():
        ours, theirs = frame.dampers, design.project.frames[name].dampers
        if [replace(d, device=None) for d in ours] != [replace(d, device=None) for d in theirs]:
            return None
        for one, other in zip(ours, theirs, strict=True):
            held, sized = (
                project.devices.get(one.device or ""),
                design.project.devices.get(other.device or ""),
            )
            if held == sized:
                continue
            if not (isinstance(held, Bilinear) and isinstance(sized, Bilinear)):
                return None
            gaps += [
                abs(held.yield_force / sized.yield_force - 1),
                abs(held.modal_stiffness / sized.modal_stiffness - 1),
            ]
    if not 1e-3 < max(gaps) <= _CLOSE:
        return None
    return Message(
        "The model holds its own devices, such as published or rounded ones. Their strength and "
        "stiffness are within {gap} of this design's, and the checks are of the model.",
        gap=Measure(max(gaps), Quantity.SHARE),
    )


def remedy(design: RatioDesign, *, drifts: bool) -> Message:
    """Say what to change in a design that `drifts` too far under its histories, or only yields."""
    if (divisor := design.settings.device_divisor) > _STRONG:
        return Message(
            "The frame is sized with its diagonals elastic, and drifts more once they yield. Lower "
            "ΦD for stronger devices: try {divisor:g}. If that is not enough, type larger sections "
            "in step 2.",
            divisor=round(1.5 * divisor) / 2,
        )
    if drifts:
        return Message("The devices are strong already. Type larger sections in step 2.")
    return Message(
        "Devices this strong load the columns. Sweep ΦD, in step 5, for the least damage."
    )


def damage_ratio(suite: Suite, details: Details) -> float | None:
    """Return the project's statistic of the share of members that yield, if they can."""
    ratios = [each.damage.ratio for each in details.responses if each.damage]
    statistic = suite.project.history.statistic
    return float(statistic_of(np.array(ratios), statistic)) if ratios else None


def elastic_storeys(suite: Suite, details: Details) -> list[int]:
    """Return the storeys in which some device of the analysed direction does not yield."""
    ductility = np.array([each.ductility for each in details.responses])
    pairs = zip(
        suite.system.slots, statistic_of(ductility, suite.project.history.statistic), strict=True
    )
    return sorted({s.place.storey for s, reached in pairs if s.frame.serves() and reached <= 1})


def acceptance(project: Project, suite: Suite, details: Details, doubt: str) -> list[Check]:
    """Return the conditions of section 3.2.2. `doubt` is why the motions may say nothing."""
    source, count = N_("Silva (1993), section 3.2.2"), Quantity.COUNT
    if not doubt and len(suite.motions) < _FEWEST_MOTIONS:
        doubt = N_("there are fewer than four motions")
    drift = float(suite.profile(suite.project.history.statistic).max())
    elastic, damage = len(elastic_storeys(suite, details)), damage_ratio(suite, details)
    storeys = {at for each in details.responses if each.damage for at in each.damage.mechanisms}
    unknown = N_("members cannot yield") if damage is None else doubt
    return [
        Check(N_("Drift"), drift, project.target_drift, Quantity.DRIFT, source, doubt),
        Check(N_("Storeys with elastic devices"), elastic, 0, count, source, doubt),
        Check(N_("Damage ratio"), damage or 0.0, _NEARLY_NONE, Quantity.SHARE, source, unknown),
        Check(N_("Storey mechanisms"), len(storeys), 0, count, source, unknown),
    ]
