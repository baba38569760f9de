"""Measuring which ways to harm take too few people, and how much rests on each person."""
