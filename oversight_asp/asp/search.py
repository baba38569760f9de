"""Searching assignments of control against the definition of k-oversight."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count, pairwise
from typing import Literal

from clingo import parse_term

from oversight_asp.asp import size
from oversight_asp.asp.facts import facts
from oversight_asp.asp.library import SHIPPED, Encodings
from oversight_asp.asp.notions import chain_length, encodings_of
from oversight_asp.asp.solver import COST, Model, Solver, atom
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
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import distances
from oversight_asp.model.problem import Assignment, Problem

Objective = Literal["agents", "changes"]
# Gives paths to harm along which an assignment has too few responsible agents.
Refuter = Callable[[Assignment], Sequence[Sequence[int]]]


# One of the user's own rules is its text.
Rule = StaffingRule | str

# Before the optimum is proved, a short descent finds something good to show on a time-out.
_DESCENT_STEPS = 20
_DESCENT_CONFLICTS = 2000
# Before that, the optimum gets so long to turn out to be easy.
_QUICK_CONFLICTS = 10_000
_CONFLICTS_AT_THE_BOUND = 200_000
# Beyond these, stating who shares a path, and which places stay empty, costs more than it saves.
_SHORT_PATH, _FEW_PLACES = 80, 12
# Each round starts from the last assignment, and skips preprocessing that finds nothing.
_MANY_ROUNDS = ("--save-progress=1", "--eq=0")
# A tight packing is another matter: the last assignment is a trap, and it pays to learn about
# partial counts. Those take too many atoms beyond so many pairs of an agent and a role.
_PACKING, _PARTIAL_COUNTS, _FEW_PAIRS = ("--heuristic=Domain", "--eq=0"), "--trans-ext=all", 10_000


class Search:
    """With a `refuter`, the definition is imposed only on the paths that it gives.

    `rules` are the user's own. `symmetric` keeps one of the assignments that differ by renaming
    agents whom nothing tells apart. `waivable` lets the caller turn rules off. An assignment
    that the caller no longer `accepts` on a closer look is ruled out.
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
        self._problem, self._refuter, self._encodings = problem, refuter, encodings
        self._rounds, self._paths, self._accepts = count(), count(), accepts
        # The readable encodings serve wherever they are quick, or rules must be turned off.
        self._fast = bool(refuter and not (waivable or problem.graph.sets))
        self._by_heads = self._fast and minimize == "agents"
        self._has_costs, self._heads = bool(rules and rules.costs), list[int]()
        work = size.regions(problem.graph, problem.agents) if refuter else size.groups(problem)
        sets = chain_length(problem.graph, problem.notion)
        work += size.abilities(problem.graph, problem.agents, problem.agents)
        size.require_possible(work + size.regions(problem.graph, sets), "Try fewer agents.")
        staffing = staffing_rules(problem) if waivable else []
        program = encodings.text(*self._files(minimize))
        program += problem_facts(problem, minimize == "changes")
        if self._fast:
            program += facts("risky", distances(problem.graph.predecessors, problem.graph.harmful))
            program += facts("places", [c for c in loads(problem)[:1] if c <= _FEW_PLACES])
        if symmetric and not rules:
            program += facts("twin", twins(problem, minimize == "changes", waivable))
        program += "".join(f"{{ waived({rule}) }}." for rule in staffing)
        self._solver = Solver(
            program + "#show assign/2. #show veto/1. #project assign/2.",
            f"-coversight_k={problem.k}",
            f"-coversight_bound={sets}",
            "--opt-mode=ignore",
            *self._options(),
        )
        control = self._solver.control
        self._waivers: dict[Rule, int]
        with control.backend() as backend:
            self._waivers = {r: backend.add_atom(parse_term(f"waived({r})")) for r in staffing}
        self._waivers.update(add_user_rules(rules, control).items() if rules else ())

    def _options(self) -> Sequence[str]:
        if not self._by_heads:
            return _MANY_ROUNDS if self._refuter else ()
        few = self._problem.agents * len(self._problem.roles) <= _FEW_PAIRS
        return (*_PACKING, _PARTIAL_COUNTS) if few else _PACKING

    def _files(self, minimize: Objective | None) -> Iterator[str]:
        problem = self._problem
        yield "mechanism"
        if self._fast:
            yield from ("staffing/allowed_only", "staffing/exits")
        else:
            yield from ("assignment", "constraints", "symmetry")
            in_the_open = "safe_set" if self._refuter else "safe_region"
            yield "hidden/ability" if problem.graph.sets else in_the_open
        yield from () if self._refuter else ("groups", "oversight")
        yield from encodings_of(problem.graph, problem.notion)
        yield from ["hidden/fewest_vetoes"] * bool(problem.can_veto)
        if minimize:
            yield "staffing/head_count" if self._by_heads else f"fewest_{minimize}"

    def find(self, rules: Collection[Rule] | None = None) -> Assignment | None:
        """An assignment that works, under only the given `rules` or else all of them."""
        model = self._model(self._solver.first, rules)
        return None if model is None else self._assignment(model)

    def count(self, most: int, key: Callable[[Assignment], object] | None = None) -> int:
        """How many work, or how many values `key` takes on them."""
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
        """Assignments, each at least as good as `first`. The last, or else that, is optimal."""
        if self._by_heads:
            yield from self._fewer_heads(len(set(first)))
        if self._has_costs or not self._by_heads:
            yield from self._cheaper()

    def _fewer_heads(self, enough: int) -> Iterator[Assignment]:
        """The bound by counting is often met, so it gets a try before the way down."""
        lower = fewest_possible(self._problem)
        heads, conflicts = lower, str(_CONFLICTS_AT_THE_BOUND)
        while lower < enough:
            self._solver.configure(solve_limit=conflicts)
            self._limit_heads(heads)
            if (found := self.find()) is not None:
                enough = len(set(found))
                yield found
            elif self._solver.exhausted:
                lower = heads + 1
            heads, conflicts = enough - 1, "umax"
        self._solver.configure(solve_limit="umax")
        if self._has_costs:
            self._limit_heads(enough)

    def _limit_heads(self, heads: int) -> None:
        symbol, atoms = atom("at_most", heads), self._solver.control.symbolic_atoms
        if symbol not in atoms:
            self._solver.add(self._encodings.text("staffing/at_most"), heads=heads)
        with self._solver.control.backend() as backend:
            self._heads = [backend.add_atom(symbol)]

    def _cheaper(self) -> Iterator[Assignment]:
        solver = self._solver
        solver.configure(opt_mode="opt", opt_strategy="usc", solve_limit=str(_QUICK_CONFLICTS))
        if (quick := self._model(solver.best, None)) is not None and solver.exhausted:
            yield self._assignment(quick)
            return
        solver.configure(
            opt_strategy="bb", opt_heuristic="sign", solve_limit=str(_DESCENT_CONFLICTS)
        )
        for _ in range(_DESCENT_STEPS):
            model = self._model(solver.first, None)
            if model is None or not model[COST][0]:
                break
            yield self._assignment(model)
            solver.configure(opt_mode=f"opt,{model[COST][0][0] - 1}")
        solver.configure(opt_mode="opt", opt_strategy="usc", solve_limit="umax")
        best = self._model(solver.best, None)
        if best is None:
            raise Disagreement("the search lost its assignments when it began to optimise")
        yield self._assignment(best)

    def fewest_vetoes(self, bounds: Bounds) -> tuple[list[int], Assignment] | None:
        """The roles that get a safe exit, and an assignment that then works. Use no refuter."""
        self._solver.configure(opt_mode="opt", opt_strategy="usc")
        model = self._solver.best(cost=bounds)
        if model is None:
            return None
        return sorted(r for (r,) in model["veto"]), self._assignment(model)

    def conflict(self) -> list[Rule]:
        """Rules that cannot hold together, and of which none can be spared. All must conflict."""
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
        kept = self._waivers if rules is None else set(rules)
        return [*self._heads, *(-a if rule in kept else a for rule, a in self._waivers.items())]

    def _model(
        self, solve: Callable[[list[int]], Model | None], rules: Collection[Rule] | None
    ) -> Model | None:
        while (model := solve(self._assumptions(rules))) is not None:
            assignment = self._assignment(model)
            if paths := self._refuter(assignment) if self._refuter else ():
                self._suspect(paths)
            elif self._accepts and not self._accepts(assignment):
                self._solver.add(
                    f":- {', '.join(f'assign({a},{r})' for r, a in enumerate(assignment))}."
                )
            else:
                return model
        return None

    def _suspect(self, paths: Sequence[Sequence[int]]) -> None:
        needs, nature = self._problem.needs(), self._problem.graph.nature
        short = self._fast and all(len(set(path) - nature) <= _SHORT_PATH for path in paths)
        program = self._encodings.text("staffing/short_paths" if short else "suspects")
        for path, p in zip(paths, self._paths, strict=False):
            program += f"{'short' if short else 'suspect'}(round,{p},{needs[path[-1]]})."
            program += facts("takes", ((p, u, v) for u, v in pairwise(path)))
        self._solver.add(program, round=next(self._rounds))

    def _assignment(self, model: Model) -> Assignment:
        pairs = sorted((role, agent) for agent, role in model["assign"])
        if [role for role, _ in pairs] != list(range(len(self._problem.roles))):
            raise Disagreement("the search did not give each role to one agent")
        return [agent for _, agent in pairs]
