"""The one catalogue of text, shared by messages, the window and the workbook."""

import gettext
from collections.abc import Iterable
from itertools import groupby

from solver.model.units import SI, Measure, UnitSystem

_catalogue = gettext.NullTranslations()


def use_catalogue(catalogue: gettext.NullTranslations) -> None:
    global _catalogue
    _catalogue = catalogue


def _(text: str | None) -> str:
    """Translate now."""
    return _catalogue.gettext(text) if text else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue.ngettext(singular, plural, count)


def N_(text: str) -> str:
    """Mark text for the catalogue; whoever shows it translates it."""
    return text


class Message:
    """A sentence that takes its language and its units when it is shown.

    The template has `str.format` fields. A value may be a `Measure` or another `Message`.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values

    def render(self, units: UnitSystem = SI) -> str:
        def shown(value: object) -> object:
            if isinstance(value, Measure):
                return units.describe(value)
            return value.render(units) if isinstance(value, Message) else value

        return _(self.template).format(**{k: shown(v) for k, v in self.values.items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.render()!r})"


def ranges(numbers: Iterable[int]) -> str:
    """Write whole numbers compactly, as in "1–4, 7"."""
    runs = groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _index, number in run] for _offset, run in runs)
    return ", ".join(f"{span[0]}–{span[-1]}" if span[1:] else f"{span[0]}" for span in spans)
