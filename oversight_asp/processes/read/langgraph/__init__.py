"""Reading LangGraph's graphs, as objects and as exported JSON. The library is never imported."""
