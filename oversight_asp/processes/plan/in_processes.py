"""All the changes to a process, as edits of its process file."""

from collections.abc import Collection, Iterator
from functools import cached_property

from oversight_asp.processes.audit.assessment import Assessment
from oversight_asp.processes.audit.ways import WayToHarm
from oversight_asp.processes.plan.access import less_access
from oversight_asp.processes.plan.change import Alternatives, Kind
from oversight_asp.processes.plan.grants import Grants
from oversight_asp.processes.plan.reviews import reviews_of_all, reviews_of_way
from oversight_asp.processes.plan.routes import closed_routes
from oversight_asp.processes.plan.rules import new_rules
from oversight_asp.processes.plan.situation import Situation


class ProcessChanges:
    """Proposes changes of these kinds. It implements `Changes`."""

    def __init__(self, before: Assessment, kinds: Collection[Kind]):
        self._situation, self._kinds = Situation(before), kinds

    def for_way(self, way: WayToHarm) -> Iterator[Alternatives]:
        """Yield changes to one way that takes too few people."""
        if Kind.RULES in self._kinds:
            yield from new_rules(self._situation, way)
        if Kind.ACCESS in self._kinds:
            yield from less_access(self._situation, self._grants, way)
        if Kind.ROUTES in self._kinds:
            yield from closed_routes(self._situation, way)
        if Kind.STEPS in self._kinds:
            yield from reviews_of_way(self._situation, way)

    def for_all(self) -> Iterator[Alternatives]:
        """Yield reviews before the harms. A process always keeps its own rules."""
        if Kind.STEPS in self._kinds:
            yield from reviews_of_all(self._situation)

    @cached_property
    def _grants(self) -> Grants:
        return Grants(self._situation.file, self._situation.net)
