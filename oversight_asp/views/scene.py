"""A mechanism as DOT for drawing. Ids are made up, and users' text is only ever in labels."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from oversight_asp.model.graph import Graph, InformationSet, Rank, distances
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.views import ink, words
from oversight_asp.views.excerpt import MOST_NODES, Excerpt, excerpt

_STUB = "shape=plaintext, height=0.2, margin=0.03, fontsize=10"


@dataclass(frozen=True)
class Scene:
    """A mechanism, and what to show on it. A large one is shown around `path`."""

    mechanism: Mechanism
    ranks: Mapping[str, Mapping[str, Rank]] = field(default_factory=dict)
    path: Sequence[str] = ()
    stress_path: bool = True
    bold: Collection[tuple[str, str]] = ()
    captions: Sequence[str] = ()
    most: int = MOST_NODES

    def excerpt(self) -> Excerpt:
        ids = self.mechanism.node_names.ids
        return excerpt(self.mechanism.graph, self.most, [ids[v] for v in self.path])


def to_dot(scene: Scene, part: Excerpt) -> str:
    graph = scene.mechanism.graph
    depth = distances(graph.successors, graph.initial)
    # Graphviz breaks cycles in the order of the nodes, so the start must come first.
    part = replace(part, nodes=sorted(part.nodes, key=lambda u: depth.get(u, len(graph))))
    lines = [
        f"graph [{ink.FONT}, fontsize=11, rankdir={_direction(graph, part, depth)}, nodesep=0.25, "
        f"ranksep=0.35, pad=0.15, label={_legend(scene, part)}]",
        f'node [{ink.FONT}, fontsize=13, color="{ink.INK}", width=0.5, height=0.4, '
        'margin="0.1,0.03"]',
        f'edge [{ink.FONT}, fontsize=11, color="#666666", arrowsize=0.7]',
        *(_node(scene, u) for u in part.nodes),
        *_edges(scene, part),
        *_lookalikes(graph, part),
    ]
    return "digraph mechanism {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _node(scene: Scene, u: int) -> str:
    mechanism, graph = scene.mechanism, scene.mechanism.graph
    name, agent = graph.names[u], mechanism.today.owner.get(u)
    if u in graph.harmful:
        kind = f"harm, needs {mechanism.required[u]}" if u in mechanism.required else "harm"
        look = (
            f'shape=box, style=filled, fillcolor="{ink.HARM}", color="{ink.HARM}", fontcolor=white'
        )
    elif not graph.successors[u]:
        kind, look = "safe", "shape=box, peripheries=2"
    elif u in graph.nature:
        kind = "nature"
        look = 'shape=hexagon, style="filled,dashed", fillcolor="#f2f2f2", margin=0.02'
    else:
        kind = "" if agent is None else ink.text(mechanism.agents[agent])
        fill = "white" if agent is None else ink.colour(mechanism.agents, agent)
        look = f'shape=box, style="filled,rounded", fillcolor="{fill}"'
    ranks = ", ".join(
        f"{symbol} = {words.rank(values[name]).replace('inf', '∞')}"
        for symbol, values in scene.ranks.items()
    )
    seen = f"set {ink.text(graph.set_of[u].name)}" if u in graph.set_of else ""
    notes = (_label(mechanism, u), kind, seen and f'<font color="{ink.ALIKE}">{seen}</font>', ranks)
    small = [ink.small(note) for note in notes if note]
    return f'n{u} [label={ink.rows([ink.text(name), *small])}, {look}, class="n{u}"]'


def _label(mechanism: Mechanism, u: int) -> str:
    text = mechanism.label_of.get(u, "")
    return f"<i>{ink.text(text, 28)}</i>" if text.strip() and text != mechanism.nodes[u] else ""


def _edges(scene: Scene, part: Excerpt) -> Iterator[str]:
    mechanism, graph, shown = scene.mechanism, scene.mechanism.graph, set(part.nodes)
    ids = mechanism.node_names.ids
    along = {(ids[u], ids[v]) for u, v in pairwise(scene.path)}
    stressed = {(ids[u], ids[v]) for u, v in scene.bold} | (along if scene.stress_path else set())

    def edge(u: int, head: str, moves: Sequence[int], more: str = "") -> str:
        action = words.actions(mechanism, u, moves[0]) if len(moves) == 1 else ""
        if len(moves) == 1 and moves[0] in graph.forbidden.get(u, ()):
            action += " (forbidden)"
        label = f", label=< {ink.text(action, 18)} >" if action.strip() else ""
        bold = ", penwidth=2.6, color=black" * any((u, v) in stressed for v in moves)
        classes = " ".join(f"e{u}-{v}" for v in moves[:20])
        if len(scene.path) > 10 and (u, moves[0]) in along:
            more += ", weight=8"  # Keeps a long path straight.
        return f'n{u} -> {head} [class="{classes}"{label}{bold}{more}]'

    for q in filter(shown.__contains__, graph.initial):
        yield f's{q} [shape=point, width=0.08, height=0.08, class="start"]'
        yield f's{q} -> n{q} [class="start"]'
    for u in part.nodes:
        yield from (edge(u, f"n{v}", [v]) for v in graph.successors[u] if v in shown)
        folded = [v for v in graph.successors[u] if v in part.harmless]
        rest = (v for v in graph.successors[u] if v not in shown and v not in part.harmless)
        beyond = [v for v in rest if (u, v) not in along]  # The path has a dotted line instead.
        for stub, text, heads in (("f", "no harm", folded), ("b", f"{len(beyond):,} more", beyond)):
            if heads:
                yield f'{stub}{u} [{_STUB}, label="{text}"]'
                yield edge(u, f"{stub}{u}", heads, ", style=dashed")
    # Where the middle of a long path is left out, its two ends still belong in one line.
    seen = [(i, ids[v]) for i, v in enumerate(scene.path) if ids[v] in shown]
    for (i, u), (j, v) in pairwise(seen):
        if j > i + 1:
            yield f'n{u} -> n{v} [style=dotted, penwidth=2.6, weight=8, label=" {j - i:,} moves"]'


def _lookalikes(graph: Graph, part: Excerpt) -> Iterator[str]:
    """Dashed lines through each information set, as in a game tree."""
    members: dict[InformationSet, list[int]] = {}
    for u in filter(graph.set_of.__contains__, part.nodes):
        members.setdefault(graph.set_of[u], []).append(u)
    look = f'dir=none, style=dashed, color="{ink.ALIKE}", penwidth=1.5, constraint=false'
    yield from (
        f"n{u} -> n{v} [{look}, class=alike]"
        for nodes in members.values()
        for u, v in pairwise(nodes)
    )


def _direction(graph: Graph, part: Excerpt, depth: Mapping[int, int]) -> str:
    """Top to bottom, unless a row of names would be too wide for a page."""
    widths: Counter[int] = Counter()
    for u in part.nodes:
        widths[depth.get(u, -1)] += min(len(graph.names[u]), 24) + 6
    return "LR" if max(widths.values()) > 130 else "TB"


def _legend(scene: Scene, part: Excerpt) -> str:
    mechanism = scene.mechanism
    owners, graph = mechanism.today.owner, mechanism.graph
    vacant = any(u not in owners for u in set(part.nodes).intersection(graph.assignable()))
    hidden = any(u in graph.set_of for u in part.nodes)
    alike = "The nodes of a set, joined by dashes, look alike to whoever decides there." * hidden
    return ink.legend(
        mechanism.agents,
        sorted({owners[u] for u in part.nodes if u in owners}),
        [("white", "no controller")] * vacant,
        [alike, *scene.captions, part.note],
    )
