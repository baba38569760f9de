"""Names that may be two spellings of one. An agent spelt twice is counted twice."""

import re
import string
import unicodedata
from collections.abc import Collection

from oversight_asp.errors import warn

_MOST_WARNINGS = 5
# Cyrillic and Greek letters that cannot be told from Latin ones, once the case is folded.
_LATIN = str.maketrans(
    "\u0430\u0432\u0435\u043a\u043c\u043d\u043e\u0440\u0441\u0442\u0443\u0445\u0456\u0455\u03bf",
    "abekmhopctyxiso",
)
_BETWEEN_DIGITS = re.compile(r"(?<!\d) | (?!\d)")
_SPARE_ZEROS = re.compile(r"(?<![\d.])0+(?=\d)|(?<=\d)\.0+(?![\d.])")
_LIST = re.compile(r"\s*[,;/|&+]\s*|\s+(?:and|or)\s+")


def plain(name: str) -> str:
    """In small letters, without accents, and with one space for any spacing or punctuation.

    >>> plain("  Zoë-O'Neil_07. ")
    'zoe o neil 7'
    """
    if name.isascii() and name.isalnum() and "0" not in name:
        return name.lower()
    letters = _SPARE_ZEROS.sub("", unicodedata.normalize("NFKD", name).casefold())
    return " ".join("".join(map(_letter, letters.translate(_LATIN))).split())


def _letter(character: str) -> str:
    category = unicodedata.category(character)
    if "\u0300" <= character <= "\u036f" or category == "Cf":
        return ""
    return " " if category[0] in "PZC" or character in string.punctuation else character


def essence(name: str) -> str:
    """What is left of a name that no way of typing it changes.

    >>> [essence(name) for name in ("Clerk 1.", "clerk1", "desk(1,12)", "desk(11,2)")]
    ['clerk1', 'clerk1', 'desk1 12', 'desk11 2']
    """
    words = plain(name)
    return _BETWEEN_DIGITS.sub("", words) if " " in words else words


def warn_of_twins(names: Collection[str], kind: str) -> None:
    first: dict[str, str] = {}
    doubts = [
        f"{twin!a} and {name!a} look alike, but are two {kind}"
        for name in names
        if (twin := first.setdefault(essence(name), name)) != name
    ]
    for name in filter(_LIST.search, names) if kind == "agents" else ():
        parts = _LIST.split(name) if "(" not in name else ()
        doubts += [
            f"the agent {name!a} looks like a list with {twin!a} in it, but they are two agents"
            for part in parts
            if (twin := first.get(essence(part), name)) != name
        ][:1]
    warn_of_some(doubts)


def warn_of_some(doubts: list[str]) -> None:
    """A mistake that was made a thousand times must not drown the others."""
    for doubt in doubts[: _MOST_WARNINGS - 1]:
        warn(doubt)
    for doubt in doubts[_MOST_WARNINGS - 1 : _MOST_WARNINGS]:
        more = len(doubts) - _MOST_WARNINGS
        warn(doubt + (f" ({more:,} more like this)" if more else ""))
