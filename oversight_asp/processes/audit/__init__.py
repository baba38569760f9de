"""Measuring which groups are too small, and how much rests on each person."""
