"""Roles, and the rules on who may take them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field

from oversight_asp.errors import InputError
from oversight_asp.model.graph import Graph
from oversight_asp.model.information import require_alike
from oversight_asp.model.names import Names, whole_number


@dataclass(frozen=True)
class Staffing:
    """Roles by name, nodes and agents by id. `roles` holds the declared roles only."""

    roles: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    allowed: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    apart: tuple[tuple[str, str], ...] = ()
    capacity: Mapping[int, int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.roles or self.allowed or self.apart or self.capacity)

    def all_roles(self, graph: Graph) -> dict[str, tuple[int, ...]]:
        """The declared roles, and a role of its own for every other node or information set."""
        taken = {u for nodes in self.roles.values() for u in nodes}
        free = [nodes for nodes in smallest_roles(graph) if nodes[0] not in taken]
        used = {*self.roles, *(graph.names[nodes[0]] for nodes in free if len(nodes) == 1)}
        roles = dict(self.roles)
        for nodes in free:
            name = graph.names[nodes[0]]
            if len(nodes) > 1:
                name = graph.set_of[nodes[0]].name
                while name in used:
                    name = f"set {name}"
                used.add(name)
            roles[name] = nodes
        return roles


def smallest_roles(graph: Graph) -> list[tuple[int, ...]]:
    """The paper's roles, each a single node. Only an information set cannot be split."""
    return [nodes for u in graph.assignable() if (nodes := graph.alike(u))[0] == u]


def partition(
    graph: Graph, nodes: Names, parts: Mapping[str, Iterable[Hashable]], kind: str
) -> dict[int, int]:
    """For each node, the number of the one agent or role that holds it."""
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
    declared = Names("role", roles).names
    role_of = partition(graph, nodes, dict(zip(declared, roles.values(), strict=True)), "role")
    require_alike(graph, "role", role_of, declared)
    members: dict[str, list[int]] = {}
    for u, role in role_of.items():
        members.setdefault(declared[role], []).append(u)
    for name in members:
        u = nodes.ids.get(name, -1)
        alone = u not in role_of and u not in graph.set_of
        if u >= 0 and graph.successors[u] and u not in graph.nature and alone:
            raise InputError(
                f"role {name} has the name of a node that is in no role, and so is a role of its "
                "own. Put the node in a role, or rename one of them."
            )
    bare = Staffing({role: tuple(held) for role, held in members.items()})
    pairs = list(apart)
    known = Names("role", bare.all_roles(graph) if allowed or pairs else ())

    def role_name(role: Hashable, where: str) -> str:
        return known.names[known.id(role, where)]

    separate = [(role_name(r, "apart"), role_name(s, "apart")) for r, s in pairs]
    for r, s in separate:
        if r == s:
            raise InputError(f"role {r} cannot be apart from itself")
    permitted = {
        role_name(r, "allowed"): agents.distinct_ids(a, "allowed") for r, a in allowed.items()
    }
    for name, who in permitted.items():
        if not who:
            raise InputError(f"no agent is allowed to take role {name}")
    limits = {
        agents.id(agent, "capacity"): whole_number(most, 0, f"the capacity of {agent}")
        for agent, most in capacity.items()
    }
    return Staffing(bare.roles, permitted, tuple(dict.fromkeys(separate)), limits)
