"""Holding the two engines against each other, on many mechanisms."""
