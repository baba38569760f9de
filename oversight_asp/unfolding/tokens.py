"""The token game: which rules apply to a marking, and what they make of it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from oversight_asp.errors import InputError
from oversight_asp.model.process import Choice, Place, Process, Rule

# The places that have tokens, by number and in order, each as often as it has one.
Marking = tuple[int, ...]
Fired = tuple[Rule, Choice]

# With so many tokens on one place, it is worth asking whether they can grow without end.
_SUSPICIOUS = 3
# So many unread messages on one flow stand for any number, and are never used up.
_MANY_MESSAGES = 3


@dataclass(frozen=True, eq=False)
class _Effect:
    gives: tuple[int, ...]
    clears: frozenset[int]


class TokenGame:
    """With `reduced`, a rule that cannot matter is applied at once, and not in every order."""

    def __init__(self, process: Process, reduced: bool = True):
        self._process, self._number = process, dict[Place, int]()
        self._takes = {rule: self.numbers(rule.takes) for rule in process.rules}
        self._empty = {rule: frozenset(self.numbers(rule.empty)) for rule in process.rules}
        self._effects = {
            choice: _Effect(self.numbers(choice.gives), frozenset(self.numbers(choice.clears)))
            for rule in process.rules
            for choice in rule.choices
        }
        self._taking: dict[int, list[Rule]] = {}
        for rule, takes in self._takes.items():
            self._taking.setdefault(takes[0], []).append(rule)
        # One token on its way into a harm is as good as many.
        self._final = {
            takes[0]
            for rule, takes in self._takes.items()
            if rule.does and rule.step in process.harms and len(rule.choices) == 1
        }
        self._messages = frozenset(self.numbers(process.messages))
        self._eager = self._independent() if reduced else set()
        self._before: dict[Marking, Marking | None] = {}

    def numbers(self, places: Iterable[Place]) -> tuple[int, ...]:
        return tuple(self._number.setdefault(place, len(self._number)) for place in places)

    def places(self, marking: Marking) -> list[Place]:
        places = list(self._number)
        return [places[p] for p in marking]

    def enabled(self, marking: Marking) -> list[Rule]:
        there = set(marking)
        return [
            rule
            for p in dict.fromkeys(marking)
            for rule in self._taking.get(p, ())
            if there.issuperset(self._takes[rule]) and there.isdisjoint(self._empty[rule])
        ]

    def start(self, places: Iterable[Place]) -> tuple[Marking, list[Fired]]:
        marking, fired = self._settle(self._marking(list(self.numbers(places))))
        self._before.setdefault(marking, None)
        return marking, fired

    def follow(self, marking: Marking, rule: Rule, choice: Choice) -> tuple[Marking, list[Fired]]:
        """The marking after the choice, and the rules that then applied by themselves."""
        after, fired = self._settle(self._fire(marking, rule, choice))
        if after not in self._before:
            self._before[after] = marking
            self._require_bounded(after)
        return after, fired

    def is_silent(self, rule: Rule) -> bool:
        """Whether it has nothing to choose, nobody to remember and no harm."""
        process = self._process
        if not process.is_diagram or len(rule.choices) > 1:
            return False
        return not (rule.does and (rule.step in process.harms or process.steps[rule.step].seats))

    def _marking(self, tokens: list[int]) -> Marking:
        if self._process.merges_tokens:
            return tuple(sorted(set(tokens)))
        if final := self._final.intersection(tokens):
            tokens = [*final, *(p for p in tokens if p not in final)]
        for p in self._messages.intersection(tokens):
            while tokens.count(p) > _MANY_MESSAGES:
                tokens.remove(p)
        return tuple(sorted(tokens))

    def _fire(self, marking: Marking, rule: Rule, choice: Choice) -> Marking:
        tokens, effect = list(marking), self._effects[choice]
        for p in self._takes[rule]:
            if p not in self._messages or tokens.count(p) < _MANY_MESSAGES:
                tokens.remove(p)
        if effect.clears:
            tokens = [p for p in tokens if p not in effect.clears]
        return self._marking([*tokens, *effect.gives])

    def _settle(self, marking: Marking) -> tuple[Marking, list[Fired]]:
        fired: list[Fired] = []
        forced: set[Rule] = set()  # Each once, since a case may go round for ever by itself.
        while self._eager:
            rules = self.enabled(marking)
            rule = next((rule for rule in rules if rule in self._eager), None)
            if rule is None:
                if len(rules) != 1 or rules[0] in forced or not self.is_silent(rules[0]):
                    break
                forced.add(rule := rules[0])
            marking = self._fire(marking, rule, rule.choices[0])
            fired.append((rule, rule.choices[0]))
            if len(marking) > 10_000:
                raise self._unbounded(marking[len(marking) // 2])
        return marking, fired

    def _independent(self) -> set[Rule]:
        """Silent rules that commute with all others: no order of them changes what can follow."""
        rules = self._process.rules
        takers = Counter(p for rule in rules for p in self._takes[rule])
        cleared = {effect.clears for effect in self._effects.values() if effect.clears}
        watched = {empty for empty in self._empty.values() if empty}

        def commutes(rule: Rule) -> bool:
            takes, effect = set(self._takes[rule]), self._effects[rule.choices[0]]
            gives = set(effect.gives)
            return (
                not (effect.clears or self._empty[rule])
                and all(takers[p] == 1 for p in takes)
                and all(s.isdisjoint(takes | gives) or s >= takes | gives for s in cleared)
                and all(s.isdisjoint(gives) or not s.isdisjoint(takes) for s in watched)
                # Where tokens merge, a rule that waits may be spared a second run.
                and not (self._process.merges_tokens and any(givers[p] > 1 for p in takes | gives))
            )

        givers = Counter(p for effect in self._effects.values() for p in effect.gives)
        return self._off_cycles([rule for rule in rules if self.is_silent(rule) and commutes(rule)])

    def _off_cycles(self, rules: list[Rule]) -> set[Rule]:
        """Those from which no run of these rules alone goes on for ever."""
        taker = {p: rule for rule in rules for p in self._takes[rule]}
        feeding: dict[Rule, list[Rule]] = {rule: [] for rule in rules}
        waiting = Counter[Rule]()
        for rule in rules:
            for p in filter(taker.__contains__, self._effects[rule.choices[0]].gives):
                feeding[taker[p]].append(rule)
                waiting[rule] += 1
        ending = [rule for rule in rules if not waiting[rule]]
        for rule in ending:
            for earlier in feeding[rule]:
                waiting[earlier] -= 1
                ending += [earlier] * (not waiting[earlier])
        return set(ending)

    def _require_bounded(self, marking: Marking) -> None:
        """If a marking has all of an earlier one and more, the way between them can be repeated."""
        if len(marking) - len(set(marking)) < _SUSPICIOUS - 1:
            return
        tokens, earlier = Counter(marking), self._before[marking]
        while earlier is not None:
            if len(earlier) < len(marking) and Counter(earlier) <= tokens:
                growing = tokens - Counter(earlier)
                grown = max(growing, key=lambda p: (p not in self._messages, tokens[p]))
                if tokens[grown] >= _SUSPICIOUS and grown not in self._messages:
                    raise self._unbounded(grown)
            earlier = self._before[earlier]

    def waiting_at(self, p: int) -> str | None:
        return next((rule.step for rule, takes in self._takes.items() if p in takes), None)

    def _unbounded(self, p: int) -> InputError:
        id = self.waiting_at(p)
        where = f" at {self._process.steps[id].name} (id {id})" if id else ""
        return InputError(
            f"the process is unbounded: a loop can pile up work{where} without end. "
            "Join the branches before the loop goes round."
        )
