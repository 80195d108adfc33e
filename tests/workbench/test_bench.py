"""The workbench and the puzzle, as the server keeps them."""

from unittest.mock import Mock

import pytest

from app.mechanisms.fitting import Spot
from app.protocol import client_messages as messages
from app.rooms.rate_limit import RateLimit
from app.study import findings
from app.study.drill import run_drill
from app.systems import REGISTRY
from app.words import BadInput, Refusal
from app.workbench import bench as module
from app.workbench.bench import MOST_STATEMENTS, Bench, Start
from app.workbench.session import BenchSession
from tests.support.harness import Client

A_B = Spot(0, 1)
COLLISION = """line tyer A B
train 1 A B
A:B starter clear  # unasked
expect A:B starter_arm = clear
drive 1 to A+1500
train 2 A B
drive 2 to A+100
expect hazards >= 1
"""


def worked(system, text="", **start):
    bench = Bench(system, Start(**start))
    for statement in filter(None, text.split("; ")):
        bench.do(statement.split())
    return bench


def drill_of(bench, *more):
    return "\n".join([*bench.snapshot()["statements"], *more])


def rerun(bench, statements):
    list(bench.rerun(statements))
    return bench.snapshot()


def of(type_, sent):
    return [message for message in sent if message["type"] == type_]


@pytest.fixture
def connect(site):
    clients = []

    def open_socket(system, query=""):
        clients.append(Client(site, f"/api/v1/workbench/{system}/socket?{query}").hello(""))
        return clients[-1]

    yield open_socket
    for client in clients:
        client.close()


@pytest.mark.parametrize("system", REGISTRY)
@pytest.mark.parametrize("puzzle", [False, True])
def test_every_system_has_a_bench_on_which_a_train_can_be_sent_to_every_mark(system, puzzle):
    bench = worked(system, puzzle=puzzle)
    ids, snapshot = bench.scenario.ids, bench.snapshot()
    bench.open_case(A_B)
    bench.do(["train", "1", ids[0], ids[-1]])
    for mark in snapshot["marks"]["1"]:
        bench.do(["drive", "1", "to", mark["place"], *([] if puzzle else ["anyway"])])
    assert bool(snapshot["faults"]) != puzzle
    assert [card["post"] for card in of("card", snapshot["events"])] == ids
    assert run_drill(drill_of(bench)) == []


@pytest.mark.parametrize("system", REGISTRY)
def test_whoever_follows_the_coach_brings_a_train_through(system):
    bench = worked(system, "train 1 A C")
    for mark in bench.snapshot()["marks"]["1"]:
        for _ in range(20):
            if due := bench.due:
                bench.work(bench.scenario.spot(due["post"], due["toward"]), due["control"], due["value"], 0)
        bench.do(["drive", "1", "to", mark["place"]])
    assert run_drill(drill_of(bench, "expect train 1 > C+100")) == []
    assert worked(system, puzzle=True).due is None


def test_strokes_are_one_code_and_one_move_once_the_hand_is_silent(connect):
    client = connect("tyer", "puzzle=1")
    for at_ms in (0, 300, 600, 1500):
        assert client.act("B", "ring", post="A", at=at_ms)["type"] == "ack"
    assert [bell["first"] for bell in client.of("bell")] == [True, False, False, False]
    written = client.wait("statement")
    assert (written["text"], written["moves"]) == ("A:B ring 3-1", 1)
    assert [(heard["post"], heard["code"]) for heard in client.of("heard")] == [("B", "3-1")]


def test_a_code_ends_when_the_hand_does_anything_else(connect):
    client = connect("tyer")
    for post, toward, at_ms in [("A", "B", 0), ("A", "B", 300), ("B", "A", 600), ("B", "A", 9000)]:
        client.act(toward, "ring", post=post, at=at_ms)
    client.request("bench", statement="wait 1")
    assert [each["text"] for each in client.of("statement")] == ["A:B ring 2", "B:A ring 1", "B:A ring 1", "wait 1"]


def test_undoing_takes_back_only_the_code_that_is_being_beaten():
    bench = worked("tyer", "B:A key blocked")
    bench.stroke(A_B, 0)
    assert rerun(bench, bench.undone)["statements"][1:] == ["B:A key blocked"]
    assert bench.fall_silent() == []
    assert rerun(bench, bench.undone)["statements"] == rerun(bench, bench.undone)["statements"] == ["line tyer A B C"]


def test_a_morse_key_inks_the_same_marks_when_the_drill_is_run_again():
    bench = worked("gurlt")
    for value, at_ms in [("down", 0), ("up", 100), ("down", 200), ("up", 900)]:
        bench.work(A_B, "key", value, 50_000 + at_ms)
    assert drill_of(bench).endswith("A:B key down\nwait 0.7\nA:B key up")
    inked = bench.drill.railway.block.apparatus.save()
    bench.do(["wait", "0"])
    rerun(bench, bench.undone)
    assert bench.drill.railway.block.apparatus.save() == inked


def test_every_movement_of_a_run_is_traced_at_its_own_time():
    bench = worked("hall", "train 1 A C")
    bench.open_case(A_B)
    traces = [each for each in of("trace", bench.do(["drive", "1", "to", "B+500"])) if each["fresh"]]
    times = [each["t"] for each in traces]
    assert len(set(times)) >= 3
    assert times == sorted(times)
    assert [each["continues"] for each in traces[:2]] == [False, True]
    assert of("trace", bench.do(["wait", "5"])) == []


def test_the_hazards_and_the_moves_that_made_the_first_outlast_an_undo():
    bench = worked("tyer", "train 1 A B; A:B starter clear; drive 1 to A+1500; train 2 A B", puzzle=True)
    assert (bench.snapshot()["hazards"], bench.snapshot()["broken_in"]) == (0, None)
    for statement in ("drive 2 to A+100", "A:B starter stop", "A:B ring 2"):
        bench.do(statement.split())
    snapshot = rerun(bench, bench.undone)
    assert [snapshot[name] for name in ("hazards", "broken_in", "moves")] == [1, 1, 2]


@pytest.mark.parametrize(
    "statement",
    [
        "fault A-B break",
        "surge A:B positive",
        "A:B seal",
        "refused A:B seal",
        "A:B authorise starter",
        "A:B caution",
        "drive 1 to B anyway",
        "train 2 B C",
        "train 2 A C",
    ],
)
def test_the_puzzle_bars_what_the_prover_may_not_do(statement):
    bench = worked("siemens", "train 1 A C", puzzle=True)
    with pytest.raises(Refusal):
        bench.do(statement.split())
    assert len(bench.done) == 2


def test_a_control_that_was_wrongly_thought_locked_is_a_move_all_the_same():
    bench = worked("tyer", "refused A:B starter clear", puzzle=True)
    assert bench.moves == 1
    assert run_drill(drill_of(bench, "expect A:B starter_arm = clear")) == []


def test_a_lock_and_an_unmet_expectation_are_not_written_down():
    bench = worked("cardani")
    assert of("locked", bench.do(["B:A", "home", "clear"]))
    with pytest.raises(BadInput, match="it is stop"):
        bench.do(["expect", "B:A", "home_arm", "=", "clear"])
    assert len(bench.done) == 1


def test_a_counterexample_is_taken_over_part_way(monkeypatch):
    monkeypatch.setattr(findings, "counterexample", lambda _, key: COLLISION if key == "slip" else None)
    bench = worked("tyer", proof="slip", upto=3)
    opening = bench.snapshot()
    assert opening["statements"] == opening["proof"][:4]
    assert (opening["statements"][-1], opening["hazards"]) == ("drive 1 to A+1500", 0)
    rerun(bench, bench.undone)
    assert rerun(bench, bench.opening)["statements"] == opening["statements"]
    assert worked("tyer", proof="slip").snapshot()["hazards"] == 1
    with pytest.raises(Refusal, match="no such counterexample"):
        worked("tyer", proof="other")


@pytest.mark.parametrize("system", REGISTRY)
def test_the_provers_ways_lead_to_a_hazard_here_too_and_the_shortest_makes_par(system):
    for key, trial in findings.table()[system]["trials"].items():
        if trial["verdict"] == "unsafe":
            assert worked(system, proof=key).snapshot()["hazards"], key
    puzzle = worked(system, puzzle=True)
    if puzzle.par is not None:
        line, *shortest = worked(system, proof="any").done
        assert puzzle.done == [line]
        for words in shortest:
            puzzle.do(words)
        assert puzzle.broken_in == puzzle.par


def test_a_full_bench_takes_no_more_but_can_be_undone():
    bench = worked("tyer", "; ".join(["wait 1"] * (MOST_STATEMENTS - 1)))
    for more in (lambda: bench.do(["wait", "1"]), lambda: bench.stroke(A_B, 0)):
        with pytest.raises(Refusal) as refusal:
            more()
        assert refusal.value.key == module.TOO_LONG
    rerun(bench, bench.undone)
    bench.do(["wait", "1"])


def test_a_bench_that_has_had_its_share_of_the_processor_is_refused():
    link = Mock()
    session = BenchSession(worked("tyer"), link)
    session.work_ms = RateLimit(0, 0)
    # The refusal is sent before the first time that it gives way, so no event loop is needed.
    session.take(messages.Bench(type="bench", id="1", statement="wait 1")).send(None)
    assert link.send.call_args.args[0][0]["key"] == "room.too_fast"
    assert len(session.bench.done) == 1


def test_senseless_messages_are_refused_and_the_socket_goes_on(connect):
    client = connect("lartigue")
    for statement in (" ", "# only a remark", "line tyer A B", "drive 9 to B", "wait -1", "A:Z cover", "refused"):
        assert client.request("bench", statement=statement)["type"] == "refused", statement
    assert client.act("B", "ring", post="A")["type"] == "refused"
    assert client.act("B", " ", post="A")["type"] == "refused"
    assert client.act("B", "cover")["type"] == "refused"
    assert client.request("hint")["type"] == "refused"
    client.send(type="case", post="A", toward="C")
    client.wait("error")
    assert client.act("B", "cover", post="A")["type"] == "ack"
    assert connect("nonesuch").greeting["reason"] == "There is no such block system."
