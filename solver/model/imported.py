"""Where an imported model came from, and what its import approximated or left out."""

from dataclasses import dataclass

from solver.model.fields import (
    Checked,
    Spec,
    check_count,
    check_each,
    choice,
    positive,
    text,
    whole,
)
from solver.model.limits import SMALLEST
from solver.model.text import N_, Message, Spot
from solver.model.units import Quantity

# In the order in which they are listed: the gravest first.
NOTES = {
    "unfinished": N_("The file has no closing line, so it may have been cut short."),
    "unknown-statements": N_(
        "Lines were not understood, and are left out. The first of each kind is: {detail}."
    ),
    "stray-bytes": N_(
        "Some bytes are not UTF-8 like the rest of the file, and are read as Windows letters. "
        "Names may be misspelt from line {detail} on."
    ),
    "unknown-keys": N_("Settings of objects were not understood, and are left out: {detail}."),
    "unknown-loads": N_(
        "Loads that count as mass were not understood, and are left out: {detail}."
    ),
    "links": N_("Links that are not dampers, or whose values are not understood, are left out."),
    "one-sided": N_("Members and springs that act in one sense only are taken to act in both."),
    "panel-zones": N_("Panel zones are left out."),
    "hinges": N_(
        "The file's hinges are left out. Members yield by their own strengths, if at all."
    ),
    "joined-floors": N_("Separate diaphragms are joined into one rigid floor on: {detail}."),
    "no-vertical-support": N_(
        "Nothing holds the model vertically in the file. Its lowest supports are made to."
    ),
    "plane-model": N_(
        "ETABS analyses only {detail}. Here the model moves in space, and its supports also hold "
        "the other movements, so only its results in that plane count."
    ),
    "double-weight": N_(
        "The mass source counts the self-weight twice, from the elements and from the loads. So "
        "does ETABS, and so does this project."
    ),
    "no-mass-source": N_("The file has no mass source. The mass is that of the elements alone."),
    "moved-mass": N_("The mass source moves the centres of mass. Here they stay where they are."),
    "no-diaphragm": N_("Levels with no rigid diaphragm are taken as rigid floors: {detail}."),
    "semi-rigid": N_("Semi-rigid diaphragms are taken as rigid floors on: {detail}."),
    "tied-joints": N_("Joints that the file frees from the diaphragm move with their slab."),
    "free-joints": N_(
        "Joints that no slab or diaphragm reaches move freely, but their mass moves with the floor."
    ),
    "merged-levels": N_("Levels with no floor or beam are not storeys here: {detail}."),
    "loose-slabs": N_("Slabs that slope or lie between levels have no stiffness in their plane."),
    "ribbed-slabs": N_("Ribbed and waffle slabs are taken as solid, of equal weight and inertia."),
    "openings": N_("Openings that cut no slab, or are no rectangle in a wall, are left out."),
    "shell-offsets": N_("The offsets of slabs and walls from their joints are left out."),
    "edge-ties": N_("Walls are tied to the joints on their edges, though the file turns that off."),
    "springs": N_("Springs along members and under slabs are gathered at their joints."),
    "dampers": N_("Damper links are read as dampers."),
    "answered-sections": N_("Sections that the file only names were given by hand: {detail}."),
    "drawn-sections": N_(
        "The torsion constants and shear areas of these sections may differ from ETABS's: {detail}."
    ),
    "haunches": N_("Members of varying section take the modifiers of their first section."),
    "offsets": N_(
        "Joint offsets are left out where ETABS does not transform the stiffness either."
    ),
    "short-objects": N_("Objects with no length or no area are left out: {detail}."),
    "other-loads": N_("Load patterns that are neither dead, live nor mass are left out: {detail}."),
    "side-loads": N_("Horizontal forces and moments in dead and live patterns are left out."),
    "p-delta-off": N_("P-delta is off, as in the file."),
    "p-delta-factors": N_("P-delta takes one factor for all dead loads, and one for all live."),
    "bars-to-design": N_(
        "No final bars could be read for these concrete members, so they have none here."
    ),
    "rounded-bars": N_(
        "Bars are taken as the nearest listed sizes, and a beam's as its weaker end."
    ),
    "stirrups": N_("The file gives no stirrups for these members. They are taken as #3 at 0.30 m."),
    "spectrum": N_(
        "The spectrum is the file's function {detail}, taken as elastic at 5 % damping."
    ),
    "spectrum-scale": N_("The file's cases scale the spectrum by {detail}, which is not applied."),
    "no-spectrum": N_(
        "The file holds no table of a spectrum. The project's is only a placeholder."
    ),
}
_ADVICE = {
    "dampers": N_("Check their values against the model."),
    "p-delta-off": N_("Turn it on before you verify a design."),
    "spectrum": N_("Check that nothing has reduced it."),
    "no-spectrum": N_("Set your own under Spectrum."),
}
# These may hide a part of the stiffness or of the mass, so they are warnings too.
GRAVE_NOTES = {"unfinished", "unknown-statements", "unknown-keys", "unknown-loads", "links"}
GRAVE_NOTES |= {"one-sided", "joined-floors", "no-vertical-support", "plane-model"}
SPECTRUM_NOTES = ("spectrum", "spectrum-scale", "no-spectrum")
OBJECT_GROUPS = ("members", "walls", "floors", "joints")
PERIOD = Spec(
    label=N_("Period"), quantity=Quantity.TIME, minimum=SMALLEST, maximum=1e3, blank=N_("Not given")
)


@dataclass(frozen=True, kw_only=True)
class ImportNote(Checked):
    """One kind of approximation, with the names of the space model's objects that it touches."""

    kind: str = choice(N_("Note"), {kind: kind for kind in NOTES})
    count: int = whole(N_("Count"), default=1)
    detail: str = text(N_("Detail"), default="")
    members: tuple[str, ...] = ()
    walls: tuple[str, ...] = ()
    floors: tuple[str, ...] = ()
    joints: tuple[str, ...] = ()

    @property
    def message(self) -> Message:
        return Message(NOTES[self.kind], detail=self.detail).advising(_ADVICE.get(self.kind, ""))

    @property
    def objects(self) -> tuple[str, ...]:
        return self.members + self.walls + self.floors + self.joints

    @property
    def spot(self) -> Spot:
        named = ((group, name) for group in OBJECT_GROUPS for name in getattr(self, group))
        return Spot("frames", objects=tuple(named))


@dataclass(frozen=True, kw_only=True)
class Imported(Checked):
    """`periods` and `total_weight` are ETABS's own, as the user typed them for comparison."""

    title = N_("Imported model")

    program: str = text(N_("Program"), default="")
    notes: tuple[ImportNote, ...] = ()
    periods: tuple[float | None, ...] = ()
    total_weight: float | None = positive(
        N_("Total weight"), Quantity.FORCE, default=None, blank=N_("Not given")
    )

    def check(self) -> None:
        check_count(len(self.notes), least=0, most=len(NOTES), name="notes")
        check_count(len(self.periods), least=0, most=3, name="periods")
        check_each(self.periods, PERIOD, "periods")
