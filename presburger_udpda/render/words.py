"""What a result says about words."""

from ..syntax.statements import Statement
from ..terms.results import Outcome


def sentence(statement: Statement, outcome: Outcome) -> str | None:
    """Return the message for a claim about whole sets of words, or None if the usual one will do."""
    return None


def remarks(statement: Statement, outcome: Outcome) -> str:
    """Return what is added to the message of any result."""
    if outcome.verdict == "unknown":
        return ""
    return " (of the lengths, not the words)" * statement.about_lengths + (
        f"; {outcome.note}" if outcome.note else ""
    )
