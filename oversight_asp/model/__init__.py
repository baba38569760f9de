"""Mechanisms: users' names outside, integer ids inside."""
