"""A verifier for peer k-oversight. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

from oversight_asp.model.notebook import DrawsItself as _DrawsItself

if TYPE_CHECKING:
    from oversight_asp.api.audit import Audit as Audit
    from oversight_asp.api.audit import Fix as Fix
    from oversight_asp.api.audit import Group as Group
    from oversight_asp.api.audit import audit as audit
    from oversight_asp.api.explain import Explanation as Explanation
    from oversight_asp.api.explain import Missed as Missed
    from oversight_asp.api.explain import explain as explain
    from oversight_asp.api.init import init as init
    from oversight_asp.api.prove import ClaimResult as ClaimResult
    from oversight_asp.api.prove import Proof as Proof
    from oversight_asp.api.prove import prove as prove
    from oversight_asp.api.rankings import Rankings as Rankings
    from oversight_asp.api.rankings import rankings as rankings
    from oversight_asp.api.repair import Repair as Repair
    from oversight_asp.api.repair import repair as repair
    from oversight_asp.api.search import Design as Design
    from oversight_asp.api.search import Move as Move
    from oversight_asp.api.search import search as search
    from oversight_asp.api.solve import Solution as Solution
    from oversight_asp.api.solve import solve as solve
    from oversight_asp.api.validate import Failure as Failure
    from oversight_asp.api.validate import Validation as Validation
    from oversight_asp.api.validate import validate as validate
    from oversight_asp.api.verify import Verdict as Verdict
    from oversight_asp.api.verify import Witness as Witness
    from oversight_asp.api.verify import verify as verify
    from oversight_asp.errors import Disagreement as Disagreement
    from oversight_asp.errors import InputError as InputError
    from oversight_asp.errors import OversightError as OversightError
    from oversight_asp.errors import OversightWarning as OversightWarning
    from oversight_asp.errors import Undecided as Undecided
    from oversight_asp.formats.catalogue import dumps as dumps
    from oversight_asp.formats.catalogue import load as load
    from oversight_asp.formats.catalogue import save as save
    from oversight_asp.formats.explore import explore as explore
    from oversight_asp.formats.graphs.networkx import from_networkx as from_networkx
    from oversight_asp.formats.graphs.networkx import to_networkx as to_networkx
    from oversight_asp.formats.processes.langgraph import from_langgraph as from_langgraph
    from oversight_asp.model.mechanism import Mechanism as Mechanism
    from oversight_asp.model.telling import Taken as Taken
    from oversight_asp.views.page.audit import audit_page as audit_page
    from oversight_asp.views.page.report import report as report
    from oversight_asp.views.picture import Picture as Picture
    from oversight_asp.views.picture import draw as draw

# Imported on first use, so that a command pays only for what it needs.
_PUBLIC = {
    "api.audit": ("Audit", "Fix", "Group", "audit"),
    "api.explain": ("Explanation", "Missed", "explain"),
    "api.init": ("init",),
    "api.prove": ("ClaimResult", "Proof", "prove"),
    "api.rankings": ("Rankings", "rankings"),
    "api.repair": ("Repair", "repair"),
    "api.search": ("Design", "Move", "search"),
    "api.solve": ("Solution", "solve"),
    "api.validate": ("Failure", "Validation", "validate"),
    "api.verify": ("Verdict", "Witness", "verify"),
    "errors": ("Disagreement", "InputError", "OversightError", "OversightWarning", "Undecided"),
    "formats.catalogue": ("dumps", "load", "save"),
    "formats.explore": ("explore",),
    "formats.graphs.networkx": ("from_networkx", "to_networkx"),
    "formats.processes.langgraph": ("from_langgraph",),
    "model.mechanism": ("Mechanism",),
    "model.telling": ("Taken",),
    "views.page.audit": ("audit_page",),
    "views.page.report": ("report",),
    "views.picture": ("Picture", "draw"),
}
_HOME = {name: module for module, names in _PUBLIC.items() for name in names}


def _notebook_svg(subject: object) -> str | None:
    from oversight_asp.views.notebook import notebook_svg

    return notebook_svg(subject)


_DrawsItself.draw_with(_notebook_svg)

if not TYPE_CHECKING:
    __all__ = sorted(_HOME)

    def __getattr__(name: str) -> object:
        if name not in _HOME:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
