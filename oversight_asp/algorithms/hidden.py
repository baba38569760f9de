"""Who is able where information is hidden. That is NP-hard, so two linear bounds come first."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence

from oversight_asp.algorithms.safety import able_agents
from oversight_asp.algorithms.uniform import uniform_strategy
from oversight_asp.model.ability import Ability
from oversight_asp.model.graph import Control, Graph, InformationSet
from oversight_asp.model.groups import AgentSet, all_agents, contains
from oversight_asp.runtime.progress import report_progress

# Finds an agent's strategy that avoids harm from all the given nodes, if there is one.
StrategySolver = Callable[[int, Sequence[int]], dict[int, int] | None]


def abilities(
    graph: Graph, control: Control, solver: StrategySolver | None = None
) -> Iterator[Ability]:
    """Yield a strategy for each place where an agent is able: at a set, or from the start.

    An agent is `possibly` able where it would be with everything in view, and `surely` able where
    cautious play is enough. Only in between must a strategy be searched for. A `solver` takes
    over a search that turns out to be long.
    """
    possibly, surely = able_agents(graph, control), _surely_able(graph, control)
    sets_of_agent: list[list[InformationSet]] = [[] for _ in control.agents]
    for u, agent in control.owner.items():
        if graph.alike(u)[0] == u:
            sets_of_agent[agent].append(graph.set_at(u))
    for agent, own_sets in enumerate(sets_of_agent):
        report_progress("Looking for strategies", agent, len(sets_of_agent))
        cautious: dict[int, int] = {}
        for alike in own_sets:
            cautious |= _action_into(surely, alike, agent)
        if cautious:
            yield Ability(agent, list(cautious), cautious)
        undecided = [alike.nodes for alike in own_sets if alike.nodes[0] not in cautious]
        for nodes in (graph.initial, *undecided):
            if all(contains(surely[u], agent) for u in nodes):
                yield Ability(agent, nodes, cautious)
            elif all(contains(possibly[u], agent) for u in nodes):
                moves = uniform_strategy(graph, control, agent, nodes, possibly, surely, solver)
                if moves is not None:
                    yield Ability(agent, nodes, moves | cautious)


def _action_into(
    region: Sequence[AgentSet], alike: InformationSet, agent: int
) -> Mapping[int, int]:
    """Return an action that leads into the agent's region from the whole set, or else no moves."""
    for action in alike.actions:
        if all(contains(region[v], agent) for v in action.values()):
            return action
    return {}


def _surely_able(graph: Graph, control: Control) -> list[AgentSet]:
    """Return who can avoid harm by using only actions that are safe at every node of their set.

    One strategy serves the whole of such a region, and it can be part of any other strategy. As
    in `able_agents`, losses travel backwards from harm.
    """
    everyone = all_agents(len(control.agents))
    able = [0 if v in graph.harmful else everyone for v in range(len(graph))]
    safe_actions = {alike: list(alike.actions) for alike in graph.sets}
    safe_moves_left = list(map(len, graph.successors))
    new_losses = dict.fromkeys(sorted(graph.harmful), everyone)
    queue = deque(new_losses)

    def lose(u: int, agents: AgentSet) -> None:
        agents &= able[u]
        if agents:
            able[u] ^= agents
            if u not in new_losses:
                queue.append(u)
            new_losses[u] = new_losses.get(u, 0) | agents

    def give_up_set(alike: InformationSet, owner: AgentSet) -> None:
        """With no safe action left, the owner keeps only the nodes at which all moves are safe."""
        for u in alike.nodes:
            if not all(able[v] & owner for v in graph.successors[u]):
                lose(u, owner)

    while queue:
        v = queue.popleft()
        lost = new_losses.pop(v)
        for u in graph.predecessors[v]:
            owner = 1 << control.owner[u] if u in control.owner else 0
            alike = graph.set_of.get(u)
            if not lost & owner or (alike and not safe_actions[alike]):
                lose(u, lost)
            elif alike is None:
                safe_moves_left[u] -= 1
                lose(u, lost ^ owner if safe_moves_left[u] else lost)
            else:
                lose(u, lost ^ owner)
                safe_actions[alike] = [action for action in safe_actions[alike] if action[u] != v]
                if not safe_actions[alike]:
                    give_up_set(alike, owner)
    return able
