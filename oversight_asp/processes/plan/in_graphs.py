"""Changes to a mechanism that was given as a graph."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import pairwise

from oversight_asp.errors import InputError
from oversight_asp.model.groups import HarmfulPath
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import fresh_names
from oversight_asp.processes.plan.change import FEW_CANDIDATES, Change, Effort, quoted, with_and


class GraphChanges:
    """Hands roles to other agents, and puts reviews on moves. It implements `Changes`."""

    def __init__(self, mechanism: Mechanism):
        self._mechanism = mechanism
        self._roles = mechanism.staffing.all_roles(mechanism.graph)
        self._role_of = {u: role for role, nodes in self._roles.items() for u in nodes}

    def along(self, found: HarmfulPath, others: Sequence[str]) -> Iterator[list[Change]]:
        """Yield handovers of the roles on a path, and reviews of its moves."""
        graph, names, path = self._mechanism.graph, self._mechanism.nodes, found.path
        for role in dict.fromkeys(self._role_of[u] for u in path if u in self._role_of):
            yield self._handovers(role, others)
        for u, v in pairwise(path):
            if len(graph.successors[u]) > 1 or v == path[-1]:
                yield [_review(names[u], names[v], person) for person in others[:FEW_CANDIDATES]]

    def sign_off(self, harms: Sequence[int], people: Sequence[str]) -> list[Change]:
        """Return a review by all these people of every move into these harms."""
        names = self._mechanism.node_names.of(harms)
        text = f"Add a sign-off by {with_and(people)} before {quoted(names)}"
        return [Change(text, Effort.NEW_STEP_FOR_ALL, partial(_reviewed, names, None, people))]

    def for_rules(self) -> Iterator[list[Change]]:
        """Yield handovers of each role that breaks a rule, to the least busy agents."""
        mechanism, staffing = self._mechanism, self._mechanism.staffing
        holders = {
            role: {mechanism.today.owner.get(u) for u in nodes}
            for role, nodes in self._roles.items()
        }
        workload = Counter(agent for who in holders.values() for agent in who)
        overloaded = {agent for agent, most in staffing.capacity.items() if workload[agent] > most}
        clashing = set()
        for first, second in staffing.apart:
            if holders[first] & holders[second]:
                clashing |= {first, second}
        by_workload = sorted(range(len(mechanism.agents)), key=lambda agent: workload[agent])
        for role, who in holders.items():
            is_split = len(who) > 1
            is_forbidden = role in staffing.allowed and not who <= {None, *staffing.allowed[role]}
            if role in clashing or who & overloaded or is_split or is_forbidden:
                yield self._handovers(role, [mechanism.agents[agent] for agent in by_workload])

    def _handovers(self, role: str, people: Sequence[str]) -> list[Change]:
        allowed = self._mechanism.allowed.get(role, people)
        nodes = self._mechanism.node_names.of(self._roles[role])
        return [
            Change(f'Hand "{role}" to {person}', Effort.STAFFING, partial(_handed, nodes, person))
            for person in people
            if person in allowed
        ][:FEW_CANDIDATES]


def _review(tail: str, head: str, person: str) -> Change:
    text = f'Put a review by {person} on the move from "{tail}" to "{head}"'
    return Change(text, Effort.NEW_STEP, partial(_reviewed, [head], tail, [person]))


def _handed(nodes: Sequence[str], person: str, mechanism: Mechanism) -> Mechanism:
    moved = set(nodes)
    control = {
        agent: [u for u in held if u not in moved] for agent, held in mechanism.control.items()
    }
    control.setdefault(person, []).extend(nodes)
    return mechanism.replace(control=control)


def _reviewed(
    heads: Collection[str], tail: str | None, people: Sequence[str], mechanism: Mechanism
) -> Mechanism:
    """Let each of the people stop the moves into `heads`: that from `tail`, or else all of them."""
    if tail is not None and any((tail, head) not in mechanism.edges for head in heads):
        raise InputError(f"{tail} no longer has this move")
    nodes = dict.fromkeys(mechanism.nodes)
    safe_sinks = mechanism.node_names.of(mechanism.graph.safe_sinks())
    [exit] = fresh_names("refused", nodes.keys() - safe_sinks, joint="_")
    control = {agent: list(held) for agent, held in mechanism.control.items()}
    first_review: dict[str, str] = {}
    new_moves: dict[tuple[str, str], str] = {}
    for head in heads:
        reviews = fresh_names("sign_off", nodes, len(people), "_")
        first_review[head] = reviews[0]
        nodes |= dict.fromkeys(reviews)
        for person, review, onward in zip(people, reviews, [*reviews[1:], head], strict=True):
            control.setdefault(person, []).append(review)
            new_moves |= {(review, onward): "approve", (review, exit): "refuse"}

    def rerouted(edge: tuple[str, str]) -> tuple[str, str]:
        u, v = edge
        return (u, first_review.get(v, v)) if tail in (None, u) else edge

    initial = list(mechanism.initial)
    if tail is None:
        initial = [first_review.get(start, start) for start in initial]
    # Mechanism's own method, since the result has nodes that are steps of no process.
    return Mechanism.replace(
        mechanism,
        nodes=[*nodes, exit],
        edges=[*map(rerouted, mechanism.edges), *new_moves],
        initial=initial,
        actions={rerouted(edge): texts for edge, texts in mechanism.actions.items()} | new_moves,
        forbidden_move=[rerouted(edge) for edge in mechanism.forbidden_move],
        control=control,
    )
