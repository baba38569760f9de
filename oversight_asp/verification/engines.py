"""The engines and the checker, asked together about one arrangement of control."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Protocol

from oversight_asp.algorithms.conduct import conduct
from oversight_asp.algorithms.network import Network, layers, reverse
from oversight_asp.algorithms.shrink import SOURCE, TARGET
from oversight_asp.asp import size
from oversight_asp.checks.agreement import (
    require_agreement,
    require_same_abilities,
    require_same_groups,
)
from oversight_asp.checks.ranks import check_ranking
from oversight_asp.checks.witness import replay_of
from oversight_asp.errors import Disagreement
from oversight_asp.model.ability import Ability
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Control, Rank
from oversight_asp.model.groups import Found, Group, responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion, require_admitted
from oversight_asp.runtime.progress import stage
from oversight_asp.verification.choice import Engine


class _Judge(Protocol):
    def witness(self, targets: Collection[int], bounds: Bounds) -> Found: ...
    def groups(self, most: int) -> list[tuple[Group, list[int]]]: ...
    def able(self) -> list[Group]: ...
    def rho(self) -> list[Rank]: ...


class CheckedEngines:
    """Puts each question to every engine chosen, and returns the answer once it is checked."""

    def __init__(self, mechanism: Mechanism, notion: Notion, engine: Engine, nodes: bool):
        graph, control = mechanism.graph, mechanism.today
        self._graph, self._agents = graph, len(control.agents)
        self._judges: dict[str, _Judge] = {}
        self._core_went_to_clingo = False
        self.certified = True  # until the checker has too many smaller groups to try
        require_admitted(notion, graph, control)
        helped = engine == "auto"
        if helped and size.verification_is_quick(graph, control, nodes, notion):
            engine = "both"
        self._has_help = engine == "auto"
        stage("Finding safe regions")
        shown: list[Sequence[Ability]] = []
        if engine != "asp":
            solver = partial(self._solve_strategy, control) if helped else None
            self.conduct = conduct(graph, control, notion, solver)
            self._judges["python"] = self.conduct.engine(
                self._solve_core if self._has_help else None
            )
            shown.append(self.conduct.abilities)
        if engine in ("asp", "both"):
            from oversight_asp.asp import responsibility

            self._judges["asp"] = asp = responsibility.engine(graph, control, notion)
            shown.append(asp.abilities)
        self.replay = replay_of(graph, control, notion, shown[0])
        if graph.sets and len(shown) > 1:
            require_same_abilities(graph, control, *shown)

    def ran(self) -> tuple[str, ...]:
        return ("python", "asp-core") if self._core_went_to_clingo else tuple(self._judges)

    def witness(self, targets: Collection[int], bounds: Bounds) -> Found:
        stage("Finding the smallest responsible group")
        answers = [judge.witness(targets, bounds) for judge in self._judges.values()]
        stage("Replaying the witness")
        for group, path in filter(None, answers):
            self.replay.check_witness(path, group)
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
        self.certified &= self.replay.check_no_fewer(fewest, targets)
        return answers[0]

    def groups(self, most: int) -> list[tuple[Group, list[int]]]:
        """The smallest minimal groups. Where `most` cuts a size short, any of that size will do."""
        if self._has_help:
            answers = [self.conduct.engine().groups(most, lister=self._list_core)]
        else:
            answers = [judge.groups(most) for judge in self._judges.values()]
        stage("Checking the groups")
        for groups in answers:
            self.replay.check_groups(groups)
        require_same_groups(self._graph, most, answers[0], answers[-1])
        return answers[0]

    def able(self) -> list[Group]:
        answers = [judge.able() for judge in self._judges.values()]
        for able in answers:
            self.replay.check_able(able)
        return answers[0]

    def rho(self, degree: Rank) -> Sequence[Rank]:
        answers = [judge.rho() for judge in self._judges.values()]
        require_agreement(self._graph, "rho", answers[0], answers[-1])
        if not self._graph.sets:  # With sets, Lemma 9 fails.
            check_ranking(self._graph, answers[0])
        if min(answers[0][q] for q in self._graph.initial) != degree:
            raise Disagreement("the check failed: rho at the initial nodes is not the degree")
        return answers[0]

    def _solve_core(self, core: Network, bounds: Bounds) -> set[int]:
        self._core_went_to_clingo = True
        return core_by_clingo(core, bounds)

    def _list_core(self, core: Network, most: int, below: Rank) -> list[Group]:
        self._core_went_to_clingo = True
        return groups_by_clingo(core, most, below)

    def _solve_strategy(
        self, control: Control, agent: int, sources: Sequence[int]
    ) -> dict[int, int] | None:
        from oversight_asp.asp.hidden import strategy

        self._core_went_to_clingo = True
        return strategy(self._graph, control, agent, sources)


def core_by_clingo(core: Network, bounds: Bounds) -> set[int]:
    from oversight_asp.asp.listing import smallest_in_core

    return smallest_in_core(core, bounds, _cuts(core))


def groups_by_clingo(core: Network, most: int, below: Rank) -> list[Group]:
    from oversight_asp.asp.listing import groups_in_core

    return groups_in_core(core, most, below, _cuts(core))


def _cuts(core: Network) -> list[frozenset[int]]:
    return [*layers(core, SOURCE, TARGET), *layers(reverse(core), TARGET, SOURCE)]
