"""Small pieces of text that the views share."""

import re
from collections.abc import Iterator, Sequence

from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion

# Control characters, and those that reorder or break a line.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]")
ENGINES = {"python": "Python", "asp": "clingo"}


def printable(text: str) -> str:
    r"""
    >>> print(printable("red\x1b[31m\n"))
    red\x1b[31m\n
    """
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def rank(value: Rank) -> str:
    return "inf" if value == INFINITY else str(value)


def shorten(text: str, most: int = 60) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def node(mechanism: Mechanism, name: str) -> str:
    if (story := mechanism.origin.story) and (step := story.step_at(name)):
        return story.process.steps[step].name
    label = mechanism.label_of.get(mechanism.node_names.ids[name])
    return name if label in (None, name) else f'{name} "{shorten(" ".join(str(label).split()))}"'


def place(mechanism: Mechanism, name: str) -> str:
    """A decision node as its agent sees it."""
    seen = mechanism.set_name.get(mechanism.node_names.ids[name])
    if mechanism.origin.story:
        return seen or name
    return node(mechanism, name) if seen is None else f"set {seen}"


def action(mechanism: Mechanism, tail: str, head: str) -> str:
    ids = mechanism.node_names.ids
    return shorten(" ".join(actions(mechanism, ids[tail], ids[head]).split()))


def actions(mechanism: Mechanism, u: int, v: int) -> str:
    return " / ".join(mechanism.actions_on.get((u, v), ()))


def target(mechanism: Mechanism, tail: str, head: str) -> str:
    """Where a move leads, with its action."""
    text = action(mechanism, tail, head)
    if text and mechanism.origin.story:
        return text
    return node(mechanism, head) + (f" ({text})" if text else "")


def decider(mechanism: Mechanism, name: str) -> str:
    u = mechanism.node_names.ids[name]
    if u in mechanism.today.owner:
        return mechanism.agents[mechanism.today.owner[u]]
    return "(nature)" if u in mechanism.graph.nature else "(nobody)"


def goal(mechanism: Mechanism, k: int | None, notion: str) -> str:
    kind = "" if notion == Notion.COUNTERFACTUAL else f"{notion} "
    if not mechanism.required:
        return f"{kind}{k or 'k'}-oversight"
    others = len(mechanism.required) < len(mechanism.graph.harmful)
    return f"the {kind}oversight that each harm requires" + (
        f" ({k} by default)" if k and others else ""
    )


def abridged(items: Sequence[object], head: int, tail: int) -> Iterator[int | None]:
    """The positions to show of a long list, with None where the middle is left out."""
    if len(items) <= head + tail + 1:
        yield from range(len(items))
    else:
        yield from (*range(head), None, *range(len(items) - tail, len(items)))


def abridged_rows(rows: Sequence[Sequence[str]], most: int) -> list[Sequence[str]]:
    rest = [(f"... {len(rows) - most:,} more (--json lists all)",)]
    return [*rows[:most], *rest] if len(rows) > most + 1 else list(rows)


def table(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    """Left-aligned columns. A row of one cell may run across them."""
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, c)) for c in zip(*(row for row in cells if len(row) > 1), strict=True)]
    padded = (map(str.ljust, row, widths or [0]) for row in cells)
    return [(indent + "  ".join(row)).rstrip() for row in padded]


def engines_line(engines: Sequence[str], checked: str) -> str:
    if "asp-core" in engines:
        return f"Python shrank the problem, clingo solved its core, and the checker {checked}."
    names = " and ".join(ENGINES[engine] for engine in engines)
    ran = f"{names} agree" if len(engines) > 1 else f"{names} ran alone"
    return f"{ran}, and the checker {checked}."
