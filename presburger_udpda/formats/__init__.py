"""Reads the files, objects and patterns of other tools as terms. Private.

Take `load X = count "b" "m.jff"`. `loading` tells from the extension that this is no file for `grammars/`,
and `text` decodes it. `jflap/` makes it a `Machine`, which is an automaton over any alphabet. `letters` finds
which letter "b" names, and `machines` turns every move that does not read that letter into an ε-move. What is
left is an automaton over one letter, and so a set of numbers.

    grammars/   ABNF, GBNF, Lark and ANTLR files
    lexers/     real text for a word of a grammar's tokens
    patterns/   regular expressions of Python and of ECMA-262
    libraries   objects of automata-lib, pyformlang and Lark
    dimacs      the input of SAT solvers
    smtlib      SMT-LIB terms
"""
