"""Pictures of mechanisms and results."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from oversight_asp.api.result import Subject, asking, by_name
from oversight_asp.api.solve import Solution, solve
from oversight_asp.api.verify import Verdict, verify
from oversight_asp.errors import InputError
from oversight_asp.model.graph import Rank
from oversight_asp.model.names import whole_number
from oversight_asp.model.notion import Notion, chosen_notion
from oversight_asp.runtime import graphviz
from oversight_asp.runtime.files import StrPath, write_whole
from oversight_asp.runtime.progress import stage
from oversight_asp.verification.iota import checked_iota
from oversight_asp.verification.strategies import strategy_of
from oversight_asp.views.diagram import diagram_dot
from oversight_asp.views.excerpt import MOST_NODES
from oversight_asp.views.flow import flow_dot, flow_of
from oversight_asp.views.scene import Scene, to_dot
from oversight_asp.views.verdict import witness_sentence

_FORMATS = ("svg", "png", "pdf", "dot", "gv")


class Picture:
    """A drawing, which shows itself in a notebook. `note` says what was left out of it."""

    def __init__(self, scene: Scene):
        self.dot: str
        self.note: str = ""
        if flow := flow_of(scene.mechanism):
            layout = flow.process.layout
            self.dot = diagram_dot(flow, layout, scene) if layout else flow_dot(flow, scene)
        else:
            part = scene.excerpt()
            self.dot, self.note = to_dot(scene, part), part.note

    def render(self, format: str = "svg") -> bytes:
        """As svg, png or pdf, which need the graphviz extra, or as dot."""
        if picture_format(f"picture.{format}") in ("dot", "gv"):
            return self.dot.encode()
        stage("Laying out the picture")
        purpose = f"drawing {format.upper()} (DOT needs nothing)"
        return graphviz.with_graph(_render, self.dot, format.lower(), purpose=purpose)

    def save(self, path: StrPath) -> None:
        write_whole(path, self.render(picture_format(path)))

    def _repr_svg_(self) -> str | None:
        return self.render().decode() if graphviz.available() else None

    def __repr__(self) -> str:
        return f"<Picture{': ' + self.note if self.note else ''}>"


def picture_format(path: StrPath) -> str:
    format = "dot" if path == "-" else Path(path).suffix.lower().lstrip(".")
    if format not in _FORMATS:
        raise InputError(f"{path}: a picture's extension is one of {', '.join(_FORMATS)}")
    return format


def _render(graph: Any, format: str) -> bytes:
    if format == "png":
        graph.graph_attr.update(dpi=144, size="50,50")
    return bytes(graph.draw(format=format, prog=graph.graph_attr.get("layout") or "dot"))


def draw(
    mechanism: Subject,
    *,
    iota: bool = False,
    rho: bool = False,
    witness: bool = False,
    strategy: str | None = None,
    proposed: bool = False,
    k: int | None = None,
    responsibility: str | None = None,
    bimodal: bool = False,
    max_nodes: int = MOST_NODES,
    strict: bool = False,
    timeout: float | None = None,
) -> Picture:
    """Draw today's control, or the one that `solve` has `proposed`, with its strategies.

    On request it shows `iota`, `rho`, the `witness` of `verify`, or one agent's `strategy`.
    """
    notion = chosen_notion(responsibility, bimodal)
    whole_number(max_nodes, 2, "--max-nodes")
    if witness and strategy is not None:
        raise InputError("a picture can stress a witness or a strategy, but not both")
    with asking(mechanism, strict, timeout) as mechanism:
        scene = Scene(mechanism)
        ranks: dict[str, dict[str, Rank]] = {}
        if iota:
            ranks["ι"] = by_name(mechanism.graph, checked_iota(mechanism.graph, "auto")[0])
        if proposed:
            if not (solution := solve(mechanism, k)).feasible:
                raise InputError(f"nothing can be proposed: {k or 1}-oversight is impossible")
            scene = solution_scene(solution)
        if rho or witness:
            verdict = verify(scene.mechanism, k, responsibility=notion, nodes=rho)
            ranks |= {"ρ": verdict.rho} if verdict.rho else {}
            scene = verdict_scene(verdict) if witness else scene
        if strategy is not None:
            caption = f"Bold: moves by which {strategy} avoids harm, wherever it can."
            moves = strategy_of(scene.mechanism, strategy).items()
            none = f"{strategy} has no safe move at any node of its own."
            scene = Scene(scene.mechanism, bold=moves, captions=[caption if moves else none])
        return Picture(replace(scene, ranks=ranks, most=max_nodes))


def solution_scene(solution: Solution) -> Scene:
    if solution.limiting_path:
        caption = "Bold: the path that limits oversight."
        return Scene(solution.mechanism, path=solution.limiting_path, captions=[caption])
    control = {f"agent {agent}": nodes for agent, nodes in solution.control.items()}
    proposed = solution.mechanism.replace(control=control, allowed=None, capacity=None)
    moves = [move for strategy in solution.strategies.values() for move in strategy.items()]
    caption = f"Proposed for {solution.k}-oversight. Bold: the agents' strategies."
    return Scene(proposed, bold=moves, captions=[caption] * bool(moves))


def verdict_scene(verdict: Verdict) -> Scene:
    if verdict.witness is None:
        return Scene(verdict.mechanism, captions=["No harm can be reached."])
    plain = verdict.responsibility == Notion.COUNTERFACTUAL
    notion = "" if plain else f", by {verdict.responsibility} responsibility"
    caption = f"Bold: {witness_sentence(verdict.witness)}{notion}."
    return Scene(verdict.mechanism, path=verdict.witness.path, captions=[caption])
