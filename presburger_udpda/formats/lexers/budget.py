"""How hard the search for a text tries."""

MAX_ATTEMPTS = 3  # at a whole word
MAX_DRAWS = 24  # of the text of one token, in one attempt
SLACK = 5  # the characters by which a token's text may exceed its shortest, at the first draw; at least 0
