"""Spec text to and from the model, with diagnostics. Private."""
