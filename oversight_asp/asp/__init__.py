"""The ASP engine: facts in, answer sets out. It never uses the Python engine."""
