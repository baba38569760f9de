"""The commands that ask what could be arranged."""

from typing import Annotated

from typer import Option

import oversight_asp as api
from oversight_asp.cli.options import Engine, EngineChoice, File, Out, Output, Reading
from oversight_asp.cli.output import Reply, verdict


def solve(
    reading: Reading,
    file: File,
    k: Annotated[int | None, Option("-k", help="The oversight wanted; otherwise the most.")] = None,
    engine: Engine = EngineChoice.auto,
    total: Annotated[bool, Option("--total", help="Give out the leftover nodes too.")] = False,
    out: Out = None,
) -> Reply:
    """How much oversight can this graph give, and who should control what?"""
    from oversight_asp.views.solution import solution_lines

    output = Output(out)
    solution = api.solve(reading.load(file), k, engine=engine.value, total=total)
    files = output.files(solution.feasible, solution.arranged)
    return Reply(solution, solution_lines(solution), verdict(solution.feasible or k is None), files)


def rankings(
    reading: Reading,
    file: File,
    count: Annotated[bool, Option("--count", help="Only count them.")] = False,
    bound: Annotated[int | None, Option(help="The largest finite value to try.")] = None,
    limit: Annotated[int | None, Option(help="Give up beyond this many, with exit 3.")] = None,
) -> Reply:
    """Which ranking functions are there?"""
    from oversight_asp.views.solution import rankings_lines

    result = api.rankings(reading.load(file), count=count, bound=bound, limit=limit)
    return Reply(result, rankings_lines(result))
