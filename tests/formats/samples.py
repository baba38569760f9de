"""Small files that the tests of several formats use."""

import json

import pytest

from tests.support import needs_graphviz

WRITABLE = ["lp", "json", "graphml", pytest.param("dot", marks=needs_graphviz)]


def node_link(harmful="true", links="links", **more):
    nodes = [
        {"id": 1, "Initial": 1},
        {"id": [2, "x"], "harmful": harmful},
        {"id": 3, "harmful": "yes"},
    ]
    edges = [{"source": 1, "target": [2, "x"]}, {"source": 1, "target": 3, "key": 0}]
    return json.dumps({"directed": True, "nodes": nodes, links: edges} | more)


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


GAME = r"""EFG 2 D "A \"game\"" { "Row" "Column" }
c "top" 1 "" { "rain" .25 "sun" 3/4 "snow" 0 } 0
p "" 1 1 "" { "stay" "go" } 1 "toll" { -1, 0, }
t "" 2 "home" { 1.5 0 }
t "x" 3 "away" { 1e1, -2 }
p "x"
  2 1 "" { "stay" "go" } 0  t "" 2  t "" 0
p "" 1 1 0 t "" 3 t "" 3 "away"
"""
