from app.circuit import network, parts
from app.circuit.solver import EARTH


def test_a_network_that_has_remembered_its_fill_forgets_and_solves_afresh(monkeypatch):
    monkeypatch.setattr(network, "REMEMBERED", 2)
    battery = parts.battery("battery", EARTH, "line", 1, parts.Cell(volts=10, ohms=40), "percent")
    coil = parts.resistance("coil", "coil", "line", EARTH, 60)
    circuit = network.Network([battery, coil], {"percent": 0})
    first = circuit.flow([100])
    assert circuit.flow([50]) == (50, 50)
    assert circuit.flow([100]) is first
    assert circuit.flow([20]) == (20, 20)
    assert circuit.flow([100]) is not first
    assert circuit.flow([100]) == (100, 100)
