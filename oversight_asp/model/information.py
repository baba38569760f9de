"""Information sets: from users' names to ids, refusing nodes that cannot look alike."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.model.gaps import is_gap
from oversight_asp.model.graph import Graph, InformationSet
from oversight_asp.model.names import Names, listing

# For each edge, the texts of its actions.
Actions = Mapping[tuple[int, int], tuple[str, ...]]


def set_names(graph: Graph, nodes: Names, given: Mapping[Any, Any]) -> dict[int, str]:
    """The set of each node. `given` has that form too, or else lists the nodes of each set."""
    pairs: list[tuple[Hashable, Hashable]] = []
    for key, value in given.items():
        if isinstance(value, list | set | frozenset | range):
            pairs += [(node, key) for node in value]
        elif not is_gap(value):
            pairs.append((key, value))
    Names("information set", (name for _, name in pairs))
    found: dict[int, str] = {}
    ids = nodes.id_list((node for node, _ in pairs), "information_set")
    for u, name in zip(ids, (str(name) for _, name in pairs), strict=True):
        if not graph.successors[u] or u in graph.nature:
            kind = "a nature node" if u in graph.nature else "a sink"
            raise InputError(
                f"information set {name} has {graph.names[u]}, {kind}, where no agent decides"
            )
        if found.setdefault(u, name) != name:
            raise InputError(
                f"node {graph.names[u]} is in two information sets, {found[u]} and {name}"
            )
    return found


def information_sets(
    graph: Graph, set_name: Mapping[int, str], actions: Actions
) -> tuple[InformationSet, ...]:
    members: dict[str, list[int]] = {}
    for u in sorted(set_name):
        members.setdefault(set_name[u], []).append(u)
    sets = []
    for name, nodes in members.items():
        offers = [_offered(graph, name, u, actions, len(nodes) > 1) for u in nodes]
        for u, offer in zip(nodes, offers, strict=True):
            if offer.keys() != offers[0].keys():
                said = (listing(sorted(offers[0])), listing(sorted(offer)))
                raise _differing(graph, name, "actions", (nodes[0], u), said)
        if len(nodes) > 1:
            moves = ({u: o[text] for u, o in zip(nodes, offers, strict=True)} for text in offers[0])
            sets.append(InformationSet(name, tuple(nodes), tuple(moves)))
    return tuple(sets)


def _offered(graph: Graph, name: str, u: int, actions: Actions, needed: bool) -> dict[str, int]:
    names = graph.names
    offer: dict[str, int] = {}
    for v in graph.successors[u]:
        if needed and (u, v) not in actions:
            raise InputError(
                f"in information set {name}, the move {names[u]} -> {names[v]} has no action. "
                "Name it, so that it can be matched at the other nodes."
            )
        for text in actions.get((u, v), ()):
            if offer.setdefault(text, v) != v:
                raise InputError(
                    f"in information set {name}, action {text} at {names[u]} has two successors, "
                    f"{names[offer[text]]} and {names[v]}. Let it lead to a nature node."
                )
    return offer


def require_alike(graph: Graph, kind: str, held: Mapping[int, int], holders: Sequence[str]) -> None:
    """The nodes of a set have one controller, and one role."""
    for alike in graph.sets:
        first = alike.nodes[0]
        for u in alike.nodes:
            if held.get(u) != held.get(first):
                said = [holders[held[v]] if v in held else "none" for v in (first, u)]
                raise _differing(graph, alike.name, kind, (first, u), said)


def _differing(
    graph: Graph, name: str, what: str, nodes: Sequence[int], said: Sequence[str]
) -> InputError:
    first, other = (f"{graph.names[u]} has {text}" for u, text in zip(nodes, said, strict=True))
    return InputError(f"the nodes of information set {name} differ in {what}: {first}, and {other}")
