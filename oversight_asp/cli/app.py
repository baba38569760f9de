"""The commands, as a typer application."""

from typing import Annotated

import typer

from oversight_asp.cli import audit, crosscheck, design, files, today
from oversight_asp.cli.options import command

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 yes, 1 no, 2 bad input, 3 undecided, 4 a bug in this tool.",
)
for body in (
    design.solve,
    audit.audit,
    today.verify,
    today.explain,
    design.search,
    design.repair,
    design.rankings,
    crosscheck.validate,
    crosscheck.prove,
    files.draw,
    files.report,
    files.convert,
    files.init,
):
    app.command(body.__name__)(command(body))


def keep_only(name: str) -> None:
    """Typer builds the options of every command, which is a tenth of a short run."""
    if named := [c for c in app.registered_commands if c.name == name]:
        app.registered_commands = named


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"oversight-asp {version('oversight-asp')}, clingo {version('clingo')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Peer k-oversight: could at least k agents each have prevented any harm that happens?"""
