import shutil

import pytest

from tests.conftest import Project
from tests.trace.bench import Bench
from tests.trace.repository import FILES, commit, git


@pytest.fixture
def bench(project):
    return Bench(project)


@pytest.fixture(scope="session")
def first_commit(tmp_path_factory):
    """A repository that holds an accepted project in its folder `product`."""
    top = tmp_path_factory.mktemp("repository")
    git(top, "init", "--quiet")
    accepted = Project(top / "product").write(FILES).shall("accept")
    assert accepted.returncode == 0, accepted.stderr
    shutil.rmtree(top / "product/models/__pycache__", ignore_errors=True)
    shutil.rmtree(top / "product/verification/__pycache__", ignore_errors=True)
    commit(top)
    return top


@pytest.fixture
def product(first_commit, tmp_path):
    return Project(shutil.copytree(first_commit, tmp_path / "repository") / "product")
