"""From a process to a mechanism, with a node for each state of a case."""
