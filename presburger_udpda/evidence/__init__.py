"""Shows why an answer is right. Private."""
