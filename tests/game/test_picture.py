from app.game.picture import REGISTER_LENGTH, Picture
from app.protocol.events import FaultEvent, NoticeEvent, ShownEvent, TrainEvent

CUT = {"kind": "break", "post": "A", "toward": "B", "train": None, "value": None}


def picture_of(*events):
    picture = Picture()
    picture.fold({**event, "seq": seq, "t": 0, "w": 0} for seq, event in enumerate(events, 1))
    return picture


def shown(indication, value):
    return {"type": "shown", "post": "A", "toward": "B", "indication": indication, "value": value}


def test_an_event_holds_until_the_next_like_it():
    picture = picture_of(shown("going", "clear"), shown("coming", "clear"), shown("going", "blocked"))
    assert picture.get(ShownEvent, "A", "B", "going")["value"] == "blocked"
    assert len(picture.every(ShownEvent)) == 2 and picture.get(NoticeEvent) is None


def test_a_mended_fault_a_surge_and_a_train_that_has_gone_do_not_hold():
    trains = [{"type": "train", "id": "1", "state": state} for state in ("running", "gone")]
    faults = [{"type": "fault", **CUT, "kind": kind} for kind in ("break", "earth", "surge")]
    picture = picture_of(*trains, *faults, {"type": "repair", **CUT})
    assert [fault["kind"] for fault in picture.every(FaultEvent)] == ["earth"] and not picture.every(TrainEvent)


def test_a_take_over_keeps_the_railway_and_forgets_the_room():
    events = [shown("going", "clear"), {"type": "fault", **CUT}, {"type": "notice", "text": "Hush"}]
    assert [event["type"] for event in picture_of(*events, {"type": "branched"}).save()["events"]] == ["shown", "fault"]


def test_the_register_keeps_each_posts_latest_history_and_no_strokes():
    busy = [{"type": "left", "post": "A"}] * (REGISTER_LENGTH + 5)
    picture = picture_of({"type": "left", "post": "B"}, *busy, {"type": "bell", "post": "B"})
    assert {post: len(register) for post, register in picture.registers.items()} == {"A": REGISTER_LENGTH, "B": 1}


def test_a_recording_that_had_no_room_has_a_stopped_clock_and_free_seats():
    picture = picture_of(shown("going", "clear"))
    assert (picture.clock["running"], picture.settings["public"], picture.seat("A")["name"]) == (False, False, None)
