"""Reads Lark's grammars, from a file or from a parser. A letter is a token that the parser sees.

A file's rules are taken after Lark has loaded them and before it compiles them. Compiling would drop the
rules that the start does not reach, and would write out all 2^n ways through n optional parts.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

from lark import Lark, Tree
from lark.grammar import Symbol as LarkSymbol
from lark.lexer import Pattern, TerminalDef

from ...base.records import replace
from ...base.walk import Steps, each, run
from ...terms.languages.alphabets import Letters, Token
from ...terms.languages.rules import Builder, Item, Language, Symbol
from .files import File, Files
from .lark_loading import Module, loader
from .origins import LarkOrigin
from .parsing import Branch, Node
from .rules import OPERATORS, GrammarFile, Reader

_MOST_INSTANCES = 20_000  # of templates
_LEXING_OPTIONS = ("parser", "lexer", "regex", "g_regex_flags")


class Terminals(NamedTuple):
    patterns: dict[Token, str]  # as regular expressions; a declared terminal has none
    ignored: list[str]  # the patterns of `%ignore`
    has_declared: bool
    grammar: Any  # Lark's `Grammar`, from which it can make a parser


def read(file: File, files: Files) -> GrammarFile:
    return _LarkReader(Module(file, files, {})).read()


def compiled_language(parser: Lark) -> Language:
    """Return the sequences of tokens that any of a parser's start rules derives."""
    builder = Builder()
    made = {terminal.name for terminal in parser.terminals}
    declared = {s.name for rule in parser.rules for s in rule.expansion if s.is_term} - made
    written = {name for name, _ in parser.grammar.term_defs} if hasattr(parser, "grammar") else made
    letters = _letters(declared | written, parser.terminals)
    for rule in parser.rules:
        body = [letters[s.name] if s.is_term else builder.named(str(s.name)) for s in rule.expansion]
        builder.add(builder.named(str(rule.origin.name)), body)
    start = builder.choice([builder.named(start)] for start in parser.options.start)
    return replace(builder.language(start), origin=_origin(parser))


def _origin(parser: Lark) -> LarkOrigin | None:
    """Return None for a parser that cannot be made again from its text, such as one with its own lexer."""
    text, options = getattr(parser, "source_grammar", None), parser.options
    if not isinstance(text, str) or not isinstance(options.lexer, str) or options.edit_terminals:
        return None
    kept = (*((name, getattr(options, name)) for name in _LEXING_OPTIONS), ("start", tuple(options.start)))
    return LarkOrigin(str(parser.source_path), text, kept)


def terminals_of(origin: LarkOrigin) -> Terminals:
    """Load a grammar again, and return the patterns of its terminals."""
    reader = _LarkReader(Module(File(origin.path, origin.text), Files(), {}))
    compiled = {terminal.name: terminal.pattern for terminal in (*reader.simple, *reader.module.terminals())}
    regexps = {name: pattern.to_regexp() for name, pattern in compiled.items()}
    patterns = {min(reader.letters[name].tokens): regexp for name, regexp in regexps.items()}
    ignored = [regexps[name] for name in reader.grammar.ignore if name in regexps]
    return Terminals(patterns, ignored, len(regexps) < len(reader.letters), reader.grammar)


def _letters(written: Collection[str], terminals: Collection[TerminalDef]) -> dict[str, Letters]:
    """Return the letter for each terminal, by Lark's name for it. `written` has the names in the grammar.

    Lark makes up a name for a literal, such as `IF` for "if". Where that is `__ANON_0`, or is also the text
    of another literal, the token is named by the literal in quotes instead.
    """
    tokens = {name: Token(str(name)) for name in written}
    texts = {t.pattern.value for t in terminals if t.pattern.type == "str"}
    for terminal in terminals:
        name, pattern = str(terminal.name), terminal.pattern
        is_text = pattern.type == "str"
        if name.startswith("__") or (name not in written and name in texts and name != pattern.value):
            name = f'"{pattern.value}"' if is_text else f"/{pattern.value}/"
            name += "".join(sorted(pattern.flags))
        tokens[terminal.name] = Token(name, (pattern.value,) if is_text else ())
    return {name: Letters(tokens=frozenset([token])) for name, token in tokens.items()}


def _pattern(tree: Any) -> Pattern | None:
    """Return the pattern of a tree that is a single literal or range, and None for any other."""
    while isinstance(tree, Tree) and tree.data in ("expansions", "expansion", "value"):
        tree = tree.children[0] if len(tree.children) == 1 else None
    if not isinstance(tree, Tree) or tree.data not in ("literal", "range"):
        return None
    pattern: Pattern = loader.PrepareLiterals().transform(Tree(tree.data, tree.children)).children[0]
    return pattern


class _LarkReader(Reader):
    CHOICE, SEQUENCE = "expansions", "expansion"

    def __init__(self, module: Module) -> None:
        super().__init__(module.file)
        self.module = module
        self.grammar = module.grammar()
        self.templates = {name: (params, tree) for name, params, tree, _ in self.grammar.rule_defs if params}
        self.instances: dict[tuple[Any, ...], int] = {}
        self.pending: list[tuple[str, int, Node, dict[str, Symbol | str]]] = []
        self.owner = ""
        self.arguments: dict[str, Symbol | str] = {}  # of the template being read; a string names another
        self.literals: dict[int, str] = {}  # the terminal of each literal in a rule, by the tree's identity
        self.simple: list[TerminalDef] = []  # the terminals that are one literal, in a rule or by name
        self.letters = self._terminals()
        self.ignored = set(self.grammar.ignore)  # those of which no warning has been given yet

    def _terminals(self) -> dict[str, Letters]:
        """Return the letter of each terminal. Lark decides which literals are the same, and names them."""
        patterns = {name: _pattern(tree) for name, (tree, _) in self.grammar.term_defs}
        self.simple = terminals = [
            TerminalDef(name, pattern) for name, pattern in patterns.items() if pattern
        ]
        namer = loader.PrepareAnonTerminals(terminals)
        namer.term_set.update(patterns)
        rules = [rule for _, _, rule, _ in self.grammar.rule_defs if rule]
        for rule in rules:
            for tree in rule.iter_subtrees_topdown():
                if tree.data in ("literal", "range"):
                    self.literals[id(tree)] = namer.transform(Tree("pattern", [_pattern(tree)])).name
        leaves = (leaf for rule in rules for value in rule.find_data("value") for leaf in value.children)
        used = {*self.literals.values(), *(leaf.name for leaf in leaves if isinstance(leaf, LarkSymbol))}
        for terminal in terminals:
            if terminal.name in used:  # a part of another terminal need not be a pattern on its own
                self.module.check_pattern(terminal.pattern)
        return _letters(patterns, terminals)

    def read(self) -> GrammarFile:
        own = [s.children[0] if s.data == "override" else s for s in self.module.statements]
        places = {str(s.children[1]): s.children[1] for s in own if s.data == "rule"}
        plain = [(str(name), tree) for name, params, tree, _ in self.grammar.rule_defs if not params]
        for name, tree in sorted(plain, key=lambda rule: rule[0] not in places):
            self.pending.append((name, self.declare(name, places.get(name)), tree, {}))
        for owner, head, tree, arguments in self.pending:  # it grows as templates are used
            self.owner, self.arguments = owner, arguments
            if tree is None:
                place = self.module.locate(self.owner, None)[1]
                self.builder.add(head, [self.indefinite(place, f"'{self.owner}' is only declared")])
            else:
                self.define(head, tree)
        self.builder.choice([letters] for letters in self.letters.values())  # so that all are known
        default = "start" if self.rules or not (self.letters or self.templates) else None
        return self.finish(default, LarkOrigin(self.file.name, self.file.text))

    def element(self, branch: Branch) -> list[Item] | tuple[Branch, int, int | None]:
        assert not isinstance(branch, str)
        operand, *rest = branch.children
        match branch.data:
            case "alias":
                return operand, 1, 1
            case "maybe":
                return operand, 0, 1
            case "expr" if rest[0] == "~":
                return operand, *self.counts(rest[0], rest[1].lstrip("+"), rest[-1].lstrip("+"))
            case "expr":
                return operand, *OPERATORS[str(rest[0])]
        symbol = run(self._value(branch))
        if isinstance(symbol, str):
            raise self.module.mistake(f"the template '{symbol}' needs arguments (in rule {self.owner})")
        return [Item(symbol)]

    def _value(self, value: Node) -> Steps[Symbol | str]:
        """Return the symbol for a name, a literal or a template's use, or the name of a bare template."""
        (inner,) = value.children
        if isinstance(inner, LarkSymbol):
            self._warn_if_ignored(inner.name, inner.name)
            return self._named(inner.name)
        if inner.data != "template_usage":
            self._warn_if_ignored(self.literals[id(inner)], inner.children[0])
            return self.letters[self.literals[id(inner)]]
        name = inner.children[0].name
        template = self._named(name)
        arguments = yield from each(map(self._value, inner.children[1:]))
        if not isinstance(template, str) or len(self.templates[template][0]) != len(arguments):
            raise self.module.mistake(f"'{name}' is no template for these arguments (in rule {self.owner})")
        if (key := (template, *arguments)) not in self.instances:
            if len(self.instances) == _MOST_INSTANCES:
                raise self.module.mistake(f"the template '{name}' expands without end (in rule {self.owner})")
            head = self.instances[key] = self.builder.fresh()
            parameters, tree = self.templates[template]
            self.pending.append((template, head, tree, dict(zip(parameters, arguments, strict=True))))
        return self.instances[key]

    def _warn_if_ignored(self, terminal: str, written: str) -> None:
        if terminal in self.ignored and terminal not in self.arguments:
            self.ignored.remove(terminal)
            module, place = self.module.locate(written, self.owner)
            message = f"%ignore drops {written} before an LALR parser sees it; here it counts as written"
            self.warnings.append(module.file.remark(place, message))

    def _named(self, name: str) -> Symbol | str:
        if name in self.arguments:
            return self.arguments[name]
        if name in self.rules:
            return self.rules[name].nonterminal
        return name if name in self.templates else self.letters[name]
