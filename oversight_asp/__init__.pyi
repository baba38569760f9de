# The public interface. Type checkers read this file, and so does __init__.py.

from .api.audit import Audit as Audit
from .api.audit import Fix as Fix
from .api.audit import Group as Group
from .api.audit import audit as audit
from .api.explain import Explanation as Explanation
from .api.explain import Missed as Missed
from .api.explain import explain as explain
from .api.files import dumps as dumps
from .api.files import load as load
from .api.files import save as save
from .api.init import init as init
from .api.prove import ClaimResult as ClaimResult
from .api.prove import Proof as Proof
from .api.prove import prove as prove
from .api.rankings import Rankings as Rankings
from .api.rankings import rankings as rankings
from .api.repair import Repair as Repair
from .api.repair import repair as repair
from .api.search import Design as Design
from .api.search import Move as Move
from .api.search import search as search
from .api.solve import Solution as Solution
from .api.solve import solve as solve
from .api.validate import Failure as Failure
from .api.validate import Validation as Validation
from .api.validate import validate as validate
from .api.verify import Verdict as Verdict
from .api.verify import Witness as Witness
from .api.verify import verify as verify
from .errors import Disagreement as Disagreement
from .errors import InputError as InputError
from .errors import OversightError as OversightError
from .errors import OversightWarning as OversightWarning
from .errors import Undecided as Undecided
from .formats.explore import explore as explore
from .formats.graphs.networkx import from_networkx as from_networkx
from .formats.graphs.networkx import to_networkx as to_networkx
from .model.mechanism import Mechanism as Mechanism
from .processes.read.langgraph.from_graph import from_langgraph as from_langgraph
from .processes.unfold.steps import Taken as Taken
from .views.page.audit import audit_page as audit_page
from .views.page.report import report as report
from .views.picture import Picture as Picture
from .views.picture import draw as draw

__version__: str
