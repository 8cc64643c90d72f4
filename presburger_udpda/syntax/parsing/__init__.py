"""From the text of a spec to its parse tree, with the place of each mistake."""
