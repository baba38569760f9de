"""Paths, small mechanisms and Hypothesis strategies that many tests use."""

import random
import sys
from functools import cache
from pathlib import Path

import clingo
import pytest
from hypothesis import strategies as st

from oversight_asp import Mechanism, load
from oversight_asp.checks import witness
from oversight_asp.model.notion import Notion
from oversight_asp.runtime import graphviz

ROOT = Path(__file__).parent.parent
INSTANCES = ROOT / "instances"
ENCODINGS = ROOT / "encodings"
COMMAND = [sys.executable, "-m", "oversight_asp"]
THREE = INSTANCES / "three_factories.lp"
SIX = INSTANCES / "six_factories.lp"

needs_graphviz = pytest.mark.skipif(not graphviz.available(), reason="no graphviz extra")

GATE = "edge(a,h). edge(a,ok). initial(a). harmful(h).\n"
TRIANGLE = """
nature(s). initial(s). harmful(h). edge(s,(ab;bc;ca)).
edge(ab,(b;ok)). edge(bc,(c;ok)). edge(ca,(a;ok)). edge((a;b;c),(h;ok)).
role(ra,(ab;a)). role(rb,(bc;b)). role(rc,(ca;c)).
"""

# Each is the name of a node, of its agent and of its move.
NAMES = ["</script><b>", 'a:b"c', "&amp;&lt;&#60;", "\\N\\G\\n\\", "<img src=x>", "$data{|}"]
_STEPS = list(zip(NAMES, [*NAMES[1:], "h"], strict=True))
HOSTILE = Mechanism(
    [*_STEPS, *((name, "ok") for name in NAMES)],
    NAMES[:1],
    ["h"],
    control={name: [name] for name in NAMES},
    actions={(u, v): u for u, v in _STEPS},
)


@cache
def instance(name):
    return load(INSTANCES / f"{name}.lp")


def approvals(n, **more):
    """n approvals in a row, each with a safe exit."""
    edges = [(i, end) for i in range(n) for end in (i + 1, "ok")]
    return Mechanism(edges, [0], [n], **more)


def paper_checker(graph, control, bimodal):
    """The checker, for either of the paper's two notions."""
    return witness.Checker(graph, control, Notion.BIMODAL if bimodal else Notion.COUNTERFACTUAL)


def plain_clingo(encodings, program, *options):
    """The shown atoms of every answer set, as someone who runs the files by hand gets them."""
    control = clingo.Control(["0", "--warn=none", *options])
    for name in encodings.split():
        control.load(str(ENCODINGS / f"{name}.lp"))
    control.add(program)
    control.ground()
    with control.solve(yield_=True) as models:
        return [set(map(str, model.symbols(shown=True))) for model in models]


@st.composite
def mechanisms(draw, most=6, agents=3):
    """Graphs with cycles, nature and control. Most are ladders, so that high ranks are common."""
    rng = draw(st.randoms(use_true_random=True))
    decisions = [f"d{i}" for i in range(rng.randint(1, most))]
    nodes = ["g", "h", *decisions, "ok"]
    ladder = rng.random() < 0.7
    edges = []
    for i, u in enumerate(decisions, 2):
        if ladder:
            heads = [rng.choice(nodes[max(i - 2, 0) : i]) for _ in range(rng.randint(1, 2))]
            heads += ["ok"] * (rng.random() < 0.7) + [rng.choice(nodes)] * (rng.random() < 0.3)
        else:
            heads = rng.sample(nodes, rng.randint(1, 3))
        edges += [(u, v) for v in heads]
    nature = [u for u in decisions if rng.random() < 0.15]
    control = {f"a{i}": [] for i in range(rng.randint(1, agents))}
    for u in decisions:
        if u not in nature and rng.random() < 0.9:
            control[rng.choice(list(control))].append(u)
    initial = [decisions[-1]] + [rng.choice(nodes)] * (rng.random() < 0.2)
    harmful = ["h"] + ["g"] * (rng.random() < 0.8)
    return Mechanism(edges, initial, harmful, nodes=nodes, nature=nature, control=control)


def panels(stages, reviewers, seed=0):
    """In each stage nature picks one of three reviewers, who may stop the process.

    Returns the mechanism and the three of each stage.
    """
    rng = random.Random(seed)
    triples = [rng.sample(range(reviewers), 3) for _ in range(stages)]
    edges, control = [], {}
    for stage, triple in enumerate(triples):
        for reviewer in triple:
            desk = f"desk({stage},{reviewer})"
            edges += [(stage, desk), (desk, stage + 1), (desk, "ok")]
            control.setdefault(f"r{reviewer}", []).append(desk)
    return Mechanism(edges, [0], [stages], nature=range(stages), control=control), triples


@st.composite
def hidden_mechanisms(draw, most=6, agents=2):
    """The same with information sets, whose actions are matched at random, and forbidden moves."""
    m, rng = draw(mechanisms(most, agents)), draw(st.randoms(use_true_random=True))
    moves = {u: [v for tail, v in m.edges if tail == u] for u in m.nodes}
    sets, actions = {}, {}
    for agent, held in m.control.items():
        sets |= {u: f"{agent}/{rng.randrange(len(held) // 3 + 1)}" for u in held}
    for u, name in sets.items():
        width = max(len(moves[t]) for t in sets if sets[t] == name)
        heads = moves[u] + rng.choices(moves[u], k=width - len(moves[u]))
        for x, v in enumerate(rng.sample(heads, width)):
            actions.setdefault((u, v), []).append(f"x{x}")
    forbidden = [
        (u, rng.choice(vs)) for u, vs in moves.items() if len(vs) > 1 and rng.random() < 0.15
    ]
    return m.replace(information_set=sets, actions=actions, forbidden_move=forbidden)
