"""import-linter keeps the layers apart. This looks inside them too."""

import ast
from graphlib import TopologicalSorter

from tests.support import ROOT


def test_there_is_no_import_circle():
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "oversight_asp").rglob("*.py")
    }

    def imported(path):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))

    graph = {name: paths.keys() & set(imported(path)) for name, path in paths.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(paths) > 100
