"""From languages to formulas about the letter counts of their words, and from counts back to a word."""
