"""Errors that a user can mend. The command line prints them without a traceback."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class BohateiError(Exception):
    """An analysis could not be done, for the reason given."""


class PluginError(BohateiError):
    """Installed plugins conflict, or one breaks its contract."""


class InputError(BohateiError, ValueError):
    """Bad input: `problem` names the value, `remedy` says what to do.

    `key` (a dotted path) and `source` (file and row) grow as the error passes up through
    `under_key` and `in_source`, so the code that raises it need not know where it stands.
    """

    def __init__(self, problem: str, remedy: str = "", key: str = "", source: str = "") -> None:
        super().__init__(problem, remedy, key, source)
        self.problem, self.remedy, self.key, self.source = problem, remedy, key, source

    def __str__(self) -> str:
        message = ": ".join(part for part in (self.source, self.key, self.problem) if part)
        return f"{message}. {self.remedy}" if self.remedy else f"{message}."


@contextmanager
def under_key(key: str) -> Iterator[None]:
    """Put `key` in front of the key of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        joint = "" if not error.key or error.key.startswith("[") else "."
        error.key = f"{key}{joint}{error.key}"
        raise


@contextmanager
def in_source(source: object) -> Iterator[None]:
    """Name the file, or file and row, of any InputError raised inside that has none."""
    try:
        yield
    except InputError as error:
        error.source = error.source or str(source or "")
        raise


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest known one, or all of them."""
    names = sorted(set(known))
    word = word.lower()
    stems = [name for name in reversed(names) if word.startswith(f"{name}_")]
    closest = difflib.get_close_matches(word, names, n=1, cutoff=0.8)
    if near := closest or stems or difflib.get_close_matches(word, names, n=1):
        return f"Did you mean '{near[0]}'?"
    return f"Use one of: {', '.join(names)}." if names else "Remove it."
