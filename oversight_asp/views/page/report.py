"""Putting the page together."""

import html
import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from string import Template

from oversight_asp.api.result import Subject, asking, by_name
from oversight_asp.api.solve import Solution, solve
from oversight_asp.api.verify import Verdict, verify
from oversight_asp.errors import Undecided, warn
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import counted, listing
from oversight_asp.model.notion import Notion, objection
from oversight_asp.runtime import graphviz
from oversight_asp.runtime.limits import check_time, time_limit
from oversight_asp.verification.iota import checked_iota
from oversight_asp.views import verdict as verdict_text
from oversight_asp.views import words
from oversight_asp.views.excerpt import surroundings
from oversight_asp.views.page.game import game
from oversight_asp.views.picture import Picture, solution_scene
from oversight_asp.views.scene import Scene
from oversight_asp.views.solution import solution_headline

_MOST_PLAYABLE = 2000
_MOST_ROWS = 40
_SEARCH_SECONDS = 10
_HIDDEN = "It must be able to do so without knowing which of the nodes that look alike it is at. "
_MEANING = {
    Notion.COUNTERFACTUAL: "",
    Notion.BIMODAL: "So is the agent whose move made harm certain.",
    Notion.HIGHER_ORDER: "If nobody could, it is those who could have made sure that someone would "
    "be responsible: that is order 2, and so on.",
    Notion.CONTRIBUTORY: "So is an agent whose move took a safeguard away, or was forbidden.",
    Notion.BEST_EFFORT: "So is an agent who had another action that is never worse, and "
    "sometimes better.",
}


def report(
    mechanism: Subject,
    k: int | None = None,
    *,
    responsibility: str | None = None,
    bimodal: bool = False,
    title: str = "Oversight report",
    strict: bool = False,
    timeout: float | None = None,
) -> str:
    """One HTML page with the verdict for `k`, a proposal, and the mechanism to play."""
    with asking(mechanism, strict, timeout) as mechanism:
        verdict = verify(mechanism, k, responsibility=responsibility, bimodal=bimodal)
        solution = _solution(mechanism)
        if not graphviz.available():
            warn('the report has no pictures. For them: pip install "pygraphviz>=2.0"')
        return _page(verdict, solution, title)


def _solution(mechanism: Mechanism) -> Solution | None:
    """With information sets it takes a search, for which the page does not wait long."""
    with suppress(Undecided), time_limit(_SEARCH_SECONDS if mechanism.graph.sets else None):
        return solve(mechanism)
    check_time()
    return None


def _page(verdict: Verdict, solution: Solution | None, title: str) -> str:
    mechanism = verdict.mechanism
    path = verdict.witness.path if verdict.witness else []
    scenes = {"today": Scene(mechanism, path=path, stress_path=False)}
    iota = solution.iota if solution else by_name(mechanism.graph, checked_iota(mechanism.graph)[0])
    if solution and solution.k:
        scenes["proposed"] = replace(solution_scene(solution), path=path, stress_path=False)
    pictures = {
        name: _figure(scene, f"The mechanism under {name} control")
        for name, scene in scenes.items()
    }
    chain = replace(scenes["today"], ranks={"ι": iota})
    folder = Path(__file__).parent
    return Template((folder / "page.html").read_text(encoding="utf-8")).substitute(
        style=(folder / "page.css").read_text(encoding="utf-8"),
        script=(folder / "page.js").read_text(encoding="utf-8"),
        data=json.dumps(_data(verdict, iota, scenes)).replace("<", "\\u003c"),
        title=_text(title),
        size=f"{counted(len(mechanism.nodes), 'node')}, {counted(len(mechanism.agents), 'agent')}",
        outcome="holds" if verdict.holds else "fails",
        headline=_text(verdict_text.verdict_headline(verdict)),
        degree=_text(verdict_text.degree_sentence(verdict)),
        warning="".join(_paragraph(f"Warning: {text}") for text in verdict.warnings)
        + "".join(_paragraph(f"Assumed: {text}.") for text in verdict.assumptions),
        meaning=_HIDDEN * bool(mechanism.graph.sets) + _MEANING[Notion(verdict.responsibility)],
        witness=_witness(verdict),
        proposal=_proposal(solution),
        today_control=_control(mechanism),
        proposed_control=_control(scenes["proposed"].mechanism)
        if "proposed" in scenes
        else _paragraph("None."),
        today_picture=pictures["today"],
        proposed_picture=pictures.get("proposed", ""),
        chain_picture=_figure(chain, "The mechanism, with the set chosen above"),
        engines=_text(verdict_text.checks_sentence(verdict)),
    )


def _data(verdict: Verdict, ranks: dict[str, Rank], scenes: dict[str, Scene]) -> dict[str, object]:
    mechanism, graph = verdict.mechanism, verdict.mechanism.graph
    ids = mechanism.node_names.ids
    path = [ids[v] for v in verdict.witness.path] if verdict.witness else []
    playable = surroundings(graph, _MOST_PLAYABLE, path)
    included, iota = set(playable), list(ranks.values())
    joining: dict[int, list[str]] = {}
    for name, rank in ranks.items():
        if rank < INFINITY:
            joining.setdefault(int(rank), []).append(name)

    def notion_in(scene: Scene) -> Notion:
        """A proposal may give one agent two moves of a round, and then has no best effort."""
        notion, m = Notion(verdict.responsibility), scene.mechanism
        return Notion.COUNTERFACTUAL if objection(notion, m.graph, m.today) else notion

    return {
        "games": {name: game(s.mechanism, playable, notion_in(s)) for name, s in scenes.items()},
        "hidden": bool(graph.sets),
        "initial": [q for q in graph.initial if q in included],
        "witness": path if included.issuperset(path) else [],
        "iota": {v: iota[v] for v in scenes["today"].excerpt().nodes if iota[v] < INFINITY},
        "chain": [
            [len(joining[i]), words.printable(listing(joining[i], 20))] for i in range(len(joining))
        ],
        "nodes": len(graph),
    }


def _text(text: str) -> str:
    return html.escape(words.printable(text))


def _paragraph(text: str) -> str:
    return f"<p>{_text(text)}</p>"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{_text(cell)}</{tag}>' for cell in cells)}</tr>"

    return f"<table>{row(header, 'th')}{''.join(row(cells, 'td') for cells in rows)}</table>"


def _witness(verdict: Verdict) -> str:
    if verdict.witness is None:
        return _paragraph("There is none: no path leads from an initial node to harm.")
    header, *rows = verdict_text.path_rows(verdict.mechanism, verdict.witness.path)
    return _paragraph(verdict_text.witness_heading(verdict, verdict.witness)) + _table(header, rows)


def _proposal(solution: Solution | None) -> str:
    if solution is None:
        return _paragraph("The search for a proposal did not end in time. Try the solve command.")
    mechanism, text = solution.mechanism, solution_headline(solution)
    if solution.k and (mechanism.staffing or mechanism.required):
        text += " This ignores roles, staffing rules and severity; the search command honours them."
    return _paragraph(text)


def _control(mechanism: Mechanism) -> str:
    rows = [(agent, listing(nodes) or "(none)") for agent, nodes in mechanism.control.items()]
    if not rows:
        return _paragraph("No node has a controller.")
    rest = [(f"{len(rows) - _MOST_ROWS:,} more", "")] * (len(rows) > _MOST_ROWS)
    return _table(("agent", "nodes"), rows[:_MOST_ROWS] + rest)


def _figure(scene: Scene, description: str) -> str:
    if not graphviz.available():
        return ""
    svg = Picture(scene).render().decode()
    # The page shows a picture more than once, and Graphviz's ids and titles are made up anyway.
    svg = re.sub(r"<title>.*?</title>|<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r'(?<=<g) id="[^"]*"| xmlns(:xlink)?="http[^"]*"(?=[^<]*>)', "", svg)
    width = float(re.findall(r'width="([\d.]+)pt"', svg)[0])
    # It may shrink to fit, but only while its text stays legible. Then it scrolls.
    svg = svg.replace("<svg", f'<svg style="min-width:{0.6 * width:.0f}px"', 1)
    return f'<div class="picture" role="img" tabindex="0" aria-label="{description}">{svg}</div>'
