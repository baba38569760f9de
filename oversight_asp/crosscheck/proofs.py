"""Proving claims size by size, in pieces that workers can share and a journal can keep."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from oversight_asp.asp.library import Encodings
from oversight_asp.asp.proof import Claim, Size, cases, has_premises, refute
from oversight_asp.asp.solver import Model
from oversight_asp.crosscheck.journal import Journal
from oversight_asp.crosscheck.workers import Workers
from oversight_asp.runtime.progress import stage

# Up to this size, all of a claim takes a moment, and is one piece.
_SMALL = 4


class _Piece(NamedTuple):
    claim: Claim
    sizes: Sequence[Size]
    case: int = 0

    def __str__(self) -> str:
        return f"{self.claim.file} {tuple(self.sizes[-1])} {self.case}"


class Proofs:
    """`against` has the first counterexample to each claim that fails, as the text of a file."""

    def __init__(self, claims: Sequence[Claim], agents: int, encodings: Encodings):
        self._claims, self._agents, self._encodings = claims, agents, encodings
        self.against: dict[Claim, str] = {}
        self.covered = 0  # The claims that have not failed hold up to so many nodes.

    def has_k(self, claim: Claim) -> bool:
        return "oversight_k" in self._encodings.text(*claim.files)

    def run(self, nodes: int, workers: Workers, journal: Journal) -> None:
        while self.covered < nodes:
            top = min(max(self.covered + 1, _SMALL), nodes)
            pieces = [
                piece
                for c in self._claims
                if c not in self.against
                for piece in self._pieces(c, top)
            ]
            left = {i: piece for i, piece in enumerate(pieces) if str(piece) not in journal.passed}
            calls = (
                (i, partial(_try, piece, self._encodings, self.has_k(piece.claim)))
                for i, piece in left.items()
            )
            found: dict[int, str] = {}
            stage(doing := f"Proving claims on {top} nodes", len(pieces) - len(left), len(pieces))
            with closing(workers.run(calls)) as results:
                for done, (i, example) in enumerate(results, len(pieces) - len(left) + 1):
                    if example is None:
                        journal.record(str(pieces[i]))
                    else:
                        found[i] = example
                    stage(doing, done, len(pieces))
            for i in sorted(found):
                self.against.setdefault(pieces[i].claim, found[i])
            self.covered = top

    def _pieces(self, claim: Claim, top: int) -> Iterator[_Piece]:
        ks = range(1, self._agents + 1) if self.has_k(claim) else [1]
        sizes = [Size(n, self._agents, k) for n in range(self.covered + 1, top + 1) for k in ks]
        if top <= _SMALL:
            yield _Piece(claim, sizes)
        else:
            yield from (_Piece(claim, [size], i) for size in sizes for i in range(len(cases(top))))


def _try(piece: _Piece, encodings: Encodings, has_k: bool) -> str | None:
    for size in piece.sizes:
        if piece.case == 0 and not has_premises(piece.claim, size, encodings):
            return f"% No mechanism of size {size.nodes} meets the premises, so nothing is shown.\n"
        if (
            model := refute(piece.claim, size, encodings, cases(size.nodes)[piece.case])
        ) is not None:
            return _as_instance(piece.claim, model, size.nodes, size.k * has_k)
    return None


def _as_instance(claim: Claim, model: Model, size: int, k: int) -> str:
    def atoms(name: str) -> list[str]:
        return sorted(f"{name}({','.join(map(str, row))})" for row in model[name])

    lines = [f"% Against: {claim.statement}" + (f", for k = {k}" if k else ""), f"node(1..{size})."]
    for name in ("edge", "initial", "harmful", "nature", "controls", "forbidden_move"):
        lines.append(" ".join(f"{atom}." for atom in atoms(name)))
    lines += [f"% {' '.join(atoms(name))}" for name in ("iota", "rho", "rank") if model[name]]
    return "".join(line + "\n" for line in lines if line)
