"""Whatever is typed, by whomever, and whenever the bot is down, these hold."""

from datetime import timedelta

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from bot.ics.journal import Head, first_fault
from tests.stage import STAFF, Stage

people = st.sampled_from(["dana", "dana", "omar", "lee", "rita", "amir", "kim"])
numbers = st.integers(1, 3)
teams = st.sampled_from(["Alpha", "Bravo"])
priorities = st.sampled_from([1, 1, 2, 3])


def lines(shape, *parts):
    return st.tuples(*parts).map(lambda values: shape.format(*values))


messages = st.one_of(
    lines("/213 logistics Cots priority:{} reply:{}", priorities, st.sampled_from(["yes", "no"])),
    lines(
        "/213 {}",
        st.sampled_from(
            [
                *("ack M-{}", "reply M-{} Yes", "close M-{}", "cancel M-{} No", "pass M-{}"),
                *("forward M-{} psc", "due M-{} +20m", "return M-{} Unclear", "resend M-{} Cots"),
            ]
        ).flatmap(lambda shape: lines(shape, numbers)),
    ),
)
tasks = st.one_of(
    lines("/task Pump priority:{} due:+1h", priorities),
    lines("/task Levee priority:{} team:{}", priorities, teams),
    lines("/task assign T-{} {}", numbers, teams),
    lines("/task next {}", teams),
    lines("/task priority T-{} {}", numbers, priorities),
    lines("/task {} T-{} Because", st.sampled_from(["done", "cancel"]), numbers),
)
others = st.sampled_from(
    [
        *("/checkin", "/checkout", "/report Smoke", "/report close R-1 Steam"),
        *("/ics role msgl @kim", "/ics role msgl none", "/ics role lsc none", "/230 add +1h Brief"),
    ]
)


class Incident(RuleBasedStateMachine):
    def __init__(self, reused):
        super().__init__()
        self.stage = Stage(reused=reused).open(**STAFF)
        self.stage.prepare(
            "rita #operations /team add Alpha @amir",
            "rita #operations /team add Bravo",
            "omar #operations /213 logistics Fuel",
            "rita #operations /task Survey team:Alpha",
        )

    def teardown(self):
        self.stage.close()

    def _types(self, who, typed):
        before, said = self.stage.rows(), self.stage.type(f"{who} #operations {typed}")
        (answer,) = [each for each in said if each.kind == "answer"]
        assert "went wrong" not in answer.text
        if not answer.ok:
            assert (said, self.stage.rows()) == ([answer], before)

    @rule(who=people, typed=messages)
    def handles_a_message(self, who, typed):
        self._types(who, typed)

    @rule(who=people, typed=tasks)
    def handles_a_task(self, who, typed):
        self._types(who, typed)

    @rule(who=people, typed=others)
    def does_something_else(self, who, typed):
        self._types(who, typed)

    @rule(minutes=st.sampled_from([4, 16, 45]), down=st.booleans())
    def time_passes(self, minutes, down):
        later = (self.stage.clock.now() + timedelta(minutes=minutes)).astimezone(self.stage.zone)
        if down:
            self.stage.down_until(f"{later:%Y-%m-%dT%H:%M}")
        self.stage.until(f"{later:%Y-%m-%dT%H:%M}")

    @invariant()
    def the_record_is_sound(self):
        record = self.stage.record()
        working = [each["team"] for each in record["tasks"] if each["status"] == "assigned"]
        assert len(working) == len(set(working)), "a team has one active task"
        waiting = {
            *(
                x["id"]
                for x in record["messages"]
                if x["status"] in ("review", "returned", "pending")
            ),
            *(x["id"] for x in record["reports"] if x["status"] == "open"),
            *(
                x["id"]
                for x in record["tasks"]
                if (x["due"] and x["status"] not in ("done", "cancelled"))
                or (x["priority"] == 1 and x["status"] in ("queued", "held"))
            ),
        }
        with self.stage.database.transaction(reads_only=True) as store:
            (incident,) = store.incidents()
            file = store.file(incident)
            timed = {x.subject for x in file.timers() if x.kind == "overdue" and x.fire_at}
            assert timed == waiting, "an open request has a timer, and nothing else does"
            assert first_fault(file.journal(), [Head.of(incident)]) is None
        assert self.stage.posts("bot-trouble") == []


def test_the_invariants_hold(backend, request):
    reused = request.getfixturevalue("reused_postgres") if backend == "postgresql" else None
    runs = settings(max_examples=3 if reused else 12, stateful_step_count=25)
    run_state_machine_as_test(lambda: Incident(reused), settings=runs)
