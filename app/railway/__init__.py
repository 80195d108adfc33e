"""The simulation: a pure function of its scenario, its seed and the actions that it is given."""
