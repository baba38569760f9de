import json
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oversight_asp import (
    InputError,
    Mechanism,
    OversightWarning,
    Undecided,
    dumps,
    explore,
    from_networkx,
    load,
    save,
    solve,
    to_networkx,
    verify,
)
from tests.support import INSTANCES, ROOT, instance, needs_graphviz

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")
WRITABLE = ["lp", "json", "graphml", pytest.param("dot", marks=needs_graphviz)]

PIECES = [
    "a",
    "B",
    "7",
    "007",
    " ",
    '"',
    "\\",
    "\n",
    "\r",
    "\t",
    "\x1b",
    "%",
    "~",
    "~5c~",
    ":",
    "ü",
    "猫",
]
PIECES += [
    "<b>",
    "&amp;",
    "\\N",
    "f(",
    ")",
    ",",
    "node",
    "not",
    "%*",
    "\ufeff",
    "\uffff",
    "\x85",
    "😀",
]
AWKWARD = st.lists(st.sampled_from(PIECES), max_size=4).map("".join)


@st.composite
def awkward(draw):
    a, b, c, h, ok, ann, bob, idle, role = draw(
        st.lists(AWKWARD, min_size=9, max_size=9, unique=True)
    )
    return Mechanism(
        [(a, b), (a, ok), (b, c), (b, b), (c, h), (c, a)],
        [a, b],
        [h],
        nature=[b],
        agents=[ann, bob, idle],
        control={ann: [a], bob: [c]},
        labels={a: draw(AWKWARD)},
        actions={(a, b): draw(AWKWARD)},
        requires={h: 2},
        roles={role: [a]},
        allowed={role: [ann, idle]},
        apart=[(role, c)],
        capacity={bob: 0},
        can_veto=[c],
    )


@pytest.mark.parametrize("format", WRITABLE)
@settings(max_examples=60)
@given(awkward())
def test_awkward_names_survive_every_writer(tmp_path_factory, format, m):
    path = tmp_path_factory.mktemp("trip") / f"m.{format}"
    save(m, path)
    assert load(path) == m


@given(awkward())
def test_and_networkx(m):
    assert from_networkx(to_networkx(m)) == m


@pytest.mark.parametrize("format", WRITABLE)
def test_convert_keeps_the_rules_and_says_what_it_drops(cli, tmp_path, format):
    out = tmp_path / f"OUT.{format.upper()}"
    ran = cli("convert", INSTANCES / "software_release.lp", "-o", out)
    assert load(out) == instance("software_release")
    assert ("team/2" in ran.err) == (format != "lp")
    assert ("team(ana,development)." in out.read_text()) == (format == "lp")


def test_networkx_reads_what_we_write(tmp_path):
    m = instance("payment_approval")
    save(m, tmp_path / "m.graphml")
    assert from_networkx(nx.read_graphml(tmp_path / "m.graphml")) == m
    assert from_networkx(nx.node_link_graph(json.loads(dumps(m, "json")), edges="edges")) == m


SMALL = Mechanism(
    [("prüfen", "Schaden €"), ("prüfen", "ok")],
    "prüfen",
    "Schaden €",
    control={"Zoë O'Neil": ["prüfen"]},
)
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old mac": lambda text: ("\n" + text).replace("\n", "\r").encode(),
}


@pytest.mark.parametrize("format", WRITABLE)
@pytest.mark.parametrize("way", SAVED)
def test_files_as_editors_save_them(file, format, way):
    assert load(file(SAVED[way](dumps(SMALL, format)), f"m.{format}")) == SMALL


@pytest.mark.parametrize("way", SAVED)
def test_included_files_as_editors_save_them(file, way):
    file(SAVED[way]("% größer\n" + dumps(SMALL)), "teil ü.lp")
    assert load(file('#include "teil ü.lp".')) == SMALL


def test_a_code_page_is_never_guessed_in_silence(file):
    path = file('edge("да",h). initial("да"). harmful(h).'.encode("cp1251"))
    with pytest.warns(OversightWarning, match="--encoding"):
        load(path)
    assert load(path, encoding="cp1251").initial == ("да",)


def node_link(harmful="true", links="links", **more):
    nodes = [
        {"id": 1, "Initial": 1},
        {"id": [2, "x"], "harmful": harmful},
        {"id": 3, "harmful": "yes"},
    ]
    edges = [{"source": 1, "target": [2, "x"]}, {"source": 1, "target": 3, "key": 0}]
    return json.dumps({"directed": True, "nodes": nodes, links: edges} | more)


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


@pytest.mark.parametrize("format", WRITABLE)
def test_files_of_version_1_still_open(format):
    assert load(ROOT / "tests" / "saved" / f"version_1.{format}") == Mechanism(
        [
            ("ask", "dice"),
            ("ask", "ok"),
            ("dice", "sign\\"),
            ("sign\\", "Lake A"),
            ("sign\\", "ok"),
        ],
        ["ask"],
        ["Lake A"],
        agents=["ann", "Zoë", "idle"],
        control={"ann": ["ask"], "Zoë": ["sign\\"]},
        nature=["dice"],
        labels={"ask": "first\nlook"},
        actions={("ask", "ok"): 'say "no"'},
        requires={"Lake A": 2},
        roles={"desk": ["ask"]},
        allowed={"desk": ["ann", "idle"]},
        apart=[("desk", "sign\\")],
        capacity={"ann": 1},
        can_veto=["ask"],
    )


def test_edges_by_position(file):
    old = {
        "directed": True,
        "nodes": [{"id": "a"}, {"id": "b"}],
        "links": [{"source": 1, "target": 0}],
    }
    assert load(file(json.dumps(old), "m.json"), initial="b").edges == (("b", "a"),)


YED = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="g" for="node" yfiles.type="nodegraphics"/>
<key id="e" for="edge" yfiles.type="edgegraphics"/>
<key id="h" for="node" attr.name="harmful" attr.type="boolean"><default>yes</default></key>
<graph edgedefault="directed">
 <node id="n0"><data key="h">false</data>
  <data key="g"><y:ShapeNode><y:NodeLabel/><y:NodeLabel>Start
here<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
 <node id="n1" yfiles.foldertype="group"><data key="h">false</data><graph edgedefault="directed">
  <node id="n1::n0">
   <data key="g"><y:ShapeNode><y:NodeLabel>End</y:NodeLabel></y:ShapeNode></data></node>
  <node id="n1::n1"><data key="h">0</data>
   <data key="g"><y:ShapeNode><y:NodeLabel>End</y:NodeLabel></y:ShapeNode></data></node>
 </graph></node>
 <edge source="n0" target="n1::n0"><data key="e"><y:PolyLineEdge><y:EdgeLabel>go</y:EdgeLabel>
  </y:PolyLineEdge></data></edge>
 <edge source="n0" target="n1::n1"/>
</graph></graphml>"""


def test_yed_groups_labels_and_defaults(file):
    path = file(YED, "m.graphml")
    m = load(path, initial=["Start here"])
    assert (m.initial, m.harmful, m.actions) == (("n0",), ("n1::n0",), {("n0", "n1::n0"): "go"})
    with pytest.raises(InputError, match=r"End fits several nodes\. Give one of n1::n0, n1::n1"):
        load(path, initial=["n0"], harmful=["End"])
    with pytest.raises(InputError, match="Candidates: n0"):
        load(path)


def test_gephi_style_keys_in_odd_places(file):
    text = """<graphml><graph edgedefault="directed">
        <key id="d" for="node" attr.name="Harmful"/><key id="d" for="edge" attr.name="Edge Label"/>
        <node id="a"/><node id="h"><data key="d">true</data></node>
        <edge source="a" target="h"><data key="d">go</data></edge></graph></graphml>"""
    m = load(file(text, "m.graphml"), initial="a")
    assert (m.harmful, m.actions) == (("h",), {("a", "h"): "go"})


def test_networkx_keeps_defaults_apart():
    graph = nx.MultiDiGraph([(0, 1), (0, 1), (0, 2)], node_default={"harmful": True})
    nx.set_node_attributes(graph, {0: {"harmful": False, "agent": 1.0}, 2: {"harmful": "no"}})
    m = from_networkx(graph, initial=[0])
    assert (m.harmful, m.control, len(m.edges)) == (("1",), {"1": ("0",)}, 2)


@needs_graphviz
def test_dot_clusters_ports_and_defaults(file):
    text = """/* } */ digraph { charset=latin1
        a [initial=yes agent="Zoë " label=<<b>"}</b>>]
        subgraph cluster_bad { node [harmful=true]; h; g [harmful=false] }
        a:out:s -> { h; "x:y" } [label="go\\non"]; "x:y" -> g:n // }
    }"""
    m = load(file(text.encode("latin-1"), "m.gv"))
    assert set(m.edges) == {("a", "h"), ("a", "x:y"), ("x:y", "g")}
    assert (m.harmful, m.control, m.actions["a", "h"]) == (("h",), {"Zoë": ("a",)}, "go\non")


def test_without_the_extra_the_message_says_how_to_get_it(cli, file, monkeypatch):
    monkeypatch.setattr("oversight_asp.graphviz.available", lambda: False)
    ran = cli("solve", file("digraph { a -> b }", "m.dot"))
    assert ran.code == 2
    assert "pip install" in ran.err


GAME = r"""EFG 2 D "A \"game\"" { "Row" "Column" }
c "top" 1 "" { "rain" .25 "sun" 3/4 "snow" 0 } 0
p "" 1 1 "" { "stay" "go" } 1 "toll" { -1, 0, }
t "" 2 "home" { 1.5 0 }
t "x" 3 "away" { 1e1, -2 }
p "x"
  2 1 "" { "stay" "go" } 0  t "" 2  t "" 0
p "" 1 1 0 t "" 3 t "" 3 "away"
"""


def test_a_game(file):
    path = file(GAME, "m.efg")
    m = load(path, harm_below={"Row": "3/5"})
    assert m.nodes == ("top", "n1", "n2", "n3", "n4", "n5", "n6")
    assert (m.nature, m.control) == (("top",), {"Row": ("n1",), "Column": ("n4",)})
    assert m.harmful == ("n2", "n6")  # The toll makes n2 worth a half.
    assert load(path, harm_below={1: 0.5}).harmful == ("n6",)
    assert load(path, harm_below={2: 0}).harmful == ("n3",)


def test_hidden_information_must_be_waived(cli, file):
    path = file(GAME.replace('"snow" 0', '"snow" 0.1'), "m.efg")
    refused = cli("solve", path, "--harm-below", "Row=1")
    assert refused.code == 2
    assert "--ignore-information-sets" in refused.err
    assert cli("solve", path, "--harm-below", "Row=1", "--ignore-information-sets").code == 0


def test_a_game_ten_thousand_deep(file):
    moves = "".join(f'p "" 1 {i} "" {{ "stop" "go" }} 0 t "" 0\n' for i in range(10_000))
    m = load(file(f'EFG 2 R "" {{ "A" }} {moves} t "" 1 "" {{ -1 }}', "m.efg"), harm_below={"A": 0})
    assert (solve(m).max_oversight, verify(m).degree) == (10_000, 1)


LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
REFUSED = [
    ("json", node_link(directed=False), "undirected"),
    ("json", node_link("perhaps"), "true or false"),
    ("json", node_link().replace('"target": 3', '"target": 4'), "unknown node 4"),
    ("json", node_link().replace('"id": 3', '"id": "1"'), "two nodes"),
    ("json", node_link().replace('"harmful": "yes"', '"harmfull": "yes"'), "Did you mean harmful?"),
    ("json", node_link(graph={"oversight": {"version": 2}}), "Upgrade"),
    ("json", "[" * 100_000, "nested"),
    ("json", '{\n"nodes": [}', "line 2"),
    ("graphml", YED.replace('"directed"', '"undirected"'), "undirected"),
    ("graphml", YED.replace("<edge ", '<edge directed="false" '), "undirected"),
    ("graphml", f'<!DOCTYPE g [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e12;</graphml>', "entity"),
    ("graphml", "<graphml>" + "<graph><node>" * 100_000, "nested"),
    ("graphml", YED[:-12], "not XML"),
    ("efg", GAME[:-15], "line 8"),
    ("efg", GAME + 't "" 0', "tree is complete"),
    ("efg", GAME.replace("1e1", "1e999999999"), "a payoff"),
    ("efg", GAME.replace('t "" 2  t', 't "" 2 "home" { 9 9 } t'), "other payoffs"),
    ("txt", "", "--format"),
    ("lp", b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
    ("dot", "digraph { a -> b } digraph { c }", "one graph"),
    ("dot", "digraph " + "{" * 100_000, "nested"),
    ("dot", "digraph { a -> \u201cb\u201d }", "straight"),
    pytest.param("dot", 'digraph { "%1" -> b }', "begins with %", marks=needs_graphviz),
    pytest.param("dot", "graph { a -- b }", "undirected", marks=needs_graphviz),
    pytest.param("dot", "digraph {\n a -> ; }", "line 2", marks=needs_graphviz),
]


@pytest.mark.parametrize(("format", "text", "complaint"), REFUSED, ids=range(len(REFUSED)))
def test_what_would_be_misread_is_refused(cli, file, format, text, complaint):
    ran = cli("solve", file(text, f"m.{format}"))
    assert ran.code == 2
    assert f"m.{format}" in ran.err
    assert complaint in ran.err


JUNK = [
    *'"{}[]<>/\\,:.%-0 \n',
    "null",
    "[]",
    "{}",
    "1e9",
    "\xff",
    "\0",
    "true",
    "&#0;",
    "t",
    "\\ud800",
]


@pytest.mark.parametrize("format", ["efg", "graphml", "json", "lp"])
def test_damaged_text_raises_only_our_errors(file, format):
    rng = random.Random(format)
    whole = GAME if format == "efg" else dumps(instance("software_release"), format)
    refused = 0
    for _ in range(40 if format == "lp" else 1500):
        text = whole
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(text))
            text = (
                text[:at] + rng.choice([*JUNK, "", ""]) + text[at + rng.choice([0, 1, 1, 7, 40]) :]
            )
        try:
            load(file(text.encode("latin-1"), f"m.{format}"))
        except InputError:
            refused += 1
    assert refused > 10


def test_exploring_the_three_factories():
    shores = ["AB", "BC", "AC"]
    m = explore(
        [""],
        lambda dumps: {lake: dumps + lake for lake in shores[len(dumps)]} if len(dumps) < 3 else {},
        lambda dumps: len(dumps) == 3 and len(set(dumps)) < 3,
        lambda dumps: "Purple" if dumps else "Pink",
    )
    assert (len(m.nodes), m.actions["A", "AC"], verify(m).degree) == (15, "C", 1)


def test_exploring_stops_at_its_limit_and_never_merges_states():
    with pytest.raises(Undecided, match="100 states"):
        explore([0], lambda n: [n + 1], lambda n: False, limit=100)
    with pytest.raises(InputError, match="one name"):
        explore([0], lambda n: ["0"], lambda n: False)


def test_two_spellings_of_one_agent_are_pointed_out(file):
    with pytest.warns(OversightWarning, match="two agents"):
        load(
            file(
                'edge(a,b). edge(b,h). initial(a). harmful(h). controls("Ann",a). controls(ann,b).'
            )
        )
