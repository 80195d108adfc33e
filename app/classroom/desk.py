"""Which lines want the teacher, and why."""

from typing import Any, NamedTuple

from app.protocol.events import NoticeEvent
from app.rooms import commands
from app.rooms.room import Room
from app.words import phrase

STUCK_S = 25
FRESH_BREACH_S = 60

HAND = phrase("desk.hand", "Hand raised")
STUCK = phrase("desk.stuck", "Stuck")
BREACH = phrase("desk.breach", "Just broke a rule")
AWAY = phrase("desk.away", "Not connected")
AT_GATE = phrase("desk.at_gate", "Has not entered the cabin")
ALONE = phrase("desk.alone", "Ready, and waiting for a partner")
URGENCY = {HAND: 4, BREACH: 3, STUCK: 3, ALONE: 2, AWAY: 1, AT_GATE: 1}


class Line(NamedTuple):
    number: int
    status: dict[str, Any]
    flags: dict[str, list[str]]
    """By post, phrase keys."""
    urgency: int


@commands.reads
def survey(room: Room) -> dict[str, Any]:
    """The status, with the faults and the teacher's message that stand on the line."""
    notice = room.run.picture.get(NoticeEvent)
    return {
        **commands.status(room),
        "standing": [fault.model_dump() for fault in room.run.railway.standing_faults()],
        "notice": notice["text"] if notice else "",
    }


def _flags(seat: dict[str, Any], status: dict[str, Any]) -> list[str]:
    at_work = not (status["finished"] or seat["answered"])
    raised = {
        HAND: seat["hand"],
        BREACH: seat["present"] and seat["breach_s"] is not None and seat["breach_s"] < FRESH_BREACH_S,
        STUCK: at_work and seat["due_s"] > STUCK_S,
        ALONE: seat["present"] and seat["ready"] and not (status["clock"]["started"] or status["settings"]["frozen"]),
        AWAY: at_work and not seat["present"],
        AT_GATE: seat["present"] and not (seat["ready"] or status["clock"]["started"]),
    }
    return [flag for flag, is_up in raised.items() if is_up]


def by_urgency(statuses: list[dict[str, Any]]) -> list[Line]:
    lines = []
    for number, status in enumerate(statuses, 1):
        if flags := {seat["post"]: _flags(seat, status) for seat in status["posts"] if seat["name"]}:
            urgency = max((URGENCY[flag] for each in flags.values() for flag in each), default=0)
            lines.append(Line(number, status, flags, urgency))
    return sorted(lines, key=lambda line: -line.urgency)


def notices(lines: list[Line]) -> dict[str, list[int]]:
    """Each message that stands, with the numbers of the lines that have it."""
    found: dict[str, list[int]] = {}
    for line in sorted(lines, key=lambda line: line.number):
        if text := line.status["notice"]:
            found.setdefault(text, []).append(line.number)
    return found
