"""The data behind the report's player. report.js reads it."""

from collections.abc import Sequence

from oversight_asp.algorithms.network import NOBODY
from oversight_asp.api.result import agents_in
from oversight_asp.display.text import printable
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.text.messages import listing
from oversight_asp.verification.strategies import checked_moves
from oversight_asp.views.presenting import presenter_of

_MOST_MOVES = 200


class Player:
    """Describes the nodes of a mechanism: who decides, who is able, and what each move does."""

    def __init__(self, mechanism: Mechanism, nodes: Sequence[int], notion: Notion):
        self._mechanism, self._graph, self._nodes = mechanism, mechanism.graph, nodes
        self._included = set(nodes)
        self._presenter = presenter_of(mechanism)
        self._moves, _ = checked_moves(mechanism, notion)

    def data(self) -> dict[int, dict[str, object]]:
        """Return the description of each node that is included in the page."""
        return {u: self._node(u) for u in self._nodes}

    def _node(self, u: int) -> dict[str, object]:
        graph, presenter, name = self._graph, self._presenter, self._graph.names[u]
        moves = self._moves.network[u]
        included_first = sorted(moves, key=lambda move: move[0] not in self._included)
        shown, safe = included_first[:_MOST_MOVES], set(self._moves.safe_moves(u))
        able = agents_in(self._mechanism, self._moves.able[u])
        able_from_the_start = able if graph.sets and u in graph.initial else []
        lookalikes, shape = presenter.lookalikes(name), presenter.node_mark(name)
        drawn_alike = [graph.names[v] for v in lookalikes if v in self._included][:_MOST_MOVES]
        uncontrolled = "nature" if u in graph.nature else "nobody"
        return {
            "name": printable(presenter.node(name)),
            "shapes": [shape] if shape else [],
            "opening": presenter.opening_marks(name),
            "harmful": u in graph.harmful,
            "decider": printable(presenter.controller(name) or uncontrolled),
            "able": printable(listing(able, 12)),
            "moves": [self._move(u, v, blamed, v in safe) for v, blamed in shown],
            "alike": [presenter.node_mark(other) for other in drawn_alike],
            "alike_names": printable(listing(self._mechanism.node_names.of(lookalikes))),
            "from_the_start": [printable(agent) for agent in able_from_the_start],
            "omitted": len(moves) - len(shown),
        }

    def _move(self, u: int, v: int, blamed: int, is_safe: bool) -> dict[str, object]:
        mechanism, tail, head = self._mechanism, self._graph.names[u], self._graph.names[v]
        return {
            "to": v,
            "marks": self._presenter.move_marks(tail, head),
            "text": printable(self._presenter.target(tail, head)),
            "safe": is_safe if u in mechanism.today.owner else None,
            "blames": None if blamed == NOBODY else printable(mechanism.agents[blamed]),
            "order": None if blamed == NOBODY else self._moves.order_at(u),
        }
