from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oversight_asp import explain
from tests import brute
from tests.support import INSTANCES, THREE, mechanisms


def test_the_papers_paths(cli):
    answer = cli("explain", THREE, "v2", "v4", "u1", "--json").json
    assert answer["responsible"] == ["F3"]
    assert answer["missed"] == [{"agent": "F3", "node": "v4", "taken": "u1", "safe_moves": ["s1"]}]
    gap = ["explain", THREE, "v1", "v2", "v5", "u2", "--json"]
    assert cli(*gap).json["responsible"] == []
    assert cli(*gap).json["sealed_by"] == "F2"
    assert cli(*gap, "--bimodal").json["responsible"] == ["F2"]


def test_a_path_may_loop_and_use_labels(cli):
    path = ["approve", "rework", "check", "approve", "release", "false invoice paid"]
    ran = cli("explain", INSTANCES / "payment_approval.lp", *path)
    assert ran.out.startswith("clerk, manager are responsible")
    assert "safe:  held (hold)" in ran.out


@pytest.mark.parametrize(
    ("path", "complaint"),
    [
        ("v1 v2 v6 u4", "step 2, from v2 to v6"),
        ("v1 v2 v4 s1", "s1, which is not harmful"),
        ("v1 v2", "v2, which is not harmful"),
        ("v1 v22", "node 2 of the path names the unknown node v22. Did you mean v2?"),
    ],
)
def test_what_is_no_harmful_path_is_exit_2(cli, path, complaint):
    ran = cli("explain", THREE, *path.split())
    assert ran.code == 2
    assert complaint in ran.err


@given(mechanisms(), st.booleans())
def test_explanations_follow_the_definitions(m, bimodal):
    truth, moves = brute.Responsibility(m, bimodal), brute.successors(m)
    for path in (path for paths in truth.paths.values() for path in paths[:3]):
        explanation = explain(m, path, bimodal=bimodal)
        assert set(explanation.responsible) == truth.along(path)
        assert [(x.agent, x.node, x.taken, x.safe_moves) for x in explanation.missed] == [
            (agent, u, v, [w for w in moves[u] if agent in truth.able[w]])
            for u, v in pairwise(path)
            for agent in truth.able[u] - truth.able[v]
        ]
