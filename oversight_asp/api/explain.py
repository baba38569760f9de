"""The question of `explain`: who is responsible along this path, and what should each have done?"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from oversight_asp.algorithms.moves import Fault, MoveAnalysis
from oversight_asp.algorithms.safety import certain_harm
from oversight_asp.api.result import Result
from oversight_asp.api.subject import Subject, as_unfolded, has_pools, question_about, steps_along
from oversight_asp.checks.witness import Checker
from oversight_asp.errors import InputError
from oversight_asp.formats.declarations import find_node
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import one_or_many
from oversight_asp.model.notion import Notion, chosen_notion
from oversight_asp.runtime.json_fields import IN_JSON_IF_SET
from oversight_asp.text.lookalikes import clean_text
from oversight_asp.text.messages import listing
from oversight_asp.verification.strategies import checked_moves

if TYPE_CHECKING:
    from oversight_asp.processes.unfold.steps import Taken


@dataclass(frozen=True)
class Missed:
    """A move for which an agent is responsible, and what it could have done instead.

    Attributes
    ----------
    agent : str
        The agent who moved.
    node : str
        Where it moved from.
    taken : str
        Where it moved to.
    safe_moves : list of str
        The moves for which it would not have been responsible.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay", control={"ann": "ask"})
    >>> oa.explain(gate, ["ask", "pay"]).missed
    [Missed(agent='ann', node='ask', taken='pay', safe_moves=['no'])]
    """

    agent: str
    node: str
    taken: str
    safe_moves: list[str]


@dataclass(frozen=True)
class Explanation(Result):
    """The result of `explain`.

    Attributes
    ----------
    path : list of str
        The nodes of the path.
    responsible : list of str
        The agents who are responsible along it.
    missed : list of Missed
        The moves by which an agent gave up its power to avoid harm.
    sealed_by : str or None
        The agent whose move made harm certain. Only the bimodal notion counts that by itself.
    sealed_at : str or None
        The node at which that move was made.
    bimodal : bool
        Whether the notion was bimodal responsibility.
    responsibility : str
        The notion of responsibility.
    order : int or None
        The order of higher-order responsibility. None if nobody is responsible.
    contributed : list of Missed
        The moves that took a safeguard away, or were less than the agent's best effort.
    steps : list of Taken or None
        The path in the steps of a process. None if the mechanism is not that of a process.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay", control={"ann": "ask"})
    >>> oa.explain(gate, ["ask", "pay"]).sealed_at
    'ask'
    """

    path: list[str] = field(repr=False)
    responsible: list[str]
    missed: list[Missed] = field(repr=False)
    sealed_by: str | None
    sealed_at: str | None = field(repr=False)
    bimodal: bool = field(repr=False)
    responsibility: str = field(default=Notion.COUNTERFACTUAL.value, repr=False)
    order: int | None = field(default=None, repr=False)
    contributed: list[Missed] = field(default_factory=list, repr=False)
    steps: "list[Taken] | None" = field(default=None, repr=False, metadata=IN_JSON_IF_SET)

    def _json_keys(self) -> dict[str, Any]:
        keys = super()._json_keys()
        if not Notion(self.responsibility).traits.has_orders:
            del keys["order"]
        return keys


def explain(
    mechanism: Subject,
    path: Iterable[Hashable],
    *,
    responsibility: str | None = None,
    bimodal: bool = False,
    strict: bool = False,
    timeout: float | None = None,
) -> Explanation:
    """Say who is responsible along one path to harm, and what each could have done.

    Parameters
    ----------
    mechanism : Mechanism, Process, str or path
        A mechanism with control, a process, or the file of either.
    path : iterable
        The nodes, by name or label. The path may start anywhere and repeat nodes, and must end in
        harm. In a process it lists steps, each with its person and choice if they matter. What
        it leaves open is filled in so that the fewest agents are responsible.
    responsibility : str, optional
        The notion of responsibility, as for `verify`.
    bimodal : bool
        Short for ``responsibility="bimodal"``.
    strict : bool
        Raise InputError in place of a warning.
    timeout : float, optional
        The time limit, in seconds.

    Returns
    -------
    Explanation

    Raises
    ------
    InputError
        If the input is wrong, or the path is no path to harm.
    Undecided
        If a limit is reached.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> edges = [("a", "b"), ("a", "ok"), ("b", "harm"), ("b", "ok")]
    >>> gates = oa.Mechanism(edges, "a", "harm", control={"ann": "a", "bo": "b"})
    >>> oa.explain(gates, ["a", "b", "harm"])
    Explanation(responsible=['ann', 'bo'], sealed_by='bo')
    """
    notion = chosen_notion(responsibility, bimodal)
    words = [str(word) for word in one_or_many(path)]
    by_name = [clean_text(word) for word in words]
    with question_about(mechanism, strict, timeout, notion, by_name) as mechanism:
        if not words:
            raise InputError("the path is empty")
        trace = _trace_in_pools if has_pools(mechanism) else _trace
        nodes, moves, checker, name_of, steps = trace(mechanism, words, notion)
        missed, blamed = list(moves.missed(nodes)), list(moves.blamed(nodes))
        names = {name_of(fault.agent) for fault in missed + blamed}
        contributed = blamed if notion.traits.deed else []
        sealed_at, sealed_by = _where_harm_became_certain(moves, nodes, name_of)
        return Explanation(
            mechanism,
            path=list(mechanism.node_names.of(nodes)),
            responsible=[agent for agent in mechanism.agents if agent in names],
            missed=[_in_names(mechanism, fault, name_of) for fault in missed],
            sealed_by=sealed_by,
            sealed_at=sealed_at,
            bimodal=notion is Notion.BIMODAL,
            responsibility=notion.value,
            order=checker.order(nodes),
            contributed=[_in_names(mechanism, fault, name_of) for fault in contributed],
            steps=steps,
        )


class _Trace(NamedTuple):
    """The path that the user means, once the checker has replayed it."""

    nodes: list[int]
    moves: MoveAnalysis
    checker: Checker
    name_of: Callable[[int], str]  # for the agents of `moves`
    steps: "list[Taken] | None"


def _trace(mechanism: Mechanism, words: list[str], notion: Notion) -> _Trace:
    unfolded = as_unfolded(mechanism)
    if unfolded and not _is_path_of_nodes(mechanism, words):
        moves, checker = checked_moves(mechanism, notion)
        nodes = unfolded.path_through(words, moves)
    else:
        nodes = _harmful_path(mechanism, words)
        moves, checker = checked_moves(mechanism, notion)
    checker.check_path(nodes, moves.responsible_along(nodes))
    steps = unfolded.steps_along(mechanism.node_names.of(nodes)) if unfolded else None
    return _Trace(nodes, moves, checker, lambda agent: mechanism.agents[agent], steps)


def _trace_in_pools(mechanism: Mechanism, words: list[str], notion: Notion) -> _Trace:
    from oversight_asp.processes.pools.engines import PooledEngines  # Only a process loads it.

    unfolded = as_unfolded(mechanism)
    assert unfolded
    engines = PooledEngines(unfolded, notion)
    if _is_path_of_nodes(mechanism, words):
        found = engines.staffed([_harmful_path(mechanism, words)])
    else:
        found = engines.fitting(words)
    name_of = partial(engines.person, found=found)
    steps = steps_along(mechanism, engines, found)
    return _Trace(found.path, engines.moves, engines.checker, name_of, steps)


def _in_names(mechanism: Mechanism, fault: Fault, name_of: Callable[[int], str]) -> Missed:
    names = mechanism.nodes
    safe_moves = [names[v] for v in fault.better]
    return Missed(name_of(fault.agent), names[fault.node], names[fault.taken], safe_moves)


def _where_harm_became_certain(
    moves: MoveAnalysis, path: list[int], name_of: Callable[[int], str]
) -> tuple[str | None, str | None]:
    """Return the node whose move made harm certain, and the agent who controls it."""
    certain = certain_harm(moves.graph)
    for u, v in pairwise(path):
        if u not in certain and v in certain:
            owner = moves.control.owner.get(u)
            return moves.graph.names[u], None if owner is None else name_of(owner)
    return None, None


def _is_path_of_nodes(mechanism: Mechanism, words: list[str]) -> bool:
    """Whether the words name the nodes of a path to harm, and so are not the steps of a process."""
    graph, ids = mechanism.graph, mechanism.node_names.ids
    if any(word not in ids for word in words):
        return False
    path = [ids[word] for word in words]
    return path[-1] in graph.harmful and all(v in graph.successors[u] for u, v in pairwise(path))


def _harmful_path(mechanism: Mechanism, words: list[str]) -> list[int]:
    """Return the nodes that the words name, which must be a path that ends in harm."""
    graph, names, ids = mechanism.graph, mechanism.nodes, mechanism.node_names.ids
    path = []
    for i, word in enumerate(words, 1):
        if word not in ids:
            word = find_node(word, names, mechanism.labels, f"node {i} of the path")
        path.append(ids[word])
    for i, (u, v) in enumerate(pairwise(path), 1):
        if v not in graph.successors[u]:
            raise InputError(
                f"step {i}, from {names[u]} to {names[v]}, is no edge. {_ways_on(mechanism, u)}"
            )
    if path[-1] not in graph.harmful:
        raise InputError(
            f"the path ends after step {len(path) - 1} at {names[path[-1]]}, which is not "
            f"harmful. {_ways_on(mechanism, path[-1])}"
        )
    return path


def _ways_on(mechanism: Mechanism, u: int) -> str:
    name, moves = mechanism.nodes[u], mechanism.node_names.of(mechanism.graph.successors[u])
    return f"{name} leads to {listing(moves)}." if moves else f"{name} is a sink."
