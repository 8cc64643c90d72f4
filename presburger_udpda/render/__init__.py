"""Results in words, explanations, plots and drawings. Nothing is solved here. Private."""
