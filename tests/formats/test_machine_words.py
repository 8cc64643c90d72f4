"""The words of automata, against their runs."""

from itertools import product

from helpers import question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.confirmation.words import contains
from presburger_udpda.formats.machines import Machine, Move
from presburger_udpda.terms.languages.alphabets import Letters

states = st.integers(0, 2)
reads = st.lists(st.sampled_from(["x", "y", "xy"]), max_size=2)
stacks = st.text("AB", max_size=2)
# A move that reads nothing does not grow the stack, so that the runs on a word are finitely many.
moves = st.builds(Move, states, states, reads, stacks, stacks).filter(
    lambda m: m.reads or len(m.pushes) <= len(m.pops)
)
finals = st.sets(states, max_size=2)
machines = st.builds(
    Machine, st.just([0]), finals, st.lists(moves, max_size=6), stacks, st.booleans()
) | st.builds(
    Machine,
    st.lists(states, max_size=2),
    finals,
    st.lists(st.builds(Move, states, states, reads, st.just(""), st.just("")), max_size=6),
)


def accepts(machine, word):
    seen = set()
    pending = [(start, word, "".join(machine.stack)) for start in machine.starts]
    while pending:
        state, rest, stack = here = pending.pop()
        if not rest and (state in machine.finals or (machine.by_empty_stack and not stack)):
            return True
        for source, target, letters, pops, pushes in machine.moves if here not in seen else ():
            fits = len(letters) <= len(rest) and all(map(str.__contains__, letters, rest))
            if source == state and fits and stack.startswith("".join(pops)):
                pending.append((target, rest[len(letters) :], "".join(pushes) + stack[len(pops) :]))
        seen.add(here)
    return False


@given(machines)
def test_the_rules_derive_what_the_machine_accepts(machine):
    with question("words"):
        language = machine.language().trimmed()
        for word in ("".join(letters) for n in range(5) for letters in product("xy", repeat=n)):
            assert contains(language, list(map(Letters.of, word)), None) == accepts(machine, word)
