"""The fewest revocations for the purchasing process of processes.py, by OR-Tools CP-SAT.

It is given the seats of each way to harm. For each way and each division of its seats among fewer
than k people, some part must be left that nobody can take alone.
"""

import csv
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ortools.sat.python import cp_model


def ways(document: dict, name: str) -> Iterator[list[str]]:
    """Yield the step of each seat on every way from a step to harm."""
    if name == document["harm"]:
        yield []
    elif step := document["steps"].get(name):
        seats = [name] * step.get("needs", int("by" in step))
        for target in step["choices"].values():
            yield from (seats + rest for rest in ways(document, target))


def divisions(seats: list[str], most: int) -> Iterator[list[frozenset[str]]]:
    """Yield the divisions into at most so many parts, with each seat of a vote in another part."""
    if not seats:
        yield []
        return
    first, *rest = seats
    for parts in divisions(rest, most):
        if len(parts) < most:
            yield [*parts, frozenset([first])]
        for i, part in enumerate(parts):
            if first not in part:
                yield [*parts[:i], part | {first}, *parts[i + 1 :]]


def fewest(path: Path, k: int, seconds: float) -> tuple[int, bool]:
    """Return the fewest revocations that were found, and whether they are proved to be fewest."""
    document, model = tomllib.loads(path.read_text()), cp_model.CpModel()
    teams_at = {}
    for name, step in document["steps"].items():
        teams = step.get("by") or step.get("vote") or []
        teams_at[name] = [teams] if isinstance(teams, str) else teams
    keeps: dict[str, dict] = defaultdict(dict)
    with (path.parent / document["staff"]).open() as file:
        for row in csv.DictReader(file):
            keeps[row["person"]][row["team"]] = model.new_bool_var("")

    @cache
    def may_take(person: str, step: str) -> object:
        kept = [keeps[person][team] for team in teams_at[step] if team in keeps[person]]
        if len(kept) < 2:
            return kept[0] if kept else None
        either = model.new_bool_var("")
        model.add_max_equality(either, kept)
        return either

    @cache
    def someone_takes(part: frozenset[str]) -> cp_model.IntVar:
        someone = model.new_bool_var("")
        for person in keeps:
            seats = [may_take(person, step) for step in part]
            if all(seat is not None for seat in seats):
                model.add_bool_or([someone, *(~seat for seat in seats)])
        return someone

    all_ways = [way for start in document["start"] for way in ways(document, start)]
    for way in all_ways:
        # A way with all the seats of another needs no rule of its own.
        if not any(set(other) < set(way) for other in all_ways):
            for parts in divisions(way, k - 1):
                model.add_bool_or([~someone_takes(part) for part in parts])
    for name, step in document["steps"].items():
        if teams_at[name]:
            seats = (may_take(person, name) for person in keeps)
            model.add(sum(seat for seat in seats if seat is not None) >= step.get("needs", 1))
    memberships = [kept for teams in keeps.values() for kept in teams.values()]
    model.minimize(len(memberships) - sum(memberships))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise SystemExit("CP-SAT found no revocations")
    return round(solver.objective_value), status == cp_model.OPTIMAL


if __name__ == "__main__":
    print(*fewest(Path(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])))
