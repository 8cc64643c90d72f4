"""The characteristic sequence of a pushdown automaton, from a bit matrix for each length.

`R[k]` relates two states if `k` letters lead from one to the other, with the stack as it was and never
lower. Such a run is a chain of *summaries*: plain moves, and runs between a push and its pop (Reps, Horwitz
and Sagiv, POPL 1995). A summary is kept only if no chain of others replaces it, so once the matrices are
full no more are added, and a length costs one row operation for each: `O(n³/64)` for `n` states.

As `R = 1 | plain | push·R·pop | R·R`, a period `p` that holds from `t` up to `2t + 2p + 2` holds for ever.
"""

from collections.abc import Iterator

import numpy as np

from ...base.work import Work
from ...terms.automata import ANY
from . import bits, budget
from .bits import Indices, Matrix, Sparse
from .normal_form import FIRST, LAST, NormalForm


def _ends(moves: list[tuple[int, int]]) -> tuple[Indices, Indices]:
    sources, targets = np.array(moves, np.intp).reshape(-1, 2).T
    return sources, targets


class _Pops:
    """The pops of one symbol. They multiply from the right, which is from the left on the transpose."""

    def __init__(self, moves: list[tuple[int, int]]) -> None:
        sources, targets = _ends(moves)
        self._sources, places = np.unique(sources, return_inverse=True)
        self.factor = Sparse(targets, places)

    def after(self, matrix: Matrix) -> Matrix:
        """Return where the runs of a matrix lead when one of the pops follows."""
        entries = bits.unpacked(matrix)
        reached = self.factor.times(entries.T[self._sources])
        entries[:] = 0
        entries[:, self.factor.rows] = reached.T
        return bits.packed(entries)


class Summaries:
    """Computes the matrices `R[0], R[1], …` in small steps, so that the caller can stop or take turns."""

    def __init__(self, machine: NormalForm) -> None:
        self.steps = 0
        self.prefix = ""  # of the sequence, as far as it is known
        self.loop = ""  # empty until the whole is known
        self._size = machine.size
        self._bytes = Work(
            budget.MAX_BYTES,
            f"the automaton's matrices would take more than {budget.MAX_BYTES >> 20} MiB; try fewer states",
        )
        self._bytes.spend(3 * machine.size**2)  # for what is unpacked
        self._plain = {reads: _ends(machine.plain[ANY, bool(reads)]) for reads in (0, 1)}
        self._pushes = {key: Sparse(*_ends(moves)) for key, moves in machine.pushes.items()}
        self._pops = {key: _Pops(moves) for key, moves in machine.pops.items()}
        self._matrices: list[Matrix] = []  # R
        self._summaries: dict[int, Sparse] = {}  # by their length
        self._distinct: dict[bytes, int] = {}  # the first length with each matrix
        self._firsts: list[int] = []  # for each length, the first with the same matrix
        self._closed: set[tuple[int | None, ...]] = set()
        """Three matrices that have come in a row, as in `_firsts`. If they do again, no summary is new."""
        self.progress = self._run()
        """Does a little more of the work for each item that is taken."""

    def _run(self) -> Iterator[None]:
        """Compute matrices until a period has held for long enough, then set `prefix` and `loop`."""
        yield from self._silent_runs()
        silent = self._sparse(self._matrices[0])
        streaks: dict[int, int] = {}  # for each period, through how many lengths it has held
        while True:
            yield from self._next_length(silent)
            last = len(self._firsts) - 1
            periods = (last - k for k in range(last) if self._firsts[k] == self._firsts[last])
            streaks = {period: streaks.get(period, 0) + 1 for period in periods}
            self.steps += last
            for period, streak in streaks.items():
                threshold = max(1, last - period - streak + 1)
                if last >= 2 * (threshold + period + 1):
                    self.prefix, self.loop = self.prefix[:threshold], self.prefix[threshold:][:period]
                    return

    def _silent_runs(self) -> Iterator[None]:
        """Compute `R[0]`, by closing under chains and under push and pop in turn."""
        runs, new = self._zeros(), self._zeros()
        bits.mark(new, np.arange(self._size), np.arange(self._size))
        bits.mark(new, *self._plain[0])
        while new.any():
            before = runs.copy()
            runs |= new
            heads = np.flatnonzero(bits.unpacked(np.bitwise_or.reduce(new)[None]))
            pivots = np.union1d(np.flatnonzero(new.any(axis=1)), heads)
            bits.close(runs, pivots)
            self._count(len(pivots), len(pivots) * self._size * 16)
            new = self._nested({0: runs & ~before}) & ~runs
            yield
        self._record(runs)

    def _next_length(self, silent: Sparse) -> Iterator[None]:
        """Compute the next matrix: first the chains of shorter summaries, then the summaries they lack."""
        length = len(self._matrices)
        chains = self._zeros()
        for letters, summaries in self._summaries.items():
            chains[summaries.rows] |= self._times(summaries, self._matrices[length - letters])
        runs = self._times(silent, chains)
        yield
        if (*self._firsts[-2:], self._distinct.get(runs.tobytes())) not in self._closed:
            new = self._nested(dict(enumerate([runs, *self._matrices[:-3:-1]])))
            if length == 1:
                bits.mark(new, *self._plain[1])
            kept = self._zeros()
            while (new := new & ~runs).any():
                kept |= new
                summaries, chains = self._sparse(new), self._zeros()
                chains[summaries.rows] = self._times(summaries, self._matrices[0])
                more = self._times(silent, chains) & ~runs
                runs |= more
                new = self._nested({0: more})
                yield
            if kept.any():
                self._summaries[length] = self._sparse(kept)
                self._bytes.spend(4 * self._summaries[length].size)
        self._record(runs)

    def _nested(self, inner: dict[int, Matrix]) -> Matrix:
        """Return the runs of `inner[i]` with a push and its pop around them that read `i` letters in all."""
        found = self._zeros()
        for (symbol, push_reads), pushes in self._pushes.items():
            for pop_reads in (False, True):
                pops, runs = self._pops.get((symbol, pop_reads)), inner.get(push_reads + pop_reads)
                if pops is not None and runs is not None:
                    begun = self._times(pushes, runs)
                    if (live := np.flatnonzero(begun.any(axis=1))).size:
                        found[pushes.rows[live]] |= pops.after(begun[live])
                        self._count(pops.factor.calls + 3, len(live) * (self._size + 16 * pops.factor.size))
        return found

    def _record(self, runs: Matrix) -> None:
        """Append the next matrix. Equal matrices share their memory."""
        length, key = len(self._matrices), runs.tobytes()
        first = self._distinct.setdefault(key, length)
        self._bytes.spend(len(key) if first == length else 0)
        shared = (
            np.frombuffer(key, runs.dtype).reshape(runs.shape) if first == length else self._matrices[first]
        )
        self._matrices.append(shared)
        self._firsts.append(first)
        if length >= 2:
            self._closed.add(tuple(self._firsts[-3:]))
        self.prefix += str(bits.column(runs, LAST)[FIRST])

    def _zeros(self) -> Matrix:
        self._count(1, self._size**2)
        return bits.zeros(self._size, self._size)

    def _sparse(self, matrix: Matrix) -> Sparse:
        ones = int(np.bitwise_count(matrix).sum())
        self._bytes.require(48 * ones)
        self._count(20, 300 * ones)
        return Sparse(*bits.entries(matrix))

    def _times(self, factor: Sparse, matrix: Matrix) -> Matrix:
        self._count(factor.calls + 1, (factor.size + 4 * len(factor.rows)) * (matrix[0].nbytes + 32))
        return factor.times(matrix)

    def _count(self, calls: int, size: int) -> None:
        """Add to `steps` the cost of so many calls into NumPy over so many bytes."""
        self.steps += calls * budget.STEPS_PER_CALL + size // budget.BYTES_PER_STEP
