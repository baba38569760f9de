"""Who is responsible along this path, and what should each have done?"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from oversight_asp.algorithms.conduct import Fault
from oversight_asp.algorithms.safety import certain_harm
from oversight_asp.api.result import IF_ANY, Result, Subject, asking
from oversight_asp.errors import InputError
from oversight_asp.formats.declarations import find_node
from oversight_asp.model.groups import group_of
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing, several
from oversight_asp.model.notion import Notion, chosen_notion
from oversight_asp.model.telling import Taken, steps_along
from oversight_asp.verification.route import route
from oversight_asp.verification.strategies import checked_conduct


@dataclass(frozen=True)
class Missed:
    """At `node`, `agent` moved to `taken`. It would not answer for one of the `safe_moves`."""

    agent: str
    node: str
    taken: str
    safe_moves: list[str]


@dataclass(frozen=True)
class Explanation(Result):
    """Harm became certain on the move out of `sealed_at`, which `sealed_by` made.

    That alone makes an agent responsible only under bimodal responsibility. In `missed`, an agent
    gave up its safety, at `order` if there is one. In `contributed`, it took a safeguard away,
    or did less than its best.
    """

    path: list[str] = field(repr=False)
    responsible: list[str]
    missed: list[Missed] = field(repr=False)
    sealed_by: str | None
    sealed_at: str | None = field(repr=False)
    bimodal: bool = field(repr=False)
    responsibility: str = field(default=Notion.COUNTERFACTUAL.value, repr=False)
    order: int | None = field(default=None, repr=False)
    contributed: list[Missed] = field(default_factory=list, repr=False)
    steps: list[Taken] | None = field(default=None, repr=False, metadata=IF_ANY)

    def to_dict(self) -> dict[str, Any]:
        keys = super().to_dict()
        if self.responsibility != Notion.HIGHER_ORDER:
            del keys["order"]
        return keys


def explain(
    mechanism: Subject,
    path: Iterable[Hashable],
    *,
    responsibility: str | None = None,
    bimodal: bool = False,
    strict: bool = False,
    timeout: float | None = None,
) -> Explanation:
    """The path may start anywhere and repeat nodes, and must end in harm.

    In a process it lists steps, each with its person and choice if they matter. What is left open
    is filled in so that the fewest agents are responsible.
    """
    notion = chosen_notion(responsibility, bimodal)
    with asking(mechanism, strict, timeout) as mechanism:
        names, agents, owner = mechanism.nodes, mechanism.agents, mechanism.today.owner
        given, story = list(map(str, several(path))), mechanism.origin.story
        in_steps = story and given and not _is_walk(mechanism, given)
        steps = [] if in_steps else _harmful_path(mechanism, given)
        conduct, replay = checked_conduct(mechanism, notion)
        steps = route(mechanism, story, conduct, given) if story and in_steps else steps
        missed, blamed = list(conduct.missed(steps)), list(conduct.blamed(steps))
        responsible = sorted({fault.agent for fault in (*missed, *blamed)})
        replay.check_path(steps, group_of(responsible))
        certain = certain_harm(mechanism.graph)
        seal = next((u for u, v in pairwise(steps) if u not in certain and v in certain), None)

        def named(fault: Fault) -> Missed:
            better = [names[v] for v in fault.better]
            return Missed(agents[fault.agent], names[fault.node], names[fault.taken], better)

        return Explanation(
            mechanism,
            path=[names[v] for v in steps],
            responsible=[agents[a] for a in responsible],
            missed=list(map(named, missed)),
            sealed_by=agents[owner[seal]] if seal is not None and seal in owner else None,
            sealed_at=None if seal is None else names[seal],
            bimodal=notion is Notion.BIMODAL,
            responsibility=notion.value,
            order=replay.order(steps),
            contributed=[] if notion is Notion.BIMODAL else list(map(named, blamed)),
            steps=steps_along(mechanism, [names[v] for v in steps]),
        )


def _is_walk(mechanism: Mechanism, path: list[str]) -> bool:
    graph, ids = mechanism.graph, [mechanism.node_names.ids.get(node, -1) for node in path]
    return (
        -1 not in ids
        and ids[-1] in graph.harmful
        and all(v in graph.successors[u] for u, v in pairwise(ids))
    )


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
