"""What the pages and the API ask of a room. Arguments and results are JSON, since the room may be on another node.

Whoever calls these has already checked the caller's role.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

from app.game.picture import free_seat
from app.protocol.events import (
    AdviceEvent,
    AnsweredEvent,
    FinishedEvent,
    NoticeEvent,
    SeatEvent,
    SequelEvent,
    SettingsEvent,
    StepEvent,
)
from app.protocol.options import PUBLIC_DELAY_S
from app.protocol.server_messages import MOVED, REMOVED
from app.railway.faults import possible
from app.rooms import seat
from app.rooms.room import Room
from app.scenario.model import TRAIN_FAULTS, Fault, Post
from app.words import Refusal, phrase

TAKEN = phrase("room.taken", "That post is taken. Choose another.")
NOT_YOURS = phrase("room.not_yours", "That seat is no longer yours.")

COMMANDS: dict[str, Callable[..., Any]] = {}
Command = TypeVar("Command", bound=Callable[..., Any])


def reads(command: Command) -> Command:
    COMMANDS[command.__name__] = command
    return command


def writes(command: Command) -> Command:
    _register_saving(command.__name__, lambda room, **arguments: room.do(partial(command, room, **arguments)))
    return command


def writes_keys(command: Command) -> Command:
    """It changes who may enter, and not the log. So it works in a closed room too, which can still be replayed."""
    _register_saving(command.__name__, command)
    return command


def _register_saving(name: str, work: Callable[..., Any]) -> None:
    """A command may change a room's metadata, which only a snapshot saves."""

    def saving(room: Room, **arguments: Any) -> Any:
        result = work(room, **arguments)
        room.batch.snapshot = True
        return result

    COMMANDS[name] = saving


@reads
def status(room: Room, keys: list[str] | None = None) -> dict[str, Any]:
    """How the room stands, and the role of each of these token digests."""
    picture, metadata = room.run.picture, room.metadata
    now_w = room.clock.now_w(cut=False)
    posts = [_post_status(room, post, now_w) for post in room.run.scenario.posts]
    sequel = picture.get(SequelEvent)
    railway, stranded = room.run.railway, room.run.stranded
    return {
        "code": room.code,
        "title": room.run.scenario.title,
        "system": room.run.scenario.system,
        "roles": [metadata.keys.get(key) for key in keys or ()],
        "posts": posts,
        "trains": [[train.place_m, train.direction] for train in railway.trains(room.clock.now_ms())],
        "tally": railway.tally(),
        "seq": picture.seq,
        "now": room.clock.now_ms(),
        "now_w": now_w,
        "clock": room.clock.state,
        "settings": picture.settings,
        "finished": bool(picture.get(FinishedEvent)) or room.replay_only,
        "stranded": stranded and {"key": stranded.key, "blanks": stranded.blanks},
        "sequel": sequel["code"] if sequel else None,
        "host_left": any(each["holder"] == "host" and not each["present"] for each in posts) or metadata.host_left,
        **{name: getattr(metadata, name) for name in ("archived", "class_code", "daily", "proof")},
    }


def _post_status(room: Room, post: Post, now_w: float) -> dict[str, Any]:
    """Its seat, and what a teacher's desk shows of its keeper."""
    picture = room.run.picture
    history = picture.registers.get(post.id, ())
    breach = next((event for event in reversed(history) if event["type"] == "breach"), None)
    advice = picture.get(AdviceEvent, post.id) if post.id in room.people else None
    due, due_s = None, 0.0
    if advice and advice["due"]:
        due = advice["due"][0]
        due_s = (now_w - advice["w"]) / 1000 if room.clock.running else 0
    return {
        **picture.seat(post.id),
        "place": post.name,
        "km": post.km,
        "step": picture.get(StepEvent, post.id) or {},
        "answered": picture.get(AnsweredEvent, post.id) or {},
        "due": due,
        "due_s": due_s,
        "breach": breach,
        "breach_s": (now_w - breach["w"]) / 1000 if breach else None,
    }


@writes
def claim(room: Room, post: str, name: str, key: str, holder: str | None = None) -> None:
    room.run.scenario.post(post)
    if room.run.picture.seat(post)["name"] is not None:
        raise Refusal(TAKEN)
    room.metadata.host_left &= holder != "host"
    room.run.note(room.run.picture.seat(post) | {"name": name, "holder": holder})
    room.metadata.keys[key] = f"seat:{post}"


@writes
def assign(room: Room, seats: dict[str, list[str]], version: int = 0, options: dict[str, Any] | None = None) -> None:
    """Make the seats just these: by post, a holder and his name. Each gets a key when he comes.

    Two nodes may each pass on a class's roll, so an older `version` never undoes a newer.
    """
    if version <= room.metadata.roll_version:
        return
    room.metadata.roll_version = version
    for held in room.run.picture.every(SeatEvent):
        post = held["post"]
        holder, name = seats.get(post) or (None, None)
        if held["holder"] != holder:
            unseat(room, post, moved=True)
        if (held["holder"], held["name"]) != (holder, name):
            room.run.note(room.run.picture.seat(post) | {"name": name, "holder": holder})
    set_options(room, options or {})


@writes_keys
def admit(room: Room, key: str, holder: str | None = None) -> str:
    """Give the holder of a seat, or with none the host, a new key in place of the old. Returns his role."""
    role = "host"
    if holder:
        post = next((each["post"] for each in room.run.picture.every(SeatEvent) if each["holder"] == holder), None)
        if post is None:
            raise Refusal(NOT_YOURS, 403)
        role = f"seat:{post}"
    if room.metadata.keys.get(key) != role:
        _revoke(room, role, REMOVED)
        room.metadata.keys[key] = role
    return role


@writes_keys
def let_watch(room: Room, key: str) -> None:
    room.metadata.keys[key] = "watch"


@writes
def unseat(room: Room, post: str, *, moved: bool = False) -> None:
    room.run.scenario.post(post)
    _revoke(room, f"seat:{post}", MOVED if moved else REMOVED)
    room.metadata.host_left |= room.run.picture.seat(post)["holder"] == "host"
    room.set_present(post, present=False)
    if room.run.picture.seat(post)["name"] is not None:
        room.run.note(free_seat(post))


def _revoke(room: Room, role: str, close_code: int) -> None:
    keys = room.metadata.keys
    for link in room.links:
        if keys.get(link.key) == role:
            link.end(close_code)
    room.metadata.keys = {key: held for key, held in keys.items() if held != role}


@writes
def lower_hand(room: Room, post: str) -> None:
    room.run.scenario.post(post)
    room.run.note(room.run.picture.seat(post) | {"hand": False})


@writes
def set_clock(room: Room, running: bool | None = None, speed: float | None = None) -> dict[str, Any]:
    run, clock = room.run, room.clock
    if running and run.picture.settings["frozen"]:
        raise Refusal(seat.FROZEN)
    running = (clock.running if running is None else running) and not run.railway.over
    speed = speed or clock.state["speed"]
    if speed != clock.state["speed"]:
        run.put("pace", speed=speed)
    clock.set(running=running, speed=speed, pace=speed, started=clock.state["started"] or running)
    return {"running": running, "speed": speed, "now": run.railway.now_ms}


@writes
def set_options(room: Room, changes: dict[str, Any]) -> SettingsEvent:
    """`changes` are fields of `Options`, which the caller has checked."""
    run, clock = room.run, room.clock
    before = run.picture.settings
    if changes.get("public") and not before["public"]:
        changes = {"delay_s": before["delay_s"] or PUBLIC_DELAY_S, **changes}
    after = cast(SettingsEvent, {**before, **changes})
    if after != before:
        run.note(after)
        if after["frozen"] != before["frozen"]:
            clock.set(running=clock.state["started"] and not (after["frozen"] or run.railway.over))
        if after["coach"] != before["coach"]:
            for post in sorted(room.people):
                seat.repeat_advice(room, post)
        for link in room.links:
            if link.case and not room.view(link).opens_case_at(run.scenario.ids[link.case.post]):
                link.case = None
        seat.start_if_ready(room)
    return run.picture.settings


@reads
def faults(room: Room) -> dict[str, Any]:
    railway = room.run.railway
    on_trains = [Fault(kind=kind, train=train.id) for train in railway.trains() for kind in TRAIN_FAULTS]
    return {
        "possible": [fault.model_dump() for fault in (*possible(room.run.scenario), *on_trains)],
        "standing": [fault.model_dump() for fault in railway.standing_faults()],
    }


@writes
def set_fault(room: Room, fault: dict[str, Any]) -> None:
    room.metadata.daily = None
    room.run.put("fault", fault=fault)


@writes
def repair(room: Room, fault: dict[str, Any] | None = None) -> None:
    room.metadata.daily = None
    room.run.put("repair", fault=fault)


@writes
def notice(room: Room, text: str) -> None:
    room.run.note(NoticeEvent(type="notice", text=text))


@writes
def set_sequel(room: Room, code: str) -> str:
    """The first rematch to be opened is the one that everybody goes to."""
    if first := room.run.picture.get(SequelEvent):
        return first["code"]
    room.run.note(SequelEvent(type="sequel", code=code))
    return code
