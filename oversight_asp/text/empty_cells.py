"""Empty cells, as tables leave them. One that became an agent would make a wrong yes."""

from numbers import Real

# What pandas, R, spreadsheets and databases write for an empty cell. Nan and Na are names.
EMPTY_CELL_TEXTS = frozenset(
    ["nan", "NaN", "NAN", "None", "none", "<NA>", "NA", "N/A", "n/a", "#N/A", "NaT", "null", "NULL"]
)


def is_empty_cell(value: object) -> bool:
    """Whether a value is what a table leaves in an empty cell. Text never is.

    >>> [is_empty_cell(value) for value in (None, float("nan"), "nan", 0)]
    [True, True, False, False]
    """
    if isinstance(value, str | int):
        return False
    if isinstance(value, Real):
        return bool(value != value)  # Only NaN differs from itself.
    # By name, so that pandas and numpy need not be imported.
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def value_name(value: object) -> str:
    """Return a value as a name. Tables turn 1 into 1.0, which must not be a second agent."""
    return str(value).removesuffix(".0") if isinstance(value, Real) else str(value)
