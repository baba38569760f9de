"""Building a mechanism from the user's own functions."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeVar

from oversight_asp.errors import InputError, Undecided, heeding
from oversight_asp.formats.declarations import Declarations
from oversight_asp.model.gaps import is_gap, value_name
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.runtime.limits import check_time, time_limit

S = TypeVar("S", bound=Hashable)


def explore(
    initial: Iterable[S],
    successors: Callable[[S], Iterable[S] | Mapping[Any, S]],
    harmful: Callable[[S], bool],
    controller: Callable[[S], Hashable | None] = lambda state: None,
    *,
    nature: Callable[[S], bool] = lambda state: False,
    forbidden_move: Callable[[S, S], bool] = lambda state, successor: False,
    information_set: Callable[[S], Hashable | None] = lambda state: None,
    name: Callable[[S], str] = str,
    limit: int = 1_000_000,
    strict: bool = False,
    timeout: float | None = None,
) -> Mechanism:
    """The mechanism of all states that can be reached from the `initial` ones.

    `successors` gives the next states, or a mapping from actions to them. Play ends at a `harmful`
    state. `controller` and `information_set` are asked at decision nodes that are not `nature`'s,
    and may give None.
    More than `limit` states is undecided, since a part of a mechanism could give a wrong yes.

    >>> explore([0], lambda n: [n + 1, -1] if n >= 0 else [], lambda n: n == 2, lambda n: "ann")
    <Mechanism: 4 nodes, 4 edges, 1 initial, 1 harmful, 1 agent>
    """
    if isinstance(initial, str):
        raise InputError(f"initial is a collection of states. Did you mean [{initial!r}]?")
    names: dict[S, str] = {}
    states: dict[str, S] = {}
    queue: list[S] = []

    def visit(state: S) -> str:
        check_time()
        if state not in names:
            if len(names) >= limit:
                raise Undecided(f"there are more than {limit:,} states. Raise the limit.")
            text = names[state] = str(name(state))
            if text in states:
                raise InputError(f"the states {states[text]!r} and {state!r} have one name, {text}")
            states[text] = state
            queue.append(state)
        return names[state]

    with time_limit(timeout), heeding(strict):
        declared = Declarations(
            initial=list(map(visit, initial)), how_to_mark_harm="See harmful()."
        )
        declared.typed = False
        for state in queue:
            u = names[state]
            if harmful(state):
                declared.harmful.append(u)
                continue
            moves = successors(state)
            following = list(moves.values() if isinstance(moves, Mapping) else moves)
            heads = list(map(visit, following))
            declared.forbidden += [(u, names[s]) for s in following if forbidden_move(state, s)]
            declared.ends += [end for v in heads for end in (u, v)]
            if isinstance(moves, Mapping):
                declared.actions += [((u, v), str(a)) for a, v in zip(moves, heads, strict=True)]
            if heads and nature(state):
                declared.nature.append(u)
            elif heads:
                if not is_gap(agent := controller(state)):
                    declared.controls.append((value_name(agent), u))
                if not is_gap(seen := information_set(state)):
                    declared.sets.append((u, value_name(seen)))
        declared.nodes = list(states)
        return declared.finish()
