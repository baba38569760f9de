"""Building a mechanism from the user's own functions."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeVar

from oversight_asp.errors import InputError, Undecided, collect_warnings
from oversight_asp.formats.declarations import Declarations
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.runtime.limits import check_time, time_limit
from oversight_asp.text.empty_cells import is_empty_cell, value_name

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
    """Build the mechanism of all the states that can be reached from the initial ones.

    Parameters
    ----------
    initial : iterable
        The states at which play begins. A state is any hashable value.
    successors : callable
        Gives the next states of a state, or a mapping from actions to them.
    harmful : callable
        Whether a state is harmful. Play ends there.
    controller : callable
        Gives the agent who decides at a state, or None. It is not asked at nature's states.
    nature : callable
        Whether nature decides at a state.
    forbidden_move : callable
        Whether the move from one state to another is forbidden.
    information_set : callable
        Gives what the controller can see of a state, or None if it sees all.
    name : callable
        Gives the name of a state's node. No two states may have the same.
    limit : int
        The most states to explore.
    strict : bool
        Raise InputError in place of a warning.
    timeout : float, optional
        The time limit, in seconds.

    Returns
    -------
    Mechanism

    Raises
    ------
    InputError
        If what the functions describe is no mechanism.
    Undecided
        If there are more than `limit` states. A part of a mechanism could give a wrong yes.

    Examples
    --------
    A counter goes up or is stopped, and 2 is harmful.

    >>> import oversight_asp as oa
    >>> def successors(n):
    ...     return [] if n == "stopped" else [n + 1, "stopped"]
    >>> oa.explore([0], successors, harmful=lambda n: n == 2, controller=lambda n: "ann")
    <Mechanism: 4 nodes, 4 edges, 1 initial, 1 harmful, 1 agent>
    """
    if isinstance(initial, str):
        raise InputError(f"initial is a collection of states. Did you mean [{initial!r}]?")
    names: dict[S, str] = {}
    states: dict[str, S] = {}
    queue: deque[S] = deque()

    def visit(state: S) -> str:
        check_time()
        if state not in names:
            if len(names) >= limit:
                raise Undecided(f"there are more than {limit:,} states. Raise the limit.")
            text = str(name(state))
            if text in states:
                raise InputError(f"the states {states[text]!r} and {state!r} have one name, {text}")
            names[state], states[text] = text, state
            queue.append(state)
        return names[state]

    with time_limit(timeout), collect_warnings(strict):
        declared = Declarations(how_to_mark_harm="See harmful().", may_have_typos=False)
        declared.initial = [visit(state) for state in initial]
        while queue:
            state = queue.popleft()
            u = names[state]
            if harmful(state):
                declared.harmful.append(u)
                continue
            moves = successors(state)
            following = list(moves.values() if isinstance(moves, Mapping) else moves)
            for successor in following:
                declared.ends += u, visit(successor)
                if forbidden_move(state, successor):
                    declared.forbidden.append((u, names[successor]))
            if isinstance(moves, Mapping):
                for action, successor in zip(moves, following, strict=True):
                    declared.actions.append(((u, names[successor]), str(action)))
            if following and nature(state):
                declared.nature.append(u)
            elif following:
                agent, seen = controller(state), information_set(state)
                if not is_empty_cell(agent):
                    declared.controls.append((value_name(agent), u))
                if not is_empty_cell(seen):
                    declared.sets.append((u, value_name(seen)))
        declared.nodes = list(states)
        return declared.finish()
