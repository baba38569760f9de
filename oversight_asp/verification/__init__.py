"""Asking the engines about one arrangement of control, and checking what they say."""
