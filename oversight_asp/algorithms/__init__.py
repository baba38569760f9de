"""The Python engine: the paper's algorithms, and ours. It uses neither clingo nor the checker."""
