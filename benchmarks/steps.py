"""Steps that run in a process of their own, so that each has its own memory to measure."""

import sys
import time


def write(family: str, nodes: str, seed: str, path: str) -> None:
    """Write a mechanism of one of the families."""
    from benchmarks import families
    from oversight_asp import save

    build = getattr(families, family)
    save(build(int(nodes), seed=int(seed)) if int(seed) else build(int(nodes)), path)


def iota(family: str, nodes: str) -> None:
    """Prints the seconds of iota, and of a search that also goes backwards from harm."""
    import networkx as nx

    from benchmarks import families
    from oversight_asp.algorithms.iota import irrecoverability

    graph = getattr(families, family)(int(nodes)).graph
    backward = nx.DiGraph((v, u) for u, v in graph.edges())
    [harm] = graph.harmful
    for work in (
        lambda: irrecoverability(graph),
        lambda: nx.single_source_shortest_path_length(backward, harm),
    ):
        times = []
        for _ in range(5):
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
        print(min(times))


def clingo(instance: str, encoding: str = "") -> None:
    """Grounds the instance. With an encoding, also solves, and prints its answer/1."""
    import clingo

    control = clingo.Control(["--opt-strategy=usc"])
    for path in filter(None, (instance, encoding)):
        control.load(path)
    control.ground()
    if encoding:
        answers = ["none"]
        control.solve(on_model=lambda model: answers.append(str(model)[len("answer(") : -1]))
        print(answers[-1])


def graphviz(path: str) -> None:
    """Read a DOT file, and do nothing more."""
    import pygraphviz

    pygraphviz.AGraph(path)


if __name__ == "__main__":
    {"write": write, "iota": iota, "clingo": clingo, "graphviz": graphviz}[sys.argv[1]](
        *sys.argv[2:]
    )
