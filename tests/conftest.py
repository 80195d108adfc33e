from contextlib import closing

import pytest
from hypothesis import settings

from app.store.database import Database
from tests.support.harness import Site
from tests.support.services import database_of_kind, postgres_database, redis_server

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site"), grace_s=1) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def database_url(request, tmp_path):
    with database_of_kind(request.param, tmp_path) as url:
        yield url


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as opened:
        yield opened


@pytest.fixture(scope="session", params=["sqlite", pytest.param("cluster", marks=pytest.mark.slow)])
def nodes(request, tmp_path_factory):
    """Each set-up in turn: one node on SQLite, then two on PostgreSQL and Redis."""
    if request.param == "sqlite":
        yield [request.getfixturevalue("site")] * 2
        return
    folder = tmp_path_factory.mktemp("cluster")
    with postgres_database() as database, redis_server(folder) as redis:
        settings = {"database": database, "redis": redis.url, "grace_s": 1}
        with Site(folder, **settings) as one, Site(folder, **settings) as two:
            yield [one, two]
        assert "Traceback" not in one.log.read_text() + two.log.read_text()


@pytest.fixture
def any_site(nodes):
    return nodes[0]


@pytest.fixture
def other_site(nodes):
    return nodes[1]
