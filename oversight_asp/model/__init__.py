"""The paper's objects: mechanisms, their graphs, control, and the notions of responsibility."""
