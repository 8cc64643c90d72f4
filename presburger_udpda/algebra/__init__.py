"""Mathematics on plain integers. Nothing here knows a term of the language. Private."""
