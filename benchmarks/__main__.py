"""Prints the tables of docs/performance.md. Name benchmarks to run only those."""

import compileall
import io
import json
import re
import subprocess
import sys
import tarfile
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
CP_SAT = ("-m", "benchmarks.cpsat")
FIRST_RELEASE = "436d21cbbfbc555c284e9b10dfd4f2894888512c"
Rows = Iterator[tuple[object, ...]]


@cache
def instance(family: str, nodes: int, seed: int = 0, format: str = "lp") -> Path:
    path = Path(SCRATCH.name, f"{family}-{nodes}-{seed}.{format}")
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


def reading() -> Rows:
    facts, ruled = instance("layered", 10**5).read_text(), Path(SCRATCH.name, "ruled.lp")
    for what, rule in (
        ("one small rule", "bad(harm). harmful(V) :- bad(V)."),
        ("a rule over all edges", "harmful(V) :- edge(_,V), not edge(V,_), V != safe."),
    ):
        ruled.write_text(facts.replace("harmful(harm).", rule))
        runs = race((*TOOL, "solve", ruled), (*STEP, "clingo", ruled))
        yield versus(f"`solve`, 100,000 nodes and {what}", *runs, 2)
    dot = instance("layered", 10**5, format="dot")
    yield versus(
        "`solve`, 100,000 nodes as DOT", *race((*TOOL, "solve", dot), (*STEP, "graphviz", dot)), 2
    )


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


def against_cp_sat(
    path: Path, objective: str, seconds: int = 40, rounds: int = 5
) -> tuple[Run, Run]:
    """Where both prove an optimum, it must be the same."""
    ours, peer = race(
        (*TOOL, "search", path, "-k", 6, "--minimize", objective, "--timeout", seconds, "--json"),
        (*CP_SAT, path, 6, objective, seconds),
        rounds=rounds,
    )
    found, (cost, proved) = json.loads(ours.output), peer.output.split()
    own = found["agents_used" if objective == "agents" else "changes"]
    agree = str(own) == cost if proved == "True" else cost == "None" or own <= int(cost)
    if found["optimal"] is False or not agree:
        raise SystemExit(f"on {path.name} we find {own} {objective}, and CP-SAT {cost}")
    return ours, peer


def staffing() -> Rows:
    small, large = instance("office", 30), instance("office", 60)
    yield versus("Fewest agents, office of 30", *against_cp_sat(small, "agents"), 1)
    yield versus("Fewest changes, office of 60", *against_cp_sat(large, "changes"), 1)
    k = json.loads(python(*TOOL, "search", small, "--json").output)["k"]
    yield versus("Highest k, office of 30", *race((*TOOL, "search", small), (*CP_SAT, small, k)), 1)
    ours, peer = against_cp_sat(large, "agents", rounds=1)
    agents, (cost, proved) = json.loads(ours.output)["agents_used"], peer.output.split()
    reached = f"{peer}; {cost}, {'proved' if proved == 'True' else 'not proved'}"
    ratio = f"{ours.seconds / peer.seconds:.3g}"
    yield (
        "Fewest agents, office of 60, within 40 s",
        f"{ours}; {agents}, proved",
        reached,
        ratio,
        _goal(agents, 12),
    )


def optima() -> Rows:
    for seed in range(10):
        questions = ((30, "agents"), (30, "changes"), (60, "changes"))
        runs = [
            against_cp_sat(instance("office", n, seed), goal, rounds=1) for n, goal in questions
        ]
        yield (
            seed,
            *(
                f"{peer.output.split()[0]}, at {ours.seconds / peer.seconds:.2f}"
                for ours, peer in runs
            ),
        )


def crosschecks() -> Rows:
    old = Path(SCRATCH.name, "first-release")
    archive = subprocess.run(
        ["git", "archive", FIRST_RELEASE], cwd=HERE.parent, capture_output=True, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(old, filter="data")
    compileall.compile_dir(old, quiet=1)
    as_released = f"import sys; sys.path.insert(0, {str(old)!r}); import oversight_asp.cli.main"
    as_released += "; oversight_asp.cli.main.main()"
    proof = ("prove", "--nodes", 6, "--claim", "theorem_1", "--claim", "rho_is_ranking")
    yield versus(
        "`prove --nodes 6`, two claims", *race((*TOOL, *proof), ("-c", as_released, *proof)), 0.33
    )
    sweep = (*TOOL, "validate", "--exhaustive", 4, "--jobs")
    yield versus("`validate --exhaustive 4`, two jobs", *race((*sweep, 2), (*sweep, 1)), 0.6)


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
        reading,
        asp,
        verify,
        contributory,
        ballot,
        processes,
        audit,
        search,
        staffing,
        crosschecks,
        start,
    ),
    ("Family", "1,000,000 nodes", "Time, ×", "Memory, ×", "Targets"): (scaling,),
    ("Seed", "Agents, 30", "Changes, 30", "Changes, 60"): (optima,),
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
