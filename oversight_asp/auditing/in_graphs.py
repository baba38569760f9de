"""Changes to a mechanism that was given as a graph."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from oversight_asp.auditing.change import FEW, Change, Effort, both, quoted
from oversight_asp.errors import InputError
from oversight_asp.model.groups import Group
from oversight_asp.model.mechanism import Mechanism, with_origin
from oversight_asp.model.names import fresh_names


class InGraph:
    def __init__(self, mechanism: Mechanism):
        self._mechanism = mechanism
        self._roles = mechanism.staffing.all_roles(mechanism.graph)
        self._role_of = {u: role for role, nodes in self._roles.items() for u in nodes}

    def along(
        self, group: Group, path: Sequence[int], others: Sequence[str]
    ) -> Iterator[list[Change]]:
        mechanism, names = self._mechanism, self._mechanism.nodes
        for role in dict.fromkeys(self._role_of[u] for u in path if u in self._role_of):
            yield self._handing(role, others)[:FEW]
        for u, v in pairwise(path):
            if len(mechanism.graph.successors[u]) > 1 or v == path[-1]:
                move = f'the move from "{names[u]}" to "{names[v]}"'
                yield [
                    Change(
                        f"Put a review by {person} on {move}",
                        Effort.NEW_STEP,
                        partial(_guarded, [names[v]], names[u], [person]),
                    )
                    for person in others[:FEW]
                ]

    def sign_off(self, harms: Sequence[int], people: Sequence[str]) -> list[Change]:
        names = self._mechanism.node_names.of(harms)
        text = f"Add a sign-off by {both(people)} before {quoted(names)}"
        return [Change(text, Effort.NEW_STEP_FOR_ALL, partial(_guarded, names, None, people))]

    def for_rules(self) -> Iterator[list[Change]]:
        mechanism, staffing = self._mechanism, self._mechanism.staffing
        holders = {
            r: set(map(mechanism.today.owner.get, nodes)) for r, nodes in self._roles.items()
        }
        load = {a: sum(a in who for who in holders.values()) for a in range(len(mechanism.agents))}
        clashing = {
            r for pair in staffing.apart if holders[pair[0]] & holders[pair[1]] for r in pair
        }
        by_load = [mechanism.agents[a] for a in sorted(load, key=load.__getitem__)]
        for role, who in holders.items():
            overloaded = any(
                load[a] > staffing.capacity.get(a, load[a]) for a in who if a is not None
            )
            if (
                role in clashing
                or overloaded
                or len(who) > 1
                or not who <= {None, *staffing.allowed.get(role, who)}
            ):
                yield self._handing(role, by_load)[:FEW]

    def _handing(self, role: str, people: Sequence[str]) -> list[Change]:
        allowed = self._mechanism.allowed.get(role, people)
        nodes = self._mechanism.node_names.of(self._roles[role])
        return [
            Change(f'Hand "{role}" to {person}', Effort.STAFFING, partial(_handed, nodes, person))
            for person in people
            if person in allowed
        ]


def _handed(nodes: Sequence[str], person: str, mechanism: Mechanism) -> Mechanism:
    gone = set(nodes)
    control = {a: [u for u in held if u not in gone] for a, held in mechanism.control.items()}
    control.setdefault(person, []).extend(nodes)
    return mechanism.replace(control=control)


def _guarded(
    heads: Collection[str], tail: str | None, people: Sequence[str], mechanism: Mechanism
) -> Mechanism:
    """Each of `people` can stop the moves into `heads`: that from `tail`, or all of them."""
    if tail is not None and any((tail, v) not in mechanism.edges for v in heads):
        raise InputError(f"{tail} no longer has this move")
    nodes = dict.fromkeys(mechanism.nodes)
    [exit] = fresh_names(
        "refused", nodes.keys() - mechanism.node_names.of(mechanism.graph.safe_sinks()), joint="_"
    )
    control = {agent: list(held) for agent, held in mechanism.control.items()}
    first, new = {}, dict[tuple[str, str], str]()
    for head in heads:
        desks = fresh_names("sign_off", nodes, len(people), "_")
        first[head] = desks[0]
        nodes |= dict.fromkeys(desks)
        for person, desk, onward in zip(people, desks, [*desks[1:], head], strict=True):
            control.setdefault(person, []).append(desk)
            new |= {(desk, onward): "approve", (desk, exit): "refuse"}

    def moved(edge: tuple[str, str]) -> tuple[str, str]:
        return (edge[0], first.get(edge[1], edge[1])) if tail in (None, edge[0]) else edge

    changed = mechanism.replace(
        nodes=[*nodes, exit],
        edges=[*map(moved, mechanism.edges), *new],
        initial=[first.get(q, q) if tail is None else q for q in mechanism.initial],
        actions={moved(edge): texts for edge, texts in mechanism.actions.items()} | new,
        forbidden_move=list(map(moved, mechanism.forbidden_move)),
        control=control,
    )
    return with_origin(changed, replace(changed.origin, story=None))
