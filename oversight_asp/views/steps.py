"""A path through a process, and what was assumed in reading it, as text."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from oversight_asp.model.story import AGAINST, FOR
from oversight_asp.model.telling import Taken
from oversight_asp.views import words


def _merged(steps: Sequence[Taken]) -> Iterator[tuple[str, str, str]]:
    """A vote is one row, with those who voted for it."""
    for step, same in groupby(steps, lambda taken: taken.step):
        votes: list[Taken] = []
        rows = list(same)
        for i, taken in enumerate(rows, 1):
            if taken.choice in (FOR, AGAINST) and i < len(rows):
                votes.append(taken)
                continue
            ayes = ", ".join(vote.by or "(nature)" for vote in votes if vote.choice == FOR)
            by = taken.by or ("(nature)" if taken.choice else "")
            yield step, f"{ayes or 'nobody'} for" if votes else by, taken.choice or ""
            votes = []


def step_rows(steps: Sequence[Taken]) -> list[tuple[str, ...]]:
    rows = [tuple(map(words.shorten, row)) for row in _merged(steps)]
    shown = (("...",) if i is None else rows[i] for i in words.abridged(rows, 14, 8))
    return [("step", "decided by", "choice"), *shown]


def step_phrases(steps: Sequence[Taken]) -> list[str]:
    """The choices, and where the path ends."""
    rows = list(_merged(steps))
    chosen = [
        step + ":" * (step[-1] != "?") + f" {choice}" + f" ({by})" * (by != "(nature)")
        for step, by, choice in rows
        if choice
    ]
    return chosen + [step for step, _, choice in rows[-1:] if not choice]


def assumption_lines(assumptions: Sequence[str]) -> Iterator[str]:
    if assumptions:
        yield ""
        yield "Assumed:"
    for text in assumptions:
        yield from textwrap.wrap(text, 100, initial_indent="  - ", subsequent_indent="    ")
    if any(" is decided by " in text for text in assumptions):
        yield "  A process file that names the diagram can correct who decides: see `init`."
