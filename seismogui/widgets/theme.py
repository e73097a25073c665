"""Colours and icons, in a light and a dark scheme."""

from functools import lru_cache
from string import Template
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication

from seismogui.assets import asset
from solver.model.checks import Verdict


class Colours(NamedTuple):
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    accent_wash: str
    member: str
    member_edge: str
    brace: str
    device: str
    history: str
    good: str
    good_wash: str
    bad: str
    bad_wash: str
    caution: str
    caution_wash: str


LIGHT = Colours(
    window="#f3f5f8",
    base="#ffffff",
    stripe="#f7f9fb",
    line="#d5dae2",
    text="#1d2530",
    muted="#5f6b7a",
    accent="#1f66b8",
    on_accent="#ffffff",
    accent_wash="#dfebf9",
    member="#c3ccd8",
    member_edge="#66738a",
    brace="#0f8b8d",
    device="#d9730d",
    history="#7a3db8",
    good="#1b7a3d",
    good_wash="#e3f4e8",
    bad="#c0262d",
    bad_wash="#fde8e8",
    caution="#8a5a00",
    caution_wash="#fff3d6",
)
DARK = Colours(
    window="#22272e",
    base="#181c22",
    stripe="#1d2229",
    line="#3a424d",
    text="#e4e8ee",
    muted="#9aa6b5",
    accent="#62a8f5",
    on_accent="#0d1621",
    accent_wash="#223a56",
    member="#4a5566",
    member_edge="#9aa8bd",
    brace="#3cc7c9",
    device="#f5a142",
    history="#c79bf5",
    good="#62d18a",
    good_wash="#1b3726",
    bad="#ff8080",
    bad_wash="#452226",
    caution="#f2c45a",
    caution_wash="#40351a",
)
_current = LIGHT
# Each names both a colour and a label's role.
VERDICT_ROLES = {Verdict.PASSES: "good", Verdict.DOUBTFUL: "caution", Verdict.FAILS: "bad"}


def colours() -> Colours:
    return _current


def _palette(scheme: Colours) -> QPalette:
    palette, role = QPalette(QColor(scheme.window), QColor(scheme.window)), QPalette.ColorRole
    for roles, colour in (
        ((role.Base, role.ToolTipBase), scheme.base),
        ((role.AlternateBase,), scheme.stripe),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), scheme.text),
        ((role.PlaceholderText,), scheme.muted),
        ((role.Highlight, role.Link, role.Accent), scheme.accent),
        ((role.HighlightedText,), scheme.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faded = QColor(scheme.muted)
    faded.setAlpha(140)
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return palette


def apply_theme(application: QApplication, scheme: str = "system") -> None:
    """Dress the application as "light", "dark", or as the "system" is."""
    global _current
    system_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = DARK if scheme == "dark" or (scheme == "system" and system_dark) else LIGHT
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(_palette(_current))
    sheet = Template(asset("style.qss").read_text(encoding="utf-8"))
    application.setStyleSheet(
        sheet.substitute(
            _current._asdict(), tick=str(asset("icons", "tick.svg")).replace("\\", "/")
        )
    )
    for window in application.topLevelWidgets():
        for child in window.findChildren(QObject):
            if isinstance(child, QAction | QAbstractButton) and (glyph := child.property("glyph")):
                set_icon(child, *glyph)


@lru_cache
def icon(name: str, colour: str = "") -> QIcon:
    drawing = asset("icons", f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    renderer, made = QSvgRenderer(QByteArray(drawing)), QIcon()
    for size in (20, 40, 56, 256):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
    return made


def set_icon(target: QAction | QAbstractButton, name: str, colour: str = "text") -> None:
    """Give a button or an action an icon that follows the scheme; `colour` names one of its."""
    target.setProperty("glyph", [name, colour])
    target.setIcon(icon(name, getattr(_current, colour)))
