"""The public functions, which combine the engines and the checker, and their results."""
