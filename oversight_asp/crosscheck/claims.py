"""What must be true of every mechanism. Each claim raises Disagreement where it is not."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice

from oversight_asp.algorithms import construction, iota
from oversight_asp.algorithms.conduct import conduct
from oversight_asp.algorithms.refutation import failing_paths
from oversight_asp.algorithms.responsibility import Expanded, Responsibility
from oversight_asp.asp import ranking, size
from oversight_asp.asp import responsibility as asp_responsibility
from oversight_asp.asp.library import Encodings
from oversight_asp.asp.search import Search
from oversight_asp.asp.solver import small_problems
from oversight_asp.checks.agreement import require_agreement, require_same_groups
from oversight_asp.checks.ranks import check_construction, check_iota, check_ranking
from oversight_asp.checks.witness import replay_of
from oversight_asp.crosscheck import hidden
from oversight_asp.crosscheck.definition_1 import misjudged
from oversight_asp.errors import Disagreement
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank
from oversight_asp.model.groups import members, responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion, objection
from oversight_asp.model.problem import Problem
from oversight_asp.model.staffing import smallest_roles

ENCODINGS = (
    "mechanism", "values", "ranking", "maximum", "exceeds", "ranking_fast", "closure", "tl",
    "chain", "today", "strategy", "avoids_harm", "safe_region", "seeing_to_harm", "groups",
    "index", "collusion", "assignment", "constraints", "symmetry", "oversight", "responsibility",
    "notions/contributory", "notions/higher_order", "notions/higher_order_index",
    "notions/higher_order_collusion", "hidden/sets", "hidden/ability", "hidden/most_able",
    "hidden/seeing_to_harm", "hidden/contributory", "hidden/best_effort", "audit/one_harm",
)  # fmt: skip

_PLAIN = Notion.COUNTERFACTUAL
_SPARE_AGENTS = 2
_MOST_PATHS = 24
_FEW_AGENTS = 8  # With more, the groups on the way to that of all agents are too many.


class Examination:
    """The paper's claims are tested on the mechanism with everything in view."""

    def __init__(self, mechanism: Mechanism, encodings: Encodings):
        self._mechanism, self._today, self._encodings = mechanism, mechanism.today, encodings
        self._graph = replace(mechanism.graph, sets=())
        self.is_small = len(mechanism.nodes) <= 16 and len(mechanism.agents) <= 4

    @cached_property
    def _iota(self) -> list[Rank]:
        return iota.irrecoverability(self._graph)

    @cached_property
    def most(self) -> Rank:
        return min(self._iota[q] for q in self._graph.initial)

    @cached_property
    def _python(self) -> dict[Notion, Responsibility | Expanded]:
        notions = (n for n in Notion if not objection(n, self._graph, self._today))
        return {n: conduct(self._graph, self._today, n).engine() for n in notions}

    @cached_property
    def _rho(self) -> dict[Notion, list[Rank]]:
        return {notion: python.rho() for notion, python in self._python.items()}

    def _rankings(self) -> ranking.Rankings:
        return ranking.Rankings(self._graph, len(self._graph), self._encodings)

    def iota_by_closure(self) -> None:
        by_closure = ranking.iota_by_closure(self._graph, self._encodings)
        require_agreement(self._graph, "iota", self._iota, by_closure)
        check_iota(self._graph, self._iota)

    def iota_is_maximum(self) -> None:
        require_agreement(self._graph, "the maximum", self._iota, self._rankings().largest())
        by_fast_encoding = ranking.pointwise_maximum(self._graph, self._encodings, fast=True)
        require_agreement(self._graph, "the maximum", self._iota, by_fast_encoding)

    def none_exceeds(self) -> None:
        if (v := self._rankings().exceeding(self._iota)) is not None:
            raise Disagreement(f"a ranking function exceeds iota at node {self._graph.names[v]}")
        # The same search must be able to succeed.
        if any(self._iota) and self._rankings().exceeding([0] * len(self._graph)) is None:
            raise Disagreement("nothing exceeds the function that is 0 everywhere, yet iota does")

    def only_rankings(self) -> None:
        rankings = self._rankings()
        for phi in (*rankings.some(4), rankings.smallest()):
            check_ranking(self._graph, phi)
        # However large, no number is infinity, so no move from infinity may lead to one.
        graph, top = self._graph, self._iota
        endless = (v for u, v in graph.edges() if u != v and top[u] == top[v] == INFINITY)
        for v in islice((v for v in endless if graph.successors[v]), 1):
            if self._rankings().accepts([*top[:v], len(graph), *top[v + 1 :]]):
                raise Disagreement(f"ranking.lp lets a move drop from inf to {graph.names[v]}")

    def search_succeeds(self) -> None:
        k = 2 if self.most == INFINITY else int(self.most)
        if k and (control := self._search(k, k)) is None:
            raise Disagreement(f"search finds no {k}-oversight with {k} agents")
        if k and control:
            self._require_degree(control, k, "the assignment that search found")

    def search_fails_above(self) -> None:
        if self.most < INFINITY and self._search(k := int(self.most) + 1, k + _SPARE_AGENTS):
            raise Disagreement(f"search finds {k}-oversight, though iota is {self.most}")

    def construction_verifies(self) -> None:
        if 0 < self.most < INFINITY:
            k = int(self.most)
            for total in (False, True):
                agent_of, move_of = construction.construct(self._graph, self._iota, k, total)
                check_construction(self._graph, self._iota, k, agent_of, move_of)
                agents = tuple(map(str, range(1, k + 1)))
                control = Control(agents, {u: a - 1 for u, a in agent_of.items()})
                self._require_degree(control, k, "the construction")

    def same_regions(self) -> None:
        asp = asp_responsibility.engine(self._graph, self._today, _PLAIN, self._encodings)
        able = self._python[_PLAIN].able()
        for found in (asp.able(), asp.able_by_strategies()):
            named = (
                [[self._today.agents[a] for a in members(g)] for g in f] for f in (able, found)
            )
            require_agreement(self._graph, "who is able", *named)
        replay_of(self._graph, self._today, _PLAIN).check_able(able)

    def same_rho(self) -> None:
        graph = self._graph
        for notion, python in self._python.items():
            asp = asp_responsibility.engine(graph, self._today, notion, self._encodings)
            rho, what = self._rho[notion], f"{notion} rho".removeprefix("counterfactual ")
            require_agreement(graph, what, rho, asp.rho())
            degree = min(rho[q] for q in graph.initial)
            for found in (engine.witness(graph.harmful, Bounds()) for engine in (python, asp)):
                if (count := responsibility_count(found)) != degree:
                    raise Disagreement(
                        f"the degree comes out as {count}, and by {what} as {degree}"
                    )
                if found:
                    replay_of(graph, self._today, notion).check_witness(found[1], found[0])

    def only_mechanisms(self) -> None:
        if mistake := misjudged(self._encodings.text("mechanism")):
            raise Disagreement(mistake)

    def same_paths(self) -> None:
        graph = self._graph
        expected = list(islice(_paths_to_harm(graph), _MOST_PATHS))
        for notion in (_PLAIN, Notion.BIMODAL):
            asp = asp_responsibility.engine(graph, self._today, notion, self._encodings)
            found, replay = asp.paths(_MOST_PATHS), replay_of(graph, self._today, notion)
            for path, responsible in found:
                replay.check_witness(path, responsible)
            if len({tuple(path) for path, _ in found}) != len(expected):
                raise Disagreement(f"{len(found)} paths to harm are listed, not {len(expected)}")

    def same_verdict(self) -> None:
        """On both sides of the degree, by k and by a harm's own count, and beyond all agents."""
        graph, agents = self._graph, len(self._today.agents)
        found = self._python[_PLAIN].witness(graph.harmful, Bounds())
        degree = found[0].bit_count() if found else 0
        if size.groups(Problem(graph, degree + 1, agents, ())) > 10 * size.QUICK:
            return
        questions: list[tuple[int, dict[int, int], bool]] = [(agents + 2, {}, not found)]
        if found:
            questions += [
                (degree, {}, True),
                (degree + 1, {}, False),
                (degree, {found[1][-1]: degree + 1}, False),
                (degree + 1, dict.fromkeys(graph.harmful, degree), True),
            ]
        asp = asp_responsibility.engine(graph, self._today, _PLAIN, self._encodings)
        for k, required, holds in questions[agents > _FEW_AGENTS :]:
            if asp.ensures(k, required) != holds:
                counts = f" and requires {max(required.values())}" if required else ""
                raise Disagreement(
                    f"oversight.lp says {'no' if holds else 'yes'} for k = {k}{counts}, where the "
                    f"degree is {responsibility_count(found)}"
                )

    def rho_is_ranking(self) -> None:
        rankings = self._rankings()
        for rho in self._rho.values():
            check_ranking(self._graph, rho)
            if not rankings.accepts(rho):
                raise Disagreement("ranking.lp rejects rho, which is a ranking function")

    def same_groups(self) -> None:
        graph, today, notion = self._graph, self._today, _PLAIN
        asp = asp_responsibility.engine(graph, today, notion, self._encodings)
        lists = [engine.groups(_MOST_PATHS) for engine in (self._python[notion], asp)]
        require_same_groups(graph, _MOST_PATHS, *lists)
        replay_of(graph, today, notion).check_groups(lists[-1])

    def same_with_sets(self) -> None:
        hidden.same_answers(self._mechanism, self._encodings)

    def search_with_sets(self) -> None:
        hidden.search_is_sound(self._mechanism, self.most, self._encodings)

    def _search(self, k: int, agents: int) -> Control | None:
        problem = Problem(self._graph, k, agents, smallest_roles(self._graph))
        # Only a large file has too many groups. Python then picks the paths that clingo tests.
        refuter = (
            partial(failing_paths, problem) if size.groups(problem) > 10 * size.QUICK else None
        )
        assignment = Search(problem, refuter=refuter, encodings=self._encodings).find()
        return None if assignment is None else problem.control(assignment)

    def _require_degree(self, control: Control, k: int, what: str) -> None:
        engine = conduct(self._graph, control, _PLAIN).engine()
        degree = responsibility_count(engine.witness(self._graph.harmful, Bounds()))
        if degree < k:
            raise Disagreement(f"{what} for k = {k} has degree {degree}")


def _paths_to_harm(graph: Graph) -> Iterator[list[int]]:
    """Those that repeat no node. A path goes on only where it can still come to harm."""
    pending = [[q] for q in graph.initial]
    while pending:
        path = pending.pop()
        if path[-1] in graph.harmful:
            yield path
        elif graph.shortest_path(path[-1:], graph.harmful, partial(_leaves, set(path))):
            pending += [[*path, v] for v in graph.successors[path[-1]] if v not in path]


def _leaves(visited: set[int], u: int, v: int) -> bool:
    return v not in visited


Claim = Callable[[Examination], None]

# These depend on which nodes are initial.
FROM_THE_START: Sequence[Claim] = (
    Examination.search_succeeds,
    Examination.search_fails_above,
    Examination.construction_verifies,
)
CLAIMS: dict[str, Claim] = {
    "Python's iota is the closure encoding's": Examination.iota_by_closure,
    "iota is the largest ranking function": Examination.iota_is_maximum,
    "no ranking function exceeds iota": Examination.none_exceeds,
    "the ranking encoding gives only ranking functions": Examination.only_rankings,
    "search succeeds at min iota, with that many agents": Examination.search_succeeds,
    "search fails one higher, even with spare agents": Examination.search_fails_above,
    "the construction verifies": Examination.construction_verifies,
    "safe regions are where some strategy avoids harm": Examination.same_regions,
    "both engines give the same rho and degree": Examination.same_rho,
    "rho and bimodal rho are ranking functions, as are the others": Examination.rho_is_ranking,
    "the mechanism encoding accepts just the mechanisms": Examination.only_mechanisms,
    "each path to harm is listed, with those responsible": Examination.same_paths,
    "the test for oversight passes up to the degree, and no further": Examination.same_verdict,
    "both engines list the same groups": Examination.same_groups,
    "with information sets, the engines agree on ability and rho": Examination.same_with_sets,
    "with information sets, search is sound and stays within iota": Examination.search_with_sets,
}


def complaint(claim: str, examination: Examination) -> str | None:
    try:
        with small_problems(examination.is_small):
            CLAIMS[claim](examination)
    except Disagreement as failure:
        return str(failure)
    except (LookupError, TypeError, ValueError) as failure:  # An edit can derive any atom at all.
        return f"an answer makes no sense: {failure!r}"
    return None
