"""From a mechanism to a graph with attributes."""

import re
from collections.abc import Mapping
from itertools import chain

from oversight_asp.errors import warn
from oversight_asp.formats.graphs.attributes import (
    FORBIDDEN,
    INFORMATION_SET,
    MARKS,
    AttributeGraph,
    escape,
)
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.text.messages import listing


def from_mechanism(mechanism: Mechanism, unsafe: str = "(?!)") -> AttributeGraph:
    """Return a mechanism as a graph. `unsafe` matches what the format cannot hold."""
    graph, staffing, origin = mechanism.graph, mechanism.staffing, mechanism.origin
    if lost := [*(f"{name}/{arity}" for name, arity in origin.own), *origin.constants]:
        warn(f"dropped, as only .lp holds your own predicates and constants: {listing(lost)}")
    role_of = {u: role for role, nodes in staffing.roles.items() for u in nodes}
    escaped = _needs_escapes(mechanism, re.compile(unsafe))
    pattern = re.compile(rf"{unsafe}|~|\A\s|\s\Z|\A\Z")

    def text(value: str) -> str:
        return pattern.sub(escape, value) if escaped else value

    rows: list[dict[str, object]] = [{} for _ in graph.names]
    marked = (graph.initial, graph.harmful, graph.nature, mechanism.veto_nodes)
    columns: dict[str, Mapping[int, object]] = {
        **{mark: dict.fromkeys(nodes, True) for mark, nodes in zip(MARKS, marked, strict=True)},
        "agent": {u: text(mechanism.agents[a]) for u, a in mechanism.today.owner.items()},
        "role": {u: text(role) for u, role in role_of.items()},
        "requires": mechanism.harm_counts,
        "label": {v: text(label) for v, label in mechanism.label_of.items()},
        INFORMATION_SET: {u: text(name) for u, name in mechanism.set_name.items()},
    }
    for key, column in columns.items():
        for v, value in column.items():
            rows[v][key] = value
    names, actions = list(map(text, graph.names)), mechanism.actions_on
    header = {
        "version": 2 if graph.forbidden or mechanism.set_name else 1,
        "escaped": escaped,
        "agents": list(mechanism.agents),
        "allowed": {role: list(who) for role, who in mechanism.allowed.items()},
        "apart": list(map(list, mechanism.apart)),
        "capacity": mechanism.capacity,
    }

    def parallel(u: int, v: int) -> list[dict[str, object]]:
        """Return the attributes of one edge for each action of a move."""
        marks: dict[str, object] = {FORBIDDEN: True} if v in graph.forbidden.get(u, ()) else {}
        return [{"label": text(action), **marks} for action in actions.get((u, v), ())] or [marks]

    return AttributeGraph(
        dict(zip(names, rows, strict=True)),
        [(names[u], names[v], values) for u, v in graph.edges() for values in parallel(u, v)],
        {key: value for key, value in header.items() if value},
    )


def _needs_escapes(mechanism: Mechanism, unsafe: re.Pattern[str]) -> bool:
    """Whether some text would not be read back as it is. Readers strip names, and drop blanks."""
    labels = [*mechanism.label_of.values(), *chain.from_iterable(mechanism.actions_on.values())]
    names = [*mechanism.agents, *mechanism.staffing.roles, *set(mechanism.set_name.values())]
    return (
        any(map(unsafe.search, [*mechanism.nodes, *names, *labels]))
        or any(not label.strip() for label in labels)
        or any(not name or name != name.strip() for name in names)
    )
