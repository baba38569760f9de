"""What all text and pictures are made of: tables, labels, and the DOT of a mechanism."""
