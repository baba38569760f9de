"""The search for a strategy that picks one action for each information set."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from oversight_asp.model.graph import Control, Graph, InformationSet
from oversight_asp.model.groups import AgentSet, contains
from oversight_asp.runtime.limits import check_time

Action = Mapping[int, int]
# The actions that are still in question, for the sets where that is not all of them.
Options = dict[InformationSet, Sequence[Action]]

# So many nodes may be visited before another solver, if there is one, is likely to be quicker.
_PATIENCE = 300_000


def uniform_strategy(
    graph: Graph,
    control: Control,
    agent: int,
    sources: Sequence[int],
    possible: Sequence[AgentSet],
    sure: Sequence[AgentSet],
    solver: Callable[[int, Sequence[int]], dict[int, int] | None] | None,
) -> dict[int, int] | None:
    """Return moves that avoid harm from all `sources` until the agent is `sure` to, or None.

    It tries the moves that would do with everything in view. Where they need two actions in one
    set, it branches on that set.
    """
    game = _Game(graph, control, agent, sources, possible, sure)
    pending: list[Options] = [{}]
    tries = 0
    while pending:
        check_time()
        tries += 1
        if solver and tries > 50 and tries * len(game.predecessors) > _PATIENCE:
            return solver(agent, sources)
        options = pending.pop()
        lost = game.narrow(options)
        if lost is not None:
            moves, clash = game.attempt(options, lost)
            if clash is None:
                return moves
            pending += [options | {clash: [action]} for action in options.get(clash, clash.actions)]
    return None


class _Game:
    """The part of the graph in which one agent's safety is in doubt, from the sources on."""

    def __init__(
        self,
        graph: Graph,
        control: Control,
        agent: int,
        sources: Sequence[int],
        possible: Sequence[AgentSet],
        sure: Sequence[AgentSet],
    ):
        self._graph = graph
        self._sources = [u for u in sources if not contains(sure[u], agent)]
        self._hopeless: list[int] = []
        self.predecessors: dict[int, list[int]] = {u: [] for u in self._sources}
        queue = list(self.predecessors)
        for u in queue:
            if not contains(possible[u], agent):
                self._hopeless.append(u)
                continue
            for v in graph.successors[u]:
                if contains(sure[v], agent):
                    continue
                if v not in self.predecessors:
                    self.predecessors[v] = []
                    queue.append(v)
                self.predecessors[v].append(u)
        self._own = {u for u in self.predecessors if control.owner.get(u) == agent}

    def _moves(self, u: int, options: Options) -> Sequence[int]:
        alike = self._graph.set_of.get(u)
        if alike in options:
            return [action[u] for action in options[alike]]
        return self._graph.successors[u]

    def _lost(self, options: Options) -> set[int]:
        """Return where harm cannot be avoided with these options, even with everything in view."""
        queue = list(self._hopeless)
        lost = set(queue)
        for v in queue:
            for u in self.predecessors[v]:
                if u in lost:
                    continue
                if u not in self._own or lost.issuperset(self._moves(u, options)):
                    lost.add(u)
                    queue.append(u)
        return lost

    def _add_unseen(self, heads: Iterable[int], queue: list[int], seen: set[int]) -> None:
        unseen = [v for v in heads if v in self.predecessors and v not in seen]
        queue += unseen
        seen.update(unseen)

    def narrow(self, options: Options) -> set[int] | None:
        """Drop from `options` each action that loses at a node which the others can force.

        Returns the lost nodes, or None if there is no strategy with these options.
        """
        while True:
            lost = self._lost(options)
            if not lost.isdisjoint(self._sources):
                return None
            has_dropped = False
            queue, seen = list(self._sources), set(self._sources)
            for u in queue:
                moves = self._moves(u, options)
                if u in self._own:
                    alike = self._graph.set_of.get(u)
                    if alike and not lost.isdisjoint(moves):
                        actions = options.get(alike, alike.actions)
                        options[alike] = [action for action in actions if action[u] not in lost]
                        has_dropped = True
                        if not options[alike]:
                            return None
                    # Play is sure to go on to a successor only if it is the one safe move.
                    safe = set(moves) - lost
                    moves = list(safe) if len(safe) == 1 else []
                self._add_unseen(moves, queue, seen)
            if not has_dropped:
                return lost

    def attempt(
        self, options: Options, lost: set[int]
    ) -> tuple[dict[int, int], InformationSet | None]:
        """Take the first action that is safe where each set is first met.

        Returns the moves, and the set at which one of them turned out to lose, if any.
        """
        moves: dict[int, int] = {}
        queue, seen = list(self._sources), set(self._sources)
        for u in queue:
            heads: Sequence[int] = self._graph.successors[u]
            if u in self._own:
                alike = self._graph.set_at(u)
                if u not in moves:
                    actions = options.get(alike, alike.actions)
                    moves |= next(action for action in actions if action[u] not in lost)
                if moves[u] in lost:
                    return moves, alike
                heads = [moves[u]]
            self._add_unseen(heads, queue, seen)
        return moves, None
