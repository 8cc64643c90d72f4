"""SMT-LIB 2 scripts over linear integer arithmetic. Private."""
