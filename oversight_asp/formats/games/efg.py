"""A game tree as a mechanism: players are agents, chance is nature, and low payoffs are harm."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from operator import add
from typing import NamedTuple

from oversight_asp.errors import InputError, errors_in_file, option, warn
from oversight_asp.formats.declarations import Declarations, Request
from oversight_asp.formats.games.efg_syntax import CHANCE, Node, Parser, number
from oversight_asp.model.origin import Origin
from oversight_asp.runtime.limits import check_time
from oversight_asp.text.messages import listing, unknown

Payoffs = tuple[Fraction, ...]


class _Reached(NamedTuple):
    """A node that play can reach, and how it gets there."""

    node: Node
    parent: int | None  # its position in preorder
    action: str
    payoffs: Payoffs  # added up along the way


def read(text: str, request: Request) -> Declarations:
    """Read a game in Gambit's extensive form."""
    with errors_in_file(request.name):
        parser = Parser(text)
        players = _unique(parser.players, "Player ", 1)
        for name, times in Counter(filter(str.strip, parser.players)).items():
            if times > 1:
                warn(f"{request.name}: {times} players are called {name}, and each is an agent")
        floors = _floors(request.harm_below, players)
        tree = list(_walk(parser))
        names = _unique([reached.node.name for reached in tree], "n", 0)
    declared = Declarations(nodes=names, agents=players, initial=names[:1], may_have_typos=False)
    declared.origin = Origin(unread=("payoffs", "probabilities"))
    declared.how_to_mark_harm = (
        f"Give {option('harm_below')} PLAYER=VALUE for {listing(players)}, or {option('harmful')}."
    )
    actions_of_set: dict[int, Iterator[str]] = {}  # by the position of a node in the set
    if not request.ignore_information_sets:
        for i, name, actions in _information_sets([reached.node for reached in tree], players):
            declared.sets.append((names[i], name))
            actions_of_set[i] = iter(actions)
    for name, (node, parent, action, payoffs) in zip(names, tree, strict=True):
        if parent is not None:
            if parent in actions_of_set:
                action = next(actions_of_set[parent])
            declared.ends += names[parent], name
            if action.strip():
                declared.actions.append(((names[parent], name), action))
        label = node.name or (node.outcome.name if node.outcome and not node.actions else "")
        if label.strip() and label != name:
            declared.labels.append((name, label))
        if node.player == CHANCE:
            declared.nature.append(name)
        elif node.player:
            declared.controls.append((players[node.player - 1], name))
        elif any(payoffs[player] < floor for player, floor in floors):
            declared.harmful.append(name)
    return declared


def _walk(parser: Parser) -> Iterator[_Reached]:
    """Yield the nodes in preorder, without those behind a move of probability 0."""
    no_payoffs = (Fraction(0),) * len(parser.players)
    pending: list[tuple[int | None, str, bool, Payoffs]] = [(None, "", True, no_payoffs)]
    position = 0
    while pending:
        check_time()
        parent, action, possible, payoffs = pending.pop()
        node = parser.node()
        if node.outcome:
            payoffs = tuple(map(add, payoffs, node.outcome.payoffs))
        for next_action, probability in reversed(node.actions):
            pending.append((position, next_action, possible and probability > 0, payoffs))
        if possible:
            yield _Reached(node, parent, action, payoffs)
            position += 1
    parser.end()


def _unique(names: Sequence[str], prefix: str, first: int) -> list[str]:
    """A name that is empty or repeated gives way to one made from its position."""
    made = [f"{prefix}{i}" for i in range(first, first + len(names))]
    times = Counter([*names, *made])
    return [
        name if name.strip() and times[name] == 1 else by_position
        for name, by_position in zip(names, made, strict=True)
    ]


def _floors(harm_below: Mapping[str, str], players: list[str]) -> list[tuple[int, Fraction]]:
    """Return each player, by position, with the payoff below which there is harm."""
    index = {str(i + 1): i for i in range(len(players))}
    index |= {name: i for i, name in enumerate(players)}  # A name goes before a number.
    floors = []
    for player, value in harm_below.items():
        if player not in index:
            raise unknown(
                "player", player, option("harm_below"), players, f"There are {listing(players)}."
            )
        if (floor := number(value)) is None:
            raise InputError(
                f"{option('harm_below')} {player}={value}: write a number, such as -1, 0.8 or 4/5"
            )
        if player.isdigit() and player != str(index[player] + 1):
            warn(
                f"{option('harm_below')}: {player} is taken as a name, "
                f"that of player {index[player] + 1}"
            )
        floors.append((index[player], floor))
    return floors


def _information_sets(
    nodes: Sequence[Node], players: Sequence[str]
) -> Iterator[tuple[int, str, list[str]]]:
    """For each node that is not alone in its set: its position, the set's name and the actions.

    Actions are matched by position, since their names may be empty or repeated.
    """
    members: dict[tuple[int, int], list[int]] = {}
    for i, node in enumerate(nodes):
        if node.player:
            members.setdefault((node.player, node.information_set), []).append(i)
    for (player, number_of_set), places in members.items():
        if len(places) > 1:
            actions = _unique([text for text, _ in nodes[places[0]].actions], "action ", 1)
            yield from ((i, f"{players[player - 1]}:{number_of_set}", actions) for i in places)
