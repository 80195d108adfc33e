"""The builder's work, through its routes."""

import json

import pytest

from tests.support.harness import eventually

pytestmark = pytest.mark.slow


def test_the_builder_takes_a_timetable_tries_it_and_saves_it(site):
    visitor = site.visitor()
    visitor.get("/build")
    visitor.http.headers["Accept"] = "application/json"
    timetable = "train;kind;post;arrive;depart\n007;Freight;Alder;;8.05\n007;;Birch;8.10;\n"
    loaded = visitor.post("/build/timetable/upload", files={"file": ("t.csv", timetable)}).json()
    assert loaded["notes"] == ["build.new_line"] and loaded["changes"]["trains"][0]["kind"] == "goods"
    draft = {"id": "mine", "title": "Mine", "system": "tyer", **loaded["changes"]}
    assert visitor.post("/build/trial", draft=json.dumps(draft)).json()["tally"]["arrived"] == 1
    saved = visitor.post("/build/save", draft=json.dumps(draft)).content
    assert (
        visitor.post("/build/toml/upload", files={"file": ("m.toml", saved)}).json()["scenario"]["trains"]
        == draft["trains"]
    )
    draft["posts"][1]["km"] = -1
    assert visitor.post("/build/preview", draft=json.dumps(draft)).json()["detail"].startswith("posts[2].km: ")
    nested = visitor.post("/build/preview", draft="[" * 100_000)
    assert nested.status_code == 422 and eventually(lambda: site.http.get("/healthz").is_success)
