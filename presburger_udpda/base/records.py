"""Records: immutable objects with named fields, which are compared by identity and never printed.

    @record
    class Span(SetExpr):
        low: int
        high: int | None = None

That is what `dataclass(frozen=True, eq=False, repr=False)` makes. But importing `dataclasses` and defining
the sixty kinds of term with it takes a quarter of the time of a small spec. A record compiles its constructor
when it is first called, and leaves it to the type checker to refuse an assignment to a field.
"""

from collections.abc import Callable
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True)
def record(cls: type[T]) -> type[T]:
    """Return the class with a constructor that takes the inherited fields, and then the annotated ones.

    The constructor ends by calling `__post_init__`, if there is one.
    """
    return _with_fields(cls, "__match_args__")


@dataclass_transform(eq_default=False, frozen_default=True, kw_only_default=True)
def keyword_record(cls: type[T]) -> type[T]:
    """Return the class as a record whose own fields are given by keyword only, in its subclasses too."""
    return _with_fields(cls, "__keyword_args__")


def replace(original: T, /, **changes: object) -> T:
    """Return a new record of the same class, with other values in some fields."""
    positional, keywords = _fields(type(original))
    kept = {name: getattr(original, name) for name in (*positional, *keywords)}
    return type(original)(**kept | changes)


def _fields(cls: Any) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return getattr(cls, "__match_args__", ()), getattr(cls, "__keyword_args__", ())


def _with_fields(cls: type[T], kind: str) -> type[T]:
    def first_call(self: T, /, *arguments: object, **keywords: object) -> None:
        constructor = cls.__init__ = _constructor(cls)  # type: ignore[method-assign]
        constructor(self, *arguments, **keywords)

    setattr(cls, kind, tuple(dict.fromkeys((*getattr(cls, kind, ()), *cls.__annotations__))))
    cls.__init__ = first_call  # type: ignore[assignment, method-assign]
    return cls


def _constructor(cls: type) -> Callable[..., None]:
    """Return an `__init__` as one would write it out, so that no call has to loop over the fields."""

    def parameter(name: str) -> str:
        return f"{name}=cls.{name}" if hasattr(cls, name) else name

    positional, keywords = _fields(cls)
    parameters = ["self", *map(parameter, positional), *["*"] * bool(keywords), *map(parameter, keywords)]
    body = [f"self.{name} = {name}" for name in (*positional, *keywords)]
    body += ["self.__post_init__()"] * hasattr(cls, "__post_init__")
    scope: dict[str, Any] = {"cls": cls}
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(body or ['pass'])}", scope)
    constructor: Callable[..., None] = scope["__init__"]
    constructor.__qualname__ = f"{cls.__qualname__}.__init__"
    return constructor
