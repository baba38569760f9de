"""Wording and drawing results about a process in its steps, and not in its states."""
