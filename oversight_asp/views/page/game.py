"""The data behind the page's player."""

from collections.abc import Container, Sequence
from typing import Any

from oversight_asp.algorithms.network import FREE
from oversight_asp.model.groups import members
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import listing
from oversight_asp.model.notion import Notion
from oversight_asp.verification.strategies import checked_conduct
from oversight_asp.views import words
from oversight_asp.views.flow import flow_of

_MOST_MOVES = 200


def game(mechanism: Mechanism, nodes: Sequence[int], notion: Notion) -> dict[int, Any]:
    """For each of `nodes`: who decides, who is able, and what each move does to the decider."""
    conduct, _ = checked_conduct(mechanism, notion)
    graph, able, network, included = mechanism.graph, conduct.able, conduct.network, set(nodes)
    text, flow = words.printable, flow_of(mechanism)

    def move(u: int, v: int, toll: int, safe: Container[int]) -> dict[str, Any]:
        return {
            "to": v,
            "marks": flow.marks(mechanism.node_names.of([u, v]), False) if flow else [f"e{u}-{v}"],
            "text": text(words.target(mechanism, graph.names[u], graph.names[v])),
            "safe": v in safe if u in mechanism.today.owner else None,
            "blames": None if toll == FREE else text(mechanism.agents[toll]),
            "order": None if toll == FREE else conduct.order_at(u),
        }

    def node(u: int) -> dict[str, Any]:
        decider = words.decider(mechanism, graph.names[u])
        moves = sorted(network[u], key=lambda move: move[0] not in included)[:_MOST_MOVES]
        safe, others = (
            set(conduct.safe_moves(u)),
            [v for v in graph.alike(u) if v != u and not flow],
        )
        return {
            "name": text(words.node(mechanism, graph.names[u])),
            "shapes": list(filter(None, [flow.shape_of(graph.names[u]) if flow else f"n{u}"])),
            "opening": flow.marks([graph.names[u]]) if flow else [],
            "harmful": u in graph.harmful,
            "decider": text(decider if u in mechanism.today.owner else decider.strip("()")),
            "able": text(listing([mechanism.agents[a] for a in members(able[u])], 12)),
            "moves": [move(u, v, toll, safe) for v, toll in moves],
            "alike": [f"n{v}" for v in others if v in included][:_MOST_MOVES],
            "alike_names": text(listing(mechanism.node_names.of(others))),
            "from_the_start": [
                text(mechanism.agents[a])
                for a in members(able[u])
                if graph.sets and u in graph.initial
            ],
            "omitted": len(network[u]) - len(moves),
        }

    return {u: node(u) for u in nodes}
