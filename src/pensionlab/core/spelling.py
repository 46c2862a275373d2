"""Hints for misspelt names."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches

from pensionlab.errors import InputError


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that names the nearest known word, or all of them when none is near."""
    options = list(known)
    by_lower = {option.lower(): option for option in options}
    nearest = get_close_matches(word.lower(), by_lower, n=1)
    if nearest:
        return f"Did you mean '{by_lower[nearest[0]]}'?"
    return f"Choose from: {', '.join(options)}."


def one_of(name: str, given: str, known: Collection[str]) -> None:
    if given not in known:
        raise InputError(f"{name}: '{given}' is not known. {suggest(str(given), known)}")
