"""The mechanisms to check: seeded random ones, and all small ones."""

import random
from collections.abc import Iterator, Sequence
from itertools import permutations

from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.staffing import smallest_roles
from oversight_asp.runtime.limits import check_time


def random_mechanism(seed: str) -> Mechanism:
    """Return a ladder of checks above harm, with some disorder.

    Uniform random graphs would give ι = 0, 1 or infinity nearly every time.
    """
    if random.Random(f"round {seed}").random() < 0.1:
        return _random_round(seed)
    rng = random.Random(seed)
    rungs = [["h", "g"][: rng.randint(1, 2)]]
    for height in range(rng.randint(1, 6)):
        rungs.append([f"{side}{height + 1}" for side in "ab"[: rng.randint(1, 2)]])
    nodes = [node for rung in rungs for node in rung]
    exits = rng.choice([0.6, 0.9, 1.0])
    edges = []
    for height, rung in enumerate(rungs[1:], 1):
        below, above = rungs[height - 1], [v for higher in rungs[height:] for v in higher]
        for u in rung:
            edges += [(u, v) for v in rng.sample(below, rng.randint(1, len(below)))]
            if rng.random() < exits:
                edges.append((u, "ok" if rng.random() < 0.7 else rng.choice(above)))
            if rng.random() < 0.08:
                edges.append((u, rng.choice(nodes)))
    nature = [u for u in nodes[len(rungs[0]) :] if rng.random() < 0.12]
    bare = Mechanism(edges, rungs[-1], rungs[0], nodes=[*nodes, "ok"], nature=nature)
    return _with_random_sets(with_random_control(bare, seed), seed)


def _with_random_sets(mechanism: Mechanism, seed: str) -> Mechanism:
    """Some nodes of one agent come to look alike, with their moves matched at random."""
    rng, graph = random.Random(f"sets {seed}"), mechanism.graph
    sets: dict[str, list[str]] = {}
    actions: dict[tuple[str, str], list[str]] = {}
    for agent, held in mechanism.control.items():
        if len(held) > 1 and rng.random() < 0.4:
            sets[agent] = rng.sample(held, rng.randint(2, min(len(held), 3)))
            moves = {u: graph.successors[mechanism.node_names.ids[u]] for u in sets[agent]}
            width = max(map(len, moves.values()))
            for u, heads in moves.items():
                order = rng.sample(heads, len(heads))
                for x in range(width):
                    actions.setdefault((u, graph.names[order[x % len(order)]]), []).append(f"x{x}")
    return mechanism.replace(information_set=sets, actions=actions)


def _random_round(seed: str) -> Mechanism:
    """Agents, and sometimes nature, move at once. Plays that have the same effect merge."""
    rng = random.Random(seed)
    level, nature, turns = ["t0_0"], [], rng.randint(2, 4)
    control: dict[str, list[str]] = {}
    actions: dict[tuple[str, str], list[str]] = {}
    for turn in range(1, turns + 1):
        for u in level:
            for x in "xy":
                actions.setdefault((u, f"t{turn}_{rng.randrange(min(turn + 1, 3))}"), []).append(x)
        if rng.random() < 0.25:
            nature += level
        else:
            control[f"agent{turn}"] = level
        level = sorted({v for u, v in actions if u in level})
    return Mechanism(
        actions,
        ["t0_0"],
        level[:1],
        nature=nature,
        control=control,
        actions=actions,
        information_set=control,
    )


def with_some_control(mechanism: Mechanism, seed: str) -> Mechanism:
    """Return the mechanism as it is, or with random control if it has none."""
    return mechanism if mechanism.today.owner else with_random_control(mechanism, seed)


def with_random_control(mechanism: Mechanism, seed: str) -> Mechanism:
    """Give most nodes to two to four agents, and forbid some moves."""
    rng = random.Random(seed)
    control: dict[str, list[str]] = {f"agent{a + 1}": [] for a in range(rng.randint(2, 4))}
    for nodes in smallest_roles(mechanism.graph):
        if rng.random() < 0.9:
            control[rng.choice(list(control))] += mechanism.node_names.of(nodes)
    forbidden = [
        (mechanism.nodes[u], mechanism.nodes[rng.choice(moves)])
        for u, moves in enumerate(mechanism.graph.successors)
        if len(moves) > 1 and rng.random() < 0.2
    ]
    return mechanism.replace(
        control=control,
        allowed=None,
        capacity=None,
        forbidden_move=mechanism.forbidden_move or forbidden,
    )


def all_shapes(size: int) -> Iterator[tuple[int, ...]]:
    """Yield every choice of edges and harm on `size` nodes, once up to renaming.

    A shape has a digit for each node: its successors as bits, or 2**size for a harmful sink. Its
    code is the number that these digits spell.
    """
    base = 2**size + 1
    renamings = [_digit_values(order, base) for order in permutations(range(size))]
    seen = bytearray(base**size)
    code = 0
    while (code := seen.find(0, code)) >= 0:
        check_time()
        shape = tuple(code // base**u % base for u in range(size))
        for values in renamings:
            seen[sum(map(list.__getitem__, values, shape))] = 1
        yield shape


def _digit_values(new_name: Sequence[int], base: int) -> list[list[int]]:
    """Return, for each node and each digit, what it adds to the code of the renamed shape."""
    nodes, harmful = range(len(new_name)), base - 1
    renamed = [sum(1 << new_name[v] for v in nodes if bits >> v & 1) for bits in range(harmful)]
    return [[digit * base ** new_name[u] for digit in (*renamed, harmful)] for u in nodes]


def from_shape(shape: Sequence[int], seed: str) -> Mechanism:
    """Return the mechanism of a shape, with node 0 as its start and with random control."""
    nodes = range(len(shape))
    edges = [(u, v) for u in nodes for v in nodes if shape[u] >> v & 1]
    harmful = [u for u in nodes if shape[u] == 2 ** len(shape)]
    return with_random_control(Mechanism(edges, [0], harmful, nodes=nodes), seed)
