"""The commands that ask about today's control."""

from typing import Annotated

from typer import Argument, Option

import oversight_asp as api
from oversight_asp.cli.options import Bimodal, Engine, File, Needed, Reading, Responsibility
from oversight_asp.cli.output import Reply, exit_code


def verify(
    reading: Reading,
    file: File,
    k: Needed = None,
    responsibility: Responsibility = None,
    bimodal: Bimodal = False,
    nodes: Annotated[bool, Option("--nodes", help="Add rho and the able agents by node.")] = False,
    engine: Engine = "auto",
) -> Reply:
    """Does today's control ensure k-oversight?

    Example: oversight-asp verify instances/payment_approval.lp -k 2
    """
    from oversight_asp.views.verdict import verdict_lines

    result = api.verify(
        reading.read(file),
        k,
        responsibility=responsibility,
        bimodal=bimodal,
        nodes=nodes,
        engine=engine,
    )
    return Reply(result, verdict_lines(result), exit_code(result.holds))


def explain(
    reading: Reading,
    file: File,
    path: Annotated[
        list[str], Argument(metavar="NODE...", help="The nodes or steps of a path to harm.")
    ],
    responsibility: Responsibility = None,
    bimodal: Bimodal = False,
) -> Reply:
    """Who is responsible along this path, and what should each have done?

    Example: oversight-asp explain instances/three_factories.lp v1 v2 v5 u2
    """
    from oversight_asp.views.explanation import explanation_lines

    result = api.explain(reading.read(file), path, responsibility=responsibility, bimodal=bimodal)
    return Reply(result, explanation_lines(result))
