"""Marks for the fields of a result that JSON leaves out: always, or where they are None."""

NOT_IN_JSON = {"json": "never"}
IN_JSON_IF_SET = {"json": "unless None"}
