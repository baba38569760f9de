import networkx as nx
import pytest

from oversight_asp import from_networkx

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")


def test_networkx_keeps_defaults_apart():
    graph = nx.MultiDiGraph([(0, 1), (0, 1), (0, 2)], node_default={"harmful": True})
    nx.set_node_attributes(graph, {0: {"harmful": False, "agent": 1.0}, 2: {"harmful": "no"}})
    m = from_networkx(graph, initial=[0])
    assert m.harmful == ("1",)
    assert m.control == {"1": ("0",)}
    assert len(m.edges) == 2
