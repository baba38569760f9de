"""Searching assignments of control against the definition of k-oversight."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count, pairwise
from typing import Literal, NamedTuple

from clingo import parse_term

from oversight_asp.asp import size
from oversight_asp.asp.facts import facts, graph_facts
from oversight_asp.asp.library import SHIPPED, Encodings
from oversight_asp.asp.notions import chain_length, encodings_of
from oversight_asp.asp.solver import COST, Model, Solver
from oversight_asp.asp.user_rules import add_user_rules
from oversight_asp.errors import Disagreement
from oversight_asp.formats.programs.ground_rules import GroundRules
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.problem import Assignment, Problem

Objective = Literal["agents", "changes"]
# Gives paths to harm along which an assignment has too few responsible agents.
Refuter = Callable[[Assignment], Sequence[Sequence[int]]]


class StaffingRule(NamedTuple):
    kind: Literal["allowed", "apart", "capacity"]
    about: tuple[int, ...]  # a role, two roles, or an agent

    def __str__(self) -> str:
        return f"{self.kind}({','.join(map(str, self.about))})"


# One of the user's own rules is its text.
Rule = StaffingRule | str

# Before the optimum is proved, a short descent finds something good to show on a time-out.
_DESCENT_STEPS = 20
_DESCENT_CONFLICTS = 2000
# Each round starts from the last assignment, and skips preprocessing that finds nothing.
_MANY_ROUNDS = ("--save-progress=1", "--eq=0")


class Search:
    """With a `refuter`, the definition is imposed only on the paths that it gives.

    `rules` are the user's own. `symmetric` keeps one of the assignments that differ by renaming
    agents whom nothing tells apart. `waivable` lets the caller turn rules off. An
    assignment that the caller no longer `accepts` on a closer look is ruled out.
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
        work = size.regions(problem.graph, problem.agents) if refuter else size.groups(problem)
        sets = chain_length(problem.graph, problem.notion)
        work += size.abilities(problem.graph, problem.agents, problem.agents)
        size.require_possible(work + size.regions(problem.graph, sets), "Try fewer agents.")
        files = ["mechanism", "assignment", "constraints", "symmetry"]
        files += [
            "hidden/ability" if problem.graph.sets else "safe_set" if refuter else "safe_region"
        ]
        files += () if refuter else ("groups", "oversight")
        files += encodings_of(problem.graph, problem.notion)
        files += ("hidden/fewest_vetoes",) if problem.can_veto else ()
        files += (f"fewest_{minimize}",) if minimize else ()
        staffing = _staffing_rules(problem) if waivable else []
        program = encodings.text(*files) + _facts(problem, minimize == "changes")
        if symmetric and not rules:
            program += facts("twin", _twins(problem, minimize == "changes", waivable))
        program += "".join(f"{{ waived({rule}) }}." for rule in staffing)
        self._solver = Solver(
            program + "#show assign/2. #show veto/1. #project assign/2.",
            f"-coversight_k={problem.k}",
            f"-coversight_bound={sets}",
            "--opt-mode=ignore",
            *(_MANY_ROUNDS if refuter else ()),
        )
        control = self._solver.control
        self._waivers: dict[Rule, int]
        with control.backend() as backend:
            self._waivers = {r: backend.add_atom(parse_term(f"waived({r})")) for r in staffing}
        self._waivers.update(add_user_rules(rules, control).items() if rules else ())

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

    def improve(self) -> Iterator[Assignment]:
        """Ever better assignments, of which the last is optimal."""
        solver = self._solver
        solver.configure(opt_mode="opt", opt_heuristic="sign", solve_limit=str(_DESCENT_CONFLICTS))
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
        return (
            None
            if model is None
            else (sorted(r for (r,) in model["veto"]), self._assignment(model))
        )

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
        return [-atom if rule in kept else atom for rule, atom in self._waivers.items()]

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
        needs, program = self._problem.needs(), self._encodings.text("suspects")
        for path, p in zip(paths, self._paths, strict=False):
            program += f"suspect(round,{p},{needs[path[-1]]})."
            program += facts("takes", ((p, u, v) for u, v in pairwise(path)))
        self._solver.add(program, round=next(self._rounds))

    def _assignment(self, model: Model) -> Assignment:
        pairs = sorted((role, agent) for agent, role in model["assign"])
        if [role for role, _ in pairs] != list(range(len(self._problem.roles))):
            raise Disagreement("the search did not give each role to one agent")
        return [agent for _, agent in pairs]


def _facts(problem: Problem, with_today: bool) -> str:
    return (
        graph_facts(problem.graph)
        + facts("agent", range(problem.agents))
        + facts("role", ((r, u) for r, nodes in enumerate(problem.roles) for u in nodes))
        + facts("next_role", pairwise(range(len(problem.roles))))
        + "roles_ordered."
        + facts("requires", problem.required.items())
        + facts("allowed", ((a, r) for r, agents in problem.allowed.items() for a in agents))
        + facts("apart", problem.apart)
        + facts("may_veto", problem.can_veto)
        + facts("capacity", problem.capacity.items())
        + facts("controls", ((a, u) for u, a in problem.today.items() if with_today))
    )


def _staffing_rules(problem: Problem) -> list[Rule]:
    return [
        *(StaffingRule("allowed", (r,)) for r in problem.allowed),
        *(StaffingRule("apart", (r, s)) for r, s in problem.apart),
        *(StaffingRule("capacity", (a,)) for a in problem.capacity),
    ]


def _twins(problem: Problem, today_matters: bool, waivable: bool) -> list[tuple[int, int]]:
    """Pairs of agents that nothing tells apart, each class of them in a chain."""
    unique = set(problem.today.values() if today_matters else ())
    unique.update(problem.capacity if waivable else ())  # One may be waived and another not.
    classes: dict[object, list[int]] = {}
    for a in sorted(set(range(problem.agents)) - unique):
        roles = frozenset(r for r, agents in problem.allowed.items() if a in agents)
        classes.setdefault((roles, problem.capacity.get(a)), []).append(a)
    return [pair for agents in classes.values() for pair in pairwise(agents)]
