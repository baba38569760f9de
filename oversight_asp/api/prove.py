"""Do the paper's claims hold on every mechanism of up to N nodes?"""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial

from oversight_asp.api.result import Answer
from oversight_asp.asp.edited import encodings_folder, load_edited
from oversight_asp.asp.library import Encodings, lp_files
from oversight_asp.asp.proof import Claim, read_claim, refute
from oversight_asp.asp.solver import Model
from oversight_asp.asp.vacuity import hollow_premise
from oversight_asp.crosscheck.workers import spread
from oversight_asp.errors import Undecided, heeding
from oversight_asp.model.names import several, unknown, whole_number
from oversight_asp.runtime.files import StrPath
from oversight_asp.runtime.limits import time_limit
from oversight_asp.runtime.progress import stage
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
    encodings: StrPath | None = None,
    strict: bool = False,
    timeout: float | None = None,
) -> Proof:
    """Look for a counterexample to each claim among all mechanisms of up to `nodes` nodes.

    By default `claims` are all in the folder claims/, and `agents` is one less than `nodes`:
    enough for each decision node to have its own wherever there is harm.
    """
    whole_number(jobs, 1, "--jobs")
    whole_number(nodes, 1, "--nodes")
    agents = max(nodes - 1, 1) if agents is None else whole_number(agents, 1, "--agents")
    if max(nodes, agents) > _MOST_NODES:
        raise Undecided(f"more than {_MOST_NODES} nodes or agents are far beyond clingo's reach")
    with time_limit(timeout), heeding(strict):
        chosen = _chosen(list(map(str, several(claims))), encodings)
        library = load_edited(encodings, dict.fromkeys(f for claim in chosen for f in claim.files))
        hollow = {claim: hollow_premise(claim, library) for claim in chosen if encodings}
        calls = [partial(_try, c, nodes, agents, library, hollow.get(c)) for c in chosen]
        results: list[ClaimResult] = []
        stage("Proving claims", 0, len(calls))
        try:
            with closing(spread(calls, jobs, bool(encodings))) as answers:
                for answer in answers:
                    results.append(answer)
                    stage("Proving claims", len(results), len(calls))
        except Undecided as limit:
            settled = ", ".join(f"{r.name} {'holds' if r.proved else 'FAILS'}" for r in results)
            raise Undecided(f"{limit}. Settled so far: {settled or 'no claim'}.") from None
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


def _try(
    claim: Claim, nodes: int, agents: int, encodings: Encodings, hollow: str | None
) -> ClaimResult:
    program = encodings.text(*claim.files)
    has_k = "oversight_k" in program
    covered = agents if has_k or "oversight_agents" in program else None
    result = partial(
        ClaimResult, claim.name, claim.statement, agents=covered, k=agents if has_k else None
    )
    for size in range(1, nodes + 1):
        for k in range(1, agents + 1) if has_k else [1]:
            model, meaningful = refute(claim, size, agents, k, encodings)
            if model is not None:
                return result(False, counterexample=_as_instance(claim, model, size, k * has_k))
            if not meaningful:
                note = f"% No mechanism of size {size} meets the premises, so nothing is shown.\n"
                return result(False, counterexample=note)
    if hollow:
        return result(False, counterexample=f"% {hollow}, so nothing is shown.\n")
    return result(True, counterexample=None)


def _as_instance(claim: Claim, model: Model, size: int, k: int) -> str:
    def atoms(name: str) -> list[str]:
        return sorted(f"{name}({','.join(map(str, row))})" for row in model[name])

    lines = [f"% Against: {claim.statement}" + (f", for k = {k}" if k else ""), f"node(1..{size})."]
    for name in ("edge", "initial", "harmful", "nature", "controls", "forbidden_move"):
        lines.append(" ".join(f"{atom}." for atom in atoms(name)))
    lines += [f"% {' '.join(atoms(name))}" for name in ("iota", "rho", "rank") if model[name]]
    return "".join(line + "\n" for line in lines if line)
