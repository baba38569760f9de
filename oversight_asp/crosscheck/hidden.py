"""What must be true where information is hidden. The paper's theorems are not."""

from dataclasses import replace

from oversight_asp.algorithms.conduct import conduct
from oversight_asp.asp import responsibility, size
from oversight_asp.asp.library import Encodings
from oversight_asp.asp.search import Search
from oversight_asp.checks.agreement import require_agreement, require_same_abilities
from oversight_asp.checks.witness import replay_of
from oversight_asp.errors import Disagreement
from oversight_asp.model.bounds import Bounds
from oversight_asp.model.graph import INFINITY, Control, Graph, Rank
from oversight_asp.model.groups import responsibility_count
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.notion import Notion, objection
from oversight_asp.model.problem import Problem
from oversight_asp.model.staffing import smallest_roles


def same_answers(mechanism: Mechanism, encodings: Encodings) -> None:
    graph, today = mechanism.graph, mechanism.today
    for notion in (n for n in Notion if graph.sets and not objection(n, graph, today)):
        python = conduct(graph, today, notion)
        asp = responsibility.engine(graph, today, notion, encodings)
        require_same_abilities(graph, today, python.abilities, asp.abilities)
        require_agreement(graph, f"{notion} rho", rho := python.engine().rho(), asp.rho())
        degree = min(rho[q] for q in graph.initial)
        in_view = replace(graph, sets=())
        if not objection(notion, in_view, today) and degree > _degree(in_view, today, notion):
            raise Disagreement(f"hiding information raises the {notion} degree to {degree}")
        for found in (e.witness(graph.harmful, Bounds()) for e in (python.engine(), asp)):
            if (count := responsibility_count(found)) != degree:
                raise Disagreement(f"the degree comes out as {count}, and by rho as {degree}")
            if found:
                replay_of(graph, today, notion, python.abilities).check_witness(found[1], found[0])


def search_is_sound(mechanism: Mechanism, most: Rank, encodings: Encodings) -> None:
    """It reaches today's degree, with an assignment that has it, and it does not pass iota."""
    graph, today = mechanism.graph, mechanism.today
    if not graph.sets or most == INFINITY or not graph.reaches_harm():
        return
    degree = int(_degree(graph, today, Notion.COUNTERFACTUAL))
    for k, possible in ((degree, True), (int(most) + 1, False)):
        problem = Problem(graph, k, max(k, len(today.agents)), smallest_roles(graph))
        if not k or size.groups(problem) > 10 * size.QUICK:
            continue
        found = Search(problem, encodings=encodings).find()
        if (found is not None) != possible:
            verb = "misses" if possible else "finds"
            raise Disagreement(
                f"search {verb} {k}-oversight: today has {degree}, and iota is {most}"
            )
        if found is not None and _degree(graph, problem.control(found), problem.notion) < k:
            raise Disagreement(f"the assignment that search found for k = {k} falls short")


def _degree(graph: Graph, control: Control, notion: Notion) -> Rank:
    engine = conduct(graph, control, notion).engine()
    return responsibility_count(engine.witness(graph.harmful, Bounds()))
