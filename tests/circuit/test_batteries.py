import pytest

from app.circuit.parts import DANIELL, cells_for
from app.circuit.solver import EARTH, Branch, solve


def test_a_battery_has_the_fewest_cells_that_drive_the_current():
    def milliamps(cells):
        battery = Branch(EARTH, "line", cells * DANIELL.ohms, cells * DANIELL.volts)
        return solve([battery, Branch("line", EARTH, 330)])[0]

    cells = cells_for(10, 330, DANIELL, margin=2)
    assert milliamps(cells - 1) < 20 <= milliamps(cells)


def test_a_current_that_the_cells_own_resistance_forbids_is_refused():
    with pytest.raises(ValueError, match="No number of such cells can drive 126 mA"):
        cells_for(70, 30, DANIELL)
