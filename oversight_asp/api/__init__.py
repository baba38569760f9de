"""The public functions and their results, with one question in each module."""
