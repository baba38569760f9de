"""Putting a question to the engines, and having the checker pass their answer."""
