import pytest

from oversight_asp import load
from tests.support import needs_graphviz

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")


@needs_graphviz
def test_dot_clusters_ports_and_defaults(file):
    text = """/* } */ digraph { charset=latin1
        a [initial=yes agent="Zoë " label=<<b>"}</b>>]
        subgraph cluster_bad { node [harmful=true]; h; g [harmful=false] }
        a:out:s -> { h; "x:y" } [label="go\\non"]; "x:y" -> g:n // }
    }"""
    m = load(file(text.encode("latin-1"), "m.gv"))
    assert set(m.edges) == {("a", "h"), ("a", "x:y"), ("x:y", "g")}
    assert m.harmful == ("h",)
    assert m.control == {"Zoë": ("a",)}
    assert m.actions["a", "h"] == "go\non"


def test_without_the_extra_the_message_says_how_to_get_it(cli, file, monkeypatch):
    monkeypatch.setattr("oversight_asp.runtime.graphviz.available", lambda: False)
    ran = cli("solve", file("digraph { a -> b }", "m.dot"))
    assert ran.code == 2
    assert "pip install" in ran.err
