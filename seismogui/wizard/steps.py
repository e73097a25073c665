"""What the wizard's pages share: their edits of the design settings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from seismogui.document.store import Change, Store
from solver.design.products import kind_name
from solver.design.tuning.kinds import held_devices, settings_for
from solver.model.checks import Check, Verdict
from solver.model.plan_edits import runs_along
from solver.model.project import Project
from solver.model.settings import EnergyDesign
from solver.model.text import _
from solver.study import Study
from solver.verdict.estimates import estimates


def settings_of(project: Project) -> EnergyDesign:
    return project.energy_design or settings_for(project)


def new_kind(project: Project) -> str | None:
    """Return the kind that was chosen for the marked bays, unless the model holds it already."""
    held, chosen = set(map(kind_name, held_devices(project))), settings_of(project).device
    return chosen if not held or (project.energy_design and chosen not in held) else None


def follows_hand(project: Project) -> bool:
    return project.energy_design is not None and not project.tuning.adopted


def with_device_settings(project: Project, **changes: Any) -> Project:
    """Change how the devices are to be made. That alone does not start the hand method."""
    return replace(
        project,
        energy_design=replace(settings_of(project), **changes),
        tuning=replace(project.tuning, adopted=not follows_hand(project)),
    )


def with_settings(project: Project, **changes: Any) -> Project:
    """Return the project following the hand design, with some of its settings changed."""
    project = with_device_settings(project, **changes)
    return replace(project, tuning=replace(project.tuning, adopted=False))


def draft_edit(store: Store, text: str, change: Change) -> None:
    """Edit inside the wizard's draft, which Apply turns into one undo step."""
    store.open_draft()
    store.edit(text, change)


def turned(project: Project) -> Project:
    """Return the project with the earthquake along the other direction."""
    return replace(project, direction="y" if project.direction == "x" else "x")


def has_two_directions(project: Project) -> bool:
    """Whether each direction has frames that the other has not, and so a design of its own."""
    if project.space:
        return True
    ours, theirs = ({p.frame for p in project.placements if runs_along(p, way)} for way in "xy")
    return bool(ours - theirs and theirs - ours)


def failures(study: Study, others: Sequence[Check] = ()) -> str:
    """Name the hand design's own checks that fail, and any `others`."""
    own = [*estimates(study), *others]
    failed = [_(check.label) for check in own if check.verdict is Verdict.FAILS]
    return _("Fails: {checks}.").format(checks="; ".join(failed)) if failed else ""
