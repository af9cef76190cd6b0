import importlib
import os
import pkgutil

import pytest
from hypothesis import HealthCheck, settings

from census_store import Refresh

pytest.register_assert_rewrite("agreement", "production.office")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--census", action="store_true", help="Run the Census program, and store its results.")


def pytest_configure(config):
    if config.getoption("census"):
        config.pluginmanager.register(Refresh(config))
    # Hypothesis draws the literals of imported modules too. With all imported, the tests' order changes no example.
    for module in pkgutil.walk_packages(importlib.import_module("seasadj").__path__, "seasadj."):
        if module.name != "seasadj.__main__":
            importlib.import_module(module.name)
