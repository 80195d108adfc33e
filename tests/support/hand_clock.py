"""A wall clock that moves only when a test moves it."""

from app.rooms.wall_clock import WallClock


class Alarm:
    def __init__(self, clock, at_s, work):
        self.clock, self.at_s, self.work = clock, at_s, work

    def cancel(self):
        self.clock.alarms.remove(self)


class HandClock(WallClock):
    def __init__(self):
        self.seconds, self.alarms = 0.0, []

    def now_s(self):
        return self.seconds

    def call_later(self, after_s, work):
        self.alarms.append(Alarm(self, self.seconds + after_s, work))
        return self.alarms[-1]

    def advance(self, seconds):
        """Let time pass. Each alarm that falls due goes off at its own moment."""
        until_s = self.seconds + seconds
        while due := [alarm for alarm in self.alarms if alarm.at_s <= until_s]:
            first = min(due, key=lambda alarm: alarm.at_s)
            first.cancel()
            self.seconds = first.at_s
            first.work()
        self.seconds = until_s
