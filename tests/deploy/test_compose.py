"""The commands that the containers run, taken from the Docker files and run here."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import yaml

from tests.support.harness import PATIENCE_S, TOP, Site, free_port

SERVICES = yaml.safe_load((TOP / "docker-compose.yml").read_text(encoding="utf-8"))["services"]


def healthy(port: int, proxy: str) -> bool:
    check = re.search(r"^HEALTHCHECK .*\\\n +CMD (.*)", (TOP / "Dockerfile").read_text(encoding="utf-8"), re.M)[1]
    assert "127.0.0.1:8000/healthz" in check
    _python, *arguments = json.loads(check.replace(":8000/", f":{port}/"))
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    environment |= {"http_proxy": proxy, "HTTP_PROXY": proxy}
    result = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, timeout=PATIENCE_S)
    return result.returncode == 0


def test_the_health_check_asks_its_own_node_whatever_the_proxy(site: Site) -> None:
    dead = free_port()
    assert healthy(site.port, proxy=f"http://127.0.0.1:{dead}")
    assert not healthy(dead, proxy=site.url)
    assert [name for name, service in SERVICES.items() if "build" in service and "healthcheck" in service] == []


def test_caddy_keeps_its_site_through_a_start_without_one(tmp_path: Path) -> None:
    (stand_in := tmp_path / "caddy").write_text('#!/bin/sh\necho "$SITE"\n')
    stand_in.chmod(0o755)
    command = [word.replace("$$", "$") for word in SERVICES["caddy"]["command"]]

    def site_served(given: str) -> str:
        environment = {"SITE": given, "XDG_DATA_HOME": str(tmp_path), "PATH": f"{tmp_path}:{os.defpath}"}
        return subprocess.check_output(command, env=environment, text=True, timeout=PATIENCE_S).strip()

    starts = ["", "block.example.org", "", ":80", ""]
    assert [site_served(given) for given in starts] == [":80", "block.example.org", "block.example.org", ":80", ":80"]
