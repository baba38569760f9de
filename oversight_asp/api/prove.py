"""Do the paper's claims hold on every mechanism of up to N nodes?"""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

from oversight_asp.api.result import Answer
from oversight_asp.asp.edited import encodings_folder, load_edited
from oversight_asp.asp.library import Encodings, lp_files
from oversight_asp.asp.proof import Claim, read_claim
from oversight_asp.asp.vacuity import hollow_premise
from oversight_asp.crosscheck.journal import Journal
from oversight_asp.crosscheck.proofs import Proofs
from oversight_asp.crosscheck.workers import working
from oversight_asp.errors import Undecided, heeding, option
from oversight_asp.model.names import several, unknown, whole_number
from oversight_asp.runtime.files import StrPath
from oversight_asp.runtime.limits import time_limit
from oversight_asp.runtime.resources import shipped

_MOST_NODES = 12


@dataclass(frozen=True)
class ClaimResult:
    """`agents` and `k` are the largest that were covered, where the claim speaks of them."""

    name: str
    statement: str = field(repr=False)
    proved: bool
    agents: int | None = field(repr=False)
    k: int | None = field(repr=False)
    counterexample: str | None = field(repr=False)


@dataclass(frozen=True)
class Proof(Answer):
    """`counterexample` is the first claim's that fails: an .lp file with the fewest nodes."""

    proved: bool
    nodes: int
    claims: list[ClaimResult] = field(repr=False)
    counterexample: str | None = field(repr=False)

    def __bool__(self) -> bool:
        return self.proved


def prove(
    nodes: int,
    *,
    agents: int | None = None,
    claims: Iterable[str] = (),
    jobs: int = 1,
    executor: Executor | None = None,
    cluster: Any = None,
    resume: StrPath | None = None,
    encodings: StrPath | None = None,
    strict: bool = False,
    timeout: float | None = None,
) -> Proof:
    """Look for a counterexample to each claim among all mechanisms of up to `nodes` nodes.

    By default `claims` are all in the folder claims/, and `agents` is one less than `nodes`:
    enough for each decision node to have its own wherever there is harm. The work is spread, and
    resumed, as for `validate`.
    """
    whole_number(jobs, 1, option("jobs"))
    whole_number(nodes, 1, option("nodes"))
    agents = max(nodes - 1, 1) if agents is None else whole_number(agents, 1, option("agents"))
    if max(nodes, agents) > _MOST_NODES:
        raise Undecided(f"more than {_MOST_NODES} nodes or agents are far beyond clingo's reach")
    with time_limit(timeout), heeding(strict):
        chosen = _chosen(list(map(str, several(claims))), encodings)
        library = load_edited(encodings, dict.fromkeys(f for claim in chosen for f in claim.files))
        hollow = {claim: hollow_premise(claim, library) for claim in chosen if encodings}
        proofs = Proofs(chosen, agents, library)
        journal = Journal(resume, ("prove", agents, sorted(library.edited.items())))
        try:
            with working(jobs, bool(encodings), executor, cluster) as workers:
                proofs.run(nodes, workers, journal)
        except Undecided as limit:
            failed = [f"{claim.name} FAILS" for claim in proofs.against]
            settled = ", ".join([f"all sizes up to {proofs.covered}", *failed])
            raise Undecided(f"{limit}. Settled so far: {settled}.") from None
        results = [_result(claim, proofs, agents, library, hollow.get(claim)) for claim in chosen]
        example = next((r.counterexample for r in results if r.counterexample), None)
        return Proof(all(result.proved for result in results), nodes, results, example)


def _chosen(names: list[str], encodings: StrPath | None) -> list[Claim]:
    files = lp_files(shipped("encodings"))
    files |= lp_files(encodings_folder(encodings)) if encodings else {}
    known = {f.partition("/")[2]: f for f in files if f.startswith(("claims/", "conjectures/"))}
    for name in names:
        if name not in known:
            raise unknown("claim", name, "--claim", list(known))
    wanted = [known[name] for name in names] or [f for f in files if f.startswith("claims/")]
    return [read_claim(file, files[file]) for file in wanted]


def _result(
    claim: Claim, proofs: Proofs, agents: int, encodings: Encodings, hollow: str | None
) -> ClaimResult:
    has_k = proofs.has_k(claim)
    covered = agents if has_k or "oversight_agents" in encodings.text(*claim.files) else None
    example = proofs.against.get(claim) or (hollow and f"% {hollow}, so nothing is shown.\n")
    return ClaimResult(
        claim.name, claim.statement, not example, covered, agents if has_k else None, example
    )
