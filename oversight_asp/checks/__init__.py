"""The checker. It judges an answer from the mechanism alone, and uses neither engine."""
