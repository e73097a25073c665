"""What the wizard's pages share: their edits of the design settings."""

from dataclasses import replace
from typing import Any

from seismogui.document.store import Change, Store
from solver.model.project import Project
from solver.model.settings import EnergyDesign


def settings_of(project: Project) -> EnergyDesign:
    return project.energy_design or EnergyDesign()


def with_settings(project: Project, **changes: Any) -> Project:
    """Return the project following the hand design, with some of its settings changed."""
    return replace(
        project,
        energy_design=replace(settings_of(project), **changes),
        tuning=replace(project.tuning, adopted=False),
    )


def draft_edit(store: Store, text: str, change: Change) -> None:
    """Edit inside the wizard's draft, which Apply turns into one undo step."""
    store.open_draft()
    store.edit(text, change)
