"""What phones, thumbs and dictation make of a command is understood, mended or warned of."""

from contextlib import closing

import pytest

from bot.chat.refusal import BadValue
from bot.commands import catalog
from tests.stage import STAFF, Stage


@pytest.fixture(scope="module")
def opening():
    """Set once and wound back for each line, since that is most of what these tests cost."""
    with closing(Stage()) as stage:
        stage.open(**STAFF).prepare(
            "rita #operations /team add Alpha @ali leader:@amir",
            "rita #operations /team add Bravo leader:@bea",
            "omar #operations /213 logistics Cots",
            "omar #operations /213 logistics Fuel",
            "dana #command /report Smoke",
            "dana #command /task Check the pump",
            "dana #command /ics hazard Ice",
            'dana #command /checkin name:"Ann Lee"',
        )
        with stage.database.connection() as connection:
            memory = connection.connection.driver_connection
        yield stage, memory, memory.serialize()


@pytest.fixture
def scene(opening):
    """It is 0600."""
    stage, memory, saved = opening
    memory.deserialize(saved)
    stage.down_until("06:00")
    return stage


@pytest.mark.parametrize(
    ("typed", "due", "subject"),
    [
        ("Water due:2:30 PM", "12T14:30", "Water"),
        ("Water due:9:30\u202fp.m.", "12T21:30", "Water"),
        ("Water due:2 pm", "12T14:00", "Water"),
        ("Water due:2.30pm", "12T14:30", "Water"),
        ("Water due:1430 hrs", "12T14:30", "Water"),
        ("Water due:tomorrow at 9 am", "13T09:00", "Water"),
        ("Water due:1400 tomorrow.", "13T14:00", "Water"),
        ("Water due:1400 tomorrow priority:2", "13T14:00", "Water"),
        ("Water due:2027-04-14 0900", "14T09:00", "Water"),
        ("Water due:+1 hour", "12T07:00", "Water"),
        ("Water due:+1h 30m", "12T07:30", "Water"),
        ("Water due:in 30 minutes", "12T06:30", "Water"),
        ("Water\xa0due:1400", "12T14:00", "Water"),
        ("due:1400 Tomorrow we move", "12T14:00", "Tomorrow we move"),
        ("due:0900 Day shift roster", "12T09:00", "Day shift roster"),
        ("due:0900 PM shift roster", "12T09:00", "PM shift roster"),
        ("due:1400 Minutes of the meeting", "12T14:00", "Minutes of the meeting"),
        ("due:+1h 30m of hose", "12T07:00", "30m of hose"),
    ],
)
def test_a_time_needs_no_quotes_and_takes_none_of_the_text(scene, typed, due, subject):
    scene.do(f"dana #command /213 logistics {typed}")
    message = scene.item("M-3")
    assert (message["due"][8:16], message["subject"]) == (due, subject)


def test_so_with_other_times_and_lengths(scene):
    assert "Timed 0550" in scene.do("dana #command /214 Rang the county when:10 minutes ago")
    assert "every 30 minutes" in scene.do("kim #command /checkin every:30 min")
    assert "Reminder at 1300" in scene.do("dana #command /230 add 2 pm Tactics remind:1 hour")


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        *((f"!reply {x} Yes", "Reply to M-2") for x in ("M 2", "m - 2", "M.2", "M\xa02", "M #2,")),
        *((x, "M-2 acknowledged") for x in ("!ack M 2", "!ack M-2 thanks!", "!ack M-2 👍🏽")),
        *((x, "M-2 acknowledged") for x in ("！ack M-2", "\u200e!ack M-2", "`!ack M-2`")),
        ("/task assign T 1 Alpha", "T-1 “Check the pump” is assigned to Team Alpha"),
        ("/task Dig report:R 1 team:Team Bravo", "T-2 “Dig” is assigned to Team Bravo"),
        ("/213 duplicate M 2 M 1", "M-2"),
        ("!show t 1", "Check the pump"),
        ("!task List.", "Queue (1)"),
        ("!Ics, status please", "Mill Creek"),
        ("!emergency! Ali fell", "EM-1"),
        ("!emergency Rack 2", "EM-1"),
        ("/ics role fsc me", "dana is now Finance"),
        ("/ics open Ridge Fire.", "Ridge Fire is open"),
        ('/ics open "Drill tz: east"', "Drill tz: east is open"),
        ("/ics help check in", "Sign in (ICS 211)"),
    ],
)
def test_what_can_mean_only_one_thing_is_done(scene, typed, answer):
    said = scene.do(f"dana #command {typed}")
    assert answer in said and "kept as text" not in said


def test_a_letter_and_a_number_in_a_note_are_not_an_id(scene):
    scene.do("amir #operations/T-1 !note C 130 is landing")
    assert scene.record()["journal"][-1]["text"] == "Note on T-1: C 130 is landing"
    assert "for M-1 or for M-2?" in scene.refused("lee #logistics/M-1 !reply M 2 is the same")


@pytest.mark.parametrize(
    ("typed", "correction"),
    [
        ("! emergency Ali fell", "!emergency Ali fell"),
        ("!\xa0reply M-1 Yes", "!reply M-1 Yes"),
        ("! emergancy Ali fell", "!emergency Ali fell"),
        ("!!213 log Water", "!213 log Water"),
        ("!213logistics Water", "!213 logistics Water"),
        ("!icsstatus", "!ics status"),
        ("!tasks", "!task list"),
        ("!back M-1", "!ack M-1"),
        ("!respond M-1 Yes", "!reply M-1 Yes"),
        ("!M-1 ack", "!ack M-1"),
        ("!m1", "!show M-1"),
        ("!213 to logistics Water", "!213 logistics Water"),
        ("!213 to:logistics Water", "!213 logistics Water"),
        ("!213 lee Water", "!213 lsc Water"),
        ("!213 Need water logistics", "!213 logistics Need water"),
        ("!213 logistcs Help for ops", "!213 logistics Help for ops"),
        ("!213 p1 log Water", "!213 priority:1 log Water"),
        ("!213 M-1 Yes", "!213 reply M-1 Yes"),
        ("!213 priority 1 M-2", "!213 priority M-2 1"),
        ("!213 forward M-1 to finance", "!213 forward M-1 finance"),
        ("!213 log Water priority:one", "!213 log Water priority:1"),
        ("!213 log Water priority:1🙏", "!213 log Water priority:1"),
        ("!213 log Water priority:1,due:1400", "!213 log Water priority:1 due:1400"),
        ("!213 log Water due:30 min", "!213 log Water due:+30min"),
        ("!213 log Water due:14h30", "!213 log Water due:1430"),
        ("!213 log Water when:10m", "!213 log Water when:-10m"),
        ('!213 log Water from:"Engine 4 reply:no', '!213 log Water from:"Engine 4" reply:no'),
        ("!reply Coming M-2", "!reply M-2 Coming"),
        ("!reply to M-2 Coming", "!reply M-2 Coming"),
        ("!task assign Alpha T-1", "!task assign T-1 Alpha"),
        ("!task assign T-1 to Alpha incident:Mill", "!task assign T-1 Alpha incident:Mill"),
        ("!task T-1 cancel Not needed", "!task cancel T-1 Not needed"),
        ("!task T-1", "!ics show T-1"),
        ("!task complete T-1 Dry", "!task done T-1 Dry"),
        ("!230 add Tactics at 2 pm", "!230 add 2 pm Tactics"),
        ("!ics role @fay fsc", "!ics role fsc @fay"),
        ("!ics role fsc @ fay", "!ics role fsc @fay"),
        ("!ics role lsc @fay as deputy", "!ics role lsc @fay as:deputy"),
        ("!ics order cots 20", "!ics order 20 cots"),
        ("!ics order twenty cots", "!ics order 20 cots"),
        ("!ics hazard clear #1", "!ics hazard clear 1"),
        ("!ics hazard cleared 1", "!ics hazard clear 1"),
        ("!checkout Ann Lee", '!checkout name:"Ann Lee"'),
        ("!team add Echo leader: @eve", "!team add Echo leader:@eve"),
        ("!team add Echo leader @eve", "!team add Echo leader:@eve"),
        ("!team add Echo leader:eve", "!team add Echo leader:@eve"),
        ("!ics meeting 1400 Tactics", "!ics 230 add 1400 Tactics"),
        ("!ics meetings", "!ics 230"),
        ("!ics message log Water", "!ics 213 log Water"),
        ("!ics print M-1", "!ics form M-1"),
        ("!ics aar", "!ics form aar"),
        ("!ics who", "!ics status"),
        ("!ics real Ali fell", "!ics emergency real:yes Ali fell"),
        ("!ics open Fire tz: America/Denver", "!ics open Fire tz:America/Denver"),
    ],
)
def test_a_slip_is_handed_back_as_a_line_that_works(scene, typed, correction):
    (answer,) = scene.type(f"dana #command {typed}")
    offered = answer.text.split("Try: ")[1].split("\n")[0]
    assert (answer.ok, offered) == (False, correction)
    scene.do(f"dana #command {offered}")


def test_another_name_for_a_command_is_talk_without_ics(scene):
    assert scene.type("dana #command !meeting in five") == []


def test_a_word_that_is_no_verb_gets_the_verbs(scene):
    answer = scene.refused("dana #command /ics exercise go")
    assert "Its verbs: " in answer and "start, pause, next, skip, end" in answer


def test_a_real_incident_that_is_named_like_an_exercise_is_warned_of(scene):
    assert "with exercise:yes" in scene.do("kim #lobby /ics open Flood exercise")
    assert "⚠️" not in scene.do("kim #lobby /ics open Spring Drill exercise:yes")
    assert "⚠️" not in scene.do("kim #lobby /ics open Drilling Rig Fire")


def test_what_is_not_offered(scene):
    assert "!reply 2 " not in scene.refused("lee #logistics !reply Sending 2")
    assert "from:" not in scene.refused("lee #logistics !ack M-1 got it")
    assert "Try: !ack M-1\nor: !ack M-2" in scene.refused("lee #logistics !ack M-1 and M-2")


@pytest.mark.parametrize("family", ["emergency", "214", "checkin"])
def test_asking_for_a_list_that_there_is_not_records_nothing(scene, family):
    assert f"/ics help {family}" in scene.refused(f"dana #command !{family} list")


def test_a_cry_for_help_is_pointed_to_the_emergency_command(scene):
    assert "/ics emergency TEXT" in scene.refused("bea #operations !help Ali has fallen")


def test_in_a_direct_message_a_command_without_its_sign_is_answered(scene):
    assert scene.refused("lee dm Help!").endswith("Try: !help")
    assert scene.refused("lee dm 213 ops No fuel").endswith("Try: !213 ops No fuel")
    assert scene.type("lee dm Good morning") == scene.type("lee #logistics Help") == []


def test_so_is_one_that_follows_a_mention_of_the_bot(scene):
    assert scene.refused("lee #logistics status", addressed=True).endswith("Try: !status")
    assert scene.type("lee #logistics thanks", addressed=True) == []


def test_whoever_checks_in_to_leave_is_told_how_to_sign_out(scene):
    for typed in ("out", "Signing off.", "off duty"):
        assert "To sign out: /checkout" in scene.do(f"amir #operations /checkin {typed}")
    assert "⚠️" not in scene.do("amir #operations /checkin Out on the levee")


def test_a_teams_name_without_its_key_is_warned_of(scene):
    for typed in ("Alpha all well", "team alpha, all well"):
        assert "/checkin team:Alpha TEXT" in scene.do(f"rita #operations /checkin {typed}")
    assert "⚠️" not in scene.do("amir #operations /checkin Alpha all well")


@pytest.mark.parametrize(
    "typed",
    ["p1", "Priority one.", "pri:1", "(priority:1)", "priority colon 1", "priority: urgent"],
)
def test_a_priority_that_became_text_is_warned_of_with_its_remedy(scene, typed):
    answer = scene.do(f"dana #command /task Car in water {typed}")
    assert scene.item("T-2")["description"] == f"Car in water {typed}"
    scene.do("dana #command " + answer.split("To set it now: ")[1])
    assert scene.item("T-2")["priority"] == 1


@pytest.mark.parametrize(
    ("typed", "warning"),
    [
        ("/213 log Water due: 2 pm", "To set it now: !due M-3 2 pm"),
        ("/213 log Water reply: no", "is typed reply:no"),
        ("/213 log Water when: 0540", "is typed when:0540"),
        ("/213 log Water.priority:1", "is typed priority:1 after a space"),
        ("/task Dig team: Bravo", "is typed team:Bravo"),
        ("/checkin agency: Red Cross", "is typed agency:NAME"),
        ("/ics resource add Radios qty 8", "is typed qty:8"),
        ("/checkin agency:Red Cross", 'type agency:"two words"'),
        ("/report Gas at:Oak and 5th", 'type at:"two words"'),
        ("/230 add 1400 Tactics with:osc and lsc", "type with:A,B"),
    ],
)
def test_other_options_that_became_text_are_warned_of(scene, typed, warning):
    assert warning in scene.do(f"dana #command {typed}")


@pytest.mark.parametrize(
    "typed",
    [
        "/213 log Water | note: bring cups. Reply: by radio, due to the storm",
        "/213 from:Shelter log The water has run out",
        "/213 log Water from:Shelter | Bottles",
        "/task Relieve team Bravo at the P 1 gate",
        "/checkin team:Alpha All Well",
    ],
)
def test_ordinary_text_gets_no_warning(scene, typed):
    assert "kept as text" not in scene.do(f"dana #command {typed}")


def test_a_warning_repeats_no_restricted_words(scene):
    answer = scene.do("dana #command /report A fall from: Jo Ames restricted:yes")
    assert "is typed from:NAME" in answer and "Jo" not in answer


@pytest.mark.parametrize(
    "typed", [".restricted:yes", " restricted：yes", " restricted colon yes", " (restricted:yes)"]
)
def test_a_slip_in_restricting_posts_nothing(scene, typed):
    answer = scene.refused(f"dana dm /213 medl Bob is diabetic{typed}")
    assert answer.endswith(" restricted:yes")


def test_every_option_that_reads_a_time_or_a_length_takes_its_spaces():
    def reads_length(kind):
        try:
            return bool(kind.read("2 hours", None).total_seconds())
        except (AttributeError, BadValue):
            return False

    options = [each for command in catalog().commands for each in command.options]
    timed = [x for x in options if x.key in ("due", "when", "eta") or reads_length(x.kind)]
    assert len(timed) > 20 and all(each.kind.phrases for each in timed)
