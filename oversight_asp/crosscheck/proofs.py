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
from oversight_asp.runtime.progress import report_progress

# Up to this size, all of a claim takes a moment, and is one piece.
_SMALL = 4


class _Piece(NamedTuple):
    claim: Claim
    sizes: Sequence[Size]
    case: int = 0

    def __str__(self) -> str:
        return f"{self.claim.file} {tuple(self.sizes[-1])} {self.case}"


class Proofs:
    """The search for counterexamples. It keeps the first to each claim, as the text of a file."""

    def __init__(self, claims: Sequence[Claim], agents: int, encodings: Encodings):
        self._claims, self._agents, self._encodings = claims, agents, encodings
        self.counterexamples: dict[Claim, str] = {}
        self.covered = 0  # The claims that have not failed hold up to so many nodes.

    def has_k(self, claim: Claim) -> bool:
        """Whether the claim speaks of k, and so must be tried for each k."""
        return "oversight_k" in self._encodings.text(*claim.files)

    def run(self, nodes: int, workers: Workers, journal: Journal) -> None:
        """Try the sizes up to `nodes` in order. A claim that has failed is not tried again."""
        while self.covered < nodes:
            top = min(max(self.covered + 1, _SMALL), nodes)
            self._run_up_to(top, workers, journal)
            self.covered = top

    def _run_up_to(self, top: int, workers: Workers, journal: Journal) -> None:
        standing = [claim for claim in self._claims if claim not in self.counterexamples]
        pieces = [piece for claim in standing for piece in self._pieces(claim, top)]
        calls = [
            (i, partial(_try, piece, self._encodings, self.has_k(piece.claim)))
            for i, piece in enumerate(pieces)
            if str(piece) not in journal.passed
        ]
        activity, done = f"Proving claims on {top} nodes", len(pieces) - len(calls)
        report_progress(activity, done, len(pieces))
        found: dict[int, str] = {}
        with closing(workers.run(calls)) as results:
            for i, example in results:
                if example is None:
                    journal.record(str(pieces[i]))
                else:
                    found[i] = example
                done += 1
                report_progress(activity, done, len(pieces))
        for i in sorted(found):  # In order, so that the result is the same however work was spread.
            self.counterexamples.setdefault(pieces[i].claim, found[i])

    def _pieces(self, claim: Claim, top: int) -> Iterator[_Piece]:
        ks = range(1, self._agents + 1) if self.has_k(claim) else [1]
        sizes = [Size(n, self._agents, k) for n in range(self.covered + 1, top + 1) for k in ks]
        if top <= _SMALL:
            yield _Piece(claim, sizes)
        else:
            for size in sizes:
                for case in range(len(cases(top))):
                    yield _Piece(claim, [size], case)


def _try(piece: _Piece, encodings: Encodings, has_k: bool) -> str | None:
    """Return a counterexample from one piece, if it has any."""
    for size in piece.sizes:
        if piece.case == 0 and not has_premises(piece.claim, size, encodings):
            return f"% No mechanism of size {size.nodes} meets the premises, so nothing is shown.\n"
        model = refute(piece.claim, size, encodings, cases(size.nodes)[piece.case])
        if model is None and piece.claim.small and size.nodes <= _SMALL:
            model = refute(piece.claim.small, size, encodings)
        if model is not None:
            return _as_instance(piece.claim, model, size.nodes, size.k if has_k else None)
    return None


def _as_instance(claim: Claim, model: Model, size: int, k: int | None) -> str:
    def atoms(name: str) -> list[str]:
        return sorted(f"{name}({','.join(map(str, row))})" for row in model[name])

    for_k = f", for k = {k}" if k else ""
    lines = [f"% Against: {claim.statement}{for_k}", f"node(1..{size})."]
    for name in ("edge", "initial", "harmful", "nature", "controls", "forbidden_move"):
        lines.append(" ".join(f"{atom}." for atom in atoms(name)))
    lines += [f"% {' '.join(atoms(name))}" for name in ("iota", "rho", "rank") if model[name]]
    return "".join(line + "\n" for line in lines if line)
