"""Any sequence of dispatching, through the real engine, against the rules written out plainly."""

from dataclasses import dataclass

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.stage import Stage

PLACE_IN_QUEUE = {1: 0, 2: 1, 3: 2, None: 2, 4: 3}
teams = st.sampled_from(["Alpha", "Bravo"])
steps = st.one_of(
    st.tuples(st.just("add"), st.sampled_from([1, 1, 2, 3, None, 4])),
    st.tuples(st.just("next"), teams),
    st.tuples(st.just("assign"), st.integers(0, 9), teams),
    st.tuples(st.sampled_from(["done", "cancel"]), st.integers(0, 9)),
)


@dataclass(eq=False)
class Task:
    id: str
    priority: int | None
    status: str = "queued"
    team: str | None = None


class Model:
    def __init__(self):
        self.tasks = []

    def of(self, team, status):
        return next((x for x in self.tasks if (x.team, x.status) == (team, status)), None)

    def step(self, verb, *arguments):
        """The command to type, and whether it should be accepted."""
        if verb == "add":
            (priority,) = arguments
            self.tasks.append(Task(f"T-{len(self.tasks) + 1}", priority))
            return f"/task Work priority:{priority}" if priority else "/preplan Survey", True
        if verb == "next":
            (team,) = arguments
            queued = [each for each in self.tasks if each.status == "queued"]
            head = min(queued, key=lambda each: PLACE_IN_QUEUE[each.priority], default=None)
            can = head is not None and not self.of(team, "assigned")
            return f"/task next {team}", can and self.assign(head, team)
        task = self.tasks[arguments[0] % len(self.tasks)]
        is_open = task.status not in ("done", "cancelled")
        if verb == "assign":
            return f"/task assign {task.id} {arguments[1]}", is_open and self.assign(
                task, arguments[1]
            )
        if is_open:
            self.leave(task, "done" if verb == "done" else "cancelled")
        return f"/task {verb} {task.id} Because", is_open

    def assign(self, task, team):
        if current := self.of(team, "assigned"):
            if task.priority != 1 or current.priority == 1:
                return False
            current.status = "held"
        self.leave(task, "assigned")
        task.team = team
        return True

    def leave(self, task, status):
        if task.status == "assigned" and (held := self.of(task.team, "held")):
            held.status = "assigned"
        task.status = status


@settings(max_examples=20)
@given(st.lists(steps, min_size=10, max_size=25))
def test_the_queue_and_preemption_follow_the_rules(steps):
    stage, model = Stage().open(), Model()
    try:
        stage.prepare("dana dm /team add Alpha", "dana dm /team add Bravo")
        for step in [("add", None), ("next", "Alpha"), ("add", 1), *steps]:
            typed, accepted = model.step(*step)
            (stage.do if accepted else stage.refused)(f"dana dm {typed}")

            actual = [(x["status"], x["team"]) for x in stage.record()["tasks"]]
            assert actual == [(x.status, x.team) for x in model.tasks]
            working = [team for status, team in actual if status == "assigned"]
            assert len(working) == len(set(working))
    finally:
        stage.close()
