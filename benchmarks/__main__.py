"""Prints the tables of docs/performance.md. Name benchmarks to run only those."""

import compileall
import re
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from benchmarks.measure import Run, python, race
from benchmarks.processes import long_process

HERE = Path(__file__).parent
SCRATCH = tempfile.TemporaryDirectory()
TOOL = ("-m", "oversight_asp")
INSTANCES = HERE.parent / "instances"
THREE = (*TOOL, "solve", INSTANCES / "three_factories.lp")
STEP = ("-m", "benchmarks.steps")
Rows = Iterator[tuple[object, ...]]


@cache
def instance(family: str, nodes: int, seed: int = 0) -> Path:
    path = Path(SCRATCH.name, f"{family}-{nodes}-{seed}.lp")
    python(*STEP, "write", family, nodes, seed, path)
    return path


def versus(work: str, ours: Run, baseline: Run, target: float) -> tuple[object, ...]:
    ratio = ours.seconds / baseline.seconds
    return work, ours, baseline, f"{'under ' * baseline.stopped}{ratio:.3g}", _goal(ratio, target)


def _goal(value: float, target: float) -> str:
    return f"{target:g}, {'met' if value <= target else 'MISSED'}"


def against_clingo(
    encoding: str, answer: str, command: str, path: Path, *options: object
) -> tuple[Run, Run]:
    """Both must give the same answer. `answer` finds ours in the text."""
    plain = (*STEP, "clingo", path, HERE / "baselines" / encoding)
    ours, baseline = race((*TOOL, command, path, *options), plain)
    found = re.search(answer, ours.output)
    if not baseline.stopped and (found[1] if found else "none") != baseline.output.strip():
        raise SystemExit(f"{command} and {encoding} disagree on {path.name}")
    return ours, baseline


def iota() -> Rows:
    for family in ("layered", "chain"):
        run = python(*STEP, "iota", family, 10**6)
        ours, baseline = map(float, run.output.split())
        work, ratio = f"ι in memory, 1,000,000 nodes, {family}", ours / baseline
        yield work, f"{ours:.2f} s", f"{baseline:.2f} s", f"{ratio:.3g}", _goal(ratio, 1)


def solve() -> Rows:
    for family in ("layered", "chain", "factories", "panels"):
        path = instance(family, 10**5)
        runs = race((*TOOL, "solve", path), (*STEP, "clingo", path))
        yield versus(f"`solve`, 100,000 nodes, {family}", *runs, 1)


def asp() -> Rows:
    path = instance("layered", 10**4)
    runs = against_clingo("maximum.lp", r"^(\d+)-oversight", "solve", path, "--engine", "asp")
    yield versus("`solve --engine asp`, 10,000 nodes", *runs, 0.5)


def verify() -> Rows:
    runs = against_clingo("degree.lp", r"degree is (\d+)", "verify", instance("controlled", 10**5))
    yield versus("`verify`, 100,000 nodes, 8 agents", *runs, 0.25)


def contributory() -> Rows:
    plain = (*TOOL, "verify", instance("controlled", 10**5), "--json")
    runs = race((*plain, "--responsibility", "contributory"), plain)
    yield versus("Contributory `verify`, 100,000 nodes", *runs, 2)


def ballot() -> Rows:
    paths = instance("secret_ballot", 8191), instance("open_ballot", 8191)
    yield versus("`verify`, secret ballot of 12", *race(*((*TOOL, "verify", p) for p in paths)), 5)


def processes() -> Rows:
    long = Path(SCRATCH.name, "long.toml")
    long.write_text(long_process(200))
    diagram = (*TOOL, "verify", INSTANCES / "expenses.bpmn", "--harmful", "Claim paid")
    yield versus("`verify`, a BPMN diagram", *race(diagram, THREE, rounds=15), 1.5)
    yield versus("`verify`, process file of 200 steps", *race((*TOOL, "verify", long), THREE), 20)


def audit() -> Rows:
    runs = race((*TOOL, "audit", INSTANCES / "purchase_to_pay.toml"), THREE)
    yield versus("`audit` with its plan, purchase to pay", *runs, 15)


def search() -> Rows:
    for seed in range(3):
        path = instance("staffed", 2000, seed)
        runs = against_clingo("search.lp", r"^Found: (4)", "search", path, "-k", 4)
        yield versus(f"`search -k 4`, 2,000 nodes, seed {seed}", *runs, 0.1)


def start() -> Rows:
    runs = race(THREE, ("-c", "import clingo, typer"), rounds=15)
    yield versus("`solve`, three factories", *runs, 3)


def scaling() -> Rows:
    for family in ("layered", "chain", "factories", "panels"):
        small, large = race(*((*TOOL, "solve", instance(family, n)) for n in (10**5, 10**6)))
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        met = time <= 15 and memory <= 12 and large.megabytes < 1500
        yield family, large, f"{time:.1f}", f"{memory:.1f}", "met" if met else "MISSED"


TABLES = {
    ("Work", "Ours", "Baseline", "Ratio", "Target"): (
        iota,
        solve,
        asp,
        verify,
        contributory,
        ballot,
        processes,
        audit,
        search,
        start,
    ),
    ("Family", "1,000,000 nodes", "Time, ×", "Memory, ×", "Targets"): (scaling,),
}


def main(wanted: list[str]) -> None:
    names = [benchmark.__name__ for benchmarks in TABLES.values() for benchmark in benchmarks]
    if not set(wanted) <= set(names):
        raise SystemExit(f"The benchmarks are {', '.join(names)}.")
    # pip compiles a package when it installs it, as it has the baselines' libraries.
    compileall.compile_dir(HERE.parent / "oversight_asp", quiet=1)
    for header, benchmarks in TABLES.items():
        if chosen := [b for b in benchmarks if b.__name__ in (wanted or names)]:
            print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
            for row in (row for benchmark in chosen for row in benchmark()):
                print(f"| {' | '.join(map(str, row))} |", flush=True)


main(sys.argv[1:])
