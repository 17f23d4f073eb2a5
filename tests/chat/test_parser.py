from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.chat.parser import parse
from bot.chat.recognition import recognise
from bot.chat.refusal import Refusal
from bot.clerk.visit import Visit
from bot.commands import catalog
from bot.engine.whereabouts import context_for


@pytest.fixture
def scene(field):
    field.do("omar #operations /213 logistics Cots")
    field.do("omar #operations /213 logistics Fuel")
    field.do("omar #operations /task Check the pump")
    return field


@pytest.fixture
def read(scene):
    """A line as the command's name and its values, with items and teams by name."""

    def read(typed, thread=None):
        event = scene.run(scene.chat.event("dana", "#command", typed))
        with scene.database.transaction(reads_only=True) as store:
            line = recognise(typed, catalog(), event.mentions)
            line, context = context_for(Visit(store, scene.policy, event, scene.clock.now()), line)
            binding = parse(line, catalog(), context, thread)
            values = binding.values(context).items()
            return binding.command.name, {
                k: getattr(v, "ref", getattr(v, "name", v)) for k, v in values
            }

    return read


@pytest.mark.parametrize("start", ["/213", "!213", "/ics 213", "!ICS 213", "/213 SEND"])
def test_the_spellings_of_a_command(read, start):
    assert read(f"{start} Ops Chief Cots") == ("213 send", {"to": "osc", "subject": ("Cots", None)})


@pytest.mark.parametrize(
    ("typed", "subject", "body"),
    [
        ("Cots | Gym | north", "Cots", "Gym | north"),
        ("Cots\nGym\n\n  north | door", "Cots", "Gym\n\n  north | door"),
        ("Cots|Gym", "Cots", "Gym"),
        (
            "See https://example.org/a?due:1400 at 14:30",
            "See https://example.org/a?due:1400 at 14:30",
            None,
        ),
        ("note: bring water from: the depot", "note: bring water from: the depot", None),
        ('The "big" 6" pipe isn’t here', 'The "big" 6" pipe isn’t here', None),
        ("Cots priority:2 now | Gym reply:no", "Cots now", "Gym"),
    ],
)
def test_subject_and_body(read, typed, subject, body):
    assert read(f"/213 log {typed}")[1]["subject"] == (subject, body)


@pytest.mark.parametrize(
    "value", ['"County EOC"', "“County EOC”", "'County EOC'", "„County EOC“", "”County EOC”"]
)
def test_quotes(read, value):
    assert read(f"/213 FROM:{value} log Cots")[1]["from_"] == "County EOC"


@pytest.mark.parametrize(
    "typed",
    [
        "List damaged homes",
        "Brief the shelter",
        "Cancel the school buses",
        "Next door needs sandbags",
        "Assign 2 people to the gate",
        "Note the water level",
        "Done deal at the gym",
        "Check T-1 again",
        "Priority mail to the EOC",
        "Test",
    ],
)
def test_a_word_is_a_verb_only_where_the_rest_fits(read, typed):
    assert read(f"/task {typed}") == ("task add", {"text_": typed})


@pytest.mark.parametrize("id", ["M-2", "m2", "M-02", "2", "#2", "M–2", "M-2:"])
def test_the_spellings_of_an_id(read, id):
    assert (
        read(f"/213 reply {id} Yes")
        == read(f"!reply {id} Yes")
        == ("213 reply", {"message": "M-2", "text_": "Yes"})
    )


@pytest.mark.parametrize(
    ("typed", "thread", "expected"),
    [
        ("!reply 2 cots", "M-1", ("213 reply", {"message": "M-1", "text_": "2 cots"})),
        ("/213 reply 2 cots", "M-1", ("213 reply", {"message": "M-1", "text_": "2 cots"})),
        ("!reply m-1 Yes", "M-1", ("213 reply", {"message": "M-1", "text_": "Yes"})),
        ("/213 reply M-2 Yes", "M-1", ("213 reply", {"message": "M-2", "text_": "Yes"})),
        ("!ack M-2", "M-1", ("213 ack", {"message": "M-2"})),
        ("!duplicate M-1", "M-2", ("213 duplicate", {"message": "M-2", "other": "M-1"})),
        ("!priority 1", "T-1", ("task priority", {"task": "T-1", "n": 1})),
        ("!assign team alpha", "T-1", ("task assign", {"task": "T-1", "team": "Alpha"})),
        ("!done T-1 Dry", "M-1", ("task done", {"task": "T-1", "result": "Dry"})),
        ("!close", "M-1", ("213 close", {"message": "M-1"})),
        ("!close", None, ("close", {})),
        ("/ics close", "M-1", ("close", {})),
    ],
)
def test_in_a_thread_the_id_is_implied(read, typed, thread, expected):
    assert read(typed, thread) == expected


@pytest.mark.parametrize(
    ("typed", "correction"),
    [
        ("/213 logistcs Need cots | Gym", "/213 logistics Need cots | Gym"),
        ("!231 log Need cots", "!213 log Need cots"),
        ("!tsak Check the pump", "!task Check the pump"),
        ("! task Check the pump", "!task Check the pump"),
        ("!check in agency:Fire", "!checkin agency:Fire"),
        ("/ics stauts", "/ics status"),
        ("/task asign T-1 Alpha", "/task assign T-1 Alpha"),
        ("/task nxt Alpha", "/task next Alpha"),
        ("/task lst", "/task list"),
        ("/task show T-1", "/ics show T-1"),
        ("/task assign T-1 Alpah", "/task assign T-1 Alpha"),
        ("/task assign T-1", "/task assign T-1 TEAM"),
        ("/task done T-7 All dry", "/task done T-1 All dry"),
        ("/task Pump priority:high", "/task Pump priority:2"),
        ("/task Pump priority:1 priority:2", "/task Pump priority:2"),
        ("/task Pump due:45m", "/task Pump due:+45m"),
        ('/task Pump source:"EOC', '/task Pump source:"EOC"'),
        ("/213 rply M-1 Yes", "/213 reply M-1 Yes"),
        ("/213 @lee Need cots", "/213 lsc Need cots"),
        ("!213", "!213 TO SUBJECT | BODY priority:3"),
        ("/230 1400 Tactics", "/230 add 1400 Tactics"),
        ("/230 add 14.30 Tactics", "/230 add 1430 Tactics"),
        ("/230 add 1400 Tactics with:psc,logistcs", "/230 add 1400 Tactics with:psc,lsc"),
        ("/ics role fsc fay", "/ics role fsc @fay"),
        ("/ics role fsc @fay sa:deputy", "/ics role fsc @fay as:deputy"),
    ],
)
def test_a_slip_changes_nothing_and_is_handed_back_mended(scene, typed, correction):
    answer = scene.refused(f"dana #command {typed}")
    offered = answer.split("Try: ")[1].split("\n")[0]
    assert offered.replace("logistics", "lsc") == correction.replace("logistics", "lsc")


def test_another_items_id_in_a_thread_asks_which_is_meant(scene):
    answer = scene.refused("lee #logistics/M-1 !reply M-2 covers this")
    assert "Try: !reply M-1 M-2 covers this\nor: !213 reply M-2 covers this" in answer


@pytest.mark.parametrize("typed", ["priority: 1", "prioirty:1", "priority 1", "priority=1"])
def test_an_option_typed_amiss_stays_text_with_a_warning(scene, typed):
    assert "The option is typed priority:1" in scene.do(
        f"omar #operations /task Car in water {typed}"
    )
    assert scene.item("T-2")["description"] == f"Car in water {typed}"


@pytest.mark.parametrize(
    "talk",
    [
        "Good morning",
        "213 is the form",
        "!important",
        "!!!",
        "! wow",
        "!",
        "/",
        "!fine",
        "!nope",
        "!thanks",
        "!hello",
        "/usr/bin/python",
        "!911",
        "see /213 help",
    ],
)
def test_ordinary_talk_gets_no_answer(scene, talk):
    assert scene.type(f"zed #operations {talk}") == []


words = st.text(st.characters(exclude_categories=("Z", "C"), exclude_characters="|:"), min_size=1)
prose = st.lists(words, min_size=1, max_size=8)


def test_options_anywhere_leave_the_text_whole(read):
    @given(
        prose,
        st.integers(0, 8),
        st.integers(0, 8),
        st.sampled_from(['"Town EOC"', "“Town EOC”"]),
        st.integers(1, 4),
    )
    def check(text, first, second, source, priority):
        line = list(text)
        line.insert(first, f"Priority:{priority}")
        line.insert(second, f"source:{source}")
        values = {"text_": " ".join(text), "priority": priority, "source": "Town EOC"}
        assert read("/task add " + " ".join(line)) == ("task add", values)

    check()


def test_any_line_is_done_or_refused_and_never_breaks_the_bot(scene):
    commands = [
        each
        for each in catalog().commands
        if each.family not in ("open", "close", "role", "assume")
    ]
    keys = sorted(
        {f" {option.key}:" for each in commands for option in each.options} | {" incident:"}
    )
    tokens = [
        " M-1",
        " T-1",
        " 1",
        " Alpha",
        " @lee",
        " ops",
        " 1400",
        "+1h",
        "off",
        " ",
        "|",
        "\n",
        '"',
        "“",
        ",",
        ":",
        "²",
        "9" * 30,
    ]
    pieces = st.lists(
        st.sampled_from(tokens) | st.sampled_from(keys) | st.text(max_size=4), max_size=6
    )
    starts = st.sampled_from(
        [each.name for each in commands] + [x for x in catalog().first_words if x != "open"]
    )

    scene.policy = replace(scene.policy, commands_a_minute=None)
    scene.down_until("06:00")

    @settings(max_examples=300)
    @given(starts, pieces, st.sampled_from(["#command", "#logistics/M-1", "#operations/T-1"]))
    def check(start, pieces, place):
        said = scene.type(f"dana {place} /ics {start} {''.join(pieces)}")
        (answer,) = [each for each in said if each.kind == "answer"]
        assert "went wrong" not in answer.text
        # What may be restricted is handed back in a direct message.
        assert answer.ok or [each.to for each in said if each is not answer] in ([], ["@dana"])

    check()


def test_a_refusal_is_an_exception_with_its_reason_as_its_message():
    with pytest.raises(Refusal, match="There is no command “frobnicate”"):
        recognise("/ics frobnicate", catalog())
