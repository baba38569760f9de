"""Roles, and the rules on who may take them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field

from oversight_asp.errors import InputError
from oversight_asp.model.graph import Graph
from oversight_asp.model.information import require_alike
from oversight_asp.model.names import Names
from oversight_asp.text.messages import whole_number


@dataclass(frozen=True)
class Staffing:
    """The declared roles and the rules on them. Roles have names, and nodes and agents have ids."""

    roles: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    allowed: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    apart: tuple[tuple[str, str], ...] = ()
    capacity: Mapping[int, int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.roles or self.allowed or self.apart or self.capacity)

    def all_roles(self, graph: Graph) -> dict[str, tuple[int, ...]]:
        """Return the declared roles, and one for each other node or information set."""
        taken = {u for nodes in self.roles.values() for u in nodes}
        undeclared = [nodes for nodes in smallest_roles(graph) if nodes[0] not in taken]
        used_names = set(self.roles)
        used_names.update(graph.names[nodes[0]] for nodes in undeclared if len(nodes) == 1)
        roles = dict(self.roles)
        for nodes in undeclared:
            name = graph.names[nodes[0]]
            if len(nodes) > 1:
                name = graph.set_of[nodes[0]].name
                while name in used_names:
                    name = f"set {name}"
                used_names.add(name)
            roles[name] = nodes
        return roles


def smallest_roles(graph: Graph) -> list[tuple[int, ...]]:
    """Return the roles of the paper, which are single nodes. An information set stays whole."""
    return [graph.alike(u) for u in graph.assignable() if graph.alike(u)[0] == u]


def partition(
    graph: Graph, nodes: Names, parts: Mapping[str, Iterable[Hashable]], kind: str
) -> dict[int, int]:
    """Return the number of the agent or role that holds each node. No node may have two."""
    holders = list(parts)
    held: dict[int, int] = {}
    for i, (holder, members) in enumerate(parts.items()):
        for u in nodes.distinct_ids(members, f"{kind} {holder}"):
            name = graph.names[u]
            if not graph.successors[u]:
                raise InputError(f"{kind} {holder} has {name}, a sink, where nothing is decided")
            if u in graph.nature:
                raise InputError(f"{kind} {holder} has {name}, which is a nature node")
            if held.setdefault(u, i) != i:
                raise InputError(f"node {name} has two {kind}s, {holders[held[u]]} and {holder}")
    return held


def staffing_from_names(
    graph: Graph,
    nodes: Names,
    agents: Names,
    roles: Mapping[Hashable, Iterable[Hashable]],
    allowed: Mapping[Hashable, Iterable[Hashable]],
    apart: Iterable[tuple[Hashable, Hashable]],
    capacity: Mapping[Hashable, int],
) -> Staffing:
    """Return the staffing that a mechanism's arguments describe, or raise InputError."""
    declared = _declared_roles(graph, nodes, roles)
    pairs = list(apart)
    # Listing every role takes a while on a large graph, so it is done only if rules name some.
    known = Names("role", Staffing(declared).all_roles(graph) if allowed or pairs else ())

    def role_name(role: Hashable, where: str) -> str:
        return known.names[known.id(role, where)]

    separate = [(role_name(first, "apart"), role_name(second, "apart")) for first, second in pairs]
    for first, second in separate:
        if first == second:
            raise InputError(f"role {first} cannot be apart from itself")
    permitted = {
        role_name(role, "allowed"): agents.distinct_ids(who, "allowed")
        for role, who in allowed.items()
    }
    for name, who in permitted.items():
        if not who:
            raise InputError(f"no agent is allowed to take role {name}")
    limits = {
        agents.id(agent, "capacity"): whole_number(most, 0, f"the capacity of {agent}")
        for agent, most in capacity.items()
    }
    return Staffing(declared, permitted, tuple(dict.fromkeys(separate)), limits)


def _declared_roles(
    graph: Graph, nodes: Names, roles: Mapping[Hashable, Iterable[Hashable]]
) -> dict[str, tuple[int, ...]]:
    names = Names("role", roles).names
    role_of = partition(graph, nodes, dict(zip(names, roles.values(), strict=True)), "role")
    require_alike(graph, "role", role_of, names)
    nodes_of_role: dict[str, list[int]] = {}
    for u, role in role_of.items():
        nodes_of_role.setdefault(names[role], []).append(u)
    for name in nodes_of_role:
        namesake = nodes.ids.get(name)
        if namesake is None or not graph.successors[namesake] or namesake in graph.nature:
            continue
        if namesake not in role_of and namesake not in graph.set_of:
            raise InputError(
                f"role {name} has the name of a node that is in no role, and so is a role of its "
                "own. Put the node in a role, or rename one of them."
            )
    return {role: tuple(held) for role, held in nodes_of_role.items()}
