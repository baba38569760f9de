"""Searching assignments of control against the definition of k-oversight."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count, pairwise
from typing import Literal

from clingo import parse_term

from oversight_asp.asp import size
from oversight_asp.asp.facts import facts
from oversight_asp.asp.library import SHIPPED, Encodings
from oversight_asp.asp.notions import chain_length, encodings_of
from oversight_asp.asp.solver import Model, Solver, atom, cost_of
from oversight_asp.asp.staffing import (
    StaffingRule,
    fewest_possible,
    loads,
    problem_facts,
    staffing_rules,
    twins,
)
from oversight_asp.asp.user_rules import add_user_rules
from oversight_asp.errors import Disagreement
from oversight_asp.formats.programs.ground_rules import GroundRules
from oversight_asp.model.graph import distances
from oversight_asp.model.problem import Assignment, Problem
from oversight_asp.runtime.bounds import Bounds

Objective = Literal["agents", "changes"]
# Gives paths to harm along which an assignment has too few responsible agents.
Refuter = Callable[[Assignment], Sequence[Sequence[int]]]


# A staffing rule, or the text of one of the user's own.
Rule = StaffingRule | str

# How much work each stage of an optimisation gets. `_cheaper` describes the stages.
_DESCENT_STEPS = 20
_DESCENT_CONFLICTS = 2000
_QUICK_CONFLICTS = 10_000
_CONFLICTS_AT_THE_BOUND = 200_000
_NO_LIMIT = "umax"
# Beyond these, stating who shares a path, and which places stay empty, costs more than it saves.
_SHORT_PATH = 80
_FEW_PLACES = 12
# Each round starts from the last assignment, and skips preprocessing that finds nothing.
_FOR_MANY_ROUNDS = ("--save-progress=1", "--eq=0")
# A tight packing is another matter: the last assignment is a trap, and it pays to learn about
# partial counts. Those take too many atoms beyond so many pairs of an agent and a role.
_FOR_PACKING = ("--heuristic=Domain", "--eq=0")
_LEARN_PARTIAL_COUNTS = "--trans-ext=all"
_FEW_PAIRS = 10_000


class Search:
    """One search for assignments of roles to agents, which can be asked several questions.

    Parameters
    ----------
    rules
        The user's own rules.
    symmetric
        Keep just one of the assignments that differ by renaming agents whom nothing tells apart.
    waivable
        Let `find` turn rules off.
    refuter
        If given, the definition is imposed only on the paths that it returns, round by round.
    accepts
        A last test. An assignment that fails it is ruled out.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        rules: GroundRules | None = None,
        minimize: Objective | None = None,
        symmetric: bool = True,
        waivable: bool = False,
        refuter: Refuter | None = None,
        accepts: Callable[[Assignment], bool] | None = None,
        encodings: Encodings = SHIPPED,
    ):
        self._problem, self._encodings = problem, encodings
        self._refuter, self._accepts = refuter, accepts
        self._round_numbers, self._path_numbers = count(), count()
        # The readable encodings serve wherever they are quick, or rules must be turned off.
        self._fast = refuter is not None and not waivable and not problem.graph.sets
        self._by_head_count = self._fast and minimize == "agents"
        self._has_costs = bool(rules and rules.costs)
        self._head_count_limit: list[int] = []  # the atom that is assumed, if there is a limit
        self._require_possible()

        waivable_rules = staffing_rules(problem) if waivable else []
        program = encodings.text(*self._files(minimize))
        program += problem_facts(problem, with_today=minimize == "changes")
        if self._fast:
            program += _facts_for_speed(problem)
        if symmetric and not rules:
            program += facts("twin", twins(problem, minimize == "changes", waivable))
        program += "".join(f"{{ waived({rule}) }}." for rule in waivable_rules)
        self._solver = Solver(
            program + "#show assign/2. #show veto/1. #project assign/2.",
            f"-coversight_k={problem.k}",
            f"-coversight_bound={chain_length(problem.graph, problem.notion)}",
            "--opt-mode=ignore",
            *self._options(),
        )
        self._waivers: dict[Rule, int] = {}  # for each rule, the atom that turns it off
        with self._solver.control.backend() as backend:
            for rule in waivable_rules:
                self._waivers[rule] = backend.add_atom(parse_term(f"waived({rule})"))
        if rules:
            self._waivers.update(add_user_rules(rules, self._solver.control).items())

    def _require_possible(self) -> None:
        problem, graph = self._problem, self._problem.graph
        rules = size.regions(graph, problem.agents) if self._refuter else size.groups(problem)
        rules += size.abilities(graph, problem.agents, owners=problem.agents)
        rules += size.regions(graph, chain_length(graph, problem.notion))
        size.require_possible(rules, "Try fewer agents.")

    def _options(self) -> Sequence[str]:
        if not self._by_head_count:
            return _FOR_MANY_ROUNDS if self._refuter else ()
        if self._problem.agents * len(self._problem.roles) <= _FEW_PAIRS:
            return (*_FOR_PACKING, _LEARN_PARTIAL_COUNTS)
        return _FOR_PACKING

    def _files(self, minimize: Objective | None) -> list[str]:
        problem, files = self._problem, ["mechanism"]
        if self._fast:
            files += ["staffing/allowed_only", "staffing/exits"]
        else:
            files += ["assignment", "constraints", "symmetry"]
            if problem.graph.sets:
                files.append("hidden/ability")
            else:
                files.append("safe_set" if self._refuter else "safe_region")
        if not self._refuter:
            files += ["groups", "oversight"]
        files += encodings_of(problem.graph, problem.notion)
        if problem.can_veto:
            files.append("hidden/fewest_vetoes")
        if minimize:
            files.append("staffing/head_count" if self._by_head_count else f"fewest_{minimize}")
        return files

    def find(self, rules: Collection[Rule] | None = None) -> Assignment | None:
        """Return an assignment that works, under only the given `rules` or else under all."""
        model = self._model(self._solver.first, rules)
        return None if model is None else self._assignment(model)

    def count(self, most: int, key: Callable[[Assignment], object] | None = None) -> int:
        """Count the assignments that work, or the values that `key` takes on them, up to `most`."""
        self._solver.configure(project="project")
        if key is None and self._accepts is None:
            return self._solver.count(most, self._assumptions(None))
        keys: set[object] = set()

        def receive(model: Model) -> bool:
            assignment = self._assignment(model)
            if self._accepts is None or self._accepts(assignment):
                keys.add((key or tuple)(assignment))
            return len(keys) < most

        self._solver.each(receive, 0, self._assumptions(None))
        return len(keys)

    def improve(self, first: Assignment) -> Iterator[Assignment]:
        """Yield assignments that are at least as good as `first`, until the optimum is reached."""
        if self._by_head_count:
            yield from self._with_fewer_agents(len(set(first)))
        if self._has_costs or not self._by_head_count:
            yield from self._cheaper()

    def _with_fewer_agents(self, enough: int) -> Iterator[Assignment]:
        """Try the lower bound first, since it is often met. Then work down from what is enough."""
        lower = fewest_possible(self._problem)
        attempt, conflicts = lower, str(_CONFLICTS_AT_THE_BOUND)
        while lower < enough:
            self._solver.configure(solve_limit=conflicts)
            self._limit_head_count(attempt)
            found = self.find()
            if found is not None:
                enough = len(set(found))
                yield found
            elif self._solver.exhausted:
                lower = attempt + 1
            attempt, conflicts = enough - 1, _NO_LIMIT
        self._solver.configure(solve_limit=_NO_LIMIT)
        if self._has_costs:
            self._limit_head_count(enough)

    def _limit_head_count(self, most: int) -> None:
        limit = atom("at_most", most)
        if limit not in self._solver.control.symbolic_atoms:
            self._solver.add(self._encodings.text("staffing/at_most"), heads=most)
        with self._solver.control.backend() as backend:
            self._head_count_limit = [backend.add_atom(limit)]

    def _cheaper(self) -> Iterator[Assignment]:
        solver = self._solver
        # The optimum gets a short time to turn out to be easy.
        solver.configure(opt_mode="opt", opt_strategy="usc", solve_limit=str(_QUICK_CONFLICTS))
        model = self._model(solver.best)
        if model is not None and solver.exhausted:
            yield self._assignment(model)
            return
        # A short descent then finds something good, to be shown if the time runs out.
        solver.configure(
            opt_strategy="bb", opt_heuristic="sign", solve_limit=str(_DESCENT_CONFLICTS)
        )
        for _ in range(_DESCENT_STEPS):
            model = self._model(solver.first)
            if model is None or not cost_of(model):
                break
            yield self._assignment(model)
            solver.configure(opt_mode=f"opt,{cost_of(model)[0] - 1}")
        solver.configure(opt_mode="opt", opt_strategy="usc", solve_limit=_NO_LIMIT)
        model = self._model(solver.best)
        if model is None:
            raise Disagreement("the search lost its assignments when it began to optimise")
        yield self._assignment(model)

    def fewest_vetoes(self, bounds: Bounds) -> tuple[list[int], Assignment] | None:
        """Return the roles that get a safe exit, and an assignment that then works.

        The search must have no refuter.
        """
        self._solver.configure(opt_mode="opt", opt_strategy="usc")
        model = self._solver.best(cost=bounds)
        if model is None:
            return None
        return sorted(r for (r,) in model["veto"]), self._assignment(model)

    def conflict(self) -> list[Rule]:
        """Return rules that cannot hold together, and of which none can be spared.

        Call it only if all the rules together cannot hold.
        """
        needed: list[Rule] = []
        candidates = list(self._waivers)
        while self.find(needed) is not None:
            # The last of the shortest run of candidates that completes a conflict is needed.
            low, high = 0, len(candidates)
            while high - low > 1:
                middle = (low + high) // 2
                if self.find(needed + candidates[:middle]) is None:
                    high = middle
                else:
                    low = middle
            needed.append(candidates[low])
            del candidates[low:]
        return needed[::-1]

    def _assumptions(self, rules: Collection[Rule] | None) -> list[int]:
        """Return the literals that keep `rules`, or all for None, and waive the others."""
        kept = self._waivers if rules is None else set(rules)
        waivers = [-waiver if rule in kept else waiver for rule, waiver in self._waivers.items()]
        return self._head_count_limit + waivers

    def _model(
        self, solve: Callable[[list[int]], Model | None], rules: Collection[Rule] | None = None
    ) -> Model | None:
        """Solve again and again, until neither the refuter nor the last test objects."""
        while (model := solve(self._assumptions(rules))) is not None:
            assignment = self._assignment(model)
            failing_paths = self._refuter(assignment) if self._refuter else []
            if failing_paths:
                self._impose_definition_on(failing_paths)
            elif self._accepts and not self._accepts(assignment):
                atoms = [f"assign({agent},{role})" for role, agent in enumerate(assignment)]
                self._solver.add(f":- {', '.join(atoms)}.")
            else:
                return model
        return None

    def _impose_definition_on(self, paths: Sequence[Sequence[int]]) -> None:
        needs, nature = self._problem.needs(), self._problem.graph.nature
        are_short = self._fast and all(len(set(path) - nature) <= _SHORT_PATH for path in paths)
        file, predicate = (
            ("staffing/short_paths", "short") if are_short else ("suspects", "suspect")
        )
        program = self._encodings.text(file)
        for path in paths:
            number = next(self._path_numbers)
            program += f"{predicate}(round,{number},{needs[path[-1]]})."
            program += facts("takes", ((number, u, v) for u, v in pairwise(path)))
        self._solver.add(program, round=next(self._round_numbers))

    def _assignment(self, model: Model) -> Assignment:
        pairs = sorted((role, agent) for agent, role in model["assign"])
        if [role for role, _ in pairs] != list(range(len(self._problem.roles))):
            raise Disagreement("the search did not give each role to one agent")
        return [agent for _, agent in pairs]


def _facts_for_speed(problem: Problem) -> str:
    """Return the facts that only the encodings in staffing/ read."""
    graph = problem.graph
    text = facts("risky", distances(graph.predecessors, graph.harmful))
    largest_load = max(loads(problem), default=None)
    if largest_load is not None and largest_load <= _FEW_PLACES:
        text += facts("places", [largest_load])
    return text
