"""Writes Samples.v: seeded random mechanisms, each with the iota that `oversight_asp` gives.

Run with: python -m proofs.samples > proofs/Samples.v
"""

import math
import random

import oversight_asp as oa
from oversight_asp.crosscheck.families import random_mechanism

COUNT = 200
_HEAD = """(** * The package's iota is the defined one, on seeded random mechanisms

    samples.py writes this file, and a test of the package checks that it is up to date. *)

From Coq Require Import List.
From Oversight Require Import Statements Compute.
From Oversight Require Theorems.
Import ListNotations.

Notation "∞" := Infinity.
Notation "# n" := (Finite n) (at level 5).

(** Each has its edges, initial, harmful and nature nodes, and the iota of the nodes from 0 up. *)
Definition sample E Q H N ok (values : list rank) := (checked E Q H N ok, values).

Definition samples : list (mechanism * list rank) := [
"""
_TAIL = """
].

Theorem samples_agree : forall M values iota,
  In (M, values) samples -> is_iota M iota -> map iota (seq 0 (length values)) = values.
Proof.
  assert (all : map (fun s => map (computed_iota (fst s)) (seq 0 (length (snd s)))) samples =
                map snd samples) by (vm_compute; reflexivity).
  intros M values iota listed definition_13.
  rewrite (map_ext _ _ (fun u => Theorems.iota_is_computed M iota u definition_13)).
  exact (ext_in_map all (M, values) listed).
Qed.
"""


def _any_graph(seed: int) -> oa.Mechanism:
    """Return a graph without any design, in which nature and loops are common."""
    rng = random.Random(seed)
    nodes = range(rng.randint(3, 9))
    harmful = [0, *(v for v in nodes[1:] if rng.random() < 0.1)]
    tails = [u for u in nodes if u not in harmful and rng.random() < 0.85]
    edges = [(u, v) for u in tails for v in rng.sample(nodes, rng.randint(1, 3))]
    nature = [u for u in tails if rng.random() < 0.3]
    return oa.Mechanism(edges, [nodes[-1]], harmful, nodes=nodes, nature=nature)


def _ladder(seed: int) -> oa.Mechanism:
    """Return a mechanism as `validate` makes them, in which iota is often high."""
    made = random_mechanism(f"coq {seed}")
    return oa.Mechanism(
        made.edges, made.initial, made.harmful, nodes=made.nodes, nature=made.nature
    )


def _as_list(items: list[object]) -> str:
    return f"[{';'.join(map(str, items))}]"


def _sample(mechanism: oa.Mechanism) -> str:
    number = {node: i for i, node in enumerate(mechanism.nodes)}
    edges = _as_list([f"({number[u]},{number[v]})" for u, v in mechanism.edges])
    marks = (mechanism.initial, mechanism.harmful, mechanism.nature)
    marked = " ".join(_as_list(sorted(number[node] for node in nodes)) for nodes in marks)
    iota = oa.solve(mechanism, engine="python").iota
    values = _as_list(["∞" if iota[node] == math.inf else f"#{iota[node]}" for node in number])
    return f"  sample {edges}\n    {marked} eq_refl {values}"


def samples_file() -> str:
    """Return the text of Samples.v."""
    mechanisms = [(_ladder if seed % 2 else _any_graph)(seed) for seed in range(COUNT)]
    return _HEAD + ";\n".join(map(_sample, mechanisms)) + _TAIL


if __name__ == "__main__":
    print(samples_file(), end="")
