"""The text of `validate` and `prove`."""

from collections.abc import Iterator

from oversight_asp.api.prove import ClaimResult, Proof
from oversight_asp.api.validate import Validation
from oversight_asp.model.names import counted
from oversight_asp.views import words


def validation_lines(result: Validation) -> Iterator[str]:
    checked = counted(result.checked, "mechanism")
    if result.failures:
        yield f"Failed: {len(result.failures)} of {len(result.claims)} claims, on {checked}."
    else:
        yield f"Passed: every claim holds on {checked}."
    yield ""
    yield from words.table(
        [(claim, f"FAILS on {n:,}" if n else "holds") for claim, n in result.claims.items()]
    )
    yield ""
    counts = [f"{n:,}" for n in result.iota.values()]
    yield from words.table([("iota at the start", *result.iota), ("times", *counts)])
    yield (
        f"  {result.with_cycles:,} had a cycle, {result.with_nature:,} had nature, and "
        f"{result.with_information_sets:,} had information sets."
    )
    for failure in result.failures:
        yield ""
        yield f"% Against: {failure.claim}"
        yield f"% {failure.message}"
        yield f"% Shrunk from {failure.source}. Save this, and give it to `validate` to replay it."
        yield from (" ".join(part.split("\n")).strip() for part in failure.instance.split("\n\n"))


def proof_lines(proof: Proof) -> Iterator[str]:
    scope = f"every mechanism of up to {counted(proof.nodes, 'node')}"
    failed = [claim for claim in proof.claims if not claim.proved]
    if failed:
        yield f"Not proved: {len(failed)} of {counted(len(proof.claims), 'claim')} failed."
    else:
        yield f"Proved: {counted(len(proof.claims), 'claim')}, on {scope}."
    yield ""
    yield from words.table([(c.statement, _outcome(c)) for c in proof.claims])
    yield ""
    yield "This covers any edges, loops, harmful sinks, initial nodes and nature nodes."
    for claim in failed:
        yield ""
        yield from (claim.counterexample or "").splitlines()


def _outcome(claim: ClaimResult) -> str:
    if not claim.proved:
        return "FAILS"
    agents = f", agents <= {claim.agents}" if claim.agents else ""
    return f"proved{agents}" + (f", k <= {claim.k}" if claim.k else "")
