"""Users' names: numbering them, looking them up and listing them in messages."""

import difflib
import heapq
import re
from collections.abc import Collection, Container, Hashable, Iterable, Sequence
from itertools import count, islice

from oversight_asp.errors import InputError

_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


class Names:
    """The names of one kind of thing, numbered from 0."""

    def __init__(self, kind: str, things: Iterable[Hashable], advice: str = ""):
        self.kind = kind
        self.advice = advice
        self.names = tuple(map(str, dict.fromkeys(things)))
        self.ids = dict(zip(self.names, range(len(self.names)), strict=True))
        if len(self.ids) < len(self.names):
            twice = next(name for i, name in enumerate(self.names) if self.ids[name] != i)
            raise InputError(f"two different {kind}s have the name {twice}")
        require_text(self.names)

    def id(self, thing: Hashable, where: str) -> int:
        return self.id_list([thing], where)[0]

    def id_list(self, things: Iterable[Hashable], where: str) -> list[int]:
        try:
            return list(map(self.ids.__getitem__, map(str, things)))
        except KeyError as missing:
            raise unknown(self.kind, missing.args[0], where, self.names, self.advice) from None

    def distinct_ids(self, things: Iterable[Hashable], where: str) -> tuple[int, ...]:
        return tuple(dict.fromkeys(self.id_list(several(things), where)))

    def of(self, ids: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.names.__getitem__, ids))


def several(things: Iterable[Hashable]) -> Iterable[Hashable]:
    """A lone string or number is one name."""
    return (things,) if isinstance(things, str | int) else things


def fresh_names(word: str, taken: Container[str], wanted: int = 1, joint: str = " ") -> list[str]:
    names = (word + f"{joint}{i}" * (i > 1 or wanted > 1) for i in count(1))
    return list(islice((name for name in names if name not in taken), wanted))


def require_text(texts: Collection[str]) -> None:
    if _NOT_TEXT.search("".join(texts)):
        culprit = next(text for text in texts if _NOT_TEXT.search(text))
        raise InputError(f"{culprit!a} has a character that is not text")


def unknown(kind: str, name: str, where: str, known: Sequence[str], advice: str = "") -> InputError:
    guess = nearest(name, known)
    hint = f" Did you mean {guess}?" if guess is not None else ""
    return InputError(f"{where} names the unknown {kind} {name}.{hint} {advice}".rstrip())


def nearest(name: str, known: Sequence[str]) -> str | None:
    if len(known) > 2000:  # difflib is slow, so it sees only those that share the most pairs.
        pairs = [name[i : i + 2] for i in range(min(len(name), 12))]
        known = heapq.nlargest(2000, known, key=lambda k: sum(map(k.__contains__, pairs)))
    folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(name.casefold()[:200], folded, n=1, cutoff=0.5)
    return folded[matches[0]] if matches else None


def listing(names: Collection[str], most: int = 8) -> str:
    """
    >>> listing("abcde", most=3)
    'a, b, c and 2 more'
    """
    if len(names) <= most + 1:
        return ", ".join(names)
    return f"{', '.join(islice(names, most))} and {len(names) - most:,} more"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def whole_number(value: object, least: int, what: str) -> int:
    """`value`, if it is an integer from `least` up to the largest that clingo holds."""
    if isinstance(value, int) and value >= 2**31 - 1:
        raise InputError(f"{what} is too large for clingo's 32-bit integers: {value}")
    if isinstance(value, bool) or not isinstance(value, int) or value < least:
        shown = f'the text "{value}"' if isinstance(value, str) else value
        raise InputError(f"{what} must be a whole number from {least} up, not {shown}")
    return value
