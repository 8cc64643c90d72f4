"""From a formula to questions about sets."""
