"""Reading a plate, laying it out, and finding its flaws."""

from dataclasses import replace

import pytest

from app.diagrams.check import flaws, trial_plants, unused
from app.diagrams.plate import plate_of, read_plate
from app.diagrams.post import PostDrawing
from app.mechanisms.fitting import FORE, Spot
from app.systems import REGISTRY

TYER = REGISTRY["tyer"]


def altered(tmp_path, old, new):
    text = (TYER.folder / TYER.plate).read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "plate.toml").write_text(text.replace(old, new), encoding="utf-8")
    return replace(TYER, folder=tmp_path)


def drawn(system):
    return PostDrawing(plate_of(system), trial_plants(system)[0], Spot(0, FORE))


def test_a_misnamed_part_is_missed_on_both_sides(tmp_path):
    system = altered(tmp_path, "\nballast =", "\nbalast =")
    assert flaws(drawn(system)) == ["[parts] lacks the resistor ballast (feed to weak)"]
    assert "balast is in no wiring list" in unused([system])[0]


def test_ends_that_touch_by_mistake_are_found(tmp_path):
    system = altered(tmp_path, '"10.5,7 up', '"10.5,7 down')
    assert any("these nodes touch" in flaw for flaw in flaws(drawn(system)))


def test_a_conductor_that_is_left_out_is_found():
    drawing = drawn(TYER)
    drawing.conductors.pop()
    assert any("no conductor can join" in flaw for flaw in flaws(drawing))


def test_a_conductor_follows_the_run_that_its_author_drew(tmp_path):
    drawing = drawn(altered(tmp_path, "[moves]", '[wires]\nline = "9.5,1 10,1 10,0 13,0 13,1"\n[moves]'))
    assert flaws(drawing) == []
    assert any((23, 0) in conductor.points for conductor in drawing.conductors)


def test_a_numbered_entry_steps_down_the_plate(tmp_path):
    (tmp_path / "plate.toml").write_text('[parts]\n"needle*" = "3,1 +0,2 right: Needle"', encoding="utf-8")
    plate = read_plate(tmp_path / "plate.toml")
    assert plate.find("parts", "needle3", FORE).places == ((6, 14),)
    assert plate.find("parts", "needles", FORE) is None


def test_a_word_that_means_nothing_is_named(tmp_path):
    with pytest.raises(ValueError, match=r"parts\.red: 'rigth'"):
        plate_of(altered(tmp_path, "8.5,1 right", "8.5,1 rigth"))
