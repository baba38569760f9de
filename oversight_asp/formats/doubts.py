"""What may not mean what its author thinks, whatever the format."""

import re
import unicodedata
from collections.abc import Collection

from oversight_asp.errors import warn
from oversight_asp.model.gaps import GAP_TEXTS
from oversight_asp.model.lookalikes import essence, warn_of_some, warn_of_twins
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing

_NOBODY = frozenset(
    ["", "nature", "chance", "random", "nobody", "noone", "unassigned", "unknown", "vacant", "tbd"]
)


def real_agents(controls: list[tuple[str, str]], listed: Collection[str]) -> list[tuple[str, str]]:
    """Today's control, without empty cells and with one name for 1 and 1.0, unless `listed`."""
    named = dict.fromkeys(agent for agent, _ in controls)
    meant: dict[str, str | None] = {}
    for agent in (agent for agent in named if agent not in listed):
        if agent in GAP_TEXTS:
            meant[agent] = None
            warn(f"the agent {agent} is taken for an empty cell. If it is a name, list it as one.")
        elif (whole := re.fullmatch(r"(-?\d+)\.0+", agent)) and whole[1] in {*named, *listed}:
            meant[agent] = whole[1]
            warn(f"the agents {agent} and {whole[1]} are taken to be one")
        elif essence(agent) in _NOBODY:
            warn(
                f"{agent!a} is counted as an agent who can prevent harm. If nobody decides there, "
                "leave the agent out, or mark the node as nature. Otherwise list it as an agent."
            )
    if not meant:
        return controls
    return [(name, u) for agent, u in controls if (name := meant.get(agent, agent)) is not None]


def warn_of_names(mechanism: Mechanism) -> None:
    warn_of_twins(mechanism.agents, "agents")
    warn_of_twins(mechanism.staffing.roles, "roles")
    warn_of_twins(dict.fromkeys(mechanism.set_name.values()), "information sets")
    spelling = "".join(mechanism.nodes)
    if not spelling.isascii() or " " in spelling:
        first: dict[str, str] = {}
        warn_of_some(
            [
                f"{twin!a} and {name!a} look alike, but are two nodes"
                for name in mechanism.nodes
                if (twin := first.setdefault(as_typed(name), name)) != name
            ]
        )


def as_typed(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def warn_of_idle_harms(mechanism: Mechanism, how_to_mark: str) -> None:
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
