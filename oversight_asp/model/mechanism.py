"""Definition 1."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from oversight_asp.model.gaps import is_gap
from oversight_asp.model.graph import Control, Graph
from oversight_asp.model.information import Actions, information_sets, set_names
from oversight_asp.model.names import Names, counted, require_text, several
from oversight_asp.model.notebook import DrawsItself
from oversight_asp.model.origin import Origin
from oversight_asp.model.staffing import Staffing, staffing_from_names
from oversight_asp.model.validation import (
    actions_from_names,
    control_from_names,
    forbidden_from_names,
    graph_from_names,
    required_from_names,
    veto_nodes_from_names,
)

_FIELDS = (
    "edges", "initial", "harmful", "nodes", "agents", "control", "nature", "labels", "actions",
    "requires", "roles", "allowed", "apart", "capacity", "can_veto", "forbidden_move",
    "information_set",
)  # fmt: skip


class Mechanism(DrawsItself):
    """A decision mechanism: immutable, and valid or not built at all.

    A node, agent or role may be any hashable value; its name is `str` of it. `nodes` and
    `agents` are optional, and complete where given. Each argument can be read back as an
    attribute, in names.

    >>> gate = Mechanism([("ask", "pay"), ("ask", "refuse")], ["ask"], ["pay"],
    ...                  control={"clerk": ["ask"]})
    >>> gate
    <Mechanism: 3 nodes, 2 edges, 1 initial, 1 harmful, 1 agent>
    >>> gate.replace(control={"boss": ["ask"]}).control
    {'boss': ('ask',)}
    """

    # For the package's own use, and no part of the public interface.
    graph: Graph
    today: Control
    staffing: Staffing
    origin: Origin
    node_names: Names
    label_of: Mapping[int, str]
    actions_on: Actions
    set_name: Mapping[int, str]
    required: Mapping[int, int]
    veto_nodes: tuple[int, ...]

    def __init__(
        self,
        edges: Iterable[tuple[Hashable, Hashable]],
        initial: Iterable[Hashable],
        harmful: Iterable[Hashable] = (),
        *,
        nodes: Iterable[Hashable] | None = None,
        agents: Iterable[Hashable] | None = None,
        control: Mapping[Any, Iterable[Hashable]] | None = None,
        nature: Iterable[Hashable] = (),
        labels: Mapping[Any, str] | None = None,
        actions: Mapping[tuple[Any, Any], str | Iterable[str]] | None = None,
        requires: Mapping[Any, int] | None = None,
        roles: Mapping[Any, Iterable[Hashable]] | None = None,
        allowed: Mapping[Any, Iterable[Hashable]] | None = None,
        apart: Iterable[tuple[Hashable, Hashable]] = (),
        capacity: Mapping[Any, int] | None = None,
        can_veto: Iterable[Hashable] = (),
        forbidden_move: Iterable[tuple[Hashable, Hashable]] = (),
        information_set: Mapping[Any, Any] | None = None,
    ):
        graph, node_names = graph_from_names(edges, initial, harmful, nodes, nature)
        set_name = set_names(graph, node_names, information_set or {})
        actions_on = actions_from_names(graph, node_names, actions or {}, set_name)
        graph = replace(
            graph,
            forbidden=forbidden_from_names(graph, node_names, forbidden_move),
            sets=information_sets(graph, set_name, actions_on),
        )
        control = {agent: held for agent, held in (control or {}).items() if not is_gap(agent)}
        capacity = capacity or {}
        allowed = {role: list(several(who)) for role, who in (allowed or {}).items()}
        if agents is None:
            # A misspelt name in a capacity would otherwise lift the limit that it should set.
            agents = [*control, *chain.from_iterable(allowed.values())] or capacity
        agent_names = Names("agent", several(agents))
        vars(self).update(
            graph=graph,
            node_names=node_names,
            today=control_from_names(graph, node_names, agent_names, control),
            staffing=staffing_from_names(
                graph, node_names, agent_names, roles or {}, allowed, apart, capacity
            ),
            origin=Origin(),
            label_of={node_names.id(v, "a label"): str(t) for v, t in (labels or {}).items()},
            actions_on=actions_on,
            set_name=set_name,
            required=required_from_names(graph, node_names, requires or {}),
            veto_nodes=veto_nodes_from_names(graph, node_names, can_veto),
        )
        require_text([*self.label_of.values(), *chain.from_iterable(actions_on.values())])

    @property
    def nodes(self) -> tuple[str, ...]:
        return self.graph.names

    @property
    def edges(self) -> tuple[tuple[str, str], ...]:
        names = self.nodes
        return tuple((names[u], names[v]) for u, v in self.graph.edges())

    @property
    def initial(self) -> tuple[str, ...]:
        return self.node_names.of(self.graph.initial)

    @property
    def harmful(self) -> tuple[str, ...]:
        return self.node_names.of(sorted(self.graph.harmful))

    @property
    def nature(self) -> tuple[str, ...]:
        return self.node_names.of(sorted(self.graph.nature))

    @property
    def agents(self) -> tuple[str, ...]:
        return self.today.agents

    @property
    def control(self) -> dict[str, tuple[str, ...]]:
        held: list[list[int]] = [[] for _ in self.agents]
        for u, agent in self.today.owner.items():
            held[agent].append(u)
        return dict(zip(self.agents, map(self.node_names.of, held), strict=True))

    @property
    def labels(self) -> dict[str, str]:
        return {self.nodes[v]: text for v, text in self.label_of.items()}

    @property
    def actions(self) -> dict[tuple[str, str], str | tuple[str, ...]]:
        return {
            (self.nodes[u], self.nodes[v]): texts[0] if len(texts) == 1 else texts
            for (u, v), texts in self.actions_on.items()
        }

    @property
    def requires(self) -> dict[str, int]:
        return {self.nodes[h]: count for h, count in self.required.items()}

    @property
    def roles(self) -> dict[str, tuple[str, ...]]:
        return {role: self.node_names.of(held) for role, held in self.staffing.roles.items()}

    @property
    def allowed(self) -> dict[str, tuple[str, ...]]:
        rules = self.staffing.allowed
        return {role: tuple(self.agents[a] for a in who) for role, who in rules.items()}

    @property
    def apart(self) -> tuple[tuple[str, str], ...]:
        return self.staffing.apart

    @property
    def capacity(self) -> dict[str, int]:
        return {self.agents[a]: most for a, most in self.staffing.capacity.items()}

    @property
    def can_veto(self) -> tuple[str, ...]:
        return self.node_names.of(self.veto_nodes)

    @property
    def forbidden_move(self) -> tuple[tuple[str, str], ...]:
        return tuple((self.nodes[u], self.nodes[v]) for u, v in self.graph.forbidden_moves())

    @property
    def information_set(self) -> dict[str, str]:
        return {self.nodes[u]: name for u, name in self.set_name.items()}

    def replace(self, **changes: Any) -> "Mechanism":
        """A mechanism built from the same arguments as this one, except for `changes`.

        A new `control` brings its own agents, unless `agents` is given too.
        """
        kept = {name: getattr(self, name) for name in _FIELDS if name not in changes}
        if "information_set" in changes and "actions" in kept:  # A list fits any edge.
            kept["actions"] = {edge: list(map(str, several(t))) for edge, t in self.actions.items()}
        arguments = kept | changes
        if "control" in changes and "agents" not in changes:
            permitted = map(several, (arguments["allowed"] or {}).values())
            named = chain(arguments["control"] or (), *permitted, arguments["capacity"] or ())
            arguments["agents"] = [str(agent) for agent in named if not is_gap(agent)]
        return with_origin(Mechanism(**arguments), replace(self.origin, source=None))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Mechanism is immutable: use replace()")

    def __eq__(self, other: object) -> bool:
        """Equal whatever the order in which things were listed."""
        return isinstance(other, Mechanism) and all(
            _unordered(getattr(self, name)) == _unordered(getattr(other, name)) for name in _FIELDS
        )

    def __hash__(self) -> int:
        return hash(frozenset(self.nodes))

    def __repr__(self) -> str:
        graph = self.graph
        return (
            f"<Mechanism: {counted(len(graph), 'node')}, {counted(graph.edge_count, 'edge')}, "
            f"{len(graph.initial):,} initial, {len(graph.harmful):,} harmful, "
            f"{counted(len(self.agents), 'agent')}>"
        )


def with_origin(fresh: Mechanism, origin: Origin) -> Mechanism:
    """Complete a mechanism that nobody has seen yet."""
    vars(fresh)["origin"] = origin
    return fresh


def _unordered(value: object) -> object:
    if isinstance(value, dict):
        return {key: _unordered(item) for key, item in value.items()}
    return set(value) if isinstance(value, tuple) else value
