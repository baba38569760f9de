from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from oversight_asp import Mechanism, repair, solve
from tests import brute
from tests.support import THREE, mechanisms


def test_the_three_factories(cli, tmp_path):
    answers = [cli("repair", THREE, "-k", k, "--json") for k in (1, 2, 3, 4)]
    assert [(a.code, len(a.json["vetoes"])) for a in answers] == [(0, 0), (0, 1), (0, 5), (1, 0)]
    cli("repair", THREE, "-k", 3, "-o", tmp_path / "out.lp")
    assert solve(tmp_path / "out.lp").max_oversight == 3


def test_a_safe_sink_is_added_under_a_free_name():
    repaired = repair(Mechanism([("a", "vetoed")], "a", "vetoed"), 1).repaired()
    assert repaired.edges == (("a", "vetoed"), ("a", "vetoed2"))


@given(mechanisms(), st.integers(1, 3), st.booleans())
def test_repair_agrees_with_brute_force(m, more, restricted):
    permitted = [u for u, vs in brute.successors(m).items() if vs and u not in m.nature]
    if restricted and len(permitted) > 1:
        permitted = permitted[1:]
        m = m.replace(can_veto=permitted)
    k = min(brute.max_oversight(m), 3) + more
    enough = [
        set(vetoes)
        for n in range(len(permitted) + 1)
        for vetoes in combinations(permitted, n)
        if brute.max_oversight(m.replace(edges=[*m.edges, *((u, "ok") for u in vetoes)])) >= k
    ]
    result = repair(m, k)
    assert result.feasible == bool(enough)
    if enough:
        assert set(result.vetoes) in enough
        assert len(result.vetoes) == len(enough[0])
