"""One clingo, which respects the time limit and Ctrl-C."""

import os
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import clingo

from oversight_asp.errors import Disagreement, Undecided
from oversight_asp.model.graph import INFINITY
from oversight_asp.runtime.bounds import Bounds
from oversight_asp.runtime.limits import GROUND_GIB, check_time

# The shown atoms of an answer set: for each predicate, the arguments of its atoms.
Model = defaultdict[str, list[tuple[Any, ...]]]
_COST = "#cost"  # The one key of a model that is no predicate.
Assumptions = Sequence[tuple[clingo.Symbol, bool] | int]

# Core-guided optimisation proves optima far sooner on all our encodings.
CORE_GUIDED = "--opt-strategy=usc"


_small = ContextVar("small", default=False)


@contextmanager
def small_problems(surely: bool) -> Iterator[None]:
    """Do not watch the solves inside from another thread, if they are `surely` small.

    Watching would double the time that they take.
    """
    token = _small.set(surely)
    try:
        yield
    finally:
        _small.reset(token)


def atom(name: str, *arguments: int) -> clingo.Symbol:
    """Return the symbol of an atom whose arguments are numbers."""
    return clingo.Function(name, [clingo.Number(n) for n in arguments])


def cost_of(model: Model) -> tuple[int, ...]:
    """Return the costs of an answer set, the highest priority first."""
    return model[_COST][0]


class Solver:
    """A ground program, which can be extended and solved many times."""

    def __init__(self, program: str, *options: str):
        self._messages: list[str] = []
        self._parts = 0
        self.exhausted = True  # unless the last solve stopped with some of its search undone
        messages = self._messages  # The logger must not keep `self` alive.
        self.control = clingo.Control(
            ["--warn=none", *options], lambda code, text: messages.append(text)
        )
        self.add(program + "\n#show.")

    def add(self, program: str, **constants: int) -> None:
        """Ground more rules beside those that are there. `constants` hold for these rules only."""
        part = f"part{self._parts}" if self._parts else "base"
        self._parts += 1

        def work() -> None:
            self.control.add(part, list(constants), program)
            self.control.ground([(part, list(map(clingo.Number, constants.values())))])

        self._watch(work)

    def configure(self, **settings: str) -> None:
        """Change options of clingo, by their names in its configuration."""
        configuration: Any = self.control.configuration
        for key, setting in settings.items():
            group = configuration.solve if key in configuration.solve.keys else configuration.solver
            setattr(group, key, setting)

    def each(
        self,
        receive: Callable[[Model], object],
        most: int = 0,
        assume: Assumptions = (),
        cost: Bounds | None = None,
    ) -> None:
        """Hand over up to `most` answer sets, or all for 0, until `receive` returns False."""
        known = cost or Bounds()

        def on_model(model: clingo.Model) -> bool:
            known.narrow(upper=model.cost[0] if model.cost else INFINITY)
            return receive(_decode(model)) is not False

        def on_unsat(lower: Sequence[int]) -> None:
            known.narrow(lower[0] if lower else 0)

        self.configure(models=str(most))

        def work() -> None:
            result = self.control.solve(assume, on_model=on_model, on_unsat=on_unsat)
            self.exhausted = bool(result.exhausted)

        self._watch(work)

    def first(self, assume: Assumptions = ()) -> Model | None:
        """Return an answer set, if there is one."""
        found: list[Model] = []
        self.each(found.append, 1, assume)
        return found[0] if found else None

    def best(self, assume: Assumptions = (), cost: Bounds | None = None) -> Model | None:
        """Return an optimal answer set. `cost` follows what is known, in case time runs out."""
        found: list[Model] = []
        # clingo's default, -1, is all models when optimising, and otherwise one.
        self.each(found.append, -1, assume, cost)
        return found[-1] if found else None

    def count(self, most: int, assume: Assumptions = ()) -> int:
        """Count the answer sets, up to `most`."""
        self.configure(models=str(most))
        self._watch(lambda: self.control.solve(assume))
        return int(self.control.statistics["summary"]["models"]["enumerated"])

    def _watch(self, work: Callable[[], object]) -> None:
        """Run `work` in a thread, since Python handles no signal while it waits for clingo."""
        failures: list[Exception] = []
        finished = threading.Event()

        def run() -> None:
            try:
                work()
            except Exception as failure:
                failures.append(failure)
            finished.set()

        check_time()
        if _small.get():
            run()
        else:
            self._wait_for(run, finished)
        for failure in failures:
            if isinstance(failure, RuntimeError):
                said = "".join(self._messages) or str(failure)
                raise Disagreement(f"clingo rejected the encodings: {said.strip()}")
            raise failure

    def _wait_for(self, run: Callable[[], None], finished: threading.Event) -> None:
        memory = _resident_gib()
        try:
            # No daemon: clingo crashes if Python ends while it is still grounding.
            threading.Thread(target=run, daemon=False).start()
            while not finished.wait(0.05):
                check_time()
                if _resident_gib() - memory > 2 * GROUND_GIB:
                    raise Undecided(f"clingo needs more than {2 * GROUND_GIB:g} GiB for this")
        except BaseException:
            # Solving stops at once. Grounding cannot be stopped, and is left to finish by itself.
            self.control.interrupt()
            finished.wait(0.2)
            raise


def _decode(model: clingo.Model) -> Model:
    shown: Model = defaultdict(list, {_COST: [tuple(model.cost)]})
    for symbol in model.symbols(shown=True):
        name, _, rest = str(symbol).partition("(")
        shown[name].append(tuple(map(_argument, rest[:-1].split(","))) if rest else ())
    return shown


def _argument(text: str) -> object:
    if text.isdigit():
        return int(text)
    return INFINITY if text == "inf" else text


def _resident_gib() -> float:
    try:
        pages = int(Path("/proc/self/statm").read_bytes().split()[1])
    except OSError:  # Not Linux.
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**30
