"""What a player can do from a seat."""

from app.game.view import view_from
from app.protocol import client_messages as messages
from app.protocol.events import AdviceEvent, AnsweredEvent, SeatEvent, StepEvent, TalkEvent
from app.protocol.server_messages import ack, refused
from app.rooms.link import Link
from app.rooms.rate_limit import RateLimit
from app.rooms.room import Room
from app.words import BadInput, Refusal, phrase

phrase("room.offline", "You are offline, so that was not done.")
phrase("room.unanswered", "The connection dropped before the server answered. Look at the instrument.")
NO_SEAT = phrase("room.no_seat", "Only the keeper of a post can work it.")
FROZEN = phrase("room.frozen", "Everything is frozen for the moment.")
NO_TELEPHONE = phrase("room.no_telephone", "The host has switched free talk off.")
DEAD_WIRE = phrase("room.dead_wire", "The wire is dead: nobody hears you.")
TOO_TALKATIVE = phrase("room.too_talkative", "That is too many messages. Wait a few seconds.")
NO_CHOICE = phrase("room.no_choice", "The host has set the coach for everyone.")
NO_QUESTION = phrase("room.no_question", "There is no open question with that choice.")

TALK_PER_S, TALK_BURST = 0.25, 5


def handle(room: Room, link: Link, request: messages.Request) -> None:
    """Answer a request. One that has been answered before gets the same answer, and does nothing."""
    name = f"{link.key[:8]}:{request.id}"
    try:
        if link.post is None or getattr(request, "post", None) not in (None, link.post):
            raise Refusal(NO_SEAT, 403)
        if room.trouble or name not in room.answers:
            room.answers[name] = room.batch.answers[name] = room.do(_carry_out, room, link.post, request)
    except (Refusal, BadInput) as why:
        if room.trouble or link.role == "watch":
            link.send([refused(request.id, why)])
        else:
            room.reply(link, refused(request.id, why))
        return
    answer = room.answers[name]
    if isinstance(answer, str):
        room.reply(link, refused(request.id, Refusal(answer)))
    else:
        room.reply(link, ack(request.id, answer))


def _carry_out(room: Room, post: str, request: messages.Request) -> int | str:
    """The `seq` of the last record that it caused, or the reason of the lock that it met."""
    run = room.run
    settings = run.picture.settings
    match request:
        case messages.Act() | messages.Talk() if settings["frozen"]:
            raise Refusal(FROZEN)
        case messages.Act(toward=toward, control=control, at=at):
            spot, at_ms = run.scenario.spot(post, toward), run.w if at is None else round(at)
            events = run.put("work", post=post, toward=toward, control=control, value=request.setting, at=at_ms)
            room.await_silence(spot)
            for event in events:
                if event["type"] == "locked" and event["post"] == post:
                    return event["reason"]
        case messages.Talk():
            _talk(room, post, request)
        case messages.Hint():
            if not view_from(run.picture, "seat", post).coach or not run.picture.get(AdviceEvent, post):
                run.note(_advice(room, post) | {"hint": True})
            else:
                repeat_advice(room, post)
        case messages.Coach(on=on):
            if settings["coach"] != "choice":
                raise Refusal(NO_CHOICE)
            run.note(run.picture.seat(post) | {"coach": on})
            repeat_advice(room, post)
        case messages.Hand(up=up):
            run.note(run.picture.seat(post) | {"hand": up})
        case messages.Ready(ready=ready):
            run.note(run.picture.seat(post) | {"ready": ready})
            start_if_ready(room)
        case messages.Answer(choice=choice):
            _answer(room, post, choice)
        case _:
            raise BadInput("That message is for the workbench.")
    return run.picture.seq


def _advice(room: Room, post: str) -> AdviceEvent:
    """What the coach last said, without its stamps or the mark of a hint."""
    held = room.run.picture.get(AdviceEvent, post)
    if not held:
        return AdviceEvent(type="advice", post=post, due=[], awaiting={})
    return AdviceEvent(type="advice", post=post, due=held["due"], awaiting=held["awaiting"])


def repeat_advice(room: Room, post: str) -> None:
    """A seat whose coach was off has not been sent it."""
    room.run.note(_advice(room, post))


def start_if_ready(room: Room) -> None:
    picture = room.run.picture
    settings = picture.settings
    ready = {seat["post"] for seat in picture.every(SeatEvent) if seat["ready"]}
    enough = len(ready & room.people) >= min(settings["quorum"], len(room.run.scenario.posts))
    # Friends wait for all who have a seat. A class's roll also seats the absent.
    seated = {seat["post"] for seat in picture.every(SeatEvent) if seat["name"] and not room.metadata.class_code}
    if enough and room.people | seated <= ready and not (room.clock.state["started"] or settings["frozen"]):
        room.clock.set(running=True, started=True)


def _talk(room: Room, post: str, talk: messages.Talk) -> None:
    run = room.run
    if not run.picture.settings["telephone"]:
        raise Refusal(NO_TELEPHONE)
    if not run.railway.can_speak(run.scenario.spot(post, talk.toward)):
        raise Refusal(DEAD_WIRE)
    if not room.talk.setdefault(post, RateLimit(TALK_PER_S, TALK_BURST, room.wall_clock)).spend():
        raise Refusal(TOO_TALKATIVE, 429)
    name = run.picture.seat(post)["name"] or ""
    run.note(TalkEvent(type="talk", post=post, toward=talk.toward, name=name, text=talk.text))


def _answer(room: Room, post: str, choice: int) -> None:
    run, lesson = room.run, room.run.scenario.lesson
    step = run.picture.get(StepEvent, post)
    is_open = step and step["question"] and not run.picture.get(AnsweredEvent, post)
    if not (lesson and is_open and choice <= len(lesson.question.choices)):
        raise Refusal(NO_QUESTION)
    answer, why = lesson.question.answer, lesson.question.why
    run.note(AnsweredEvent(type="answered", post=post, choice=choice, right=choice == answer, answer=answer, why=why))
