"""Where the modelling tool drew each element."""

import math
from xml.etree.ElementTree import Element

from oversight_asp.formats.doubts import as_typed
from oversight_asp.formats.processes.bpmn.definitions import Definitions
from oversight_asp.formats.processes.bpmn.elements import local
from oversight_asp.model.process import Box, Layout


def layout_of(root: Element, definitions: Definitions) -> Layout | None:
    """The fullest plane, if it shows every step of the outermost level."""
    planes = [_plane(plane, definitions) for plane in root.iterfind("BPMNDiagram/BPMNPlane")]
    fullest = max(planes, key=lambda plane: len(plane.shapes), default=None)
    outermost = (node.id for scope in definitions.processes for node in scope.nodes)
    return fullest if fullest and all(id in fullest.shapes for id in outermost) else None


def _plane(plane: Element, definitions: Definitions) -> Layout:
    numbers = {flow.xml.get("id"): flow.number for flow in definitions.flows}
    shapes, lines, frames, captions = {}, {}, [], dict[str | int, Box]()
    for drawn in plane:
        id = local(drawn.get("bpmnElement"))
        box, caption = _box(drawn.find("Bounds")), _box(drawn.find("BPMNLabel/Bounds"))
        element = definitions.by_id.get(id)
        if box and id in definitions.nodes:
            shapes[id] = box
        elif box and element is not None and element.tag in ("participant", "lane"):
            frames.append((as_typed(element.get("name", "")), box))
        elif id in numbers:
            points = [_numbers(point, "x", "y") for point in drawn.iterfind("waypoint")]
            lines[numbers[id]] = [(x, y) for x, y in filter(None, points)]
        if caption:
            captions[numbers.get(id, id)] = caption
    return Layout(shapes, captions, lines, frames)


def _box(bounds: Element | None) -> Box | None:
    found = None if bounds is None else _numbers(bounds, "x", "y", "width", "height")
    return (found[0], found[1], found[2], found[3]) if found and min(found[2:]) > 0 else None


def _numbers(element: Element, *keys: str) -> list[float] | None:
    try:
        values = [float(element.get(key, "")) for key in keys]
    except ValueError:
        return None
    return values if all(math.isfinite(v) and abs(v) < 1e6 for v in values) else None
