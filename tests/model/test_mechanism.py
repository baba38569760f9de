import pickle

import pytest

import oversight_asp
from oversight_asp import InputError, Mechanism
from tests.support import approvals, instance


def test_it_is_immutable():
    with pytest.raises(AttributeError, match="immutable"):
        approvals(1).graph = None


def test_equality_ignores_order_and_repeats_only():
    one = Mechanism([(1, 2), (1, 3), (1, 2)], [1], [2])
    assert one == Mechanism([("1", "3"), ("1", "2")], "1", "2")
    assert one != one.replace(harmful=[3])
    assert one != Mechanism([(2, 1), (1, 3)], [1], [3]).replace(edges=[(1, 2), (1, 3)])


def test_it_survives_pickling():
    m = instance("payment_approval")
    assert pickle.loads(pickle.dumps(m)) == m


@pytest.mark.parametrize(
    ("edges", "complaint"),
    [([(1, "1")], "two different nodes"), ([(1, 2, 3)], "pair"), ([(1, "\ud800")], "not text")],
)
def test_bad_edges(edges, complaint):
    with pytest.raises(InputError, match=complaint):
        Mechanism(edges, [1])


def test_every_public_name_exists():
    assert [getattr(oversight_asp, name).__name__ for name in dir(oversight_asp)] == dir(
        oversight_asp
    )
