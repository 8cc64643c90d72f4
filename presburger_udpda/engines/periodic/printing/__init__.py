"""From a computed set back to the model: a short expression, a summary or an indicator pair."""
