"""Warnings, in any format, about what may not mean what its author thinks."""

import re
from collections.abc import Collection

from oversight_asp.errors import warn
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.text.empty_cells import EMPTY_CELL_TEXTS
from oversight_asp.text.lookalikes import (
    clean_text,
    normalized_name,
    warn_of_lookalikes,
    warn_of_some,
)
from oversight_asp.text.messages import listing

_NOBODY = frozenset(
    ["", "nature", "chance", "random", "nobody", "noone", "unassigned", "unknown", "vacant", "tbd"]
)


def real_agents(controls: list[tuple[str, str]], listed: Collection[str]) -> list[tuple[str, str]]:
    """Return today's control without empty cells, and with one name for 1 and 1.0.

    An agent whom the file has `listed` is left as it is.
    """
    named = dict.fromkeys(agent for agent, _ in controls)
    meant: dict[str, str | None] = {}
    for agent in (agent for agent in named if agent not in listed):
        if agent in EMPTY_CELL_TEXTS:
            meant[agent] = None
            warn(f"the agent {agent} is taken for an empty cell. If it is a name, list it as one.")
        elif (whole := re.fullmatch(r"(-?\d+)\.0+", agent)) and whole[1] in {*named, *listed}:
            meant[agent] = whole[1]
            warn(f"the agents {agent} and {whole[1]} are taken to be one")
        elif normalized_name(agent) in _NOBODY:
            warn(
                f"{agent!a} is counted as an agent who can prevent harm. If nobody decides there, "
                "leave the agent out, or mark the node as nature. Otherwise list it as an agent."
            )
    if not meant:
        return controls
    return [(name, u) for agent, u in controls if (name := meant.get(agent, agent)) is not None]


def warn_of_names(mechanism: Mechanism) -> None:
    """Warn of two agents, roles, information sets or nodes whose names look alike."""
    warn_of_lookalikes(mechanism.agents, "agents")
    warn_of_lookalikes(mechanism.staffing.roles, "roles")
    warn_of_lookalikes(dict.fromkeys(mechanism.set_name.values()), "information sets")
    all_names = "".join(mechanism.nodes)
    if all_names.isascii() and " " not in all_names:
        return  # Such names cannot look alike, and there may be a million.
    first_that_looks: dict[str, str] = {}
    messages = []
    for name in mechanism.nodes:
        first = first_that_looks.setdefault(clean_text(name), name)
        if first != name:
            messages.append(f"{first!a} and {name!a} look alike, but are two nodes")
    warn_of_some(messages)


def warn_of_idle_harms(mechanism: Mechanism, how_to_mark: str) -> None:
    """Warn if there is no harm, or one that play cannot come to."""
    graph, names = mechanism.graph, mechanism.node_names
    if not graph.harmful:
        sinks = names.of(graph.safe_sinks())
        warn(
            f"no node is harmful, so every answer is vacuous. {how_to_mark} "
            + (f"Candidates: {listing(sinks)}" if sinks else "This graph has no sink.")
        )
    elif not graph.reaches_harm():
        warn("no harm can be reached from an initial node, so every answer is vacuous")
    elif lone := sorted(h for h in graph.harmful - set(graph.initial) if not graph.predecessors[h]):
        warn(f"no move leads to the harm {listing(names.of(lone))}, so it does not count")
