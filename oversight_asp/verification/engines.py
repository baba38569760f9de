"""The engines and the checker, asked together about one arrangement of control."""

from collections.abc import Collection, Sequence
from typing import Literal, Protocol, get_args

from oversight_asp.algorithms.conduct import conduct
from oversight_asp.algorithms.network import Network
from oversight_asp.asp import size
from oversight_asp.checks.agreement import require_agreement
from oversight_asp.checks.ranks import check_ranking
from oversight_asp.checks.witness import replay_of
from oversight_asp.errors import Disagreement, InputError
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Rank
from oversight_asp.model.groups import Found, Group, responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.progress import stage

Engine = Literal["auto", "both", "python", "asp"]


def require_engine(engine: str) -> None:
    if engine not in get_args(Engine):
        raise InputError(f"unknown engine {engine}. Choose from {', '.join(get_args(Engine))}.")


class _Judge(Protocol):
    def witness(self, targets: Collection[int], bounds: Bounds) -> Found: ...
    def able(self) -> list[Group]: ...
    def rho(self) -> list[Rank]: ...


class CheckedEngines:
    """Puts each question to every engine chosen, and returns the answer once it is checked."""

    def __init__(self, mechanism: Mechanism, notion: Notion, engine: Engine, nodes: bool):
        graph, control = mechanism.graph, mechanism.today
        self._graph, self._agents = graph, len(control.agents)
        self._replay = replay_of(graph, control, notion)
        self._judges: dict[str, _Judge] = {}
        self._core_went_to_clingo = False
        self.certified = True  # until the checker has too many smaller groups to try
        if engine == "auto" and size.verification_is_quick(
            graph, len(control.agents), nodes, notion
        ):
            engine = "both"
        stage("Finding safe regions")
        if engine != "asp":
            solver = self._solve_core if engine == "auto" else None
            self._judges["python"] = conduct(graph, control, notion).engine(solver)
        if engine in ("asp", "both"):
            from oversight_asp.asp import responsibility

            self._judges["asp"] = responsibility.engine(graph, control, notion)

    def ran(self) -> tuple[str, ...]:
        return ("python", "asp-core") if self._core_went_to_clingo else tuple(self._judges)

    def witness(self, targets: Collection[int], bounds: Bounds) -> Found:
        stage("Finding the smallest responsible group")
        answers = [judge.witness(targets, bounds) for judge in self._judges.values()]
        stage("Replaying the witness")
        for group, path in filter(None, answers):
            self._replay.check_witness(path, group)
            if path[-1] not in targets:
                raise Disagreement("the check failed: the witness leads to another harm")
        python, asp = responsibility_count(answers[0]), responsibility_count(answers[-1])
        if python != asp:
            _, path = min(filter(None, answers), key=responsibility_count)
            raise Disagreement(
                f"the engines disagree on the degree from node {self._graph.names[path[0]]}: "
                f"Python says {python}, and clingo says {asp}"
            )
        # Where no path was found, not even all the agents together may get through.
        fewest = answers[0][0].bit_count() if answers[0] else self._agents + 1
        self.certified &= self._replay.check_no_fewer(fewest, targets)
        return answers[0]

    def order(self, path: Sequence[int]) -> int | None:
        return self._replay.order(path)

    def able(self) -> list[Group]:
        answers = [judge.able() for judge in self._judges.values()]
        for able in answers:
            self._replay.check_able(able)
        return answers[0]

    def rho(self, degree: Rank) -> Sequence[Rank]:
        answers = [judge.rho() for judge in self._judges.values()]
        require_agreement(self._graph, "rho", answers[0], answers[-1])
        check_ranking(self._graph, answers[0])
        if min(answers[0][q] for q in self._graph.initial) != degree:
            raise Disagreement("the check failed: rho at the initial nodes is not the degree")
        return answers[0]

    def _solve_core(self, core: Network, bounds: Bounds) -> set[int]:
        from oversight_asp.asp.responsibility import smallest_in_core

        self._core_went_to_clingo = True
        return smallest_in_core(core, bounds)
