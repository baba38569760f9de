"""The smallest group of a company from processes.py, by OR-Tools CP-SAT.

It takes the short way at each of nature's steps, on which everyone at a seat must fail. People
with the same teams are interchangeable, so it keeps only as many of them as could be needed.
"""

import csv
import sys
import tomllib
from collections import defaultdict
from itertools import combinations
from pathlib import Path

from ortools.sat.python import cp_model


def seats_of_shortest_way(document: dict) -> list[tuple[str, str]]:
    """Return the step and the team of each seat."""
    seats, name = [], document["start"]
    while name in document["steps"]:
        step = document["steps"][name]
        if "by" in step or "vote" in step:
            seats += [(name, step.get("by") or step["vote"])] * step.get("needs", 1)
        choices = step["choices"]
        name = choices.get("short") or choices.get("pass") or choices["passed"]
    return seats


def smallest(path: Path) -> int:
    """Return the fewest people who can take all those seats."""
    document = tomllib.loads(path.read_text())
    seats, apart = seats_of_shortest_way(document), set(map(frozenset, document["apart"]))
    teams_of = defaultdict(set)
    with (path.parent / document["staff"]).open() as file:
        for row in csv.DictReader(file):
            teams_of[row["person"]].add(row["team"])
    class_sizes: dict[frozenset[str], int] = defaultdict(int)
    for teams in teams_of.values():
        class_sizes[frozenset(teams)] += 1
    rivals = [
        (i, j)
        for i, j in combinations(range(len(seats)), 2)
        if seats[i][0] == seats[j][0] or frozenset([seats[i][0], seats[j][0]]) in apart
    ]
    model, takers, everyone = cp_model.CpModel(), defaultdict(list), []
    for teams, size in class_sizes.items():
        open_seats = [i for i, (_, team) in enumerate(seats) if team in teams]
        previous = None
        for _ in range(min(size, len(open_seats))):
            fails = model.new_bool_var("")
            takes = {i: model.new_bool_var("") for i in open_seats}
            for i in open_seats:
                model.add_implication(takes[i], fails)
                takers[i].append(takes[i])
            for i, j in rivals:
                if i in takes and j in takes:
                    model.add(takes[i] + takes[j] <= fails)
            if previous is not None:
                model.add_implication(fails, previous)
            previous = fails
            everyone.append(fails)
    for i in range(len(seats)):
        model.add_exactly_one(takers[i])
    model.minimize(sum(everyone))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    if solver.solve(model) != cp_model.OPTIMAL:
        raise SystemExit("CP-SAT found no optimum")
    return round(solver.objective_value)


if __name__ == "__main__":
    print(smallest(Path(sys.argv[1])))
