"""The engine for existential formulas with few variables and coefficients of any size. Private."""
