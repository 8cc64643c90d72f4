"""Variables, and the quantifiers that bind them."""

import warnings
from collections.abc import Iterable

from ..base.errors import InvalidInput
from ..base.records import replace
from ..logic.parameters.preparation import with_bounded_xor
from ..logic.parameters.signs import is_negative_somewhere
from ..syntax.scopes.binders import some_point
from ..terms import formulas, linear
from ..terms.derived import comprehension
from ..terms.formulas import Formula
from ..terms.linear import Variable
from ..terms.parametric.dependence import is_parametric
from ..terms.parametric.rebuilding import renamed
from ..terms.questions import Check
from . import natsets
from .claims import Claim, formula_of, wrap_claim
from .natsets import NatSet
from .terms import Domain, Term, wrap


def variables(names: str, domain: Domain = None) -> tuple[Term, ...]:
    """Return one variable for each name, as in `"i j k"`, that quantifiers let range over the domain.

    That is a `NatSet`, a `range`, a pair `(low, high)` of inclusive bounds, which may be terms, or None for
    all integers.
    """
    made = tuple(wrap(linear.term(linear.variable(name))) for name in names.replace(",", " ").split())
    for term in made:
        term._domain = term.is_in(domain)._formula
    return made


def fresh_for(chosen: Term | Iterable[Term]) -> tuple[dict[Variable, Variable], Formula]:
    """Return a fresh variable for each of the user's, which can then be bound again, and their domains."""
    fresh: dict[Variable, Variable] = {}
    domains = []
    for term in [chosen] if isinstance(chosen, Term) else chosen:
        if not isinstance(term, Term) or term._domain is None:
            raise TypeError("a quantifier binds what variables() returns, not other terms")
        (old,) = term._linear.unknowns()
        assert isinstance(old, linear.Variable)
        if any(old.name == other.name for other in fresh.values()):
            raise InvalidInput(f"two variables of one quantifier are named {old.name!r}")
        fresh[old] = linear.variable(old.name)
        domains.append(term._domain)
    return fresh, formulas.all_of(domains)


def _bind(chosen: Term | Iterable[Term], body: Formula) -> tuple[tuple[Variable, ...], Formula]:
    fresh, domains = fresh_for(chosen)
    return tuple(fresh.values()), renamed(formulas.all_of([domains, body]), fresh)


def _quantified(chosen: Term | Iterable[Term], claim: Claim | bool, universal: bool) -> Claim:
    body = formulas.negate(formula_of(claim)) if universal else formula_of(claim)
    bound, body = _bind(chosen, body)
    found = some_point(Check(body, bound))
    return wrap_claim(formulas.negate(found) if universal else found, Check(body, bound, universal))


def forall(bound: Term | Iterable[Term], claim: Claim | bool) -> Claim:
    """Return the claim for all values of one variable or several, each in its domain.

    >>> (x,), (y,) = variables("x", range(12)), variables("y", range(11))
    >>> forall(x, exists(y, x == y // 4 + 3 * (y % 4))).check()
    <fails: x = 11 is a counterexample>
    """
    return _quantified(bound, claim, True)


def exists(bound: Term | Iterable[Term], claim: Claim | bool) -> Claim:
    """Return the claim for some values of one variable or several, each in its domain."""
    return _quantified(bound, claim, False)


def such_that(variable: Term, claim: Claim | bool) -> NatSet:
    """Return the natural numbers in a variable's domain for which a claim holds."""
    (bound,), body = _bind([variable], formula_of(claim))
    if is_negative_somewhere(variable._linear, [variable._domain or formulas.TRUE]):
        warnings.warn(
            "a set holds natural numbers only, so this domain's negative members are left out", stacklevel=2
        )
    found = comprehension(bound, body)
    if not is_parametric(found):
        found = replace(found, formula=with_bounded_xor(Check(found.formula, (bound,))).body)
    return natsets.wrap(found)
