"""Each instance's header gives its known answers."""

import re

import pytest

from oversight_asp import load, rankings, search, solve, verify
from tests import brute
from tests.support import INSTANCES, instance

MEASURES = {
    "max_oversight": lambda m: solve(m, engine="both").max_oversight,
    "degree": lambda m: verify(m, engine="both").degree,
    "contributory": lambda m: verify(m, responsibility="contributory", engine="both").degree,
    "best_effort": lambda m: verify(m, responsibility="best-effort", engine="both").degree,
    "iota": lambda m: verify(m).max_oversight,
    "rankings": lambda m: rankings(m, count=True).count,
    "search": lambda m: search(m).k,
    "changes": lambda m: search(m, minimize="changes").changes,
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", sorted(path.stem for path in INSTANCES.glob("*.lp")))
def test_known_answers(name):
    header = re.search(r"^% Known answers: (.*)", (INSTANCES / f"{name}.lp").read_text(), re.M)[1]
    known = {key: int(value) for key, value in re.findall(r"(\w+) = (\d+)", header)}
    m = instance(name)
    assert {key: MEASURES[key](m) for key in known} == known
    assert brute.max_oversight(m) == known.get("iota", known["max_oversight"])
    if len(m.nodes) < 20:
        assert (brute.Hidden if m.information_set else brute.Responsibility)(m).degree() == known[
            "degree"
        ]


@pytest.mark.parametrize("name", ["software_release", "tool_use"])
def test_the_proposed_change_mends_the_example(cli, tmp_path, name):
    given, mended = INSTANCES / f"{name}.lp", tmp_path / "mended.lp"
    assert cli("verify", given).code == 1
    assert cli("search", given, "--minimize", "changes", "-o", mended).code == 0
    assert cli("verify", mended).code == 0


@pytest.mark.parametrize("path", sorted(INSTANCES.glob("*.toml")), ids=lambda path: path.stem)
def test_known_answers_of_processes(path):
    known = dict(
        re.findall(r"(\w+) = (\d+)", re.search("Known answers: (.*)", path.read_text())[1])
    )
    m = load(path, strict=True)
    assert {key: str(MEASURES[key](m)) for key in known} == known
