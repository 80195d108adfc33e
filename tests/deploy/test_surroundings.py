"""The server among the things that it uses: PostgreSQL, a pooler, Redis, paths and the temporary folder."""

import shutil
import subprocess
import sys

import psycopg
import pytest

from app.settings import read_settings
from app.store.address import doubt_about, read_url, whereabouts
from app.words import BadInput
from tests.support.classes import Class
from tests.support.harness import TOP, Site, eventually, leave_out
from tests.support.services import pgbouncer, postgres_database, redis_server


def encoded_in(encoding):
    return postgres_database(f"ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")


@pytest.mark.parametrize("encoding", ["WIN1252", "SQL_ASCII"])
def test_a_database_that_is_not_utf8_is_refused_untouched(tmp_path, encoding):
    with encoded_in(encoding) as database:
        refusal = Site(tmp_path, database=database).refusal()
        with psycopg.connect(database) as connection:
            assert connection.execute("SELECT to_regclass('rooms')").fetchone() == (None,)
    assert f"is encoded in {encoding}, and Line Clear needs UTF-8" in refusal


def test_what_a_win1252_database_holds_can_be_moved_as_the_refusal_says(tmp_path):
    if not shutil.which("pg_dump"):
        leave_out("pg_dump is not installed, so moving a database to UTF-8 was not tried.")

    def move(source, target):
        dump = subprocess.run(["pg_dump", source], capture_output=True, check=True).stdout
        subprocess.run(["psql", "-v", "ON_ERROR_STOP=1", target], input=dump, capture_output=True, check=True)

    with postgres_database() as first, encoded_in("WIN1252") as narrow, encoded_in("UTF8") as wide:
        with Site(tmp_path, database=first) as site:
            room = site.room()
            room.seat("principe", "Zoë")
        move(first, narrow)
        move(narrow, wide)
        with Site(tmp_path, database=wide) as site:
            room.on(site).seat("brignole", "Łukasz")
            assert {record.get("name") for record in room.on(site).records()} == {None, "Zoë", "Łukasz"}


def test_a_game_is_played_through_pgbouncer_and_a_second_server_is_still_refused(tmp_path):
    with postgres_database() as database, pgbouncer(database) as pooled, Site(tmp_path, database=pooled) as site:
        room = site.room()
        seat = room.sit("principe", "Łukasz")
        assert {seat.act("brignole", "ring", "1")["type"] for _ in range(20)} == {"ack"}
        assert "already using" in Site(tmp_path, database=pooled).refusal()
        with psycopg.connect(database) as intruder:
            intruder.execute("LOCK TABLE batches")
            assert "cannot reach its records" in seat.act("brignole", "ring", "1")["reason"]
    assert "prepared statement" not in site.log.read_text()


def test_a_wrong_redis_password_is_logged_once_and_is_not_itself_in_the_log(tmp_path):
    with postgres_database() as database, redis_server(tmp_path, "--requirepass", "right") as redis:
        site = Site(tmp_path, database=database, redis=redis.url.replace("//", "//:mistaken@"))
        site.launch()
        try:
            eventually(lambda: "Redis unavailable" in site.log.read_text())
            health = site.http.get("/healthz")
        finally:
            site.stop()
    [complaint] = [line for line in site.log.read_text().splitlines() if "Redis" in line]
    assert "password" in complaint and "mistaken" not in site.log.read_text()
    assert health.status_code == 503 and "Redis" in health.json()["detail"]


@pytest.mark.parametrize(
    ("settings", "missing", "start"),
    [
        ({"redis": "redis://127.0.0.1:1"}, "redis", "LINECLEAR_REDIS needs the cluster extra"),
        ({"database": "postgresql://127.0.0.1:1/x"}, "psycopg", "PostgreSQL needs the cluster extra"),
    ],
)
def test_a_setting_that_needs_the_cluster_extra_says_so(tmp_path, settings, missing, start):
    without = f"import sys; sys.modules[{missing!r}] = None; from app.cli import main; main()"
    assert Site(tmp_path, command=(sys.executable, "-c", without), **settings).refusal().startswith(start)


def test_serve_says_where_its_database_is_and_warns_of_three_slashes(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(TOP))
    with Site(tmp_path, cwd=tmp_path, database="sqlite:///var/x") as site:
        said = site.log.read_text()
    assert f"Its database is {tmp_path / 'var' / 'x'}\n" in said
    assert "sqlite:///var/x is a relative path" in said and "sqlite:////var/x" in said


@pytest.mark.parametrize("url", ["sqlite:////var/x", "sqlite:///x.sqlite", "sqlite:///./var/x", "postgresql://h/a/b"])
def test_a_url_that_can_mean_only_one_thing_gets_no_warning(url):
    assert doubt_about(read_url(url)) is None


def test_no_password_is_printed_with_the_database():
    assert whereabouts(read_url("postgres://ada:secret@db/school?password=secret")) == "postgresql://ada:***@db/school"


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("https://school.example/lineclear", "cannot be served under a path such as /lineclear"),
        ("school.example", "it must be a web address"),
    ],
)
def test_a_public_url_is_refused_for_the_right_reason(monkeypatch, url, cause):
    monkeypatch.setenv("LINECLEAR_PUBLIC_URL", url)
    with pytest.raises(BadInput, match=f"^LINECLEAR_PUBLIC_URL: .*{cause}"):
        read_settings()


@pytest.mark.parametrize("path", ["/healthz", "/", "/static/icon.svg"])
def test_head_is_answered_as_get_is(site, path):
    head, get = site.http.head(path), site.http.get(path)
    assert (head.status_code, head.content) == (200, b"")
    assert head.headers["content-type"] == get.headers["content-type"]


def test_uploads_and_exports_work_after_the_temporary_folder_is_cleaned(tmp_path_factory, monkeypatch):
    temporary = tmp_path_factory.mktemp("t")
    monkeypatch.setenv("TMPDIR", str(temporary))
    with Site(tmp_path_factory.mktemp("site")) as site:
        lesson = Class([site, site])
        lesson.do("roll/upload", files={"file": ("a.csv", "Name\nAda\n")})
        shutil.rmtree(temporary)
        # A file of over a megabyte is kept in that folder while it arrives.
        assert "Ben" in lesson.do("roll/upload", files={"file": ("b.csv", "Name\nBen\n" + " " * 1_100_000)}).text
        shutil.rmtree(temporary)
        assert lesson.teacher.get(f"{lesson.path}/report/marks.xlsx").content.startswith(b"PK")
