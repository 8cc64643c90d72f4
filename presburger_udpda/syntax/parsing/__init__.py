"""From the text of a spec to its parse trees, with the place of each mistake.

Take `show min min`. `lexer` asks the parser what may come next, so the first `min` is a keyword and the
second a name. Had there been a syntax error, `parser` would word it, and `recovery` would find the next
statement.
"""
