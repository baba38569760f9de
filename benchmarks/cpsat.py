"""The peer for staffing: OR-Tools CP-SAT, with a cut for each path that has too few people.

Run with: python -m benchmarks.cpsat FILE.lp K [agents|changes] [SECONDS]
It is for the office family, in which every desk can stop the case. It reads plain facts only.
"""

import re
import sys
import time
from collections import defaultdict
from pathlib import Path

from ortools.sat.python import cp_model


def read(path: str) -> dict[str, list[list[str]]]:
    """Return the arguments of the facts in a file, by predicate."""
    facts = defaultdict(list)
    for name, arguments in re.findall(r"(\w+)\(([^)]*)\)\.", Path(path).read_text()):
        facts[name].append(arguments.split(","))
    return facts


def short_path(facts: dict[str, list[list[str]]], who: dict[str, str], k: int) -> list[str] | None:
    """The desks of a path to harm with fewer than k people on it."""
    following, harmful = defaultdict(list), {h for [h] in facts["harmful"]}
    for u, v in facts["edge"]:
        following[u].append(v)
    pending, seen = [(q, frozenset(), []) for [q] in facts["initial"]], set()
    while pending:
        u, people, desks = pending.pop()
        if u in who:
            people, desks = people | {who[u]}, [*desks, u]
        if len(people) < k and (u, people) not in seen:
            if u in harmful:
                return desks
            seen.add((u, people))
            pending += [(v, people, desks) for v in following[u]]
    return None


def staff(path: str, k: int, objective: str = "", seconds: float = 3600) -> tuple[int | None, bool]:
    """The best cost that was reached, or None, and whether that answer is proved."""
    end, facts, model = time.monotonic() + seconds, read(path), cp_model.CpModel()
    has = {(a, r): model.new_bool_var("") for a, r in facts["allowed"]}
    at, of = defaultdict(dict), defaultdict(dict)
    for (a, r), chosen in has.items():
        at[r][a] = of[a][r] = chosen
    for people in at.values():
        model.add_exactly_one(people.values())
    for r, s in facts["apart"]:
        for a in at[r].keys() & at[s].keys():
            model.add_at_most_one(has[a, r], has[a, s])
    used = {a: model.new_bool_var("") for a in of}
    for a, most in facts["capacity"]:
        if a in used:
            model.add(sum(of[a].values()) <= int(most) * used[a])
    if objective == "agents":
        model.minimize(sum(used.values()))
    elif objective == "changes":
        model.minimize(len(at) - sum(has.get((a, r), 0) for a, r in facts["controls"]))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    while True:
        solver.parameters.max_time_in_seconds = max(end - time.monotonic(), 0)
        status = solver.solve(model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None, status == cp_model.INFEASIBLE
        who = {r: a for (a, r), chosen in has.items() if solver.value(chosen)}
        if (desks := short_path(facts, who, k)) is None:
            return round(solver.objective_value), status == cp_model.OPTIMAL
        on_path = {a: model.new_bool_var("") for a in of if of[a].keys() & desks}
        for a, there in on_path.items():
            model.add_bool_or([~there, *(of[a][r] for r in desks if r in of[a])])
        model.add(sum(on_path.values()) >= k)


if __name__ == "__main__":
    file, k, *more = sys.argv[1:]
    print(*staff(file, int(k), *more[:1], *map(float, more[1:])))
