"""Empty cells, as tables leave them. One that became an agent would make a wrong yes."""

from numbers import Real

# What pandas, R, spreadsheets and databases write for an empty cell. Nan and Na are names.
GAP_TEXTS = frozenset(
    ["nan", "NaN", "NAN", "None", "none", "<NA>", "NA", "N/A", "n/a", "#N/A", "NaT", "null", "NULL"]
)


def is_gap(value: object) -> bool:
    """
    >>> [is_gap(value) for value in (None, float("nan"), "nan", 0)]
    [True, True, False, False]
    """
    if isinstance(value, str | int):
        return False
    if isinstance(value, Real):
        return bool(value != value)
    # By name, so that pandas and numpy need not be imported.
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def value_name(value: object) -> str:
    """A column of numbers with gaps turns into floats, and 1.0 must not be a second agent 1."""
    return str(value).removesuffix(".0") if isinstance(value, Real) else str(value)
