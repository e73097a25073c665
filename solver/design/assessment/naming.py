"""What members' checks are called, and where a click on one leads."""

from collections.abc import Sequence

from solver.design.assessment.checker import Action
from solver.members import Members
from solver.model.text import N_, Spot
from solver.model.units import Quantity

ACTIONS = {
    Action.BENDING: N_("Bending with axial force"),
    Action.SPAN: N_("Bending within the span"),
    Action.ROTATION: N_("Plastic rotation"),
    Action.SHEAR: N_("Shear"),
    Action.COMPRESSION: N_("Compression"),
    Action.TENSION: N_("Tension"),
    Action.JOINT: N_("Joint shear"),
}
_LABELS = {
    "column": (
        N_("Bending of columns, with their axial force"),
        N_("Bending of columns, between their ends"),
        N_("Plastic rotation of columns"),
        N_("Shear in columns"),
        N_("Compression in columns"),
        N_("Tension in columns"),
        N_("Shear in beam-column joints"),
    ),
    "beam": (
        N_("Bending of beams, at their ends"),
        N_("Bending of beams, within their span"),
        N_("Plastic rotation of beams"),
        N_("Shear in beams"),
        N_("Compression in beams"),
        N_("Tension in beams"),
    ),
    "wall": (
        N_("Bending of walls, with their axial force"),
        N_("Bending of walls, between floors"),
        N_("Plastic rotation of walls"),
        N_("Shear in walls"),
        N_("Compression in walls"),
        N_("Tension in walls"),
    ),
    "brace": (
        N_("Axial force and bending of braces"),
        N_("Bending of braces, between their ends"),
        N_("Stretching or buckling of braces"),
        N_("Shear in braces"),
        N_("Compression in braces"),
        N_("Tension in braces"),
    ),
}


def label_of(role: str, action: Action) -> str:
    return _LABELS[role][action]


def quantity_of(role: str, action: Action) -> Quantity:
    """Return that of a demand. Bending with axial force has no one figure but its ratio."""
    if action is Action.ROTATION:
        return Quantity.SIZE if role == "brace" else Quantity.ROTATION
    return Quantity.FORCE if action.brittle else Quantity.NUMBER


def spot_of(members: Members, some: Sequence[int]) -> Spot:
    side = members.by_member[some[0]][0]
    return Spot("members", side.place.frame, (side.storey,), member=int(some[0]))
