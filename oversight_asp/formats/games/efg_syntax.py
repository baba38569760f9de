"""Gambit's .efg: a stream of tokens that lists a game tree in preorder."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from oversight_asp.errors import InputError

_TOKEN = re.compile(r'"(?:\\"|[^"])*+"|#[^\n]*|[{}"]|[^\s,{}"]+')
_NUMBER = re.compile(
    r"[+-]?(?:\d{1,400}/0*[1-9]\d{0,400}|(?:\d{1,400}\.?\d{0,400}|\.\d{1,400})(?:[eE][+-]?\d{1,3})?)"
)
CHANCE = 0

# An action's name, and its probability, which is 1 where a player chooses.
Actions = list[tuple[str, Fraction]]


@dataclass(frozen=True)
class Outcome:
    """A payoff for each player."""

    name: str
    payoffs: tuple[Fraction, ...]


@dataclass(frozen=True)
class Node:
    """A node of the tree. A leaf has no `player`, no information set and no `actions`."""

    name: str
    player: int | None
    information_set: int
    actions: Actions
    outcome: Outcome | None


def number(text: str) -> Fraction | None:
    """Return the value of a decimal or a fraction, or None if the text is neither."""
    return Fraction(text) if _NUMBER.fullmatch(text) else None


class Parser:
    """Reads the `players` at once, and then one node for each call of `node`."""

    def __init__(self, text: str):
        self._text = text
        self._tokens = (token for token in _TOKEN.finditer(text) if token[0][0] != "#")
        self._position, self._next = 0, ""
        self._advance()
        self._sets: dict[tuple[int, int], Actions] = {}
        self._outcomes: dict[int, Outcome] = {}
        for wanted in (("EFG",), ("2",), ("R", "D")):
            self._word("the beginning EFG 2 R", *wanted)
        self._string("the title")
        self.players = [self._string("a player's name") for _ in self._braces()]
        self._optional_string()

    def node(self) -> Node:
        """Read the next node."""
        kind = self._word("a node: p, c or t", "p", "c", "t")
        name = self._string("the node's name")
        if kind == "t":
            return Node(name, None, 0, [], self._outcome())
        player = CHANCE if kind == "c" else self._integer("a player's number")
        if kind == "p" and not 1 <= player <= len(self.players):
            raise self.error(f"there is no player {player}")
        information_set = self._integer("an information set's number")
        return Node(
            name, player, information_set, self._actions(player, information_set), self._outcome()
        )

    def end(self) -> None:
        """Require the end of the file."""
        self._word("the end of the file, as the tree is complete", "")

    def error(self, problem: str) -> InputError:
        """Return an error at the current line."""
        line = self._text.count("\n", 0, self._position) + 1
        return InputError(f"line {line}: {problem}")

    def _actions(self, player: int, information_set: int) -> Actions:
        self._optional_string()
        known = self._sets.get((player, information_set))
        if self._next != "{" and known:
            return known
        actions = [
            (self._string("an action"), self._probability() if player == CHANCE else Fraction(1))
            for _ in self._braces()
        ]
        if not any(possible for _, possible in actions):
            raise self.error("this node has no action that can happen")
        if known and len(known) != len(actions):
            raise self.error(f"information set {information_set} had {len(known)} actions before")
        if known and [p for _, p in known] != [p for _, p in actions]:
            raise self.error(f"chance's information set {information_set} had other probabilities")
        self._sets.setdefault((player, information_set), actions)
        return actions

    def _probability(self) -> Fraction:
        probability = self._number("a probability")
        if probability < 0:
            raise self.error("a probability is negative")
        return probability

    def _outcome(self) -> Outcome | None:
        index = self._integer("an outcome's number")
        name, known = self._optional_string(), self._outcomes.get(index)
        if self._next != "{" and (known or index == 0):
            return known
        payoffs = tuple(self._number("a payoff") for _ in self._braces())
        if index == 0 and any(payoffs):
            raise self.error("outcome 0 is none, and cannot have payoffs")
        if len(payoffs) != len(self.players):
            raise self.error(f"{len(payoffs)} payoffs for {len(self.players)} players")
        if known and known.payoffs != payoffs:
            raise self.error(f"outcome {index} had other payoffs before")
        return self._outcomes.setdefault(index, Outcome(name, payoffs))

    def _braces(self) -> Iterator[None]:
        self._word("{", "{")
        while self._next != "}":
            yield
        self._advance()

    def _optional_string(self) -> str:
        return self._string("a closed string") if self._next.startswith('"') else ""

    def _string(self, what: str) -> str:
        self._expect(self._next.startswith('"') and len(self._next) > 1, f"{what} in double quotes")
        return self._advance()[1:-1].replace('\\"', '"')

    def _integer(self, what: str) -> int:
        self._expect(bool(re.fullmatch("[0-9]{1,18}", self._next)), what)
        return int(self._advance())

    def _number(self, what: str) -> Fraction:
        self._expect(bool(_NUMBER.fullmatch(self._next)), what)
        return Fraction(self._advance())

    def _word(self, what: str, *options: str) -> str:
        self._expect(self._next in options, what)
        return self._advance()

    def _expect(self, fits: bool, what: str) -> None:
        if not fits:
            raise self.error(
                f"expected {what}, and found {self._next[:40] or 'the end of the file'}"
            )

    def _advance(self) -> str:
        taken, token = self._next, next(self._tokens, None)
        self._position, self._next = (token.start(), token[0]) if token else (self._position, "")
        return taken
