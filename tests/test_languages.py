from pathlib import Path

import pytest

from app.catalogue import fresh_catalogue
from app.locales import catalogue, tongue
from app.words import BLANK


@pytest.mark.parametrize("language", ["de", "fr"])
def test_everything_is_translated_with_its_blanks_and_nothing_is_stale(language):
    fresh, kept = (
        {each.id: (each.string, each.auto_comments) for each in messages if each.id}
        for messages in (fresh_catalogue(language), catalogue(language))
    )
    assert [english for english, (own, _) in fresh.items() if not own] == []
    assert [key for key, (own, _) in fresh.items() if set(BLANK.findall(key)) != set(BLANK.findall(own))] == []
    assert fresh == kept, "Run: python -m app.catalogue"


@pytest.mark.parametrize("language", ["de", "fr"])
def test_no_translation_has_a_wording_that_railwaymen_do_not_use(language):
    _, *lines = (Path(__file__).with_name("wordings") / f"{language}.txt").read_text(encoding="utf-8").splitlines()
    texts = [message.string for message in catalogue(language) if message.id]
    assert [(line, text) for line in lines for text in texts if line.split(" → ")[0] in text] == []


def test_one_english_word_may_be_two_in_another_language():
    assert [tongue("de").value("out", name) for name in ("small_arm", "switch")] == ["waagerecht", "durchgeschaltet"]
    assert [tongue("de").value("on", name) for name in ("repeater", "detonators")] == ["auf Halt", "aufgelegt"]


def test_a_distant_signal_is_at_caution_where_another_is_at_stop():
    words = [tongue("de").value("stop", name) for name in ("distant", "distant_arm", "home", "")]
    assert words == ["Warnung", "Warnung", "Halt", "Halt"]


def test_each_person_in_one_room_reads_his_own_language_and_the_log_holds_keys(site):
    room, german, french = site.room(), site.visitor(), site.visitor()
    german.http.headers["Accept-Language"] = "de-CH,de;q=0.9"
    french.get("/?lang=fr")
    assert "Wählen Sie einen Posten" in german.get(room.url).text and "Choisissez un poste" in french.get(room.url).text
    key = room.sit("principe").act("brignole", "home", "clear")["key"]
    assert [record["reason"] for record in room.records() if record["type"] == "locked"] == [key]
    assert (
        len({site.http.get(f"/words/{language}.json").json()["phrases"][key] for language in ("en", "de", "fr")}) == 3
    )
