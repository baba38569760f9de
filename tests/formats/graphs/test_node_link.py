import json

import pytest

from oversight_asp import load
from tests.formats.samples import node_link

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")


@pytest.mark.parametrize("word", [True, "true", "True", "TRUE", " yes", "1", 1, 1.0])
def test_ways_to_say_true(file, word):
    assert load(file(node_link(word), "m.json")).harmful == ("(2, 'x')", "3")


@pytest.mark.parametrize("word", [False, "false", "False", "no", "0", 0, "", None, float("nan")])
def test_ways_to_say_false(file, word):
    assert load(file(node_link(word, "edges"), "m.json")).harmful == ("3",)


def test_the_header_as_a_spreadsheet_leaves_it(file):
    header = {"oversight": {"version": "1", "escaped": "false"}}
    text = node_link(graph=header).replace('"Initial"', '"label": "~41~", "Initial"')
    assert load(file(text, "m.json")).labels == {"1": "~41~"}


def test_edges_by_position(file):
    old = {
        "directed": True,
        "nodes": [{"id": "a"}, {"id": "b"}],
        "links": [{"source": 1, "target": 0}],
    }
    assert load(file(json.dumps(old), "m.json"), initial="b").edges == (("b", "a"),)
