"""Safe sinks that may be another node misspelt. Each is a way out that does not exist."""

import re
from collections.abc import Collection, Iterator

from oversight_asp.model.lookalikes import essence, plain, warn_of_some
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.spelling import is_misspelling

_WORD = re.compile(r"[^\W\d_]+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
# Beyond these, names come from a program. They differ by single letters on purpose.
_MOST_PAIRS = 200_000
_FEWEST_LETTERS = 7
# In a larger graph, only harms and nodes without a way in are compared.
_MOST_DECISIONS = 2000


def warn_of_misspelt_sinks(mechanism: Mechanism, known_safe: Collection[str]) -> None:
    graph = mechanism.graph
    sinks = [v for v in graph.safe_sinks() if graph.names[v] not in known_safe]
    others = sorted(graph.harmful)
    if sinks and len(graph) <= _MOST_DECISIONS:
        others += [u for u, moves in enumerate(graph.successors) if moves]
    elif sinks and () in graph.predecessors:
        others += [u for u, into in enumerate(graph.predecessors) if not into]
        others = [u for u in others if graph.successors[u] or u in graph.harmful]
    if len(sinks) * len(others) > _MOST_PAIRS:
        return
    doubts: dict[int, str] = {}
    for (v, typed), (u, meant) in _lookalikes(mechanism, sinks, others):
        if u in graph.harmful or not (u in graph.predecessors[v] or _is_outcome(typed, meant)):
            kind = "harm" if u in graph.harmful else "node"
            doubt = f"the safe end {_shown(typed)} resembles the {kind} {_shown(meant)}"
            doubts.setdefault(v, f"{doubt}. If it is not misspelt, make the two differ more.")
    warn_of_some(list(doubts.values()))


def _shown(name: str) -> str:
    return name if re.fullmatch("[!-~]+", name) else ascii(name)


def _is_outcome(sink: str, step: str) -> bool:
    """As `refused` is of `refuse`."""
    return essence(sink) in (essence(step) + "d", essence(step) + "ed")


def _lookalikes(
    mechanism: Mechanism, sinks: list[int], others: list[int]
) -> Iterator[tuple[tuple[int, str], tuple[int, str]]]:
    names, labels = mechanism.nodes, mechanism.label_of

    def texts(nodes: list[int]) -> list[tuple[int, str]]:
        return [(v, t) for v in nodes for t in dict.fromkeys([names[v], labels.get(v, "")]) if t]

    typed, meant = texts(sinks), texts(others)
    letters = set("".join(_WORD.findall("".join(text for _, text in (*typed, *meant)))))
    coded = len(letters) < _FEWEST_LETTERS and len(typed) + len(meant) > 2 * _FEWEST_LETTERS
    by_essence: dict[str, list[tuple[int, str]]] = {}
    by_frame: dict[tuple[str, str], list[tuple[str, tuple[int, str]]]] = {}
    for other in meant:
        by_essence.setdefault(essence(other[1]), []).append(other)
        for frame, word in _frames(other[1]):
            by_frame.setdefault(frame, []).append((word, other))
    for sink in typed if not coded else ():
        yield from ((sink, other) for other in by_essence.get(essence(sink[1]), ()))
        for frame, word in _frames(sink[1]):
            for theirs, other in by_frame.get(frame, ()):
                if word != theirs and is_misspelling(word, theirs):
                    yield sink, other


def _frames(name: str) -> Iterator[tuple[tuple[str, str], str]]:
    """Each word of a name, with all that stands before and after it."""
    text = plain(_CAMEL.sub(" ", name[:200]))
    for word in _WORD.finditer(text):
        yield (text[: word.start()], text[word.end() :]), word[0]
