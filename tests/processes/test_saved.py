"""Process files as the second release wrote them with --fixed."""

from oversight_asp import audit
from tests.support import ROOT

SAVED = ROOT / "tests" / "saved"


def groups(found):
    return [" ".join(group.agents) for group in found.groups]


def test_listed_steps():
    """A small order needs a buyer, a different payer, and Lee's last review."""
    found = audit(SAVED / "process_steps.toml", strict=True)
    assert found.k == 2
    assert found.mechanism.requires == {"paid": 3}
    assert groups(found) == ["Kim Lee Pat", "Kim Lee Sam", "Lee Pat Sam"]


def test_a_file_beside_a_diagram():
    """The payment needs all three seats of its vote, and then the last sign-off."""
    found = audit(SAVED / "process_diagram.toml", strict=True)
    assert groups(found) == ["Ada Bo Mia New reviewer"]
