"""Errors, integers of any size, walks without recursion, and limits on work. Private."""
