"""After the engines win, a second Z3 answers what is asked about their result.

It has the script's declarations, and the model as equations in place of the assertions. So models, values
and errors are printed by Z3 alone, while the first Z3 never sees an assertion that is not the user's.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from .problems import Problem, Solved
from .program import Program
from .script import Command, elements

if TYPE_CHECKING:
    from .solving import Solver

_CORES = ("get-unsat-core", "get-unsat-assumptions")
_QUERIES = ("get-model", "get-value", "eval", "get-assignment", "get-objectives", "get-info", "exit", *_CORES)
_INFINITY = {"maximize": "oo", "minimize": "(* (- 1) oo)"}
_ANYTHING = " (interval (* (- 1) oo) oo)"


class Finding:
    """The engines' result. It is kept until the next command after which Z3 would drop its own."""

    def __init__(self, problem: Problem, solved: Solved, declarations: str) -> None:
        self.problem, self.solved = problem, solved
        self.verdict = "unsat\n" if solved.model is None else "sat\n"
        model = "(assert false)" if solved.model is None else solved.model
        self.setup = f"{declarations}{model}(set-option :timeout 0)(check-sat)"
        self.news: list[str] = []  # later declarations and options, which the second Z3 has yet to get
        self.z3: Program | None = None

    @staticmethod
    def answers(command: Command) -> bool:
        """Return whether a command is for the second Z3. The end of the script is, for `-model`."""
        return command.name in _QUERIES or command.last

    def take_news(self) -> str:
        """Return the news, and count them as sent."""
        news, self.news = "".join(self.news), []
        self.setup += news
        return news

    def amended(self, name: str, reply: str, solver: Callable[[], "Solver"]) -> str:
        """Return the second Z3's reply, adding what no model shows: a core, or an unbounded objective."""
        if name in _CORES and reply == "()\n":
            return f"({' '.join(solver().core(self.problem, labels=name == 'get-unsat-core'))})\n"
        first = self.solved.unbounded
        if first is None or name != "get-objectives" or not reply.startswith("(objectives"):
            return reply
        rows = elements(reply)[1:]
        for index in range(first, len(rows)):  # Z3, too, leaves those after it open
            value = _INFINITY[self.problem.objectives[index].name] if index == first else _ANYTHING
            rows[index] = f"({elements(rows[index])[0]} {value})"
        return "(objectives\n" + "".join(f" {row}\n" for row in rows) + ")\n"

    def close(self) -> None:
        if self.z3:
            self.z3.kill()
