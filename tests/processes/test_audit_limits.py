"""A limit that is reached after the verdict does not swallow it."""

import pytest

from oversight_asp import Undecided, audit, audit_page
from oversight_asp.runtime.limits import check_time
from tests.support import INSTANCES

PROCESS = INSTANCES / "password_reset.toml"
SLOW_PARTS = {
    "groups": "oversight_asp.verification.engines.CheckedEngines.groups",
    "shares": "oversight_asp.api.audit.shares",
    "plan": "oversight_asp.api.audit.find_remedy",
}


def never_ends(*arguments):
    while True:
        check_time()


@pytest.mark.parametrize("part", SLOW_PARTS)
def test_the_verdict_is_given_when_a_part_runs_out_of_time(cli, monkeypatch, part):
    monkeypatch.setattr(SLOW_PARTS[part], never_ends)
    monkeypatch.setattr("oversight_asp.api.audit._SHARE_OF_EACH_PART", 0.03)
    ran = cli("audit", PROCESS, "--timeout", 60, "--json")
    assert ran.code == 1
    assert ran.json["unfinished"] == [part]
    assert ran.json["smallest"] == 1
    assert ran.json["groups"][0]["agents"] == ["Help desk"]
    assert ran.json["complete"] == (part != "groups")
    assert (ran.json["plan"] is None) == (part == "plan")


@pytest.mark.parametrize("part", SLOW_PARTS)
def test_the_text_and_the_page_say_what_is_missing(cli, monkeypatch, part):
    def too_large(*arguments):
        raise Undecided("too large")

    monkeypatch.setattr(SLOW_PARTS[part], too_large)
    assert "limit was reached" in cli("audit", PROCESS).out
    assert "limit was reached" in audit_page(audit(PROCESS))
