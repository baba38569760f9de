"""The report: one page that needs no network. Python computes, and the page only shows."""
