"""Languages over any letters, and what can be asked about their words.

Take `words(regex("[0-9]+") | G)`. The pattern and the grammar are each a `rules.Language` over classes of
letters from `alphabets`. `counting` gives each its set of lengths, which remembers the words.
`word_operators` notes that `|` was applied, so that `words(…)` can make a union from `word_sets`. A claim
about that is in `word_claims`.
"""
