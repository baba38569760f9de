"""Safe sinks that may be another node misspelt. Each is a way out that does not exist."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from oversight_asp.model.graph import Graph
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.text.lookalikes import normalized_name, plain_words, warn_of_some
from oversight_asp.text.spelling import is_misspelling

_WORD = re.compile(r"[^\W\d_]+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
# Beyond these, names come from a program. They differ by single letters on purpose.
_MOST_PAIRS = 200_000
_FEWEST_LETTERS = 7
# In a larger graph, only harms and nodes without a way in are compared.
_MOST_DECISIONS = 2000


class _Spelling(NamedTuple):
    """The name or the label of a node."""

    node: int
    text: str


def warn_of_misspelt_sinks(mechanism: Mechanism, known_safe: Collection[str]) -> None:
    """Warn of each safe sink whose name is close to that of a harm or a decision node."""
    graph = mechanism.graph
    sinks = [v for v in graph.safe_sinks() if graph.names[v] not in known_safe]
    if not sinks:
        return
    others = _could_be_meant(graph)
    if len(sinks) * len(others) > _MOST_PAIRS:
        return
    messages: dict[int, str] = {}
    for sink, meant in _lookalikes(_spellings(mechanism, sinks), _spellings(mechanism, others)):
        is_harm = meant.node in graph.harmful
        is_its_outcome = meant.node in graph.predecessors[sink.node] or _is_outcome(
            sink.text, meant.text
        )
        if is_harm or not is_its_outcome:
            messages.setdefault(
                sink.node,
                f"the safe end {_shown(sink.text)} resembles the {'harm' if is_harm else 'node'} "
                f"{_shown(meant.text)}. If it is not misspelt, make the two differ more.",
            )
    warn_of_some(list(messages.values()))


def _could_be_meant(graph: Graph) -> list[int]:
    nodes = sorted(graph.harmful)
    if len(graph) <= _MOST_DECISIONS:
        return nodes + [u for u, moves in enumerate(graph.successors) if moves]
    without_way_in = [u for u, into in enumerate(graph.predecessors) if not into]
    return nodes + [u for u in without_way_in if graph.successors[u]]


def _spellings(mechanism: Mechanism, nodes: list[int]) -> list[_Spelling]:
    found = []
    for v in nodes:
        for text in dict.fromkeys([mechanism.nodes[v], mechanism.label_of.get(v, "")]):
            if text:
                found.append(_Spelling(v, text))
    return found


def _shown(name: str) -> str:
    return name if re.fullmatch("[!-~]+", name) else ascii(name)


def _is_outcome(sink: str, step: str) -> bool:
    """Whether the sink is named as the step's outcome, as `refused` is of `refuse`."""
    return normalized_name(sink) in (normalized_name(step) + "d", normalized_name(step) + "ed")


def _lookalikes(
    sinks: list[_Spelling], others: list[_Spelling]
) -> Iterator[tuple[_Spelling, _Spelling]]:
    """Yield the pairs that differ only in case and punctuation, or by a slip in one word."""
    if _are_codes([*sinks, *others]):
        return
    by_normalized: dict[str, list[_Spelling]] = {}
    by_context: dict[tuple[str, str], list[tuple[str, _Spelling]]] = {}
    for other in others:
        by_normalized.setdefault(normalized_name(other.text), []).append(other)
        for context, word in _words_in_context(other.text):
            by_context.setdefault(context, []).append((word, other))
    for sink in sinks:
        for other in by_normalized.get(normalized_name(sink.text), ()):
            yield sink, other
        for context, word in _words_in_context(sink.text):
            for other_word, other in by_context.get(context, ()):
                if word != other_word and is_misspelling(word, other_word):
                    yield sink, other


def _are_codes(spellings: list[_Spelling]) -> bool:
    """Whether many names are made of very few letters, as a program makes them."""
    letters = set("".join(_WORD.findall("".join(spelling.text for spelling in spellings))))
    return len(letters) < _FEWEST_LETTERS and len(spellings) > 2 * _FEWEST_LETTERS


def _words_in_context(name: str) -> Iterator[tuple[tuple[str, str], str]]:
    """Yield each word of a name, with all that stands before and after it."""
    text = plain_words(_CAMEL.sub(" ", name[:200]))
    for word in _WORD.finditer(text):
        yield (text[: word.start()], text[word.end() :]), word[0]
