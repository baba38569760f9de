"""The search for a strategy that picks one action for each information set."""

from collections.abc import Callable, Mapping, Sequence

from oversight_asp.model.graph import Control, Graph, InformationSet
from oversight_asp.model.groups import Group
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
    possible: Sequence[Group],
    sure: Sequence[Group],
    solver: Callable[[int, Sequence[int]], dict[int, int] | None] | None,
) -> dict[int, int] | None:
    """Moves that avoid harm from all `sources`, up to where the agent is `sure` to, or None.

    It tries the moves that would do with everything in view. Where they need two actions in one
    set, it branches on that set.
    """
    game = _Game(graph, control, agent, sources, possible, sure)
    pending: list[Options] = [{}]
    tries = 0
    while pending:
        check_time()
        tries += 1
        if solver and tries > 50 and tries * len(game.into) > _PATIENCE:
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
    """The part of the graph that is in doubt, from the sources on."""

    def __init__(
        self,
        graph: Graph,
        control: Control,
        agent: int,
        sources: Sequence[int],
        possible: Sequence[Group],
        sure: Sequence[Group],
    ):
        self._graph = graph
        self._sources = [u for u in sources if not sure[u] >> agent & 1]
        self._hopeless: list[int] = []
        self.into: dict[int, list[int]] = {u: [] for u in self._sources}
        for u in (queue := list(self.into)):
            if not possible[u] >> agent & 1:
                self._hopeless.append(u)
                continue
            for v in graph.successors[u]:
                if not sure[v] >> agent & 1:
                    queue += [v] * (v not in self.into)
                    self.into.setdefault(v, []).append(u)
        self._own = {u for u in self.into if control.owner.get(u) == agent}

    def _moves(self, u: int, options: Options) -> Sequence[int]:
        alike = self._graph.set_of.get(u)
        return [a[u] for a in options[alike]] if alike in options else self._graph.successors[u]

    def _lost(self, options: Options) -> set[int]:
        """Where harm cannot be avoided with these options, even with everything in view."""
        queue = list(self._hopeless)
        lost = set(queue)
        for v in queue:
            for u in self.into[v]:
                if u not in lost and (
                    u not in self._own or lost.issuperset(self._moves(u, options))
                ):
                    lost.add(u)
                    queue.append(u)
        return lost

    def narrow(self, options: Options) -> set[int] | None:
        """Drop each action that loses at a node which play is bound to be able to reach.

        Returns the lost nodes, or None if there is no strategy with these options.
        """
        while (lost := self._lost(options)).isdisjoint(self._sources):
            dropped = False
            seen = set(queue := list(self._sources))
            for u in queue:
                moves = self._moves(u, options)
                if u in self._own:
                    alike = self._graph.set_of.get(u)
                    if alike and not lost.isdisjoint(moves):
                        left = options.get(alike, alike.actions)
                        options[alike] = [action for action in left if action[u] not in lost]
                        dropped = True
                        if not options[alike]:
                            return None
                    safe = set(moves) - lost
                    moves = list(safe) if len(safe) == 1 else []
                queue += (fresh := [v for v in moves if v in self.into and v not in seen])
                seen.update(fresh)
            if not dropped:
                return lost
        return None

    def attempt(
        self, options: Options, lost: set[int]
    ) -> tuple[dict[int, int], InformationSet | None]:
        """Take the first action that is safe where each set is first met, until one fails."""
        moves: dict[int, int] = {}
        seen = set(queue := list(self._sources))
        for u in queue:
            heads: Sequence[int] = self._graph.successors[u]
            if u in self._own:
                alike = self._graph.set_at(u)
                if u not in moves:
                    moves |= next(a for a in options.get(alike, alike.actions) if a[u] not in lost)
                if moves[u] in lost:
                    return moves, alike
                heads = [moves[u]]
            queue += (fresh := [v for v in heads if v in self.into and v not in seen])
            seen.update(fresh)
        return moves, None
