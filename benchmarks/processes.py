"""Seeded process files."""

import json
import random


def long_process(steps: int, seed: int = 0, people: int = 30) -> str:
    """A line of steps with two people at each desk, 10 votes, and 10 pairs of steps kept apart.

    Every fifth step may send the case three steps back. The steps of a pair share a person.
    """
    rng, staff = random.Random(seed), [f"Person {i}" for i in range(people)]
    special = rng.sample(range(steps), 30)
    votes, pairs = special[:10], list(zip(special[10:20], special[20:], strict=True))
    desks = {i: rng.sample(staff, 2) for i in range(steps)}
    for i, j in pairs:
        desks[j] = [desks[i][0], rng.choice([p for p in staff if p not in desks[i]])]
    apart = json.dumps([[f"s{i}", f"s{j}"] for i, j in pairs])
    lines = [f'start = "s0"\nharm = "s{steps}"\nends = ["refused"]\napart = {apart}']
    for i in range(steps):
        if i in votes:
            who = f"vote = {json.dumps(rng.sample(staff, 3))}\nneeds = 2"
            choices = f'passed = "s{i + 1}", failed = "refused"'
        else:
            who = f"by = {json.dumps(desks[i])}"
            choices = f'pass = "s{i + 1}", refuse = "refused"' + f', back = "s{i - 3}"' * (
                i % 5 == 4
            )
        lines.append(f"[steps.s{i}]\n{who}\nchoices = {{ {choices} }}")
    return "\n\n".join(lines) + "\n"
