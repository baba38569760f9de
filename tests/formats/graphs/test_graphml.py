import pytest

from oversight_asp import InputError, load
from tests.formats.samples import YED

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")


def test_yed_groups_labels_and_defaults(file):
    path = file(YED, "m.graphml")
    m = load(path, initial=["Start here"])
    assert m.initial == ("n0",)
    assert m.harmful == ("n1::n0",)
    assert m.actions == {("n0", "n1::n0"): "go"}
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
    assert m.harmful == ("h",)
    assert m.actions == {("a", "h"): "go"}
