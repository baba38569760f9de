"""import-linter keeps the layers apart. This looks inside them too."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.support import INSTANCES, ROOT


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


@pytest.mark.parametrize("command", ["solve", "verify"])
@pytest.mark.parametrize("name", ["payment_approval.lp", "cat_ballot.lp"])
def test_a_question_about_a_mechanism_loads_no_code_for_processes(command, name):
    arguments = ["-X", "importtime", "-m", "oversight_asp", command, INSTANCES / name]
    ran = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert ran.returncode in (0, 1)
    assert "oversight_asp.model.mechanism" in ran.stderr
    assert "oversight_asp.processes" not in ran.stderr
