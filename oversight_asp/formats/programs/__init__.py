"""Programs in clingo's language as users write them: screening, parsing and grounding."""
