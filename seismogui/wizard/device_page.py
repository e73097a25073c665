"""Step 1: the kind of device."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QButtonGroup, QPushButton, QToolButton, QWidget

from seismogui.document.store import Store
from seismogui.widgets.parts import Follower, button, label, row, stack
from seismogui.widgets.theme import set_icon
from seismogui.wizard.steps import draft_edit, settings_of, with_settings
from solver.model.project import Project
from solver.model.settings import DEVICE_TYPES
from solver.model.text import N_, _

_ABOUT = {
    "tadas": N_(
        "Triangular steel plates on chevron braces. They add stiffness, and yield over their "
        "whole height."
    ),
    "adas": N_(
        "Hourglass steel plates on chevron braces, fixed at both ends. They add stiffness, and "
        "yield in double curvature."
    ),
    "viscous": N_("Fluid dampers, linear or nonlinear. They add damping but no stiffness."),
    "brb": N_("A diagonal whose steel core yields in tension and compression alike."),
    "friction": N_("A brace that slips at a set force."),
}


class DevicePage(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, group = store, QButtonGroup(self)
        self.cards = {device: self._card(device) for device in DEVICE_TYPES}
        for card in self.cards.values():
            group.addButton(card)
        question = label(_("Which device will dissipate the energy?"), "question")
        method = label(
            _(
                "Plates and linear viscous dampers follow the energy method of Castillo (2014), "
                "for regular buildings "
                "whose frame stays elastic. For the other devices it gives a first estimate. The "
                "last step tunes any of them to the records."
            ),
            "muted",
            wrap=True,
        )
        cards = row(*((card, 1) for card in self.cards.values()), gap=14)
        self.setLayout(stack(question, cards, method, None, margin=20, gap=16))
        Follower(self, self._refresh, store.changed)

    def _card(self, device: str) -> QPushButton:
        card = button("", partial(self._choose, device), "card")
        card.setCheckable(True)
        card.setAccessibleName(_(DEVICE_TYPES[device]))
        card.setMinimumHeight(290)
        picture = QToolButton()
        picture.setIconSize(QSize(100, 100))
        picture.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        picture.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        set_icon(picture, device, "device")
        texts = (
            label(_(DEVICE_TYPES[device]), "question", wrap=True),
            label(_(_ABOUT[device]), "muted", wrap=True),
        )
        for text in texts:
            text.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        card.setLayout(stack(row(None, picture, None), *texts, None, margin=10, gap=8))
        return card

    def _refresh(self) -> None:
        self.cards[settings_of(self._store.project).device].setChecked(True)

    def _choose(self, device: str) -> None:
        def change(project: Project) -> Project:
            return with_settings(project, **vars(settings_of(project).for_device(device)))

        draft_edit(self._store, _("Choose device"), change)
