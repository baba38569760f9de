"""The encodings as text: the shipped ones, or a copy that the user has edited."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from oversight_asp.lp.source import Source, blank_out, gather, mask_strings
from oversight_asp.resources import shipped

_SHOW = re.compile(r"#show\b(?:[^.]|\.\.)*\.")


@dataclass(frozen=True)
class Encodings:
    edited: Mapping[str, str] = field(default_factory=dict)

    def text(self, *names: str) -> str:
        """The named files as one program. What to show is left to the caller."""
        return "\n".join(self.edited[n] if n in self.edited else _shipped(n) for n in names)


SHIPPED = Encodings()


@cache
def _shipped(name: str) -> str:
    path = shipped("encodings") / f"{name}.lp"
    return without_shows(gather({str(path): path.read_text(encoding="utf-8")}))


def without_shows(source: Source) -> str:
    return "\n".join(blank_out(code, mask_strings(code), _SHOW) for code in source.texts)
