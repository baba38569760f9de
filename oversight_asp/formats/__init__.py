"""Readers and writers. Each family of formats has a folder, and what they share lies here."""
