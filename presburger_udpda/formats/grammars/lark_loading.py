"""Loads a `.lark` file with Lark's own loader, and finds a place for each of its errors.

Loading stops before Lark compiles anything, so no lexer is made and no cache is read or written.
An imported file is first loaded on its own, so that a mistake in it is reported in that file.
"""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from lark import GrammarError, Token, Tree, UnexpectedInput, UnexpectedToken
from lark import load_grammar as _loader
from lark.exceptions import VisitError
from lark.lexer import Pattern

from ...base.errors import InvalidInput
from ..text import did_you_mean
from .files import File, Files, Mistake
from .parsing import Node

loader: Any = _loader  # it has few annotations

_SUBJECT = re.compile(r"(?:'|defined: |used for |Parameter (?:conflicts with rule )?)(\w+)(?:'| \(|$)")
_NAMING = ("RULE", "TERMINAL", "STRING", "REGEXP")
_OWNER = re.compile(r" in (\w+)\)|\(in \w+ (\w+)\)")


def tokens_of(tree: Node) -> list[Token]:
    """Return all tokens below a tree, in the order of the text."""
    found = (child for part in tree.iter_subtrees() for child in part.children if isinstance(child, Token))
    return sorted(found, key=lambda token: token.start_pos or 0)


class Module(loader.GrammarBuilder):  # type: ignore[misc]
    """One loaded file, with what it imports. The overridden methods only note where Lark is at work."""

    def __init__(self, file: File, files: Files, modules: dict[str, "Module"]) -> None:
        """Load the file. `modules` gathers every file whose loading has begun, starting with the main one."""
        super().__init__(import_paths=[self._source])
        self.file, self._files, self._modules = file, files, modules
        self._place: Token | None = None  # in the statement that Lark is working on
        self._loaded = False
        modules[os.path.realpath(file.name)] = self
        self.statements = self._parse()
        self._check_literals()
        with self._placing_errors():
            self.load_grammar(file.text, file.name)
        self._loaded = True

    def grammar(self) -> Any:
        """Return Lark's `Grammar`, which has the trees of all rules and terminals."""
        self._place = None
        with self._placing_errors():
            return self.build()

    def terminals(self) -> list[Any]:
        """Return Lark's `TerminalDef` for each terminal that has a name and a pattern."""
        grammar = self.grammar()
        with self._placing_errors():
            return list(loader.Grammar([], grammar.term_defs, grammar.ignore).compile([], "*")[0])

    def _parse(self) -> list[Node]:
        parse = loader._get_parser().parse
        try:
            statements: list[Node] = parse(self.file.text + "\n", "start").children
        except UnexpectedInput as error:
            offset = error.pos_in_stream or 0
            found = "".join(self.file.text[offset : offset + 20].partition("\n")[0].split()[:1])
            message = f"unexpected '{found}'" if found else "unexpected end of line"
            if (character := self.file.text[offset : offset + 1]) != "\n" and not character.isprintable():
                message = f"unexpected character U+{ord(character):04X}"
            elif isinstance(error, UnexpectedToken):
                unclosed = error.token.type == "_NL" and not error.accepts.isdisjoint(("_RPAR", "_RSQB"))
                why = "a bracket is still open" if unclosed else _larks_guess(parse, error)
                message += f": {_sentence(why)}" if why else ""
            raise self.file.error(offset, message) from None
        return statements

    def _check_literals(self) -> None:
        tree: Any
        for tree in (tree for statement in self.statements for tree in statement.iter_subtrees()):
            if tree.data in ("literal", "range"):
                try:
                    loader.PrepareLiterals().transform(Tree(tree.data, tree.children))
                except GrammarError as error:
                    message = _sentence(str(error)) if len(error.args) == 1 else "bad escape"
                    raise self.file.error(tree.children[0], message) from None
                except VisitError:
                    message = "the ends of a range are single characters"
                    raise self.file.error(tree.children[0], message) from None
            elif tree.data == "expr" and len(tree.children) > 2:
                counts = [(len(c.lstrip("+0")), c.lstrip("+0")) for c in tree.children[2:]]
                if any(count[0] == "-" for count in tree.children[2:]) or counts != sorted(counts):
                    raise self.file.error(tree.children[1], "the counts must be natural numbers, in order")

    def _source(self, folder: Any, name: str) -> tuple[Any, str]:
        """Return the path and text of an import. A library that Lark lacks is sought beside the grammar."""
        assert self._place is not None
        if not isinstance(folder, str):
            with suppress(OSError):
                path, text = loader.stdlib_loader(folder, name)
                if (key := f"<lark>/{name}") not in self._modules and folder is None:
                    self._modules[key] = Module(File(key, text), self._files, {})
                return path, text
            folder = os.path.dirname(next(iter(self._modules.values())).file.name)
        path = os.path.join(folder, name)
        file = self._files.find([path], self.file, self._place)
        if file is None:
            raise self.file.error(self._place, f"there is no file {path}")
        module = self._modules.get(os.path.realpath(path)) or Module(file, self._files, self._modules)
        if not module._loaded:
            raise self.file.error(self._place, f"{path} imports itself by way of this import")
        return path, file.text

    def do_import(self, dotted_path: tuple[Token, ...], *arguments: Any) -> None:
        self._place = dotted_path[0]
        super().do_import(dotted_path, *arguments)
        self._place = None

    def _unpack_import(self, statement: Node, *arguments: Any) -> Any:
        self._place = tokens_of(statement)[0]
        return super()._unpack_import(statement, *arguments)

    def _unpack_definition(self, statement: Node, *arguments: Any) -> Any:
        self._place = tokens_of(statement)[0]
        return super()._unpack_definition(statement, *arguments)

    def _define(self, *arguments: Any, **options: Any) -> None:
        super()._define(*arguments, **options)
        self._place = None

    def _extend(self, *arguments: Any) -> None:
        super()._extend(*arguments)
        self._place = None

    @contextmanager
    def _placing_errors(self) -> Iterator[None]:
        try:
            yield
        except InvalidInput:
            raise
        except GrammarError as error:
            raise self.mistake(str(error)) from None
        except RecursionError:
            longest = max(map(tokens_of, self.statements), key=len)
            raise self.file.error(self._place or longest[0], "this is nested too deeply for Lark") from None
        except Exception as error:  # Lark checks some things by assertion, and some not at all
            raise self.mistake(f"Lark cannot load this: {str(error) or type(error).__name__}") from None

    def mistake(self, message: str) -> Mistake:
        """Return an error with a place for one of Lark's messages.

        Most of them give no place, but name a symbol and the definition that uses it.
        """
        subject, owner = _SUBJECT.search(message), _OWNER.search(message)
        if self._place is not None or not subject:
            return self.file.error(self._place or 0, _sentence(message))
        written = {str(token) for statement in self.statements for token in tokens_of(statement)}
        name = _own_name(subject[1], written)
        module, place = self.locate(name, _own_name(owner[1] or owner[2], written) if owner else None)
        if "not defined" in message:
            known = [n for m in (*self._modules.values(), module) for n in m._definitions if "__" not in n]
            kind = "terminal" if name.isupper() else "rule"
            return module.file.error(place, f"there is no {kind} '{name}'{did_you_mean(name, known)}")
        return module.file.error(place, _sentence(re.sub(r"NonTerminal\((.*?)\)", r"\1", message)))

    def check_pattern(self, pattern: Pattern) -> None:
        """Raise an error if a pattern compiles neither with `re` nor with `regex`, as Lark may use either."""
        if pattern.type == "re" and pattern.raw and (reason := _flaw(pattern.to_regexp())):
            for module in self._modules.values():
                for token in (token for statement in module.statements for token in tokens_of(statement)):
                    if token == pattern.raw:
                        raise module.file.error(token, f"this is no regular expression: {reason}")

    def locate(self, name: str, owner: str | None) -> tuple["Module", Token | int]:
        """Return the file and place of a name or a literal, by preference in the definition of `owner`."""
        places = []
        for module in (self, *self._modules.values()):
            for statement in module.statements:
                names = [token for token in tokens_of(statement) if token.type in _NAMING]
                if name in names:
                    failed_import = statement.data == "import" and name not in module._definitions
                    rank = 0 if failed_import else 1 if names[0] == owner else 2
                    places.append((rank, module, next((t for t in names[1:] if t == name), names[0])))
        return min(places, key=lambda place: place[0])[1:] if places else (self, 0)


def _larks_guess(parse: object, error: UnexpectedToken) -> str | None:
    """Return what Lark takes a syntax error to be, if it has an idea."""
    with suppress(TypeError):  # it can fail in wording a message for its own log
        guess: str | None = loader._translate_parser_exception(parse, error)
        return guess
    return None


def _flaw(pattern: str) -> str | None:
    """Return why no engine compiles a pattern, or None if one does."""
    for engine in ("re", "regex"):
        try:
            with warnings.catch_warnings(action="ignore"):
                import_module(engine).compile(pattern)
        except Exception as error:  # both also overflow and recurse
            reason = str(getattr(error, "msg", error))
        else:
            return None
    return reason


def _own_name(name: str, written: set[str]) -> str:
    """Return a name as its own file has it. Lark renames `x` of `m` to `m__x`, and `_x` to `_m__x`."""
    if name in written or "__" not in name:
        return name
    return "_" * name.startswith("_") + name.rpartition("__")[2]


def _sentence(message: str) -> str:
    message = " ".join(message.split()).rstrip(".!")
    return message if message.startswith("Lark") else message[:1].lower() + message[1:]
