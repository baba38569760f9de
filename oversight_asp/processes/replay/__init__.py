"""Judging the cases of an event log against a process. docs/replay.md has the definitions."""
