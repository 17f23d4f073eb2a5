import pytest

from bot.chat.events import User
from bot.chat.text import plain
from bot.commands import catalog


def form(stage, line, **changes):
    return stage.run(stage.engine.form(stage.event(stage.one, line, **changes)))


def submit(stage, who, opened, key="view", **fields):
    event = stage.event(stage.one, f"{who} {opened.command}", key=key, fields=fields)
    errors = stage.run(stage.engine.submit(event))
    stage.flush()
    return errors


def labels(stage, item, channel):
    return [each.label for each in stage.one.card(item, channel).post.buttons]


def click(stage, who, item, label):
    card = stage.one.card(item, who.split()[1])
    (button,) = [each for each in card.post.buttons if each.label == label]
    if button.opens_form:
        return form(stage, f"{who} {button.command}", fields={})
    return stage.say(stage.one, f"{who} {button.command}", thread=card.id)


@pytest.mark.parametrize(
    ("typed", "has_form"),
    [
        ("/213", True),
        ("/task ", True),
        ("/230 add", True),
        ("/ics open", True),
        ("/checkin", False),
        ("/230", False),
        ("/213 logistics Cots", False),
        ("/task list", False),
        ("/213 reply M-1", False),
        ("/tsak", False),
    ],
)
def test_only_a_bare_command_that_needs_more_opens_a_form(wired, typed, has_form):
    assert (form(wired, f"omar operations {typed}") is not None) is has_form


def test_a_form_comes_from_the_declaration(wired):
    fields = {each.label: each for each in form(wired, "omar operations /213").fields}
    assert list(fields) == [
        "To",
        "Subject",
        "Message",
        "Priority",
        "Due",
        "Reply needed",
        "From",
        "When",
        "Restricted",
    ]
    assert [label for label, each in fields.items() if each.required] == ["To", "Subject"]
    assert ("spul", "Supply Unit Leader") in fields["To"].choices
    assert fields["Priority"].initial == "3"


def test_every_form_fits_a_modal(wired):
    forms = [form(wired, f"dana command /{each.name}", fields={}) for each in catalog().commands]
    assert sum(map(bool, forms)) > 30
    for each in filter(None, forms):
        assert len(each.title) <= 24
        assert sum(field.long for field in each.fields) <= 1
        assert all(len(field.choices) <= 100 for field in each.fields)


def test_errors_come_back_on_their_fields_and_the_same_form_can_be_sent_again_once(wired):
    opened = form(wired, "omar operations /213")
    body = 'Use priority:1 and "quotes" | freely'

    errors = submit(wired, "omar operations", opened, to="logistics", subject=body, due="45m")
    assert errors.keys() == {"due"}
    assert errors["due"].endswith("Try +45m.")
    assert submit(wired, "omar operations", opened, to="logistics").keys() == {"subject_heading"}
    assert wired.one.sent == []

    for _ in range(2):
        assert (
            submit(
                wired,
                "omar operations",
                opened,
                to="logistics",
                subject_heading="Cots",
                subject=body,
            )
            == {}
        )
    (message,) = wired.record()["messages"]
    assert (message["subject"], message["body"], message["priority"]) == ("Cots", body, 3)


def test_a_refusal_of_the_whole_form_is_shown_in_it(wired):
    opened = form(wired, "lee logistics /team add")
    assert "Only the Recon" in submit(wired, "lee logistics", opened, name="Alpha")["name"]


def test_a_messages_buttons_follow_its_state_and_a_doubled_click_does_no_harm(wired):
    wired.say(wired.one, "omar operations /213 logistics Cots")
    assert labels(wired, "M-1", "logistics") == ["Acknowledge", "Reply", "Extend"]
    acknowledge = wired.one.card("M-1", "logistics").post.buttons[0].command
    click(wired, "lee logistics", "M-1", "Acknowledge")
    journal = wired.record()["journal"]

    assert wired.say(wired.one, f"lee logistics {acknowledge}").post.answer.private
    assert wired.record()["journal"] == journal
    assert labels(wired, "M-1", "logistics") == ["Reply", "Extend"]

    opened = click(wired, "lee logistics", "M-1", "Reply")
    assert opened.about == "M-1 “Cots”"
    submit(wired, "lee logistics", opened, text="Coming")
    click(wired, "omar operations", "M-1", "File")
    assert labels(wired, "M-1", "logistics") == []
    assert (
        "marked completed"
        in submit(wired, "lee logistics", opened, key="late", text="Again")["text"]
    )


def test_a_report_becomes_a_finished_task_by_buttons_alone(wired):
    wired.say(wired.one, "omar operations /team add Alpha @amir")
    wired.say(wired.one, "pat planning /report Smoke")
    opened = click(wired, "omar operations", "R-1", "Raise a task")
    given = {each.name: each.initial for each in opened.fields if each.initial}
    submit(wired, "omar operations", opened, key="1", text="Look", **given)
    submit(
        wired,
        "omar operations",
        click(wired, "omar operations", "T-1", "Assign"),
        key="2",
        team="Alpha",
    )
    assert labels(wired, "T-1", "operations") == ["Acknowledge", "Check in", "Done"]
    assert "Next check-in 0700" in click(wired, "amir operations", "T-1", "Check in").text
    assert click(wired, "amir operations", "T-1", "Check in").post.answer.private
    submit(
        wired,
        "amir operations",
        click(wired, "amir operations", "T-1", "Done"),
        key="3",
        result="Nothing",
    )
    assert wired.item("T-1").items() >= {"status": "done", "report": "R-1"}.items()


def test_a_bare_checkin_signs_in_and_offers_the_details(wired):
    (button,) = wired.say(wired.one, "amir operations /checkin").post.buttons
    submit(
        wired,
        "amir operations",
        form(wired, f"amir operations {button.command}", fields={}),
        agency="CERT",
        skills="emt, ham",
    )
    assert wired.person("amir").items() >= {"agency": "CERT", "skills": ["emt", "ham"]}.items()
    assert len(wired.person("amir")["shifts"]) == 1


def test_a_reaction_to_a_direct_prompt_finds_its_incident(wired):
    wired.say(wired.one, "lee logistics /checkin every:30m")
    wired.say(wired.one, "erin hall /open Ridge Fire layout:threads")
    wired.until("06:31")
    (prompt,) = wired.one.of("checkin-due")
    assert (
        "Next check-in 0701"
        in wired.say(wired.one, f"lee dm {prompt.post.on_reaction}", tentative=True).text
    )


def test_home_shows_what_is_mine_and_records_nobody(wired):
    wired.say(wired.one, "omar operations /213 logistics Cots")
    record = wired.record()
    assert "Waiting on you (1)" in plain(wired.run(wired.engine.home("one", User("lee", "lee"))))
    assert "To sign in" in plain(wired.run(wired.engine.home("one", User("zed", "zed"))))
    assert wired.record() == record


def test_a_stale_form_button_says_what_became_of_the_item(flood):
    flood.do("omar #operations /213 logistics Cots")
    flood.do("omar #operations /213 cancel M-1 Found some")
    assert "M-1 is already marked cancelled" in flood.refused("lee #logistics !213 reply M-1")
