"""How the nodes, moves and paths of a mechanism are worded and drawn."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from oversight_asp.display import text
from oversight_asp.display.graph_dot import graph_dot
from oversight_asp.display.scene import Scene
from oversight_asp.model.mechanism import Mechanism


class Drawing(NamedTuple):
    """A picture as DOT, and a note of what it leaves out."""

    dot: str
    note: str = ""


class Presenter:
    """Shows a mechanism by its nodes. A process has a subclass, which shows it by its steps.

    A *mark* is the CSS class of a shape or an arrow in the picture, by which a page highlights it.
    """

    in_steps = False

    def __init__(self, mechanism: Mechanism):
        self.mechanism = mechanism
        self._ids = mechanism.node_names.ids

    def node(self, name: str) -> str:
        """Return a node with its label, if it has one."""
        label = self.mechanism.label_of.get(self._ids[name])
        if label is None or label == name:
            return name
        return f'{name} "{text.shorten(" ".join(label.split()))}"'

    def place(self, name: str) -> str:
        """Return a decision node as its agent sees it: its information set, if it is in one."""
        information_set = self.mechanism.set_name.get(self._ids[name])
        return self.node(name) if information_set is None else f"set {information_set}"

    def action(self, tail: str, head: str) -> str:
        """Return the actions of a move, on one short line."""
        actions = self.mechanism.actions_on.get((self._ids[tail], self._ids[head]), ())
        return text.shorten(" ".join(" / ".join(actions).split()))

    def target(self, tail: str, head: str) -> str:
        """Return where a move leads, with its action."""
        action = self.action(tail, head)
        return f"{self.node(head)} ({action})" if action else self.node(head)

    def controller(self, name: str) -> str | None:
        """Return the agent who controls a node, if any does."""
        owner = self.mechanism.today.owner.get(self._ids[name])
        return None if owner is None else self.mechanism.agents[owner]

    def decider(self, name: str) -> str:
        """Return who decides at a node: an agent, "(nature)" or "(nobody)"."""
        controller = self.controller(name)
        if controller is not None:
            return controller
        return "(nature)" if self._ids[name] in self.mechanism.graph.nature else "(nobody)"

    def path_rows(
        self, path: Sequence[str], steps: Sequence[Any] | None = None
    ) -> list[tuple[str, ...]]:
        """Return a path as a table with a header. For a process, a result may have its `steps`."""
        rows: list[tuple[str, ...]] = [
            ("node", "decided by", "move" if self.mechanism.actions_on else "")
        ]
        for i in text.abridged(path, 14, 8):
            if i is None:
                rows.append(("...",))
            elif i == len(path) - 1:
                rows.append((self.node(path[i]), "", ""))
            else:
                node, following = path[i], path[i + 1]
                rows.append((self.node(node), self.decider(node), self.action(node, following)))
        return rows

    def path_phrases(self, path: Sequence[str], steps: Sequence[Any] | None = None) -> list[str]:
        """Return a path as one phrase for each choice, and one for its end."""
        phrases = []
        for u, v in pairwise(path):
            phrase = self.node(u)
            if action := self.action(u, v):
                phrase += f": {action}"
            if controller := self.controller(u):
                phrase += f" ({controller})"
            phrases.append(phrase)
        return [*phrases, self.node(path[-1])]

    def draw(self, scene: Scene) -> Drawing:
        """Draw the mechanism, or a part of it if it is large."""
        part = scene.excerpt()
        return Drawing(graph_dot(scene, part), part.note)

    def drawn_nodes(self, scene: Scene) -> Sequence[str]:
        """Return the nodes that have a shape in the picture."""
        return self.mechanism.node_names.of(scene.excerpt().nodes)

    def node_mark(self, name: str) -> str | None:
        """Return the mark of a node's shape, if it has one."""
        return f"n{self._ids[name]}"

    def move_marks(self, tail: str, head: str) -> list[str]:
        """Return the marks of a move."""
        return [f"e{self._ids[tail]}-{self._ids[head]}"]

    def opening_marks(self, name: str) -> list[str]:
        """Return the marks of what comes before an initial node."""
        return []

    def path_marks(self, path: Sequence[str]) -> list[str]:
        """Return the marks of all that a path passes."""
        marks = [f"n{self._ids[name]}" for name in path]
        return marks + [mark for u, v in pairwise(path) for mark in self.move_marks(u, v)]

    def lookalikes(self, name: str) -> list[int]:
        """Return the other nodes that the picture shows in a node's information set."""
        u = self._ids[name]
        return [v for v in self.mechanism.graph.alike(u) if v != u]
