"""The general engine: existential Parikh formulas and refinement, on Z3. Private."""
