"""The one catalogue of text, shared by messages, the window and the workbook."""

import gettext
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import groupby
from typing import Literal, NamedTuple

from solver.model.units import SI, Measure, UnitSystem

_catalogue = gettext.NullTranslations()
_borrowed: ContextVar[gettext.NullTranslations] = ContextVar("catalogue")
_advises = ContextVar("advises", default=True)

Topic = Literal[
    "storeys", "materials", "sections", "devices", "frames", "analysis", "plan", "cores", "loads",
    "spectrum", "motions", "design", "tuning", "histories", "yielding", "code", "concrete", "steel",
    "supports", "foundation", "members",
]  # fmt: skip


class Spot(NamedTuple):
    """The part of a project that a message is about, as closely as it is known."""

    topic: Topic
    name: str = ""  # of a frame, a material, a section or a device
    storeys: tuple[int, ...] = ()  # counted from 1
    field: str = ""
    objects: tuple[tuple[str, str], ...] = ()  # of the space model, each by its group and name
    member: int = 0  # among those of `list_members`, for the topic "members"


def use_catalogue(catalogue: gettext.NullTranslations) -> None:
    """Set the language of the whole program."""
    global _catalogue
    _catalogue = catalogue


@contextmanager
def using_catalogue(catalogue: gettext.NullTranslations) -> Iterator[None]:
    """Set the language of one piece of work. Other threads keep theirs."""
    token = _borrowed.set(catalogue)
    try:
        yield
    finally:
        _borrowed.reset(token)


@contextmanager
def without_advice() -> Iterator[None]:
    """Let this thread's messages state their facts alone, as a signed document does."""
    token = _advises.set(False)
    try:
        yield
    finally:
        _advises.reset(token)


def _(text: str | None) -> str:
    """Translate now."""
    return _borrowed.get(_catalogue).gettext(text) if text else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _borrowed.get(_catalogue).ngettext(singular, plural, count)


def N_(text: str) -> str:
    """Mark text for the catalogue; whoever shows it translates it."""
    return text


class Message:
    """A sentence that takes its language and its units when it is shown.

    The template has `str.format` fields. A value may be a `Measure` or another `Message`.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values
        self.subject: Spot | None = None
        self.advice = ""

    def advising(self, advice: str) -> "Message":
        """Return a copy that goes on to say what to do about it, except `without_advice`."""
        copy = Message(self.template, **self.values)
        copy.subject, copy.advice = self.subject, advice
        return copy

    def about(self, subject: Spot) -> "Message":
        """Return a copy that says where its cause lies, unless this one says so already."""
        copy = self.advising(self.advice)
        copy.subject = self.subject or subject
        return copy

    def render(self, units: UnitSystem = SI) -> str:
        def shown(value: object) -> object:
            if isinstance(value, Measure):
                return units.describe(value)
            return value.render(units) if isinstance(value, Message) else value

        said = _(self.template).format(**{k: shown(v) for k, v in self.values.items()})
        return f"{said} {_(self.advice)}" if self.advice and _advises.get() else said

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.render()!r})"


def all_about(subject: Spot, messages: Iterable[Message]) -> Iterator[Message]:
    return (message.about(subject) for message in messages)


def joined(messages: Iterable[Message], between: str = ", ") -> Message:
    """Return messages as one, to be translated each by itself."""
    parts = {f"part{at}": message for at, message in enumerate(messages)}
    return Message(between.join(f"{{{name}}}" for name in parts), **parts)


def ranges(numbers: Iterable[int]) -> str:
    """Write whole numbers compactly, as in "1–4, 7"."""
    runs = groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _index, number in run] for _offset, run in runs)
    return ", ".join(f"{span[0]}–{span[-1]}" if span[1:] else f"{span[0]}" for span in spans)


def storeys_named(storeys: Iterable[int]) -> Message:
    """Return "storey 3" or "storeys 1–4", for a sentence that reads well with either."""
    numbers = set(storeys)
    template = N_("storey {numbers}") if len(numbers) == 1 else N_("storeys {numbers}")
    return Message(template, numbers=ranges(numbers))


def printable(text: str) -> str:
    """Return users' text without the control characters that terminals and XML act on."""
    if text.isprintable():
        return text
    unfit = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(" " if unicodedata.category(each) in unfit else each for each in text)
