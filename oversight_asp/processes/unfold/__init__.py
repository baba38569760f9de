"""Unfolding a process into a mechanism, with a node for each state of a case."""
