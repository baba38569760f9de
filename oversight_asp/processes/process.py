"""A process as a value of its own, which has a mechanism."""

from dataclasses import dataclass

from oversight_asp.model.origin import Origin
from oversight_asp.processes.file import ProcessFile
from oversight_asp.processes.net import Net
from oversight_asp.processes.unfold.mechanism import UnfoldedMechanism, unfold

_NOT_WRITTEN = "the steps of the process, of which only the states are written"


@dataclass(frozen=True)
class Process:
    """A process that has been read, and not yet unfolded."""

    file: ProcessFile
    net: Net

    @property
    def k(self) -> int | None:
        """The k of the process file, if it has one."""
        k: int | None = self.file.document.get("k")
        return k

    def mechanism(self) -> UnfoldedMechanism:
        """Unfold the process, with a node for each state of a case."""
        unread = (_NOT_WRITTEN,) if self.k is None else (_NOT_WRITTEN, "k")
        return unfold(self.net).of_file(self.file, Origin(unread=unread, k=self.k))
