"""What the histories take for granted, where the project itself gives cause to doubt it."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from solver.analysis.building import assemble
from solver.analysis.directions import views_of
from solver.analysis.mechanisms import scaled
from solver.codes.countries import is_stand_in
from solver.design.starter import new_settings
from solver.model.checks import NOT_CHECKED_HERE, Check, Remedy
from solver.model.errors import InputError
from solver.model.imported import GRAVE_NOTES, ImportNote
from solver.model.project import Project
from solver.model.space.bodies import held_storeys, unrigid_floors
from solver.model.take_off import LIKE_WEIGHTS, take_off
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity

_NEGLIGIBLE = 0.1  # the stability coefficient up to which codes let P-delta be left out


def _notes(project: Project) -> dict[str, ImportNote]:
    return {note.kind: note for note in project.imported.notes} if project.imported else {}


def of_spectrum(project: Project) -> Iterator[Check]:
    """Yield the doubts of the target, and of a spectrum that an import chose and is still there."""
    if why := project.spectrum.target_doubt():
        yield Check.unknown(N_("Target of the motions"), why, Remedy.SHOW, Spot("spectrum"))
    advice = N_(
        "Give your site's spectrum instead. To vouch for this one, click Motions and then "
        "“Checked elsewhere”."
    )
    for note in spectrum_notes(project):
        yield Check.unknown(
            N_("Imported spectrum"), note.message, Remedy.SHOW, Spot("spectrum"), advice
        )
    if is_stand_in(project.spectrum):
        yield _stand_in_site()


def _stand_in_site() -> Check:
    """A real site can have these very values, so it is a proviso of a pass and not a doubt."""
    why = Message("The spectrum is still that of the stand-in site that a new project starts with.")
    advice = N_("Type your own site's values under Spectrum.")
    check = Check.unknown(N_("Site"), why, Remedy.SHOW, Spot("spectrum"), advice)
    return check.unopposed(NOT_CHECKED_HERE)._replace(proviso=N_("at the stand-in site"))


def spectrum_notes(project: Project) -> list[ImportNote]:
    """Return the import's notes on its spectrum, unless that has been replaced."""
    notes, spectrum, kinds = _notes(project), project.spectrum, list[str]()
    origin = getattr(spectrum, "origin", None)
    if "spectrum" in notes and origin and notes["spectrum"].detail == f"“{origin[:60]}”":
        kinds = ["spectrum", "spectrum-scale"]
    elif spectrum == new_settings()["spectrum"]:
        kinds = ["no-spectrum"]
    return [notes[kind] for kind in kinds if kind in notes]


def without_gravity() -> Check:
    why = Message(
        "The members carry under half of the building's weight, so their forces are too low."
    )
    advice = N_("Give the floors their loads under Loads.")
    return Check.unknown(N_("Gravity loads"), why, Remedy.SHOW, Spot("loads"), advice)


def _leans(view: Project) -> bool:
    """Say whether P-delta matters to the frame, which is all that is left once devices yield."""
    building = assemble(view)
    left = building.bare - building.floors.geometric / _NEGLIGIBLE
    return bool(np.linalg.eigvalsh(scaled(left, building.stiffness.diagonal()))[0] < 0)


def _without_p_delta(project: Project) -> Message | None:
    if "p-delta-off" in _notes(project):
        return Message("P-delta is off, as in the imported file.")
    if any(map(_leans, views_of(project))):
        return Message(
            "P-delta is off, but the weight takes over a tenth of the frame's lateral stiffness, "
            "so the drifts are too small."
        )
    return None


def _too_light(project: Project) -> Iterator[Message]:
    with suppress(InputError):  # loads that cannot be added up say nothing of the weights
        loaded = float(take_off(project).seismic.sum())
        if loaded > (1 + LIKE_WEIGHTS) * project.total_weight:
            yield Message(
                "The typed weights add up to {typed}, but the loads give {loaded}.",
                typed=Measure(project.total_weight, Quantity.FORCE),
                loaded=Measure(loaded, Quantity.FORCE),
            )


def of_model(project: Project) -> Iterator[Check]:
    """Yield why a model that stands may drift less than the building does."""
    for kind, note in _notes(project).items():
        if kind in GRAVE_NOTES:
            yield Check.unknown(N_("Imported model"), note.message, Remedy.SHOW, note.spot)
    if not project.p_delta and (why := _without_p_delta(project)):
        spot = Spot("analysis", field="p_delta")
        yield Check.unknown(N_("P-delta"), why, Remedy.SHOW, spot, N_("Turn P-delta on."))
    for why in _too_light(project) if project.space or project.storeys[0].dead_load else ():
        yield Check.unknown(N_("Seismic weights"), why, Remedy.SHOW, Spot("loads", field="weights"))
    for why in unrigid_floors(project) if project.space else ():
        yield Check.unknown(N_("Floors that move apart"), why, Remedy.SHOW, why.subject)
    for way in "xy" if project.space else "":
        if len(project.storeys) in held_storeys(project, way):
            why = Message(
                "Supports hold the roof along {direction}, so nothing is checked that way.",
                direction=way,
            )
            spot = Spot("storeys", storeys=(len(project.storeys),))
            advice = N_("Add the members that resist it, and erase those supports.")
            yield Check.unknown(N_("Held floors"), why, Remedy.SHOW, spot, advice)
