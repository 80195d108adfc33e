"""A class on a running server, worked through its pages."""

import re


class Class:
    def __init__(self, sites, scenario="lesson-tyer", size=2):
        self.sites, self.teacher = sites, sites[0].visitor()
        self.desk = self.teacher.post("/teach", scenario=scenario, size=size)
        self.path = self.desk.url.path.removesuffix("/desk")
        self.students = {}

    def join(self, name):
        """Students alternate between the nodes."""
        self.students[name] = student = self.sites[len(self.students) % 2].visitor()
        return student.post(f"{self.path}/join", name=name)

    def sit(self, name):
        if name not in self.students:
            self.join(name)
        return self.students[name].enter(self.students[name].get(self.path))

    def seat_of(self, name):
        return re.search(r'data-code="(\w+)" data-post="([\w-]+)"', self.students[name].get(self.path).text).groups()

    def do(self, action, **fields):
        reply = self.teacher.post(f"{self.path}/{action}", **fields)
        assert reply.status_code == 200, reply.text
        return reply

    def amend(self, deed, who, **fields):
        roll = self.teacher.get(f"{self.path}/roll").text
        student = re.search(rf'name="student" value="(\w+)">\s*<input name="name" value="{who}"', roll)[1]
        return self.do(f"roll/{deed}", student=student, **fields)

    def lines(self):
        return self.teacher.get(f"{self.path}/desk/lines").text
