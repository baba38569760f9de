import json

import pytest

from oversight_asp import Mechanism, dumps, from_networkx, load, save, to_networkx, verify
from tests.formats.samples import WRITABLE
from tests.support import INSTANCES, ROOT, instance

# At "b", both actions make one move.
BALLOT = Mechanism(
    [("dice", "a"), ("dice", "b"), ("a", "Lake A"), ("a", "ok"), ("b", "ok")],
    ["dice"],
    ["Lake A"],
    nature=["dice"],
    control={"Zoë": ["a", "b"]},
    information_set={"a": "the booth", "b": "the booth"},
    actions={("a", "Lake A"): "aye", ("a", "ok"): "no / never", ("b", "ok"): ["aye", "no / never"]},
    forbidden_move=[("a", "Lake A")],
)


@pytest.mark.parametrize("format", WRITABLE)
def test_files_of_version_2_still_open(format):
    assert load(ROOT / "tests" / "saved" / f"version_2.{format}", strict=True) == BALLOT


@pytest.mark.parametrize("format", WRITABLE)
def test_every_writer_keeps_sets(tmp_path, format):
    save(BALLOT, tmp_path / f"m.{format}")
    assert load(tmp_path / f"m.{format}", strict=True) == BALLOT


def test_and_networkx():
    assert from_networkx(to_networkx(BALLOT), strict=True) == BALLOT


def test_version_2_is_written_only_where_it_is_needed():
    def version(m):
        return json.loads(dumps(m, "json"))["graph"]["oversight"]["version"]

    assert version(BALLOT.replace(forbidden_move=())) == 2
    assert version(BALLOT.replace(forbidden_move=(), information_set=None)) == 1


def test_an_edge_may_list_its_actions(file):
    document = json.loads(dumps(BALLOT, "json"))
    document["edges"][-2:] = [{"source": "b", "target": "ok", "action": ["aye", "no / never"]}]
    assert load(file(json.dumps(document), "m.json")) == BALLOT


@pytest.mark.parametrize("key", ["infoset", "information-set", "InformationSets"])
def test_a_set_that_is_not_read_is_reported(cli, file, key):
    text = dumps(BALLOT, "json").replace("information_set", key)
    ran = cli("verify", file(text, "m.json"), "--strict")
    assert ran.code == 2
    assert "Did you mean information_set?" in ran.err


def test_a_misspelt_predicate_is_reported_but_not_refused(cli, file):
    ran = cli("verify", file(dumps(BALLOT).replace("information_set", "informationset")))
    assert ran.code == 0
    assert "Did you mean information_set/2?" in ran.err


def test_a_harm_leaves_its_set():
    m = load(INSTANCES / "three_factories_concurrent.lp", harmful=["v5", "v6", "u1", "u6"])
    assert [u for u, seen in m.information_set.items() if seen == "F3"] == ["v4", "v7"]


def test_sets_can_be_ignored_in_any_format():
    path = INSTANCES / "three_factories_concurrent.lp"
    assert load(path, ignore_information_sets=True) == instance("three_factories")


PENNIES = """EFG 2 R "" { "Hider" "Seeker" }
p "" 1 1 "" { "" "" } 0
p "" 2 1 "" { "same" "same" } 0  t "" 1 "" { 0 1 }  t "" 2 "" { 0 -1 }
p "" 2 1 "" { "left" "right" } 0  t "" 2  t "" 1
"""


def test_the_actions_of_a_game_are_matched_by_position(file):
    path = file(PENNIES, "m.efg")
    assert verify(load(path, harm_below={2: 0})).degree == 0
    assert verify(load(path, harm_below={2: 0}, ignore_information_sets=True)).degree == 1
