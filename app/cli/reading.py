"""Commands that read other people's files."""

import json
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from app.cli.output import AsJson, print_table, write_file
from app.files.gtfs.feed import MOST_BYTES, Feed
from app.files.gtfs.stretch import gtfs_scenario
from app.files.scenario import write_scenario
from app.files.text import read_bytes
from app.files.timetable import parse_timetable


def timetable(file: Path, as_json: AsJson = False) -> None:
    """Read a timetable in CSV, TSV or xlsx, as the builder would."""
    trains = parse_timetable(read_bytes(file), str(file))
    if as_json:
        print(json.dumps({"trains": [asdict(train) for train in trains]}))
    else:
        rows = ([each.id, each.kind, *(cell or "" for cell in call.values())] for each in trains for call in each.calls)
        print_table(["train", "kind", "post", "arrive", "depart"], rows)


def gtfs(
    feed: Annotated[Path, typer.Argument(help="A GTFS zip file or folder.")],
    start: Annotated[str, typer.Option("--from", help="The station at one end.")],
    end: Annotated[str, typer.Option("--to", help="The station at the other.")],
    day: Annotated[datetime, typer.Option("--date", formats=["%Y-%m-%d"], help="The service day.")],
    system: Annotated[str, typer.Option(help="The block system that is to work it.")],
    out: Annotated[Path, typer.Option(help="The TOML file to write.")],
    as_json: AsJson = False,
) -> None:
    """Turn one day of a real railway into a scenario."""
    with Console(stderr=True).status("Reading the feed"):
        opened = Feed(feed if feed.is_dir() else read_bytes(feed, MOST_BYTES), str(feed))
        scenario = gtfs_scenario(opened, start, end, day.date(), system)
    write_file(out, write_scenario(scenario).encode())
    made = {"out": str(out), "posts": len(scenario.posts), "trains": len(scenario.trains)}
    print(json.dumps(made) if as_json else "Wrote {out}: {posts} posts and {trains} trains.".format(**made))


COMMANDS = (timetable, gtfs)
