"""Looking for a counterexample to a claim among all mechanisms of one size.

A claim is a file that derives `refuted`, with a header that names the encodings it needs. Those
that it *assumes* are used as they are. In those that it *tests*, nothing is guessed, and breaking
a constraint derives `refuted`: so no edit of theirs can make the claim hold for want of models.
"""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path

from clingo import ast

from oversight_asp.asp.library import Encodings
from oversight_asp.asp.solver import Model, Solver, atom
from oversight_asp.errors import InputError, warn
from oversight_asp.formats.programs import syntax
from oversight_asp.formats.programs.guards import guards, refuse_overflow
from oversight_asp.formats.programs.source import Source, gather
from oversight_asp.model.spelling import near_miss
from oversight_asp.runtime.files import decode, read_bytes

_HEADER = ("Claim", "Assumes", "Tests")
SHOWN = "edge/2 initial/1 harmful/1 nature/1 controls/2 forbidden_move/2 iota/2 rho/2 rank/2"
CONSTANTS = ("oversight_nodes", "oversight_agents", "oversight_k", "oversight_bound")


@dataclass(frozen=True)
class Claim:
    file: str
    statement: str
    assumes: tuple[str, ...]
    tests: tuple[str, ...]
    path: Path

    @property
    def name(self) -> str:
        return self.file.rpartition("/")[2]

    @property
    def files(self) -> tuple[str, ...]:
        return (self.file, *self.assumes, *self.tests)


def read_claim(file: str, path: Path) -> Claim:
    text = decode(read_bytes(path), str(path))
    header: dict[str, list[str]] = {key: [] for key in _HEADER}
    for key, words in re.findall(r"(?m)^[ \t]*%+\s*(\w+)[ \t]*:[ \t]*(.*)$", text):
        if key.capitalize() in header:
            header[key.capitalize()].append(words.strip())
        elif meant := near_miss(key, _HEADER):
            warn(f"{path}: the header line {key} is not read. Did you mean {meant}?")
    if not header["Claim"]:
        raise InputError(f"{path}: a claim begins with the line '% Claim: ...'")

    def files(key: str) -> list[str]:
        return [name.removesuffix(".lp") for name in re.findall(r"[^\s,]+", " ".join(header[key]))]

    assumes = ("any_mechanism", "renaming", *files("Assumes"))
    return Claim(file, header["Claim"][0], assumes, ("mechanism", *files("Tests")), path)


def refute(
    claim: Claim, nodes: int, agents: int, k: int, encodings: Encodings
) -> tuple[Model | None, bool]:
    """A counterexample if there is one, and whether the claim's premises can be met at all."""
    program = encodings.text(claim.file, *claim.assumes) + as_tested(encodings.text(*claim.tests))
    shows = "".join(f"#show {signature}." for signature in SHOWN.split())
    # Iota is below the number of nodes, and rho at most the number of agents. A higher value
    # can be cut down to this bound, and the function is still a ranking function above them.
    values = (nodes, agents, k, max(nodes, agents, k))
    options = [f"-c{name}={value}" for name, value in zip(CONSTANTS, values, strict=True)]
    solver = Solver(program + shows + "{ wanted }. :- wanted, not refuted.", *options)
    if encodings.edited:
        source = source_of(claim)
        solver.add(guards(syntax.statements(source), source, CONSTANTS))
        refuse_overflow(solver.control, source)
    if solver.first([(atom("wanted"), False)]) is None:
        return None, False
    solver.add(":- not wanted.")
    return solver.first(), True


def source_of(claim: Claim) -> Source:
    """Its warnings were given when the encodings were loaded."""
    with warnings.catch_warnings(action="ignore"):
        return gather({str(claim.path): decode(read_bytes(claim.path), str(claim.path))})


def as_tested(program: str) -> str:
    lines = []

    def keep(statement: ast.AST) -> None:
        head = statement.head if statement.ast_type == ast.ASTType.Rule else None
        if head is not None and str(head) == "#false":
            lines.append(f"refuted :- {'; '.join(map(str, statement.body)) or '#true'}.")
        elif head is None or head.ast_type != ast.ASTType.Aggregate:
            lines.append(str(statement))

    ast.parse_string(program, keep)
    return "\n".join(lines)
