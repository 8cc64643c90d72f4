"""The characteristic sequence of a pushdown automaton, by saturation on bit matrices.

`R[k]` relates two states if `k` letters lead from one to the other, with the stack as it was and never
lower. Such a run is a chain of *summaries*: plain moves, and runs between a push and its pop (Reps, Horwitz
and Sagiv, POPL 1995). A summary is kept only if no chain of others replaces it, so once the matrices are
full no more are added, and a length costs one row operation for each: `O(n³/64)` for `n` states.

As `R = 1 | plain | push·R·pop | R·R`, a period `p` that holds from `t` up to `2t + 2p + 2` holds for ever.
"""

from collections.abc import Iterator

import numpy as np

from ...base.errors import TooLarge
from ...terms.automata import ANY
from . import bits, budget
from .bits import Indices, Matrix, Sparse
from .normal_form import FIRST, LAST, NormalForm

_BYTES_PER_STEP = 600
_STEPS_PER_CALL = 100


def _ends(moves: list[tuple[int, int]]) -> tuple[Indices, Indices]:
    sources, targets = np.array(moves, np.intp).reshape(-1, 2).T
    return sources, targets


class _Pops:
    """Multiplies from the right, which is from the left on the transpose."""

    def __init__(self, moves: list[tuple[int, int]]) -> None:
        sources, targets = _ends(moves)
        self._sources, places = np.unique(sources, return_inverse=True)
        self.factor = Sparse(targets, places)

    def after(self, matrix: Matrix) -> Matrix:
        entries = bits.unpacked(matrix)
        reached = self.factor.times(entries.T[self._sources])
        entries[:] = 0
        entries[:, self.factor.rows] = reached.T
        return bits.packed(entries)


class Saturation:
    def __init__(self, machine: NormalForm) -> None:
        self.steps = 0
        self.prefix = ""  # of the sequence, as far as it is known
        self.loop = ""  # empty until the whole is known
        self._size = machine.size
        self._bytes = 0
        self._reserve(3 * machine.size**2)  # for what is unpacked
        self._plain = {reads: _ends(machine.plain[ANY, bool(reads)]) for reads in (0, 1)}
        self._pushes = {key: Sparse(*_ends(moves)) for key, moves in machine.pushes.items()}
        self._pops = {key: _Pops(moves) for key, moves in machine.pops.items()}
        self._matrices: list[Matrix] = []
        self._summaries: dict[int, Sparse] = {}
        self._distinct: dict[bytes, int] = {}  # the first length with each matrix
        self._firsts: list[int] = []  # the same for each length
        self._closed: set[tuple[int | None, ...]] = set()  # three of those in a row add no summary
        self.progress = self._run()
        """Does a little more of the work for each item that is taken."""

    def _run(self) -> Iterator[None]:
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
                self._reserve(4 * self._summaries[length].size)
        self._record(runs)

    def _nested(self, inner: dict[int, Matrix]) -> Matrix:
        """The runs around `inner[i]` whose push and pop read `i` letters between them."""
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
        length, key = len(self._matrices), runs.tobytes()
        first = self._distinct.setdefault(key, length)
        self._reserve(len(key) if first == length else 0)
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
        self._reserve(48 * ones)
        self._reserve(-48 * ones)
        self._count(20, 300 * ones)
        return Sparse(*bits.entries(matrix))

    def _times(self, factor: Sparse, matrix: Matrix) -> Matrix:
        self._count(factor.calls + 1, (factor.size + 4 * len(factor.rows)) * (matrix[0].nbytes + 32))
        return factor.times(matrix)

    def _count(self, calls: int, size: int) -> None:
        self.steps += calls * _STEPS_PER_CALL + size // _BYTES_PER_STEP

    def _reserve(self, size: int) -> None:
        self._bytes += size
        if self._bytes > budget.MAX_BYTES:
            raise TooLarge(f"the automaton's matrices would take more than {budget.MAX_BYTES >> 20} MiB")
