"""Changing a project from a script."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from solver.model import marking
from solver.model.errors import InputError
from solver.model.fields import Spec
from solver.model.member_edits import ARRANGEMENTS
from solver.model.project import Project
from solver.model.text import N_, Message, joined
from solver.project_file import format_project, parse_project

_LAYOUT = Spec(label=N_("Layout"), choices=ARRANGEMENTS)


class Bay(NamedTuple):
    """A bay of a placed frame, or of a line of a space model, with its ends in plan."""

    line: str
    number: int
    direction: str
    start: tuple[float, float]
    end: tuple[float, float]
    storeys: tuple[int, ...]  # those that can take a damper, from 1


def check_argument(name: str, value: object, spec: Spec) -> None:
    try:
        spec.check(value)
    except InputError as error:
        raise error.within(name) from None


def with_keys(project: Project, **keys: Any) -> Project:
    """Replace top-level keys, each given as the project file would hold it, and checked alike."""
    data = json.loads(format_project(project)) | keys
    return parse_project(json.dumps(data, default=_listed))


def _listed(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"a project file cannot hold a {type(value).__name__}")
    return value.tolist()


def _bays(project: Project) -> dict[marking.Bay, Bay]:
    found = {}
    for bay in marking.bays_of(project):
        start, end = map(tuple, marking.ends_of(project, bay).tolist())
        cells = marking.whole_height(project, bay)
        found[bay] = Bay(
            line=marking.name_of(project, bay.placement),
            number=bay.number,
            direction=marking.direction_of(project, bay.placement),
            start=start,
            end=end,
            storeys=tuple(cell.storey for cell in cells if marking.is_sound(project, cell)),
        )
    return found


def bays_of(project: Project) -> tuple[Bay, ...]:
    """Return the bays that can take a damper in some storey."""
    return tuple(bay for bay in _bays(project).values() if bay.storeys)


def _cells(project: Project, bays: Iterable[Bay]) -> set[marking.Cell]:
    """Bays are known by where they stand, since marking may give a frame's copies new names."""
    known = {(each.start, each.end): bay for bay, each in _bays(project).items()}
    cells = set()
    for bay in bays:
        if (own := known.get((bay.start, bay.end))) is None:
            raise InputError(Message("is not a bay of this project"), f"{bay.line}-{bay.number}")
        cells |= {marking.Cell(*own, storey) for storey in bay.storeys}
    return cells


def mark_bays(
    project: Project,
    bays: Iterable[Bay] | None = None,
    *,
    storeys: Iterable[int] | None = None,
    layout: str = "diagonal",
    count: int = 1,
) -> Project:
    """Mark places for `tune` to fill: in some of `bays_of`, or else on the perimeter.

    A place that is marked already stays as it is. Without a plan, a frame's copies are marked too.

    Raises:
        InputError: If nothing can be marked, or one of `storeys` cannot be in a bay that is given.
    """
    check_argument("layout", layout, _LAYOUT)
    cells = marking.perimeter(project) if bays is None else _cells(project, bays)
    if storeys is not None:
        wanted = set(storeys)
        if beyond := wanted.difference(range(1, len(project.storeys) + 1)):
            message = Message("the building has no storey {storey}", storey=min(beyond))
            raise InputError(message, "storeys")
        asked = {cell._replace(storey=storey) for cell in cells for storey in wanted}
        cells = cells & asked if bays is None else asked
    if unsound := {cell for cell in cells if not marking.is_sound(project, cell)}:
        raise InputError(joined(marking.skips(project, unsound), " "))
    if not cells:
        raise InputError(Message("None of those bays can take a damper."))
    cells = marking.with_twins(project, cells, mirror=False)
    return marking.mark(project, cells, layout=layout, count=count)


def assume_bars(
    project: Project, *, strength: float | None = None, existing: bool = True, **assumption: Any
) -> Project:
    """Give the usual bars of an old building to each concrete member that has none of its own.

    `assumption` takes the keys of `concrete.assumption`.

    Raises:
        InputError: If some concrete has no f′c and no `strength` is given, or no member lacks bars.
    """
    from solver.design.concrete.assumed import assumption_of, unknown_count, with_assumed_bars
    from solver.design.concrete.places import lacking_strength

    lacking = lacking_strength(project)
    if lacking and not strength:
        message = Message("it has no f′c: give strength, in Pa")
        raise InputError(message, "materials", lacking[0])
    if not (lacking or unknown_count(project)):
        raise InputError(Message("No concrete member is without bars."))
    chosen = replace(assumption_of(project), **assumption)
    return with_assumed_bars(project, chosen, strength=strength, existing=existing)
