"""Results as people see them: text, pictures and a page."""
