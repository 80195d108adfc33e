"""Small lines made for one test."""

from app.scenario.model import Scenario


def line(system, posts, *departures):
    ids = [f"p{n}" for n in range(posts)]
    ways = [(ids[0], ids[-1]) if down else (ids[-1], ids[0]) for _, down in departures]
    trains = [
        {"id": str(n), "calls": [{"post": origin, "depart": at}, {"post": goal}]}
        for n, ((at, _), (origin, goal)) in enumerate(zip(departures, ways, strict=True), 1)
    ]
    places = [{"id": post, "name": post, "km": 2 * n} for n, post in enumerate(ids)]
    return Scenario.model_validate({"id": "t", "title": "T", "system": system, "posts": places, "trains": trains})
