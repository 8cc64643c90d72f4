"""Second opinions on witnesses, from the definitions alone. It imports no engine. Private."""
