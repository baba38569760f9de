"""Checking many mechanisms in one piece of work, which can go to another process."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from oversight_asp.asp.library import Encodings
from oversight_asp.crosscheck.claims import CLAIMS, DEPEND_ON_THE_START, Examination, failure_of
from oversight_asp.model.graph import Graph, Rank
from oversight_asp.model.mechanism import Mechanism


@dataclass(frozen=True)
class Case:
    """A mechanism to check, which is built only where it is checked.

    With `every_start`, each node in turn is tried as the initial one.
    """

    source: str
    build: Callable[[], Mechanism]
    every_start: bool = False


class Example(NamedTuple):
    """A mechanism on which a claim fails, and the case that it comes from."""

    source: str
    mechanism: Mechanism


@dataclass
class Tally:
    """What has been checked, and what has failed."""

    checked: int = 0
    with_cycles: int = 0
    with_nature: int = 0
    with_sets: int = 0
    iota: Counter[Rank] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Example] = field(default_factory=dict)

    def counts(self) -> list[object]:
        """Return what the journal keeps of a tally without failures."""
        return [
            self.checked,
            self.with_cycles,
            self.with_nature,
            self.with_sets,
            [*self.iota.items()],
        ]

    @staticmethod
    def of_counts(counts: Sequence[Any]) -> "Tally":
        """Undo `counts`."""
        checked, cycles, nature, sets, iota = counts
        return Tally(checked, cycles, nature, sets, Counter(dict(iota)))

    def add(self, later: "Tally") -> None:
        """Add another tally to this one. The earlier example of each claim is kept."""
        self.checked += later.checked
        self.with_cycles += later.with_cycles
        self.with_nature += later.with_nature
        self.with_sets += later.with_sets
        self.iota += later.iota
        self.failed += later.failed
        self.examples = later.examples | self.examples


def check_batch(cases: Sequence[Case], encodings: Encodings) -> Tally:
    """Check every claim on every case."""
    tally = Tally()
    for case in cases:
        mechanism = case.build()
        variants = [mechanism]
        if case.every_start:
            variants = [mechanism.replace(initial=[v]) for v in mechanism.nodes]
        failed = set()
        for variant in variants:
            examination = Examination(variant, encodings)
            tally.iota[examination.most_oversight] += 1
            for claim, check in CLAIMS.items():
                applies = variant is variants[0] or check in DEPEND_ON_THE_START
                if applies and failure_of(claim, examination):
                    failed.add(claim)
                    tally.examples.setdefault(claim, Example(case.source, variant))
        tally.checked += 1
        tally.failed.update(failed)
        if _has_cycle(mechanism.graph):
            tally.with_cycles += 1
        if mechanism.nature:
            tally.with_nature += 1
        if mechanism.graph.sets:
            tally.with_sets += 1
    return tally


def _has_cycle(graph: Graph) -> bool:
    try:
        TopologicalSorter(dict(enumerate(graph.successors))).prepare()
    except CycleError:
        return True
    return False
