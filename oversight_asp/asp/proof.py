"""Looking for a counterexample to a claim among all mechanisms of one size.

A claim is a file that derives `refuted`, with a header that names the encodings it needs. Those
that it *assumes* are used as they are. In those that it *tests*, nothing is guessed, and breaking
a constraint derives `refuted`: so no edit of theirs can make the claim hold for want of models.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from clingo import ast

from oversight_asp.asp.library import Encodings
from oversight_asp.asp.solver import Model, Solver, atom
from oversight_asp.errors import InputError
from oversight_asp.files import decode, read_bytes

_SHOWN = "edge/2 initial/1 harmful/1 nature/1 controls/2 iota/2 rho/2 rank/2"


@dataclass(frozen=True)
class Claim:
    file: str
    statement: str
    assumes: tuple[str, ...]
    tests: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.file.rpartition("/")[2]

    @property
    def files(self) -> tuple[str, ...]:
        return (self.file, *self.assumes, *self.tests)


def read_claim(file: str, path: Path) -> Claim:
    text = decode(read_bytes(path), str(path))
    header = dict(re.findall(r"^%\s*(Claim|Assumes|Tests):[ \t]*(.*)$", text, re.MULTILINE))
    if "Claim" not in header:
        raise InputError(f"{path}: a claim begins with the line '% Claim: ...'")
    assumes = ("any_mechanism", "renaming", *header.get("Assumes", "").split())
    tests = ("mechanism", *header.get("Tests", "").split())
    return Claim(file, header["Claim"].strip(), assumes, tests)


def refute(
    claim: Claim, nodes: int, agents: int, k: int, encodings: Encodings
) -> tuple[Model | None, bool]:
    """A counterexample if there is one, and whether the claim's premises can be met at all."""
    program = encodings.text(claim.file, *claim.assumes) + _tested(encodings.text(*claim.tests))
    shows = "".join(f"#show {signature}." for signature in _SHOWN.split())
    # Iota is below the number of nodes, and rho at most the number of agents. A higher value
    # can be cut down to this bound, and the function is still a ranking function above them.
    constants = {"nodes": nodes, "agents": agents, "k": k, "bound": max(nodes, agents, k)}
    options = [f"-coversight_{name}={value}" for name, value in constants.items()]
    solver = Solver(program + shows + "{ wanted }. :- wanted, not refuted.", *options)
    if solver.first([(atom("wanted"), False)]) is None:
        return None, False
    solver.add(":- not wanted.")
    return solver.first(), True


def _tested(program: str) -> str:
    lines = []

    def keep(statement: ast.AST) -> None:
        head = statement.head if statement.ast_type == ast.ASTType.Rule else None
        if head is not None and str(head) == "#false":
            lines.append(f"refuted :- {'; '.join(map(str, statement.body)) or '#true'}.")
        elif head is None or head.ast_type != ast.ASTType.Aggregate:
            lines.append(str(statement))

    ast.parse_string(program, keep)
    return "\n".join(lines)
