"""Seeded families of mechanisms."""

import random

from oversight_asp import Mechanism


def layered(nodes: int, layers: int = 20, seed: int = 0) -> Mechanism:
    """Two forward edges a node, 70% with a safe exit, 5% with an edge to an earlier layer.

    The first layer is initial, and the last leads to harm.
    """
    rng, width = random.Random(seed), nodes // layers
    edges: list[tuple[object, object]] = []
    for u in range(width * layers):
        start = u - u % width
        if start + width < width * layers:
            edges += [(u, start + width + i) for i in rng.sample(range(width), 2)]
        else:
            edges.append((u, "harm"))
        if rng.random() < 0.7:
            edges.append((u, "safe"))
        if start and rng.random() < 0.05:
            edges.append((u, rng.randrange(start)))
    return Mechanism(edges, [0], ["harm"], nodes=[*range(width * layers), "harm", "safe"])
