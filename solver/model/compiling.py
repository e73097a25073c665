"""Numba, as the loops of records and histories use it: cached, and free of the interpreter lock."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])
_ARITHMETIC = {"reassoc", "contract", "arcp", "nsz"}  # infinities and NaN keep their meaning


def compiled(function: Function) -> Function:
    options = {"nogil": True, "cache": True, "error_model": "numpy", "fastmath": _ARITHMETIC}
    return cast(Function, numba.njit(**options)(function))


def inlined(function: Function) -> Function:
    return cast(Function, numba.njit(inline="always")(function))
