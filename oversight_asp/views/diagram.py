"""A BPMN diagram as DOT, with everything where its modelling tool put it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from oversight_asp.model.process import Box, Layout, Point
from oversight_asp.views import ink
from oversight_asp.views.flow import BOLD, Flow
from oversight_asp.views.scene import Scene

_SHAPES = {
    "split": "diamond",
    "gateway": "diamond",
    "start": "circle",
    "event": "circle",
    "end": "circle",
}
_TEXT = "shape=plaintext, margin=0, width=0, height=0"
_POINTS_PER_LETTER = 5.6
_ARROW = 8


def diagram_dot(flow: Flow, layout: Layout, scene: Scene) -> str:
    stressed = flow.stressed(scene)
    largest_first = sorted(
        layout.shapes, key=lambda id: -layout.shapes[id][2] * layout.shapes[id][3]
    )
    lines = [
        f"graph [{ink.FONT}, layout=nop2, fontsize=12, pad=0.15, splines=line, "
        f"outputorder=nodesfirst, label={flow.legend(scene)}]",
        f'node [{ink.FONT}, fontsize=11, color="{ink.INK}"]',
        f'edge [{ink.FONT}, color="#555555", arrowsize=0.8]',
        *(line for i, frame in enumerate(layout.frames) for line in _frame(i, *frame, layout)),
        *(line for id in largest_first for line in _step(flow, layout, scene, id, stressed)),
        *(
            line
            for j in range(len(flow.process.links))
            for line in _link(flow, layout, j, stressed)
        ),
    ]
    return "digraph process {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _at(x: float, y: float) -> str:
    return f"{x:.0f},{-y:.0f}"


def _placed(box: Box) -> str:
    x, y, width, height = box
    size = f"fixedsize=shape, width={width / 72:.2f}, height={height / 72:.2f}"
    return f'pos="{_at(x + width / 2, y + height / 2)}", {size}'


def _frame(i: int, name: str, box: Box, layout: Layout) -> Iterator[str]:
    """Graphviz cannot turn text, so a name stands in the corner, and a pool's above its lanes."""
    x, y, _, _ = box
    yield f'f{i} [label="", shape=box, color="#aaaaaa", {_placed(box)}]'
    has_lanes = any(other != box and _holds(box, other) for _, other in layout.frames)
    if name:
        yield _title(f"g{i}", name, x, y + (-9 if has_lanes else 11))


def _title(id: str, name: str, left: float, y: float) -> str:
    where = _at(left + 6 + len(name[:60]) * _POINTS_PER_LETTER * 0.56, y)
    label = f"<<b>{ink.text(name, 60)}</b>>"
    return f'{id} [{_TEXT}, fontcolor="#555555", label={label}, pos="{where}"]'


def _holds(outer: Box, inner: Box) -> bool:
    x, y = inner[0] + inner[2] / 2, inner[1] + inner[3] / 2
    return outer[2] > inner[2] and 0 < x - outer[0] < outer[2] and 0 < y - outer[1] < outer[3]


def _step(flow: Flow, layout: Layout, scene: Scene, id: str, stressed: set[str]) -> Iterator[str]:
    step, i, box = flow.process.steps[id], flow.number[id], layout.shapes[id]
    name, notes = "".join(step.aliases[:1]), flow.notes(id, scene.ranks)
    shape, fill = _SHAPES.get(step.kind, "box"), flow.fill(id)
    letters = max(int(box[2] / _POINTS_PER_LETTER) - 1, 10) if shape == "box" else 20
    cells = [ink.text(name, letters)] * bool(name)
    cells += [f"<b>{ink.small(ink.text(note, letters + 2))}</b>" for note in notes]
    if step.kind == "group" and any(_holds(box, other) for other in layout.shapes.values()):
        yield _title(f"c{i}", " - ".join(filter(None, [name, *notes])), box[0], box[1] + 11)
        look = 'label="", style=rounded'
    elif shape == "box":
        look = f'label={ink.rows(cells or [" "])}, style="rounded,filled", fillcolor="{fill}"'
        look += ", fontcolor=white" * (id in flow.process.harms)
    else:
        yield from [_caption(i, cells, box, layout.captions.get(id))] * bool(cells)
        symbol = flow.process.symbols.get(id, "")
        look = f'label="{symbol}", fontsize=18, style=filled, fillcolor="{fill}"'
    look += BOLD if f"n{i}" in stressed else ", penwidth=2.2" * (step.kind == "end")
    yield f'n{i} [{look}, shape={shape}, {_placed(box)}, class="n{i}"]'


def _caption(i: int, cells: Sequence[str], shape: Box, place: Box | None) -> str:
    """Our notes make it taller than it was, so it grows away from the shape."""
    x, y, width, height = place or (shape[0], shape[1] + shape[3] + 3, shape[2], 0)
    half = 6.5 * sum(1 + cell.count("<br/>") for cell in cells)
    middle = min(y + height, shape[1]) - half if y + height / 2 < shape[1] else y + half
    return f'c{i} [{_TEXT}, label={ink.rows(cells)}, pos="{_at(x + width / 2, middle)}"]'


def _link(flow: Flow, layout: Layout, j: int, stressed: set[str]) -> Iterator[str]:
    link, points = flow.process.links[j], layout.lines.get(j, ())
    if link.kind == "attached" or not {link.source, link.target} <= layout.shapes.keys():
        return
    look = ", style=dashed, arrowhead=empty" * (link.kind == "message") + BOLD * (
        f"e{j}" in stressed
    )
    look += f', pos="{_spline(points)}"' if len(points) > 1 else ""
    yield f'n{flow.number[link.source]} -> n{flow.number[link.target]} [class="e{j}"{look}]'
    if link.label.strip() and (j in layout.captions or len(points) > 1):
        x, y, width, height = layout.captions.get(j) or _beside(points)
        where = _at(x + width / 2, y + height / 2)
        yield f'l{j} [{_TEXT}, fontsize=10, label=<{ink.text(link.label, 18)}>, pos="{where}"]'


def _beside(points: Sequence[Point]) -> Box:
    (x, y), (far_x, far_y) = points[:2]
    length = max(abs(far_x - x) + abs(far_y - y), 1)
    along = min(24 / length, 0.5)
    upright = abs(far_y - y) > abs(far_x - x)
    return x + (far_x - x) * along + 16 * upright, y + (far_y - y) * along - 9 * (not upright), 0, 0


def _spline(points: Sequence[Point]) -> str:
    """Straight pieces as Bézier curves, which stop short of the tip of the arrow."""
    (x, y), tip = points[-2:]
    length = max(((tip[0] - x) ** 2 + (tip[1] - y) ** 2) ** 0.5, _ARROW)
    short = tip[0] - (tip[0] - x) * _ARROW / length, tip[1] - (tip[1] - y) * _ARROW / length
    corners = [*points[:-1], short]
    controls = [corners[0], *(p for start, end in pairwise(corners) for p in (start, end, end))]
    return " ".join([f"e,{_at(*tip)}", *(_at(*point) for point in controls)])
