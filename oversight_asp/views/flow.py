"""A process as DOT: its steps and who does them, and not its states."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from oversight_asp.model.graph import Rank
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.model.process import Link, Step
from oversight_asp.model.story import Story
from oversight_asp.model.telling import events_along
from oversight_asp.unfolding.assumptions import who
from oversight_asp.unfolding.unfold import restaffed
from oversight_asp.views import ink, words
from oversight_asp.views.scene import Scene

_SHAPES = {"split": "hexagon", "gateway": "diamond", "start": "ellipse", "event": "ellipse"}
_LOOKS = {"message": ", style=dashed, arrowhead=empty", "attached": ", style=dotted", "flow": ""}
_MOST_STEPS = 600  # Beyond that Graphviz takes too long, and a part of the states is drawn.
_DECIDED = "#cfe6f7"
BOLD = ", penwidth=2.6, color=black"


class Flow:
    """In the picture, step number i has the class `n{i}`, and link number j has `e{j}`."""

    def __init__(self, mechanism: Mechanism, story: Story):
        self.mechanism, self.story, self.process = mechanism, story, story.process
        self.number = {id: i for i, id in enumerate(self.process.steps)}
        owner, roles = mechanism.today.owner, mechanism.staffing.roles
        holders = {
            desk: owner.get(roles[role][0]) for role, desk in story.desks.items() if role in roles
        }
        today = {
            desk: "nobody" if a is None else mechanism.agents[a] for desk, a in holders.items()
        }
        self._steps = restaffed(self.process, today).steps
        self.parts: dict[str, list[Step]] = {}
        for id, step in self._steps.items():
            self.parts.setdefault(step.drawn_as or id, []).append(step)

    def drawn(self, id: str) -> str:
        return self.process.steps[id].drawn_as or id

    def shape_of(self, node: str) -> str | None:
        id = self.story.step_at(node)
        return None if id is None else f"n{self.number[self.drawn(id)]}"

    def marks(self, path: Sequence[str], opening: bool = True) -> list[str]:
        """The classes of all that a path passes."""
        events = list(events_along(self.mechanism, self.story, path))
        skipped = 0 if opening else len(self.story.opening(path[0]))
        steps = (f"n{self.number[self.drawn(event.step)]}" for event in events[skipped:])
        return list(
            dict.fromkeys([*steps, *(f"e{j}" for event in events[skipped:] for j in event.links)])
        )

    def stressed(self, scene: Scene) -> set[str]:
        moves = (mark for move in scene.bold for mark in self.marks(move, False) if mark[0] == "e")
        return {*moves, *(self.marks(scene.path) if scene.path and scene.stress_path else ())}

    def deciders(self, id: str) -> list[Step]:
        return [step for step in self.parts[id] if step.seats and not step.blind]

    def fill(self, id: str) -> str:
        return ink.HARM if id in self.process.harms else _DECIDED if self.deciders(id) else "white"

    def legend(self, scene: Scene) -> str:
        return ink.legend((), (), [(_DECIDED, "a person decides")], scene.captions)

    def notes(self, id: str, ranks: Mapping[str, Mapping[str, Rank]]) -> list[str]:
        """Who does the step, in a line or two."""
        notes = []
        for step in self.parts[id]:
            if step.seats:
                vote, power = (
                    "vote: " * bool(step.needs),
                    " (blind)" if step.blind else " may refuse" * step.can_refuse,
                )
                notes.append(vote + who(step) + power)
        if id in self.process.harms:
            count = self.process.harms[id]
            notes.append("harm" if count is None else f"harm, needs {count}")
        elif not notes and any(part in self._decisions for part in (id, *self._inner(id))):
            notes.append("no person decides")
        elif not notes and self._steps[id].performer and not self.process.layout:
            notes.append(" or ".join(self._steps[id].performer))
        for symbol, values in ranks.items():
            own = [
                rank
                for node, rank in values.items()
                if self._shapes.get(node) == f"n{self.number[id]}"
            ]
            notes += [f"{symbol} = {words.rank(min(own)).replace('inf', '∞')}"] if own else []
        return notes

    def _inner(self, id: str) -> Iterator[str]:
        return (part for part in self._decisions if self.process.steps[part].drawn_as == id)

    @cached_property
    def _decisions(self) -> set[str]:
        return set(self.process.decisions())

    @cached_property
    def _shapes(self) -> dict[str, str | None]:
        return {node: self.shape_of(node) for node in self.mechanism.nodes}


def flow_of(mechanism: Mechanism) -> Flow | None:
    story = mechanism.origin.story
    return Flow(mechanism, story) if story and len(story.process.steps) <= _MOST_STEPS else None


def flow_dot(flow: Flow, scene: Scene) -> str:
    process, stressed = flow.process, flow.stressed(scene)
    links = list(enumerate(process.links))
    # A way out from every step would bury the picture in arrows, so the step names it instead.
    ends = (
        id for id, step in process.steps.items() if step.kind == "end" and id not in process.harms
    )
    exits = {id for id in ends if sum(link.target == id for _, link in links) > 3}
    leaving = [(j, link) for j, link in links if link.target in exits]
    lines = [
        f"graph [{ink.FONT}, fontsize=11, nodesep=0.3, ranksep=0.3, pad=0.15, "
        f"label={flow.legend(scene)}]",
        f'node [{ink.FONT}, fontsize=13, color="{ink.INK}", height=0.35, margin="0.1,0.04"]',
        f'edge [{ink.FONT}, fontsize=11, color="#666666", arrowsize=0.7]',
        *(_step(flow, scene, id, stressed, leaving) for id in _in_order(flow) if id not in exits),
        *(line for id in _starts(flow) if id not in exits for line in _arrow_into(flow.number[id])),
        *(_link(flow, j, link, stressed) for j, link in links if link.target not in exits),
    ]
    return "digraph process {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _starts(flow: Flow) -> list[str]:
    process = flow.process
    beginnings = {places for pool in process.beginnings for places in pool}
    first = (id for id, (_, places) in process.openings.items() if places in beginnings)
    return [id for id in first if process.steps[id].kind != "start"]


def _in_order(flow: Flow) -> Iterable[str]:
    """Graphviz breaks cycles in the order of the nodes, so the starts must come first."""
    steps = flow.process.steps
    return dict.fromkeys(
        [*(id for id in flow.parts if steps[id].kind == "start"), *_starts(flow), *flow.parts]
    )


def _arrow_into(i: int) -> list[str]:
    return [f's{i} [shape=point, width=0.08, class="start"]', f's{i} -> n{i} [class="start"]']


def _step(
    flow: Flow, scene: Scene, id: str, stressed: set[str], leaving: Sequence[tuple[int, Link]]
) -> str:
    step, i, is_harm = flow.process.steps[id], flow.number[id], id in flow.process.harms
    cells = [
        ink.text(step.name, 22),
        *(ink.small(ink.text(note, 30)) for note in flow.notes(id, scene.ranks)),
    ]
    for j, link in (pair for pair in leaving if pair[1].source == id):
        way_out = ink.text(f"{link.label} → {flow.process.steps[link.target].name}".strip(), 30)
        cells.append(
            ink.small(
                f"<b>{way_out}</b>"
                if f"e{j}" in stressed
                else f'<font color="#555555"><i>{way_out}</i></font>'
            )
        )
    shape = "box" if is_harm else _SHAPES.get(step.kind, "box")
    if shape == "diamond" or (step.kind == "split" and len(cells) == 1):
        symbol = flow.process.symbols.get(id, "")
        shape, cells = "diamond, margin=0, width=0.35, height=0.35, fixedsize=true", [symbol or " "]
    style = (
        "filled"
        if step.kind == "end" or is_harm
        else "filled,rounded"
        if shape == "box"
        else "filled"
    )
    look = ", fontcolor=white" if is_harm else ", peripheries=2" * (step.kind == "end")
    look += ", margin=0.01" * (shape in ("hexagon", "ellipse")) + BOLD * (f"n{i}" in stressed)
    look += f', style="{style}", fillcolor="{flow.fill(id)}"'
    return f'n{i} [label={ink.rows(cells)}, shape={shape}{look}, class="n{i}"]'


def _link(flow: Flow, j: int, link: Link, stressed: set[str]) -> str:
    label = f", label=< {ink.text(link.label, 16)} >" if link.label.strip() else ""
    look = _LOOKS[link.kind] + BOLD * (f"e{j}" in stressed)
    return f'n{flow.number[link.source]} -> n{flow.number[link.target]} [class="e{j}"{label}{look}]'
