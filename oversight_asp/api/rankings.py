"""Which ranking functions are there?"""

from dataclasses import dataclass, field

from oversight_asp.api.result import Result, Subject, asking, by_name
from oversight_asp.checks.ranks import check_ranking
from oversight_asp.errors import Undecided, option
from oversight_asp.model.graph import Rank, distances
from oversight_asp.model.names import whole_number
from oversight_asp.runtime.progress import stage

MOST_LISTED = 10_000
MOST_COUNTED = 100_000


@dataclass(frozen=True)
class Rankings(Result):
    """The functions whose finite values are at most `bound`; `complete` if there are no others."""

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
    """List the ranking functions, highest first, or only `count` them.

    `bound` is by default one less than the number of nodes. More than `limit` is undecided.
    """
    from oversight_asp.asp import ranking

    if limit is None:
        limit = MOST_COUNTED if count else MOST_LISTED
    whole_number(limit, 1, "the limit")
    with asking(mechanism, strict, timeout) as mechanism:
        graph = mechanism.graph
        bound = len(graph) - 1 if bound is None else whole_number(bound, 0, "the bound")
        stage("Counting ranking functions")
        program = ranking.Rankings(graph, bound)
        number = program.count(limit + 1)
        if number > limit:
            raise Undecided(
                f"there are more than {limit:,} ranking functions with finite values up to "
                f"{bound}. Lower {option('bound')}, or raise {option('limit')}.",
                lower=number,
            )
        listed = None
        if not count:
            functions = sorted(program.some(limit), reverse=True)
            for phi in functions:
                check_ranking(graph, phi)
            listed = [by_name(graph, phi) for phi in functions]
        distance = distances(graph.predecessors, graph.harmful)
        complete = all(distance.get(u, bound + 1) <= bound for u, _ in graph.edges())
        return Rankings(mechanism, number, listed, bound, complete)
