"""The work behind the commands other than `check`: convert, list, survey and generate. Private."""
