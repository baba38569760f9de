"""The picture that a mechanism or a result shows of itself in a notebook."""

from dataclasses import replace

from oversight_asp.api.audit_result import Audit
from oversight_asp.api.explain import Explanation
from oversight_asp.api.repair import Repair
from oversight_asp.api.result import Result
from oversight_asp.api.search import Design
from oversight_asp.api.solve import Solution
from oversight_asp.api.verify import Verdict
from oversight_asp.display.scene import Scene
from oversight_asp.model.mechanism import Mechanism
from oversight_asp.runtime import graphviz
from oversight_asp.views.picture import Picture, solution_scene, verdict_scene


def notebook_svg(subject: object) -> str | None:
    """Return the picture of a mechanism or a result, or None if there can be none."""
    if not graphviz.available():
        return None
    match subject:
        case Solution():
            scene = replace(solution_scene(subject), ranks={"ι": subject.iota})
        case Verdict():
            scene = replace(verdict_scene(subject), ranks={"ρ": subject.rho} if subject.rho else {})
        case Explanation():
            scene = Scene(subject.mechanism, path=subject.path)
        case Audit():
            scene = Scene(subject.mechanism, path=subject.groups[0].path)
        case Design(found=True):
            scene = Scene(subject.arranged())
        case Repair(feasible=True):
            scene = Scene(subject.repaired(), bold=[(u, subject.exit) for u in subject.vetoes])
        case Mechanism():
            scene = Scene(subject)
        case Result():
            scene = Scene(subject.mechanism)
        case _:
            return None
    if isinstance(subject, Result):  # The picture takes the place of the text, and so repeats it.
        scene = replace(scene, captions=[repr(subject), *scene.captions])
    return Picture(scene).render().decode()
