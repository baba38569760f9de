import json
import random
import re

import pytest

from oversight_asp import InputError, load, verify
from tests.support import INSTANCES

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")
EXPORT = {
    "nodes": [{"id": "__start__"}, {"id": "a", "metadata": {"agent": "x"}}, {"id": "paid"}],
    "edges": [
        {"source": "__start__", "target": "a"},
        {"source": "a", "target": "paid", "data": "go", "conditional": True},
        {"source": "a", "target": "__end__", "conditional": True},
    ],
}
WHOLE = {
    "toml": (INSTANCES / "purchase_to_pay.toml").read_text(),
    "bpmn": (INSTANCES / "expenses.bpmn").read_text(),
    "langgraph": json.dumps(EXPORT),
}
VALUES = ['""', "[]", "{}", "[[]]", "1", "true", "null", '" "', "-1", "1.5"]


@pytest.mark.parametrize("format", WHOLE)
def test_a_value_in_the_wrong_place_raises_only_our_errors(file, format):
    rng, whole = random.Random(format), WHOLE[format]
    pieces = list(
        re.finditer(r'"[^"\n]*"|\[[^\[\]\n]*\]|\{[^{}\n]*\}|(?<=<)\w+(?= id)|\b\d+\b', whole)
    )
    refused = 0
    for _ in range(300):
        gone, other = rng.choice(pieces), rng.choice(pieces)[0]
        text = whole[: gone.start()] + rng.choice([other, rng.choice(VALUES)]) + whole[gone.end() :]
        try:
            verify(load(file(text, "m.txt"), format=format, harmful=["paid"]), engine="python")
        except InputError:
            refused += 1
    assert 30 < refused < 300
