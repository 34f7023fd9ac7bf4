"""Tests in a browser take a third of the time, so they run only with `pytest -m browser`."""

import os

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers have the cores between them


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
