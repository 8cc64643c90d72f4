"""Other formats to and from the model. Private."""
