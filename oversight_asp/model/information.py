"""Building information sets from users' names, and refusing nodes that cannot look alike."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from oversight_asp.errors import InputError
from oversight_asp.model.graph import Graph, InformationSet
from oversight_asp.model.names import Names
from oversight_asp.text.empty_cells import is_empty_cell
from oversight_asp.text.messages import listing

# For each edge, the texts of its actions.
Actions = Mapping[tuple[int, int], tuple[str, ...]]


def set_names(graph: Graph, nodes: Names, given: Mapping[Any, Any]) -> dict[int, str]:
    """Return the name of each node's set. `given` is {node: set} or {set: [nodes]}."""
    pairs: list[tuple[Hashable, Hashable]] = []
    for key, value in given.items():
        if isinstance(value, list | set | frozenset | range):
            pairs += [(node, key) for node in value]
        elif not is_empty_cell(value):
            pairs.append((key, value))
    Names("information set", (name for _, name in pairs))  # Refuses two sets with one name.
    found: dict[int, str] = {}
    for node, name in pairs:
        u = nodes.id(node, "information_set")
        if not graph.successors[u] or u in graph.nature:
            kind = "a nature node" if u in graph.nature else "a sink"
            raise InputError(f"information set {name} has {node}, {kind}, where no agent decides")
        if found.setdefault(u, str(name)) != str(name):
            raise InputError(f"node {node} is in two information sets, {found[u]} and {name}")
    return found


def information_sets(
    graph: Graph, set_name: Mapping[int, str], actions: Actions
) -> tuple[InformationSet, ...]:
    """Return the sets that have several nodes, with their actions matched by name."""
    nodes_of_set: dict[str, list[int]] = {}
    for u in sorted(set_name):
        nodes_of_set.setdefault(set_name[u], []).append(u)
    sets = []
    for name, nodes in nodes_of_set.items():
        successor_by_action = {
            u: _actions_at(graph, name, u, actions, len(nodes) > 1) for u in nodes
        }
        first = nodes[0]
        for u in nodes:
            if successor_by_action[u].keys() != successor_by_action[first].keys():
                lists = [listing(sorted(successor_by_action[v])) for v in (first, u)]
                raise _differing(graph, name, "actions", (first, u), lists)
        if len(nodes) > 1:
            matched = [
                {u: successor_by_action[u][action] for u in nodes}
                for action in successor_by_action[first]
            ]
            sets.append(InformationSet(name, tuple(nodes), tuple(matched)))
    return tuple(sets)


def _actions_at(
    graph: Graph, name: str, u: int, actions: Actions, must_be_named: bool
) -> dict[str, int]:
    """Return the successor that each action gives at a node of the set called `name`."""
    names = graph.names
    successor_of: dict[str, int] = {}
    for v in graph.successors[u]:
        if must_be_named and (u, v) not in actions:
            raise InputError(
                f"in information set {name}, the move {names[u]} -> {names[v]} has no action. "
                "Name it, so that it can be matched at the other nodes."
            )
        for text in actions.get((u, v), ()):
            if successor_of.setdefault(text, v) != v:
                raise InputError(
                    f"in information set {name}, action {text} at {names[u]} has two successors, "
                    f"{names[successor_of[text]]} and {names[v]}. Let it lead to a nature node."
                )
    return successor_of


def require_alike(graph: Graph, kind: str, held: Mapping[int, int], holders: Sequence[str]) -> None:
    """Require the nodes of each set to have one holder: one controller, or one role."""
    for alike in graph.sets:
        first = alike.nodes[0]
        for u in alike.nodes:
            if held.get(u) != held.get(first):
                values = [holders[held[v]] if v in held else "none" for v in (first, u)]
                raise _differing(graph, alike.name, kind, (first, u), values)


def _differing(
    graph: Graph, name: str, what: str, nodes: Sequence[int], values: Sequence[str]
) -> InputError:
    first, other = (f"{graph.names[u]} has {text}" for u, text in zip(nodes, values, strict=True))
    return InputError(f"the nodes of information set {name} differ in {what}: {first}, and {other}")
