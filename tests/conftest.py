import pytest
from hypothesis import settings

from tests.harness import Site

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site"), grace_s=1) as running:
        yield running
    assert "Traceback" not in running.log.read_text()
