"""Putting the page together."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from operator import itemgetter

from oversight_asp.api.result import Subject, asking, by_name
from oversight_asp.api.solve import Solution, solve
from oversight_asp.api.verify import Verdict, verify
from oversight_asp.errors import Undecided
from oversight_asp.model.graph import INFINITY, Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.names import counted, listing
from oversight_asp.model.notion import Notion, objection
from oversight_asp.runtime.limits import check_time, time_limit
from oversight_asp.verification.iota import checked_iota
from oversight_asp.views import verdict as verdict_text
from oversight_asp.views import words
from oversight_asp.views.excerpt import surroundings
from oversight_asp.views.flow import flow_of
from oversight_asp.views.page import parts
from oversight_asp.views.page.game import game
from oversight_asp.views.picture import solution_scene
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
        parts.warn_if_no_pictures()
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
        name: parts.figure(scene, f"The mechanism under {name} control")
        for name, scene in scenes.items()
    }
    chain = replace(scenes["today"], ranks={"ι": iota})
    return parts.page(
        "report",
        title,
        _data(verdict, iota, scenes),
        size=f"{counted(len(mechanism.nodes), 'node')}, {counted(len(mechanism.agents), 'agent')}",
        outcome="holds" if verdict.holds else "fails",
        headline=parts.text(verdict_text.verdict_headline(verdict)),
        degree=parts.text(verdict_text.degree_sentence(verdict)),
        warning="".join(parts.paragraph(f"Warning: {text}") for text in verdict.warnings)
        + "".join(parts.paragraph(f"Assumed: {text}.") for text in verdict.assumptions),
        meaning=_HIDDEN * bool(mechanism.graph.sets) + _MEANING[Notion(verdict.responsibility)],
        witness=_witness(verdict),
        proposal=_proposal(solution),
        today_control=_control(mechanism),
        proposed_control=_control(scenes["proposed"].mechanism)
        if "proposed" in scenes
        else parts.paragraph("None."),
        today_picture=pictures["today"],
        proposed_picture=pictures.get("proposed", ""),
        chain_picture=parts.figure(chain, "The mechanism, with the set chosen above"),
        engines=parts.text(verdict_text.checks_sentence(verdict)),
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
            joining.setdefault(int(rank), []).append(
                words.node(mechanism, name) if mechanism.origin.story else name
            )
    if flow := flow_of(mechanism):  # A step is in a set as soon as one of its states is.
        drawn = sorted(((flow.shape_of(v), rank) for v, rank in ranks.items()), key=itemgetter(1))
    else:
        drawn = [(f"n{v}", iota[v]) for v in scenes["today"].excerpt().nodes]

    def notion_in(scene: Scene) -> Notion:
        """A proposal may give one agent two moves of a round, and then has no best effort."""
        notion, m = Notion(verdict.responsibility), scene.mechanism
        return Notion.COUNTERFACTUAL if objection(notion, m.graph, m.today) else notion

    return {
        "games": {name: game(s.mechanism, playable, notion_in(s)) for name, s in scenes.items()},
        "process": bool(mechanism.origin.story),
        "hidden": bool(graph.sets),
        "initial": [q for q in graph.initial if q in included],
        "witness": path if included.issuperset(path) else [],
        "iota": {shape: rank for shape, rank in reversed(drawn) if shape and rank < INFINITY},
        "chain": [
            [len(joining[i]), words.printable(listing(dict.fromkeys(joining[i]), 20))]
            for i in range(len(joining))
        ],
        "nodes": len(graph),
    }


def _witness(verdict: Verdict) -> str:
    if verdict.witness is None:
        return parts.paragraph("There is none: no path leads from an initial node to harm.")
    header, *rows = verdict_text.path_rows(verdict.mechanism, verdict.witness.path)
    return parts.paragraph(verdict_text.witness_heading(verdict, verdict.witness)) + parts.table(
        header, rows
    )


def _proposal(solution: Solution | None) -> str:
    if solution is None:
        return parts.paragraph(
            "The search for a proposal did not end in time. Try the solve command."
        )
    mechanism, text = solution.mechanism, solution_headline(solution)
    if solution.k and (mechanism.staffing or mechanism.required):
        text += " This ignores roles, staffing rules and severity; the search command honours them."
    return parts.paragraph(text)


def _control(mechanism: Mechanism) -> str:
    def held(nodes: Iterable[str]) -> str:
        places = (words.place(mechanism, u) if mechanism.origin.story else u for u in nodes)
        return listing(dict.fromkeys(places)) or "(none)"

    rows = [(agent, held(nodes)) for agent, nodes in mechanism.control.items()]
    if not rows:
        return parts.paragraph("No node has a controller.")
    rest = [(f"{len(rows) - _MOST_ROWS:,} more", "")] * (len(rows) > _MOST_ROWS)
    return parts.table(
        ("agent", "desks" if mechanism.origin.story else "nodes"), rows[:_MOST_ROWS] + rest
    )
