"""A model of ANTLR's lexer, since the real one needs Java.

At each place the rule of the present mode that matches furthest wins, and of two such the earlier. An
alternative with a non-greedy loop stops at its first match. Commands are followed. Predicates count as true,
and actions do nothing, so a lexer that depends on its own code can read a text otherwise.
"""

from collections.abc import Iterator
from functools import cache
from random import Random

from ...base.walk import Steps, run
from ...terms.languages.alphabets import Letters, Token
from ...terms.languages.rules import Item
from ..grammars.origins import AntlrOrigin
from .antlr_rules import DEFAULT_MODE, Rule, Rules
from .spelling import Lexer, Modes, Pattern, Span


class AntlrLexer(Lexer):
    first_modes = (DEFAULT_MODE,)

    def __init__(self, origin: AntlrOrigin) -> None:
        rules = Rules(origin)
        self.modes, self.bodies = rules.modes, rules.language.by_head()
        self.making: dict[tuple[str, str | None], list[Rule]] = {}  # by mode and token
        for mode, listed in self.modes.items():
            for rule in listed:
                self.making.setdefault((mode, rule.token), []).append(rule)
        self.made = {token for _, token in self.making}
        self._pattern = cache(lambda symbol: Pattern(rules.language.starting_at(symbol)))
        self._candidates = cache(self._rules_that_may_begin)

    def has_text(self, token: Token) -> bool:
        return token.name in self.made

    def texts(self, token: Token, modes: Modes, random: Random) -> Iterator[str]:
        """Yield words of the rules that make the token in the present mode.

        If the mode has no rule for the token, a rule that only changes the mode may lead to one.
        """
        ways = [[rule] for rule in self.making.get((modes[-1], token.name), [])] or [
            [first, rule]
            for first in self.making.get((modes[-1], None), [])
            for rule in self.making.get((_modes_after(first, modes)[-1], token.name), [])
        ]
        if len(ways) == 1 and len(ways[0]) == 1 and ways[0][0].literal:
            yield ways[0][0].literal
            return
        draws = cache(lambda symbol: self._pattern(symbol).draws(random))
        while ways:
            way = random.choice(ways)
            if text := "".join(rule.literal or next(draws(rule.symbol), "") for rule in way):
                yield text
            else:
                ways.remove(way)

    def read(self, text: str, span: Span, *, is_whole: bool = False) -> Modes | None:
        place, modes, matcher = span.begin, span.modes, _Matcher(self.bodies, text)
        while place < span.end:
            winner, end = None, place
            for rule in self._candidates(modes[-1], text[place]):
                ends = run(matcher.ends(rule.symbol, place))
                if ends and (reach := min(ends) if rule.is_lazy else max(ends)) > end:
                    winner, end = rule, reach
            if winner is None:
                return None
            place, modes = end, _modes_after(winner, modes)
            if winner.token is not None:
                return modes if (winner.token, end) == (span.token.name, span.end) else None
        return None

    def _rules_that_may_begin(self, mode: str, character: str) -> list[Rule]:
        matcher = _Matcher(self.bodies, character)
        return [rule for rule in self.modes.get(mode, []) if matcher.may_begin(rule.symbol)]


def _modes_after(rule: Rule, modes: Modes) -> Modes:
    for command, argument in rule.commands.items():
        if command == "pushMode":
            modes = (*modes, argument)
        elif command == "mode":
            modes = (*modes[:-1], argument)
        elif command == "popMode":
            modes = modes[:-1] or ("",)  # a mode without rules, as ANTLR fails here
    return modes


class _Matcher:
    """Finds where a match from a place can end, top down with a memo. Lexer rules are not left recursive."""

    def __init__(self, bodies: list[list[tuple[Item, ...]]], text: str) -> None:
        self.bodies, self.text = bodies, text
        self.known: dict[tuple[int, int], set[int]] = {}
        self.furthest = 0  # the end of the furthest character that has matched

    def may_begin(self, symbol: int) -> bool:
        """Return whether a word of the symbol can begin with the text's first character."""
        self.known, self.furthest = {}, 0
        run(self.ends(symbol, 0))
        return self.furthest > 0

    def ends(self, symbol: int, place: int) -> Steps[set[int]]:
        if (symbol, place) not in self.known:
            found = self.known[symbol, place] = set()
            for body in self.bodies[symbol]:
                places = {place}
                for item in body:
                    if not (places := (yield from self._after(item, places))):
                        break
                found |= places
        return self.known[symbol, place]

    def _after(self, item: Item, places: set[int]) -> Steps[set[int]]:
        """Return where an item can end. Its least count is 0 or 1, and its greatest 1 or none."""
        found = set() if item.least else set(places)
        while places:
            reached: set[int] = set()
            for place in places:
                if isinstance(item.symbol, int):
                    reached |= yield self.ends(item.symbol, place)
                elif isinstance(item.symbol, Letters) and self._has(item.symbol, place):
                    reached.add(place + 1)
                    self.furthest = max(self.furthest, place + 1)
            places = reached - found if item.most is None else set()
            found |= reached
        return found

    def _has(self, letters: Letters, place: int) -> bool:
        code = ord(self.text[place]) if place < len(self.text) else -1
        return any(low <= code <= high for low, high in letters.ranges)
