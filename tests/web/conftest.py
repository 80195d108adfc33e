"""`any_site` is each set-up in turn: one node on SQLite, then two on PostgreSQL and Redis."""

import pytest

from tests.cluster import postgres_database, redis_server
from tests.harness import Site


@pytest.fixture(scope="session", params=["sqlite", "cluster"])
def nodes(request, tmp_path_factory):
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
