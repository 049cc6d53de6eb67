"""These tests use the installed package and the `cutlift` on PATH; `.ci/check-python` sets both up."""

import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def projects(repository):
    return repository / "examples" / "projects.lp"


@pytest.fixture(scope="session")
def endless(tmp_path_factory):
    """A model that no solve proves in hours."""
    path = tmp_path_factory.mktemp("models") / "endless.lp"
    shape = ["--variables", "400", "--rows", "60", "--omega", "3", "--tightness", "0.2"]
    subprocess.run(["cutlift", "generate", "soc-cc", path, *shape], check=True)
    return path
