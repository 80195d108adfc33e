"""What a scenario is: its line, timetable, faults and lesson. The bundled ones are in `app/scenarios`."""
