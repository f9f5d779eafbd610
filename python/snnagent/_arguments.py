"""Writes Python's values as the program reads them."""

import json
from collections.abc import Iterable, Mapping, Set
from typing import Any


def strings(name: str, items: Iterable[str]) -> list[str]:
    """Refuses what Python would quietly take apart: a string into its letters, or a dict into its keys."""
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
        raise TypeError(f"{name} must be a list or a set of strings, not {items!r:.60}")
    listed = list(items)
    for item in listed:
        if not isinstance(item, str):
            raise TypeError(f"{name} must have only strings, not {item!r:.60}")
    return sorted(listed) if isinstance(items, Set) else listed  # a set's order differs from run to run


def plain(value: Any) -> Any:
    """Converts what JSON lacks: sets, NumPy's numbers and arrays, and what is known by its text, such as a path."""
    if isinstance(value, Set):
        return sorted(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)


to_json = json.JSONEncoder(ensure_ascii=False, default=plain).encode


def flags(activities: Iterable[str] | None, parameters: Mapping[str, object]) -> list[str]:
    words = []
    if activities is not None:
        # The line's end keeps a bracket or a backslash in one name from reaching over the comma.
        names = "\n,".join(name.replace(",", r"\,") for name in strings("activities", activities))
        words.append(f"--activities={names}")
    for name, value in parameters.items():
        if isinstance(value, Mapping):  # as costs are
            value = [f"{key}={each}" for key, each in value.items()]
        if value is not None:
            words.append(f"--param={name}:={to_json(value)}")
    return words
