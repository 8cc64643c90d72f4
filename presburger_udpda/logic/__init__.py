"""From formulas to simpler formulas, or to questions about sets. Private."""
