"""Turning a mechanism's arguments from names into ids, and refusing what is not a mechanism."""

from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from oversight_asp.errors import InputError, option
from oversight_asp.model.graph import Control, Graph, adjacency
from oversight_asp.model.information import Actions, require_alike
from oversight_asp.model.names import Names, one_or_many
from oversight_asp.model.staffing import partition
from oversight_asp.text.messages import listing, whole_number


class NamedEnds(Iterable[tuple[str, str]]):
    """Edges as a reader has them, in one list of names: tail, head, tail, head, ..."""

    def __init__(self, ends: list[str]):
        self.ends = ends

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return zip(self.ends[0::2], self.ends[1::2], strict=True)


def graph_from_names(
    edges: Iterable[tuple[Hashable, Hashable]],
    initial: Iterable[Hashable],
    harmful: Iterable[Hashable],
    nodes: Iterable[Hashable] | None,
    nature: Iterable[Hashable],
) -> tuple[Graph, Names]:
    """Return the graph, and the names of its nodes."""
    ends: Sequence[Any]
    try:
        if isinstance(edges, NamedEnds):
            ends = edges.ends
        else:
            ends = [end for tail, head in edges for end in (tail, head)]
    except (TypeError, ValueError):
        raise InputError("every edge must be a pair of nodes") from None
    initial, harmful = list(one_or_many(initial)), list(one_or_many(harmful))
    if nodes is None:
        # A name that is in no edge is taken for a typo. One that is both initial and harmful is
        # accepted, since it can only make the answer a no.
        harmful_starts = set(harmful).intersection(initial)
        lone = [v for v in initial if v in harmful_starts]
        names = Names("node", chain(ends, lone), "A node without edges must be declared.")
    else:
        names = Names("node", one_or_many(nodes))
    try:
        ids = list(map(names.ids.__getitem__, ends))
    except KeyError:  # Some end is unknown, or is not yet a name.
        ids = names.id_list(ends, "an edge")
    successors, predecessors = adjacency(len(names.names), ids[0::2], ids[1::2])
    graph = Graph(
        names.names,
        successors,
        predecessors,
        names.distinct_ids(initial, "initial"),
        frozenset(names.distinct_ids(harmful, "harmful")),
        frozenset(names.distinct_ids(nature, "nature")),
    )
    _check_marks(graph)
    return graph, names


def _check_marks(graph: Graph) -> None:
    names = graph.names
    if not names:
        raise InputError("there are no edges or nodes, and so no initial node")
    if not graph.initial:
        roots = [name for name, into in zip(names, graph.predecessors, strict=True) if not into]
        raise InputError(
            f"there is no initial node. Mark one in the file, or give {option('initial')}. "
            f"Candidates: {listing(roots or names)}"
        )
    for h in sorted(graph.harmful):
        if graph.successors[h]:
            raise InputError(
                f"harmful node {names[h]} has an outgoing edge, to "
                f"{names[graph.successors[h][0]]}. Only a sink can be harmful."
            )
    for u in sorted(graph.nature):
        if not graph.successors[u]:
            raise InputError(f"nature node {names[u]} is a sink, where nothing is decided")


def actions_from_names(
    graph: Graph, names: Names, actions: Mapping[tuple[Any, Any], Any], in_sets: Container[int]
) -> Actions:
    """Return the actions of each edge. Outside an information set, several are joined into one."""
    if not actions:
        return {}
    tails = names.id_list((tail for tail, _ in actions), "an action")
    heads = names.id_list((head for _, head in actions), "an action")
    edges = set(graph.edges())
    texts: dict[tuple[int, int], tuple[str, ...]] = {}
    for u, v, given in zip(tails, heads, actions.values(), strict=True):
        if (u, v) not in edges:
            raise InputError(
                f"action {given} is on {graph.names[u]} -> {graph.names[v]}, which is not an edge"
            )
        is_several = isinstance(given, list) or (u in in_sets and isinstance(given, set | tuple))
        if not is_several:
            texts[u, v] = (str(given),)
        elif distinct := tuple(dict.fromkeys(map(str, given))):
            texts[u, v] = distinct if u in in_sets else (" / ".join(distinct),)
    return texts


def forbidden_from_names(
    graph: Graph, names: Names, moves: Iterable[tuple[Hashable, Hashable]]
) -> dict[int, frozenset[int]]:
    """Return the successors that it is forbidden to move to, by node."""
    heads: dict[int, set[int]] = {}
    try:
        pairs = [(tail, head) for tail, head in moves]
    except (TypeError, ValueError):
        raise InputError("every forbidden move must be a pair of nodes") from None
    for pair in pairs:
        u, v = names.id_list(pair, "forbidden_move")
        heads.setdefault(u, set()).add(v)
    for u, forbidden in heads.items():
        name = graph.names[u]
        if strangers := forbidden.difference(graph.successors[u]):
            head_name = graph.names[min(strangers)]
            raise InputError(f"forbidden_move names {name} -> {head_name}, which is no edge")
        if len(forbidden) == len(graph.successors[u]):
            raise InputError(f"node {name} forbids all its moves. One must be left to make.")
    return {u: frozenset(forbidden) for u, forbidden in heads.items()}


def harm_counts_from_names(
    graph: Graph, names: Names, requires: Mapping[Any, int]
) -> dict[int, int]:
    """Return the number of responsible agents for each harm that has its own."""
    counts = {}
    for harm, count in requires.items():
        h = names.id(harm, "requires")
        if h not in graph.harmful:
            raise InputError(f"requires names {harm}, which is not harmful")
        counts[h] = whole_number(count, 0, f"the count that {harm} requires")
    return counts


def veto_nodes_from_names(
    graph: Graph, names: Names, can_veto: Iterable[Hashable]
) -> tuple[int, ...]:
    """Return the nodes at which `repair` may add a safe exit."""
    nodes = names.distinct_ids(can_veto, "can_veto")
    for u in nodes:
        if u in graph.nature or not graph.successors[u]:
            kind = "nature node" if u in graph.nature else "sink"
            raise InputError(f"can_veto names {graph.names[u]}, a {kind}, where no agent decides")
    return nodes


def control_from_names(
    graph: Graph, nodes: Names, agents: Names, control: Mapping[Any, Iterable[Hashable]]
) -> Control:
    """Return today's control."""
    held: dict[str, Iterable[Hashable]] = dict.fromkeys(agents.names, ())
    for agent, members in zip(Names("agent", control).names, control.values(), strict=True):
        held[agents.names[agents.id(agent, "control")]] = members
    owner = partition(graph, nodes, held, "controller")
    require_alike(graph, "controller", owner, agents.names)
    return Control(agents.names, owner)
