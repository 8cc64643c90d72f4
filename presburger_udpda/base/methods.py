"""Records which methods gave an answer, for `--explain` and for measuring which of them are needed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_open_records: list[dict[str, None]] = []


def credit(method: str) -> None:
    """Note that a method has just produced a result. Its name is for users, as in "Apéry table"."""
    for record in _open_records:
        record[method] = None


@contextmanager
def recording() -> Iterator[dict[str, None]]:
    """Collect the methods that are credited within a block, each once and in order."""
    _open_records.append({})
    try:
        yield _open_records[-1]
    finally:
        _open_records.pop()


@contextmanager
def withholding(record: dict[str, None]) -> Iterator[None]:
    """Send what is credited within a block only to this record, as the block may not be the one to answer."""
    outer, _open_records[:] = _open_records[:], [record]
    try:
        yield
    finally:
        _open_records[:] = outer


def credit_all(methods: Iterable[str]) -> None:
    for method in methods:
        credit(method)
