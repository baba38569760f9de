"""Processes, limits, progress and files. Nothing here knows what a mechanism is."""
