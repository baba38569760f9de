"""The question of `rankings`: which ranking functions does a mechanism have?"""

from dataclasses import dataclass, field

from oversight_asp.api.result import Result, by_name
from oversight_asp.api.subject import Subject, question_about
from oversight_asp.checks.ranks import check_ranking
from oversight_asp.errors import Undecided, option
from oversight_asp.model.graph import INFINITY, Graph, Rank, distances
from oversight_asp.runtime.progress import report_progress
from oversight_asp.text.messages import whole_number

MOST_LISTED = 10_000
MOST_COUNTED = 100_000


@dataclass(frozen=True)
class Rankings(Result):
    """The result of `rankings`.

    Attributes
    ----------
    count : int
        How many ranking functions have no finite value above `bound`.
    rankings : list of dict or None
        Those functions, the highest first. None if they were only counted.
    bound : int
        The highest finite value that was tried.
    complete : bool
        Whether there are no other ranking functions.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay")
    >>> oa.rankings(gate).rankings[0]
    {'ask': 1, 'pay': 0, 'no': inf}
    """

    count: int
    rankings: list[dict[str, Rank]] | None = field(repr=False)
    bound: int
    complete: bool


def rankings(
    mechanism: Subject,
    *,
    count: bool = False,
    bound: int | None = None,
    limit: int | None = None,
    strict: bool = False,
    timeout: float | None = None,
) -> Rankings:
    """List or count the ranking functions of a mechanism.

    Parameters
    ----------
    mechanism : Mechanism, str or path
        A mechanism, or the file of one.
    count : bool
        Only count them.
    bound : int, optional
        The highest finite value to try. By default it is one less than the number of nodes.
    limit : int, optional
        The most functions to go through: by default 10,000 to list, or 100,000 to count.
    strict : bool
        Raise InputError in place of a warning.
    timeout : float, optional
        The time limit, in seconds.

    Returns
    -------
    Rankings

    Raises
    ------
    InputError
        If the input is wrong.
    Undecided
        If there are more than `limit`, or the time runs out.

    Examples
    --------
    >>> import oversight_asp as oa
    >>> gate = oa.Mechanism([("ask", "pay"), ("ask", "no")], "ask", "pay")
    >>> oa.rankings(gate, count=True)
    Rankings(count=2, bound=2, complete=True)
    """
    from oversight_asp.asp.ranking import RankingFunctions  # It loads clingo.

    if limit is None:
        limit = MOST_COUNTED if count else MOST_LISTED
    whole_number(limit, 1, "the limit")
    with question_about(mechanism, strict, timeout) as mechanism:
        graph = mechanism.graph
        bound = len(graph) - 1 if bound is None else whole_number(bound, 0, "the bound")
        report_progress("Counting ranking functions")
        functions = RankingFunctions(graph, bound)
        number = functions.count(limit + 1)
        if number > limit:
            raise Undecided(
                f"there are more than {limit:,} ranking functions with finite values up to "
                f"{bound}. Lower {option('bound')}, or raise {option('limit')}.",
                lower=number,
            )
        listed = None
        if not count:
            listed = []
            for phi in sorted(functions.some(limit), reverse=True):
                check_ranking(graph, phi)
                listed.append(by_name(graph, phi))
        return Rankings(mechanism, number, listed, bound, _leaves_none_out(graph, bound))


def _leaves_none_out(graph: Graph, bound: int) -> bool:
    """Whether no value can be above the bound. None is above its node's distance to harm."""
    distance = distances(graph.predecessors, graph.harmful)
    return all(distance.get(u, INFINITY) <= bound for u, _ in graph.edges())
