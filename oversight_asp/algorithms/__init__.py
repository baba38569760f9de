"""The Python engine. It never uses clingo."""
