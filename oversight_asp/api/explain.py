"""Who is responsible along this path, and what should each have done?"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from oversight_asp.algorithms.safety import able_agents, certain_harm, safe_moves
from oversight_asp.api.result import Result, Subject, asking
from oversight_asp.checks.witness import Replay
from oversight_asp.errors import InputError
from oversight_asp.formats.declarations import find_node
from oversight_asp.model.groups import group_of
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing, several
from oversight_asp.model.notion import chosen_notion


@dataclass(frozen=True)
class Missed:
    """At `node`, `agent` gave up its safety by moving to `taken`."""

    agent: str
    node: str
    taken: str
    safe_moves: list[str]


@dataclass(frozen=True)
class Explanation(Result):
    """Harm became certain on the move out of `sealed_at`, which `sealed_by` made.

    That alone makes an agent responsible only under bimodal responsibility.
    """

    path: list[str] = field(repr=False)
    responsible: list[str]
    missed: list[Missed] = field(repr=False)
    sealed_by: str | None
    sealed_at: str | None = field(repr=False)
    bimodal: bool = field(repr=False)


def explain(
    mechanism: Subject,
    path: Iterable[Hashable],
    *,
    bimodal: bool = False,
    strict: bool = False,
    timeout: float | None = None,
) -> Explanation:
    """The path may start anywhere and repeat nodes, and must end in harm."""
    with asking(mechanism, strict, timeout) as mechanism:
        graph, control = mechanism.graph, mechanism.today
        names, steps = graph.names, _harmful_path(mechanism, path)
        able, certain = able_agents(graph, control), certain_harm(graph)
        missed, responsible = [], []
        sealed_at = sealed_by = None
        for u, v in dict.fromkeys(pairwise(steps)):
            agent = control.owner.get(u)
            seals = u not in certain and v in certain
            if seals:
                sealed_at, sealed_by = names[u], None if agent is None else control.agents[agent]
            if agent is None:
                continue
            gives_up = (able[u] & ~able[v]) >> agent & 1
            if gives_up:
                safe = [names[w] for w in safe_moves(graph, able, agent, u)]
                missed.append(Missed(control.agents[agent], names[u], names[v], safe))
            if gives_up or (seals and bimodal):
                responsible.append(agent)
        replay = Replay(graph, control, chosen_notion(bimodal))
        replay.check_able(able)
        replay.check_path(steps, group_of(responsible))
        agents = [control.agents[a] for a in sorted(set(responsible))]
        walked = [names[v] for v in steps]
        return Explanation(mechanism, walked, agents, missed, sealed_by, sealed_at, bimodal)


def _harmful_path(mechanism: Mechanism, path: Iterable[Hashable]) -> list[int]:
    graph, ids = mechanism.graph, mechanism.node_names.ids
    names, labels = graph.names, mechanism.labels
    steps = [
        ids[text if text in ids else find_node(text, names, labels, f"node {i} of the path")]
        for i, text in enumerate(map(str, several(path)), 1)
    ]
    if not steps:
        raise InputError("the path is empty")

    def options(u: int) -> str:
        moves = mechanism.node_names.of(graph.successors[u])
        return f"{names[u]} leads to {listing(moves)}." if moves else f"{names[u]} is a sink."

    for i, (u, v) in enumerate(pairwise(steps), 1):
        if v not in graph.successors[u]:
            raise InputError(f"step {i}, from {names[u]} to {names[v]}, is no edge. {options(u)}")
    if steps[-1] not in graph.harmful:
        raise InputError(
            f"the path ends after step {len(steps) - 1} at {names[steps[-1]]}, which is not "
            f"harmful. {options(steps[-1])}"
        )
    return steps
