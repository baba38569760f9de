"""The text of `solve` and `rankings`."""

from collections.abc import Iterator

from oversight_asp.api.rankings import Rankings
from oversight_asp.api.solve import Solution
from oversight_asp.model.graph import INFINITY
from oversight_asp.model.names import counted
from oversight_asp.model.telling import steps_along
from oversight_asp.views import words
from oversight_asp.views.onward import way_forward
from oversight_asp.views.steps import assumption_lines, step_rows


def solution_lines(solution: Solution) -> Iterator[str]:
    yield solution_headline(solution)
    if solution.limiting_path:
        yield from _limit(solution, solution.limiting_path)
    elif solution.feasible and solution.max_oversight != INFINITY:
        by_desk = solution.by_search or solution.mechanism.origin.story
        yield from _sets(solution) if by_desk else _control(solution)
    if not solution.feasible:
        yield from ("", way_forward(solution.mechanism, solution.k or 1))
    elif solution.max_oversight == 1 and len(solution.mechanism.agents) > 1:
        yield from ("", f"For more: {way_forward(solution.mechanism, 2)}")
    yield from assumption_lines(solution.assumptions)
    yield ""
    mechanism = solution.mechanism
    if mechanism.staffing or mechanism.required:
        yield "This ignores the file's roles, staffing rules and requires/2; `search` honours them."
    if solution.by_search and solution.max_oversight != INFINITY:
        ceiling = min(solution.iota[q] for q in mechanism.initial)
        yield f"Information is hidden, so iota ({ceiling}) is only a ceiling. Search decided this."
        yield from ["The arrangement passed `verify`."] * solution.feasible
    else:
        yield words.engines_line(solution.engines, "passed the answer")


def solution_headline(solution: Solution) -> str:
    most, k = solution.max_oversight, solution.k
    if most == INFINITY:
        return "No harm can be reached, so k-oversight holds for every k, whoever is in control."
    if k is None:
        return "No oversight is possible: whoever is in control, some harm is nobody's to prevent."
    unknown = "The most was not found in time"
    if not solution.feasible:
        limit = unknown if most is None else f"The most that this graph allows is {most}"
        return f"No: {k}-oversight is impossible. {limit}."
    agents = counted(len(solution.control) if solution.by_search else k, "agent")
    more = "No arrangement gives more" if k == most else f"The graph allows up to {most}"
    return f"{k}-oversight is possible, with {agents}. {unknown if most is None else more}."


def _control(solution: Solution) -> Iterator[str]:
    mechanism, agents = solution.mechanism, list(solution.strategies)
    yield ""
    yield "Who controls what, and the moves by which each avoids harm:"
    most_moves = 6 if len(agents) == 1 else 3
    for i in words.abridged(agents, 6, 2):
        if i is None:
            yield f"  ... {len(agents) - 8:,} more agents (--json lists all)"
            continue
        moves = list(solution.strategies[agents[i]].items())
        yield f"  Agent {agents[i]}, {counted(len(moves), 'node')}"
        for j in words.abridged(moves, most_moves, 0):
            if j is None:
                yield f"    ... {len(moves) - most_moves:,} more (--json lists all)"
            else:
                u, v = moves[j]
                yield f"    {words.node(mechanism, u)} -> {words.target(mechanism, u, v)}"


def _sets(solution: Solution) -> Iterator[str]:
    mechanism, ids = solution.mechanism, solution.mechanism.node_names.ids
    yield ""
    yield "Who controls what, and the actions by which each avoids harm:"
    rows = []
    for agent, nodes in solution.control.items():
        moves = solution.strategies[agent]
        for i, u in enumerate(u for u in nodes if mechanism.graph.alike(ids[u])[0] == ids[u]):
            move = (words.action(mechanism, u, moves[u]) or f"-> {moves[u]}") if u in moves else ""
            rows.append((f"Agent {agent}" * (not i), words.place(mechanism, u), move))
    yield from words.table(words.abridged_rows(rows, 30))


def _limit(solution: Solution, path: list[str]) -> Iterator[str]:
    mechanism, iota = solution.mechanism, solution.iota
    if steps := steps_along(mechanism, path):
        yield from (
            "",
            "This way to harm has no more places to stop it:",
            *words.table(step_rows(steps)),
        )
        return
    nature = set(mechanism.nature)

    def why(i: int) -> str:
        if i == len(path) - 1:
            return "harm"
        if iota[path[i + 1]] < iota[path[i]]:
            return "one agent can be made responsible here"
        return "nature decides" if path[i] in nature else "no move is better than another"

    yield ""
    yield f"The limit is initial node {path[0]}, of rank {iota[path[0]]}. A path from it to harm:"
    yield from words.table(
        [("node", "rank", "")]
        + [
            ("...",) if i is None else (words.node(mechanism, path[i]), str(iota[path[i]]), why(i))
            for i in words.abridged(path, 12, 6)
        ]
    )


def rankings_lines(result: Rankings) -> Iterator[str]:
    scope = "" if result.complete else f" with finite values up to {result.bound}"
    yield f"{counted(result.count, 'ranking function')}{scope}."
    if not result.rankings:
        return
    graph = result.mechanism.graph
    decisions = [name for name, moves in zip(graph.names, graph.successors, strict=True) if moves]
    shown, columns = result.rankings[:50], decisions[:16]
    yield ""
    yield "Each is 0 at the harmful sinks and inf at the other sinks. At the decision nodes:"
    yield from words.table([columns, *([words.rank(phi[u]) for u in columns] for phi in shown)])
    if len(shown) < result.count or len(columns) < len(decisions):
        yield (
            f"These are the first {len(shown)}, at {len(columns)} of {len(decisions):,} nodes "
            "(--json lists all)."
        )
