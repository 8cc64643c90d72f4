"""The sizes at which sampling changes its method."""

REPEATS_BEFORE_LISTING = 40  # draws in a row that find no new word; at least 0
FIRST_LISTING = 16  # words of each length, beyond those that are drawn already
