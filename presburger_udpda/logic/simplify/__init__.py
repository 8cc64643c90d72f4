"""From a formula to a simpler one with the same solutions."""
