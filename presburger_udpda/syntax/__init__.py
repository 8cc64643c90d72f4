"""From the text of a spec to terms, with diagnostics, and from terms back to text. Private.

Take `let C = 6*N + 9*N  check 15 in C`. `parsing/` makes a tree of each statement. `spec` goes through them
with a scope from `scopes/`, which gives each tree its value: `C` is a `Sum` of two `Progression`s, and the
claim a `Member`. `statements` keeps the user's spelling beside the question, for the message.
"""
