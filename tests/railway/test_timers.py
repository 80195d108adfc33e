from typing import get_args

import pytest

from app.railway import saving, timers
from app.railway.railway import Railway
from app.scenario.model import PlannedFault
from tests.support.lines import line


def test_every_kind_of_timer_is_saved_by_name_and_loaded_as_it_was():
    cut = PlannedFault(kind="break", post="p0", toward="p1", at="9:00")
    scenario = line("cardani", 2, ("8:00", True)).model_copy(update={"faults": [cut]})
    treadle = next(name for name in scenario.plant.names if name.endswith("treadle"))
    names = {
        timers.DriverLooks(0): ["train", "1"],
        timers.WreckIsCleared(0): ["wreck", "1"],
        timers.KeeperLooks(0): ["keeper", "p0"],
        timers.TreadleRises(treadle): ["treadle", treadle],
        timers.MishapStrikes(0): ["planned", "fault 1"],
        timers.PlannedFaultMends(0): ["mend", "fault 1"],
        timers.TrainIsCured("lamp", "a:b"): ["cure", "lamp:a:b"],
        timers.YardLooks(): ["yard", ""],
        timers.RunEnds(): ["close", ""],
    }
    assert [type(timer) for timer in names] == list(get_args(timers.Timer))
    railway = Railway(scenario)
    railway.journal.agenda = dict.fromkeys(names, 5)
    saved = saving.save(railway)
    assert saved["timers"] == [[*name, 5] for name in names.values()]
    loaded = saving.load(scenario, saved).journal.agenda
    assert [(type(timer), timer) for timer in loaded] == [(type(timer), timer) for timer in names]


def test_a_saved_timer_of_no_known_kind_is_not_dropped_in_silence():
    saved = saving.save(Railway(scenario := line("tyer", 2)))
    saved["timers"].append(["tea", "", 5])
    with pytest.raises(ValueError, match="no timer of the kind 'tea'"):
        saving.load(scenario, saved)
