"""The examples in docstrings write files, so each runs in a folder of its own."""

import pytest


@pytest.fixture(autouse=True)
def doctests_run_in_an_empty_folder(request, monkeypatch):
    if isinstance(request.node, pytest.DoctestItem):
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
