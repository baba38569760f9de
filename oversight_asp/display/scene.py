"""What a picture should show."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from oversight_asp.display.excerpt import MOST_NODES, Excerpt, excerpt
from oversight_asp.model.graph import Rank
from oversight_asp.model.mechanism import Mechanism


@dataclass(frozen=True)
class Scene:
    """A mechanism, and what to show on it. A large one is shown around `path`."""

    mechanism: Mechanism
    ranks: Mapping[str, Mapping[str, Rank]] = field(default_factory=dict)  # by symbol, as ι
    path: Sequence[str] = ()
    stress_path: bool = True
    bold: Collection[tuple[str, str]] = ()  # more moves to stress
    captions: Sequence[str] = ()
    most_nodes: int = MOST_NODES
    cases_on: Mapping[int, int] = field(default_factory=dict)  # for arrows of a process, by number

    def excerpt(self) -> Excerpt:
        """Return the part of the graph that fits."""
        ids = self.mechanism.node_names.ids
        return excerpt(self.mechanism.graph, self.most_nodes, [ids[v] for v in self.path])
