"""What bots and bridges rely on: the client, its example, the JSON Schema and the OpenAPI description."""

import asyncio
import subprocess
import sys

import jsonschema_rs
import pytest

from app.client import Refused, Seat, Server
from tests.support.harness import TOP

pytestmark = pytest.mark.slow

EXAMPLE = TOP / "examples" / "keeper_bot.py"


def test_the_example_passes_a_train_and_all_that_is_sent_fits_the_schema(site):
    room = site.room()
    host = room.connect(room.host_token)
    command = [sys.executable, "-m", "examples.keeper_bot", site.url, room.code, "brignole"]
    with subprocess.Popen(command, cwd=TOP, stdout=subprocess.DEVNULL) as bot:
        try:
            host.wait("seat", post="brignole", ready=True, seconds=90)
            room.host("/clock", running=True, speed=24)
            host.wait("arrived", post="brignole", seconds=90)
        finally:
            bot.kill()
    rules = {event["rule"] for event in host.of("worked") if event["post"] == "brignole"}
    assert {"cardani.consent", "cardani.block", "signal.clear_home"} <= rules and not host.of("hazard")
    assert len(EXAMPLE.read_text().splitlines()) < 60
    schema = site.http.get("/api/v1/socket-schema.json").json()
    from_server = jsonschema_rs.validator_for({"$defs": schema["$defs"], "$ref": "#/$defs/FromServer"})
    assert [message for message in host.seen if not from_server.is_valid(message)] == []
    assert not from_server.is_valid({"type": "bell"})


def test_the_client_raises_the_servers_reasons(site):
    server = Server(site.url)
    code = server.open_room("genoa")["code"]
    seat = server.take_seat(code, "principe", "Bot")
    with pytest.raises(Refused, match="taken"):
        server.take_seat(code, "principe", "Bot")

    async def play():
        async with seat:
            await seat.act("brignole", "crank", "consenso")
            assert seat.shown["brignole", "crank"] == "consenso"
            with pytest.raises(Refused, match="no control"):
                await seat.act("brignole", "whistle")
        with pytest.raises(Refused, match="does not open this room"):
            await Seat(site.url, code, "wrong").__aenter__()

    asyncio.run(play())


def test_schemathesis_finds_no_fault_in_the_api(site, tmp_path):
    room = site.room()
    (tmp_path / "schemathesis.toml").write_text(f'[parameters]\n"path.code" = "{room.code}"\n')
    checks = "not_a_server_error,status_code_conformance,response_schema_conformance"
    options = f"--checks {checks} --phases examples,fuzzing --max-examples 15 --seed 1 --generation-database none"
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{site.url}/api/v1/openapi.json", *options.split()]
    command += ["--header", f"Authorization: Bearer {room.host_token}"]
    done = subprocess.run(command, cwd=tmp_path, env={"NO_PROXY": "*"}, capture_output=True, text=True, timeout=240)
    assert done.returncode == 0 and "Tested: 12" in done.stdout, done.stdout[-3000:] + done.stderr[-1000:]
