"""Saves a dataclass's fields as JSON, and takes back those that fit their annotations.

A study may come from anywhere, and a value that its widget cannot hold would break the page.
"""

from collections.abc import Container, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from typing import Annotated, Any, get_args, get_origin, get_type_hints

LARGEST = 2**53  # beyond it, a browser cannot tell whole numbers apart
UNSAVED = {"saved": False}  # as a field's metadata


@dataclass(frozen=True)
class Between:
    """In an `Annotated` type, the range of the values that are taken back."""

    low: float
    high: float = LARGEST

    def __contains__(self, value: Any) -> bool:
        return bool(self.low <= value <= self.high)


@dataclass(frozen=True, eq=False)
class Among:
    """In an `Annotated` type, the only values that are taken back."""

    choices: Container[str]

    def __contains__(self, value: Any) -> bool:
        return value in self.choices


def saved_fields(state: Any) -> dict[str, Any]:
    return {
        each.name: getattr(state, each.name) for each in fields(state) if each.metadata != UNSAVED
    }


def restored_fields(kind: type, saved: Mapping[str, Any]) -> dict[str, Any]:
    hints, found = get_type_hints(kind, include_extras=True), {}
    for each in fields(kind):
        if each.name in saved and each.metadata != UNSAVED:
            with suppress(ValueError):
                found[each.name] = _as(hints[each.name], saved[each.name])
    return found


def _as(hint: Any, value: Any) -> Any:
    """Return the value in the type of `hint`. Raise `ValueError` if it does not fit."""
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated and (typed := _as(parts[0], value)) in parts[1]:
        return typed
    if type(None) in parts:
        return None if value is None else _as(parts[0], value)
    if origin in (list, tuple) and isinstance(value, list | tuple):
        if origin is tuple and ... not in parts and len(value) != len(parts):
            raise ValueError
        return origin(_as(parts[0], each) for each in value)
    if origin is Mapping and isinstance(value, dict):
        return {_as(parts[0], key): _as(parts[1], each) for key, each in value.items()}
    if hint in (int, float) and type(value) in (int, hint) and abs(value) <= LARGEST:
        return hint(value)
    if hint in (str, bool) and type(value) is hint:
        return value
    raise ValueError
