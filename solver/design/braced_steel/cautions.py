"""What the engineer must know before trusting a braced steel design."""

import math
from collections.abc import Iterator

from solver.codes import Ntc2004A
from solver.design.braced_steel.system import (
    System,
    profile_in,
    sections_used,
    settings_of,
    takes_expected,
)
from solver.design.concrete.places import Place, members_of, twins_of
from solver.model.project import Project
from solver.model.sections import General
from solver.model.take_off import drawn_frames, lacks_loads
from solver.model.text import N_, Message, storeys_named
from solver.model.units import Measure, Quantity
from solver.strength.steel_profiles import (
    ASSUMED_EXPECTED_RATIO,
    form_of,
)
from solver.strength.steel_shapes import ASSUMED_TENSILE_RATIO

_CALIBRATED_STOREYS = range(4, 17)
_ALIKE = 0.02  # how far two frames' figures for one column may differ


def _unlike_columns(project: Project) -> set[int]:
    """Return the storeys where the frames that meet in a column do not draw the same one."""
    members = members_of(project)

    def figures(place: Place, turned: bool) -> tuple[float, ...]:
        own = profile_in(project, project.sections[members[place].section])
        radii = own.radius, own.radius_across
        return own.squash_load, *(radii[::-1] if turned else radii)

    return {
        place.storey
        for place, twins in twins_of(project).items()
        for twin, turned in twins.items()
        for one, other in zip(figures(place, False), figures(twin, turned), strict=True)
        if not math.isclose(one, other, rel_tol=_ALIKE)
    }


def assumed_inputs(project: Project) -> Iterator[tuple[str, Message]]:
    """Yield what keeps a design that meets its limits from being confirmed: in brief, and whole."""
    sections = sections_used(project)
    materials = {each.material: project.materials[each.material] for each in sections.values()}
    if names := [name for name, each in materials.items() if each.yield_stress is None]:
        message = Message(
            "The design takes Fy = {stress} where the material has no yield stress: {names}.",
            stress=Measure(settings_of(project).yield_stress, Quantity.STRESS),
            names=", ".join(names),
        )
        yield N_("Fy is assumed"), message
    if names := [name for name, each in sections.items() if isinstance(each, General)]:
        message = Message(
            "General sections have no plates to check. They are taken as compact, alike about "
            "both axes, with Z = 0.85 √(A I): {names}.",
            names=", ".join(names),
        )
        yield N_("some sections' plates are not known"), message
    if lacks_loads(project):
        message = Message(
            "The gravity loads add up to less than half of the seismic weight, so beams and "
            "columns are checked with too little."
        ).advising(N_("Enter the floor loads under Loads."))
        yield N_("gravity loads are missing"), message
    if storeys := _unlike_columns(project):
        message = Message(
            "In {storeys}, frames that meet in a column give it different sections. A W "
            "column bends about its strong axis in one frame and its weak axis in the other.",
            storeys=storeys_named(storeys),
        )
        yield N_("frames differ on a shared column"), message


def _of_the_factors(project: Project, system: System) -> Iterator[Message]:
    if any(each.follows_proposal for each in system.directions):
        yield Message(
            "Q and R are a research proposal of Tapia and Tena (2013), not the code's. They hold "
            "only with ductile detailing and the moment frame's share of the strength."
        )
    elif not isinstance(project.spectrum, Ntc2004A):
        yield Message(
            "The proposed Q and R belong to NTC-DS 2004 Appendix A, so they are not applied. The "
            "design takes this spectrum's own design ordinates and drift limits."
        )
    for each in system.directions:
        if not each.braced:
            yield Message(
                "No frame along {direction} has braces. There the moment frame takes the whole "
                "shear, with the code's own factors.",
                direction=each.name,
            )


def cautions_of(project: Project, system: System) -> Iterator[Message]:
    yield from (message for _brief, message in assumed_inputs(project))
    yield from _of_the_factors(project, system)
    frames = [frame for _at, frame in drawn_frames(project)]
    braces = {brace for frame in frames for brace in frame.braces}
    if len(project.storeys) not in _CALIBRATED_STOREYS or {b.layout for b in braces} != {"chevron"}:
        yield Message(
            "The method was calibrated on chevron braces in buildings of 4 to 16 storeys."
        ).advising(N_("Confirm this design with a pushover."))
    if not project.p_delta:
        yield Message("P-delta is off, so the columns' moments lack its effect.").advising(
            N_("Turn it on.")
        )
    if len(system.directions) == 1:
        yield Message(
            "Only the frames along {direction} are checked and weighed, and their columns bend "
            "about one axis.",
            direction=project.direction,
        )
    sections = {brace.section: project.sections[brace.section] for brace in braces}
    if names := sorted(name for name, each in sections.items() if form_of(each) == "solid"):
        yield Message(
            "No connection is designed for braces without plates: {names}.", names=", ".join(names)
        )
    steels = [project.materials[section.material] for section in sections.values()]
    if any(each.tensile_strength is None for each in steels):
        yield Message(
            "Where a brace's material has no Fu, it is taken as {ratio} Fy.",
            ratio=ASSUMED_TENSILE_RATIO,
        )
    used = (project.materials[section.material] for section in sections_used(project).values())
    if takes_expected(project) and any(each.expected_ratio is None for each in used):
        yield Message(
            "Where a material has no Ry, it is taken as {ratio}.", ratio=ASSUMED_EXPECTED_RATIO
        )
