"""The fixtures that `make.py` made with a release, and putting its database back on either kind of server."""

import json
import lzma
from functools import cache

from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine

from app.game.run import scenario_from
from app.paths import MIGRATIONS
from tests.support.harness import TOP

FOLDER = TOP / "tests" / "fixtures" / "1b4fd9d"
KEYS = json.loads((FOLDER / "keys.json").read_text())
RECORDINGS = {path.name.removesuffix(".jsonl.xz"): path for path in sorted(FOLDER.glob("*.jsonl.xz"))}

REWIRED = {
    "metro": {
        ("marbeuf", "C1R"),
        ("champs-elysees", "C1R"),
        *(("concorde", each) for each in ("VR", "CR", "C1R", "alarm")),
    }
}
"""By room, the posts' indications that mean something else today, and so need not stand as its log has them."""


@cache
def dump():
    return json.loads(lzma.decompress((FOLDER / "database.json.xz").read_bytes()))


def recording(name):
    return lzma.decompress(RECORDINGS[name].read_bytes())


def stored_room(name):
    """Its scenario, its snapshot and its whole log."""
    code, tables = KEYS["rooms"][name]["code"], dump()["tables"]
    row = next(row for row in tables["rooms"] if row["code"] == code)
    batches = sorted((row for row in tables["batches"] if row["room"] == code), key=lambda row: row["last_seq"])
    records = [record for batch in batches for record in json.loads(batch["records"])]
    return scenario_from(row["scenario"]), json.loads(row["snapshot"]), records


def restore(url):
    """Migrate an empty database only as far as the release had, and fill it."""
    engine = create_engine(url.replace("postgresql:", "postgresql+psycopg:"))
    with engine.begin() as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(MIGRATIONS))
        command.upgrade(config, dump()["migration"])
        (schema := MetaData()).reflect(connection)
        for name, rows in dump()["tables"].items():
            if name == "rooms":
                rows = [{**row, "listed": bool(row["listed"])} for row in rows]
            if rows:
                connection.execute(schema.tables[name].insert(), rows)
    engine.dispose()
