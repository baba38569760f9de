"""The ASP engine's answers about a given arrangement of control."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from oversight_asp.asp import hidden, size
from oversight_asp.asp.facts import control_facts, facts, graph_facts
from oversight_asp.asp.library import SHIPPED, Encodings
from oversight_asp.asp.listing import LISTING, minimal_models, rogues
from oversight_asp.asp.notions import chain_length, encodings_of
from oversight_asp.asp.ranking import function
from oversight_asp.asp.solver import CORE_GUIDED, Model, Solver
from oversight_asp.errors import Disagreement
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import Control, Graph, Rank
from oversight_asp.model.groups import Found, Group, group_of, responsibility_count
from oversight_asp.model.notion import Notion
from oversight_asp.runtime.progress import stage

_ADVICE = "Use --engine auto."
_SHOWN = "#show rogue/1. #show passes/2. #show passes/4. #show ends/2."


class Responsibility:
    _INDEX, _COLLUSION = "index", "collusion"

    def __init__(self, graph: Graph, control: Control, notion: Notion, encodings: Encodings):
        self._bound = chain_length(graph, notion)
        size.require_possible(size.regions(graph, len(control.agents) + self._bound), _ADVICE)
        self._graph, self._agents, self._encodings = graph, len(control.agents), encodings
        files = ("mechanism", "today", *encodings_of(graph, notion))
        self._rules = encodings.text(*files) + control_facts(control)
        self.abilities = hidden.abilities(graph, control, encodings) if graph.sets else []
        able = ((agent, u) for agent, nodes, _ in self.abilities for u in nodes)
        self._rules += facts("able", able) if graph.sets else encodings.text("safe_region")

    def able(self) -> list[Group]:
        return self._by_node(self._solver(self._program() + "#show able/2.").first(), "able")

    def able_by_strategies(self) -> list[Group]:
        """The same by Definition 3: the nodes from which some strategy avoids harm."""
        program = self._program("strategy", "avoids_harm") + "#show avoids/2."
        unions: list[Model] = []
        self._solver(program, "--enum-mode=brave").each(unions.append)
        return self._by_node(unions[-1] if unions else None, "avoids")

    def paths(self, most: int) -> list[tuple[list[int], Group]]:
        """Definition 4: paths to harm that repeat no node, and who is responsible along each."""
        shows = "#show first/1. #show step/2. #show responsible/1."
        models: list[Model] = []
        self._solver(self._program("responsibility") + shows).each(models.append, most)
        return [(_path(model), group_of(a for (a,) in model["responsible"])) for model in models]

    def ensures(self, k: int, required: Mapping[int, int]) -> bool:
        """Definition 5, by trying every group."""
        program = self._program("groups", "oversight") + facts("requires", required.items())
        return self._solver(program, f"-coversight_k={k}").first() is not None

    def _solver(self, program: str, *options: str) -> Solver:
        return Solver(program, f"-coversight_bound={self._bound}", *options)

    def _program(self, *more: str) -> str:
        return self._rules + self._encodings.text(*more) + graph_facts(self._graph)

    def _by_node(self, model: Model | None, predicate: str) -> list[Group]:
        if model is None:
            raise Disagreement(f"the encodings for {predicate}/2 have no answer set")
        groups = [0] * len(self._graph)
        for agent, u in model[predicate]:
            groups[u] |= 1 << agent
        return groups

    def witness(self, targets: Collection[int], bounds: Bounds) -> Found:
        """The smallest responsible group on a path from an initial node to one of `targets`."""
        return self._witness(self._graph, targets, bounds)

    def _witness(self, graph: Graph, targets: Collection[int], bounds: Bounds) -> Found:
        ignored = facts("ignored", sorted(graph.harmful.difference(targets)))
        program = self._rules + self._encodings.text(self._COLLUSION) + graph_facts(graph) + ignored
        model = self._solver(program + _SHOWN, CORE_GUIDED).best(cost=bounds)
        if model is None:
            return None
        return rogues(model), self._way(graph, targets, model)

    def groups(self, most: int) -> list[tuple[Group, list[int]]]:
        """The smallest of the groups that contain no other of their harm, each with a path."""
        program = self._program(self._COLLUSION, "audit/one_harm") + _SHOWN + "#show target/1."
        models = minimal_models(self._solver(program, *LISTING), most)
        return [(rogues(m), self._way(self._graph, m["target"][0], m)) for m in models]

    def _way(self, graph: Graph, targets: Collection[int], model: Model) -> list[int]:
        passes = set(model["passes"])
        return graph.shortest_path(graph.initial, targets, lambda u, v: (u, v) in passes) or []

    def rho(self) -> list[Rank]:
        graph = self._graph
        if self._agents < 16 and 2**self._agents <= max(len(graph), 16):
            size.require_possible(size.regions(graph, self._agents) * self._copies(), "")
            program = self._program("groups", self._INDEX)
            return function(graph, self._solver(program + "#show rho/2.").first(), "rho")
        rho: list[Rank] = []
        for u in range(len(graph)):  # With many agents, one solve for each node is less work.
            stage("Computing rho with clingo", u, len(graph))
            found = self._witness(replace(graph, initial=(u,)), graph.harmful, Bounds())
            rho.append(responsibility_count(found))
        return rho

    def _copies(self) -> int:
        return 1 << self._agents


class _HigherOrder(Responsibility):
    _INDEX, _COLLUSION = "notions/higher_order_index", "notions/higher_order_collusion"

    def __init__(self, graph: Graph, control: Control, notion: Notion, encodings: Encodings):
        super().__init__(graph, control, notion, encodings)
        self._bound = 2
        # Each order closes a node, so the orders end. They have once nobody is able at the last.
        while self._bound < len(graph) and self._someone_is_able_at(self._bound):
            self._bound *= 2

    def _someone_is_able_at(self, order: int) -> bool:
        size.require_possible(size.regions(self._graph, self._agents) * 2 * order, _ADVICE)
        return self._solver(self._program() + f":- not able({order},_,_).").first() is not None

    def _copies(self) -> int:
        return super()._copies() * self._bound

    def _way(self, graph: Graph, targets: Collection[int], model: Model) -> list[int]:
        steps: dict[tuple[int, str], list[tuple[int, str]]] = {}
        for u, before, v, after in model["passes"]:
            steps.setdefault((u, before), []).append((v, after))
        paths, ends = {(q, "before"): [q] for q in graph.initial}, set(model["ends"])
        for state in (queue := list(paths)):
            if state in ends:
                return paths[state]
            for step in steps.get(state, ()):
                if step not in paths:
                    paths[step] = [*paths[state], step[0]]
                    queue.append(step)
        return []


def engine(
    graph: Graph, control: Control, notion: Notion, encodings: Encodings = SHIPPED
) -> Responsibility:
    kind = _HigherOrder if notion is Notion.HIGHER_ORDER else Responsibility
    return kind(graph, control, notion, encodings)


def _path(model: Model) -> list[int]:
    path = [v for (v,) in model["first"]]
    steps = {step[0]: step[1] for step in model["step"]}
    if len(path) != 1 or len(steps) < len(model["step"]):
        raise Disagreement("responsibility.lp gives steps that are not one path")
    while path[-1] in steps:
        path.append(steps.pop(path[-1]))
    if steps:
        raise Disagreement("responsibility.lp gives a step that is off its path")
    return path
