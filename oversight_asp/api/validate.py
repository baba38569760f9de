"""Do the Python algorithms and the encodings agree?"""

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from os import PathLike
from typing import Any

from oversight_asp.api.result import Answer, Subject, as_mechanism, size_of
from oversight_asp.asp.edited import load_edited
from oversight_asp.asp.library import Encodings
from oversight_asp.crosscheck import families
from oversight_asp.crosscheck.batches import Case, Tally, check_batch
from oversight_asp.crosscheck.claims import CLAIMS, ENCODINGS
from oversight_asp.crosscheck.journal import Journal
from oversight_asp.crosscheck.shrinking import shrink
from oversight_asp.crosscheck.workers import Workers, working
from oversight_asp.errors import Undecided, heeding, option
from oversight_asp.formats.catalogue import dumps
from oversight_asp.formats.programs.lp import write
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import whole_number
from oversight_asp.runtime.files import StrPath
from oversight_asp.runtime.limits import time_limit
from oversight_asp.runtime.progress import stage

_LARGEST_EXHAUSTIVE = 5
_BATCH = 10


@dataclass(frozen=True)
class Failure:
    """`instance` is a small .lp file on which `claim` fails, shrunk from `source`."""

    claim: str
    message: str
    source: str
    instance: str = field(repr=False)


@dataclass(frozen=True)
class Validation(Answer):
    """`claims` counts the mechanisms on which each fails, and `failures` has one example of each.

    `iota` counts how often each value was the least at the initial nodes.
    """

    checked: int
    failures: list[Failure]
    claims: dict[str, int] = field(repr=False)
    iota: dict[str, int] = field(repr=False)
    with_cycles: int = field(repr=False)
    with_nature: int = field(repr=False)
    size: dict[str, int] | None = field(repr=False)
    with_information_sets: int = field(default=0, repr=False)

    def __bool__(self) -> bool:
        return not self.failures


def validate(
    mechanisms: Subject | Iterable[Subject] = (),
    *,
    random: int = 0,
    seed: int = 0,
    exhaustive: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
    cluster: Any = None,
    resume: StrPath | None = None,
    encodings: StrPath | None = None,
    strict: bool = False,
    timeout: float | None = None,
) -> Validation:
    """Check every claim on `mechanisms`, `random` seeded ones, and all up to `exhaustive` nodes.

    With none of them, that is 100 random ones and all up to 3 nodes. The work goes to `executor`
    or a Dask `cluster`, and otherwise to `jobs` processes. The file `resume` keeps what has passed.
    """
    whole_number(random, 0, option("random"))
    whole_number(jobs, 1, option("jobs"))
    if whole_number(exhaustive, 0, option("exhaustive")) > _LARGEST_EXHAUSTIVE:
        raise Undecided(
            f"beyond {_LARGEST_EXHAUSTIVE} nodes there are too many to list. Use prove."
        )
    subjects = [mechanisms] if isinstance(mechanisms, Mechanism | str | PathLike) else [*mechanisms]
    if not (subjects or random or exhaustive):
        random, exhaustive = 100, 3
    with time_limit(timeout), heeding(strict):
        library = load_edited(encodings, ENCODINGS)
        given = list(map(as_mechanism, subjects))
        cases = _cases(given, random, seed, exhaustive)
        asked = ("validate", random, seed, exhaustive, sorted(library.edited.items()))
        journal = Journal(resume, chain(asked, map(write, given)))
        with working(min(jobs, len(cases)), bool(encodings), executor, cluster) as workers:
            tally = _sweep(cases, library, workers, journal)
            stage("Shrinking failures")
            failed = {claim: tally.examples[claim] for claim in CLAIMS if claim in tally.examples}
            shrunk = dict(
                workers.run((c, partial(shrink, c, m, library)) for c, (_, m) in failed.items())
            )
        return Validation(
            tally.checked,
            [
                Failure(c, shrunk[c][1], source, dumps(shrunk[c][0]))
                for c, (source, _) in failed.items()
            ],
            {claim: tally.failed[claim] for claim in CLAIMS},
            {str(rank): times for rank, times in sorted(tally.iota.items())},
            tally.with_cycles,
            tally.with_nature,
            size_of(given[0]) if len(given) == len(cases) == 1 else None,
            tally.with_sets,
        )


def _sweep(cases: list[Case], library: Encodings, workers: Workers, journal: Journal) -> Tally:
    size = 1 if len(cases) < 2 * _BATCH else _BATCH
    batches = {str(i): cases[i : i + size] for i in range(0, len(cases), size)}
    tallies = {
        key: Tally.of_counts(journal.passed[key]) for key in batches if key in journal.passed
    }
    left = [key for key in batches if key not in tallies]
    stage("Checking mechanisms", len(tallies), len(batches))
    with closing(
        workers.run((key, partial(check_batch, batches[key], library)) for key in left)
    ) as results:
        for key, tally in results:
            tallies[key] = tally
            if not tally.failed:
                journal.record(key, tally.counts())
            stage("Checking mechanisms", len(tallies), len(batches))
    total = Tally()
    for key in batches:  # In order, so that the examples are the same however the work was spread.
        total.add(tallies[key])
    return total


def _cases(given: list[Mechanism], random: int, seed: int, exhaustive: int) -> list[Case]:
    stage("Listing mechanisms")
    cases = []
    for i, mechanism in enumerate(given, 1):
        cases.append(
            Case(f"mechanism {i}", partial(families.with_some_control, mechanism, str(seed)))
        )
    for size in range(1, exhaustive + 1):
        for shape in families.all_shapes(size):
            build = partial(families.from_shape, shape, f"{seed} {shape}")
            cases.append(Case(f"all mechanisms of size {size}", build, every_start=True))
    for i in range(1, random + 1):
        build = partial(families.random_mechanism, f"{seed} {i}")
        cases.append(Case(f"random mechanism {i} of seed {seed}", build))
    return cases
