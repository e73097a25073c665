"""A file as its lines that are not empty, each of which remembers its number."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from solver.model.errors import InputError
from solver.model.limits import MAX_NAME_LENGTH
from solver.model.text import Message
from solver.records.limits import MAX_LINES, MAX_TEXT_LINES, MAX_TEXT_WIDTH

# What spreadsheets, word processors and DOS leave around the content of a line.
_PADDING = ' \t\f\v,;|"\x1a\0'
_PLAIN_CHARACTERS = {
    "\r\n": "\n",
    "\r": "\n",
    "\N{MINUS SIGN}": "-",
    "\N{FULLWIDTH HYPHEN-MINUS}": "-",
    "\N{FULLWIDTH FULL STOP}": ".",
    "\N{NO-BREAK SPACE}": " ",
    "\N{ZERO WIDTH NO-BREAK SPACE}": "",
}


def shown(text: str) -> str:
    """Return a file's text as it may stand in a name or a message."""
    printable = (letter if letter.isprintable() else " " for letter in text[:MAX_NAME_LENGTH])
    return " ".join("".join(printable).split())


@dataclass(frozen=True, eq=False)
class Lines:
    """Patterns ignore letter case. Indices count these lines, and `numbers` those of the file."""

    texts: list[str]
    numbers: NDArray[np.intp]

    @classmethod
    def of(cls, text: str) -> Self:
        for odd, plain in _PLAIN_CHARACTERS.items():
            text = text.replace(odd, plain)
        if text.count("\n") > MAX_LINES:
            message = Message("holds more than the limit of {limit} lines", limit=MAX_LINES)
            raise InputError(message)
        texts = text.rstrip("\x1a\0 \n").split("\n")
        filled = [bool(line.strip(_PADDING)) for line in texts]
        return cls(list(compress(texts, filled)), np.flatnonzero(filled) + 1)

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, part: slice) -> "Lines":
        return Lines(self.texts[part], self.numbers[part])

    @cached_property
    def head(self) -> list[str]:
        """The lines in which a header is sought, trimmed and with single blanks."""
        return [
            " ".join(text[:MAX_TEXT_WIDTH].split()).strip(_PADDING)
            for text in self.texts[:MAX_TEXT_LINES]
        ]

    def find(self, pattern: str) -> int | None:
        """Return the index of the first line of the head that holds a pattern."""
        search = re.compile(pattern, re.IGNORECASE).search
        return next((index for index, text in enumerate(self.head) if search(text)), None)

    def require(self, pattern: str, label: str) -> int:
        """Return the index of a line, known to the user as `label`, that has to be there."""
        index = self.find(pattern)
        if index is None:
            raise self.error(0, Message("the header that starts here lacks “{label}”", label=label))
        return index

    def value(self, pattern: str) -> str:
        """Return the first group of a pattern's first match in the head, or nothing."""
        matches = filter(None, map(re.compile(pattern, re.IGNORECASE).search, self.head))
        return next((match[1].strip() for match in matches), "")

    def entry(self, key: str) -> str:
        """Return the value on the first `KEY : value` line whose key starts with a pattern."""
        return self.value(rf"^{key}[^:]*:(.*)")

    def starting(self, pattern: str) -> Iterator[int]:
        """Yield the index of every line that starts with a pattern, in the head or beyond."""
        match = re.compile(rf'[\s"]*+(?:{pattern})', re.IGNORECASE).match
        return (index for index, text in enumerate(self.texts) if match(text))

    def blocks(self, *, opening: str, closing: str) -> Iterator["Lines"]:
        """Yield the parts that start at an opening line or end at a closing one."""
        cuts = {0, len(self), *self.starting(opening), *(i + 1 for i in self.starting(closing))}
        if len(cuts) > MAX_TEXT_LINES:
            raise InputError(Message("has too many blocks of data"))
        return (self[start:stop] for start, stop in pairwise(sorted(cuts)))

    def error(self, index: int, cause: Message) -> InputError:
        return InputError(cause, str(Message("line {number}", number=int(self.numbers[index]))))
