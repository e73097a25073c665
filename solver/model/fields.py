"""Dataclass fields that carry their label, quantity and range.

Checks, forms, editable tables and the workbook's input sheets all follow from these.
"""

import dataclasses
import math
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass
from typing import Any, ClassVar

from solver.model.errors import InputError
from solver.model.limits import LARGEST, MAX_NAME_LENGTH, SMALLEST
from solver.model.text import N_, Message
from solver.model.units import Measure, Quantity


@dataclass(frozen=True, kw_only=True)
class Spec:
    """How one field is named, measured and bounded."""

    label: str
    quantity: Quantity = Quantity.TEXT
    help: str = ""
    minimum: float = -LARGEST
    maximum: float = LARGEST
    blank: str | None = None  # what `None` means; a field without it needs a value
    choices: Mapping[Any, str] | None = None
    library: str | None = None  # the project's mapping in which the value is a name
    longest: int = MAX_NAME_LENGTH  # of a text
    group: str = ""  # forms and tables leave out a field in a group, unless they ask for it

    @property
    def is_flag(self) -> bool:
        return self.choices is YES_NO

    def check(self, value: Any) -> None:
        """Raise an `InputError`, without a place, unless the value suits the field."""
        if value is None:
            if self.blank is None:
                raise InputError(Message("needs a value"))
        elif self.choices is not None:
            if value not in self.choices:
                options = ", ".join(map(str, self.choices))
                message = Message(
                    "“{value}” is not one of: {options}", value=value, options=options
                )
                raise InputError(message)
        elif self.quantity is Quantity.TEXT:
            check_text(value, self.longest)
        else:
            self._check_number(value)

    def _check_number(self, value: float) -> None:
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(Message("must be a finite number, not {value}", value=value))
        if abs(value) > 1e300:
            raise InputError(Message("is far too large"))
        if self.quantity is Quantity.COUNT and value != int(value):
            raise InputError(Message("must be a whole number, not {value}", value=value))
        if value <= 0 and self.minimum == SMALLEST:
            template, bound = N_("must be greater than zero, not {value}"), 0.0
        elif value < self.minimum:
            template, bound = N_("must be at least {bound}, not {value}"), self.minimum
        elif value > self.maximum:
            template, bound = N_("must be at most {bound}, not {value}"), self.maximum
        else:
            return
        given, limit = Measure(value, self.quantity), Measure(bound, self.quantity)
        raise InputError(Message(template, value=given, bound=limit))


YES_NO = {True: N_("Yes"), False: N_("No")}


def check_text(value: str, longest: int = MAX_NAME_LENGTH) -> None:
    if len(value) > longest:
        raise InputError(Message("is longer than {limit} characters", limit=longest))
    if not value.isascii() and any(unicodedata.category(each) == "Cs" for each in value):
        raise InputError(Message("holds a broken character"))


def _field(default: Any, **spec: Any) -> Any:
    return dataclasses.field(default=default, metadata={"spec": Spec(**spec)})


def number(label: str, quantity: Quantity, *, default: Any = MISSING, **spec: Any) -> Any:
    return _field(default, label=label, quantity=quantity, **spec)


def positive(label: str, quantity: Quantity, *, default: Any = MISSING, **spec: Any) -> Any:
    return _field(default, label=label, quantity=quantity, minimum=SMALLEST, **spec)


def amount(label: str, quantity: Quantity, **spec: Any) -> Any:
    """Describe something that is zero unless given, and never negative."""
    return _field(0.0, label=label, quantity=quantity, minimum=0.0, **spec)


def whole(label: str, *, default: Any = MISSING, **spec: Any) -> Any:
    return _field(default, label=label, quantity=Quantity.COUNT, minimum=1, **spec)


def choice(label: str, choices: Mapping[Any, str], *, default: Any = MISSING, **spec: Any) -> Any:
    return _field(default, label=label, choices=choices, **spec)


def flag(label: str, *, default: bool = False, **spec: Any) -> Any:
    return _field(default, label=label, choices=YES_NO, **spec)


def reference(label: str, library: str, *, default: Any = MISSING, **spec: Any) -> Any:
    return _field(default, label=label, library=library, **spec)


def text(label: str, *, default: Any = MISSING, **spec: Any) -> Any:
    return _field(default, label=label, **spec)


_SPECS: dict[type, dict[str, Spec]] = {}


def specs(kind: type) -> dict[str, Spec]:
    """Return the described fields of a dataclass, by name."""
    if kind not in _SPECS:
        fields = dataclasses.fields(kind)
        _SPECS[kind] = {f.name: f.metadata["spec"] for f in fields if "spec" in f.metadata}
    return _SPECS[kind]


def check_each(values: Iterable[Any], spec: Spec, name: str) -> None:
    for index, value in enumerate(values):
        try:
            spec.check(value)
        except InputError as error:
            raise error.within(name, index) from None


def check_names(names: Iterable[str], group: str) -> None:
    for index, name in enumerate(names):
        try:
            check_text(name)
        except InputError as error:
            raise error.within(group, index) from None
        if not name.strip():
            raise InputError(Message("needs a name"), group, index)


def check_count(count: int, *, least: int, most: int, name: str) -> None:
    if count < least:
        raise InputError(Message("needs at least {least}", least=least), name)
    if count > most:
        raise InputError(Message("has {count}; the limit is {most}", count=count, most=most), name)


@dataclass(frozen=True, kw_only=True)
class Checked:
    """Frozen data whose described fields are checked whenever an instance is built."""

    __pydantic_config__: ClassVar[Any] = {"extra": "forbid", "strict": True}
    title: ClassVar[str] = ""

    def __post_init__(self) -> None:
        for name, spec in specs(type(self)).items():
            try:
                spec.check(getattr(self, name))
            except InputError as error:
                raise error.within(name) from None
        self.check()

    def check(self) -> None:
        """Check what involves more than one field."""

    def measure(self, name: str) -> Measure:
        """Return a numeric field with its quantity."""
        quantity = specs(type(self))[name].quantity
        return Measure(getattr(self, name), quantity, getattr(self, "exponent", 1.0))
