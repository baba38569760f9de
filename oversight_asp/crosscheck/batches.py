"""Checking many mechanisms in one piece of work, which can go to another process."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any

from oversight_asp.asp.library import Encodings
from oversight_asp.crosscheck.claims import CLAIMS, FROM_THE_START, Examination, complaint
from oversight_asp.model.graph import Graph, Rank
from oversight_asp.model.mechanism import Mechanism


@dataclass(frozen=True)
class Case:
    """With `every_start`, each node in turn is tried as the initial one."""

    source: str
    build: Callable[[], Mechanism]
    every_start: bool = False


@dataclass
class Tally:
    checked: int = 0
    with_cycles: int = 0
    with_nature: int = 0
    with_sets: int = 0
    iota: Counter[Rank] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    examples: dict[str, tuple[str, Mechanism]] = field(default_factory=dict)

    def counts(self) -> list[object]:
        """All that there is to one without failures, as JSON can hold it."""
        return [
            self.checked,
            self.with_cycles,
            self.with_nature,
            self.with_sets,
            [*self.iota.items()],
        ]

    @staticmethod
    def of_counts(counts: Sequence[Any]) -> "Tally":
        checked, cycles, nature, sets, iota = counts
        return Tally(checked, cycles, nature, sets, Counter(dict(iota)))

    def add(self, later: "Tally") -> None:
        self.checked += later.checked
        self.with_cycles += later.with_cycles
        self.with_nature += later.with_nature
        self.with_sets += later.with_sets
        self.iota += later.iota
        self.failed += later.failed
        self.examples = later.examples | self.examples


def check_batch(cases: Sequence[Case], encodings: Encodings) -> Tally:
    tally = Tally()
    for case in cases:
        mechanism = case.build()
        starts = [mechanism]
        if case.every_start:
            starts = [mechanism.replace(initial=[v]) for v in mechanism.nodes]
        failed = set()
        for start in starts:
            examination = Examination(start, encodings)
            tally.iota[examination.most] += 1
            for claim, check in CLAIMS.items():
                applies = start is starts[0] or check in FROM_THE_START
                if applies and complaint(claim, examination):
                    failed.add(claim)
                    tally.examples.setdefault(claim, (case.source, start))
        tally.checked += 1
        tally.failed.update(failed)
        tally.with_cycles += _has_cycle(mechanism.graph)
        tally.with_nature += bool(mechanism.nature)
        tally.with_sets += bool(mechanism.graph.sets)
    return tally


def _has_cycle(graph: Graph) -> bool:
    try:
        TopologicalSorter(dict(enumerate(graph.successors))).prepare()
    except CycleError:
        return True
    return False
