import pytest

from oversight_asp import InputError, Undecided, explore, verify

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")


def test_exploring_the_three_factories():
    shores = ["AB", "BC", "AC"]
    m = explore(
        [""],
        lambda dumps: {lake: dumps + lake for lake in shores[len(dumps)]} if len(dumps) < 3 else {},
        lambda dumps: len(dumps) == 3 and len(set(dumps)) < 3,
        lambda dumps: "Purple" if dumps else "Pink",
    )
    assert len(m.nodes) == 15
    assert m.actions["A", "AC"] == "C"
    assert verify(m).degree == 1


def test_exploring_stops_at_its_limit_and_never_merges_states():
    with pytest.raises(Undecided, match="100 states"):
        explore([0], lambda n: [n + 1], lambda n: False, limit=100)
    with pytest.raises(InputError, match="one name"):
        explore([0], lambda n: ["0"], lambda n: False)
