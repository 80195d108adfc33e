"""The `input` records of a log: everything that people put into a railway."""

from app.protocol.events import Event, InputEvent
from app.railway.railway import Railway
from app.scenario.model import Fault


def put_into(railway: Railway, given: InputEvent) -> list[Event]:
    """Carry out an `input` record."""
    scenario = railway.scenario
    match given["do"]:
        case "work":
            spot = scenario.spot(given["post"], given["toward"])
            return railway.work(spot, given["control"] or "", given["value"], given["at"])
        case "silence":
            return railway.fall_silent(scenario.spot(given["post"], given["toward"]))
        case "seat":
            return railway.seat(scenario.post(given["post"]), person=given["person"])
        case "pace":
            return railway.set_pace(given["speed"])
        case "fault":
            return railway.set_fault(Fault.model_validate(given["fault"]))
        case _:
            return railway.repair(Fault.model_validate(given["fault"]) if given["fault"] else None)
