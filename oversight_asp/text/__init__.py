"""Users' text: listing it in messages, and noticing slips and empty cells in it."""
