"""Game trees, in Gambit's format."""
