"""What counts as a command, whose it is, and what becomes of the words in it."""

import json

import pytest

from tests.e2e.matrix.incident import ref
from tests.processes import eventually


def test_a_pill_names_the_account_whatever_its_label(flood, synapse):
    maria = synapse.person("maria")
    maria.rename("María de la Cruz")
    assert flood.dana.ask(flood.command, "!ics role pio ", maria).has("María de la Cruz is now")
    assert maria.invited_to(flood.room_name("Command"))


def test_a_typed_name_is_an_account_or_a_display_name(flood, synapse):
    synapse.register("sunil")
    flood.volunteer("fiona", flood.finance)
    assert flood.dana.ask(flood.command, "!ics role sofr @Sunil").has("sunil is now")
    assert flood.dana.ask(flood.command, "!ics role fsc @fiona").has("fiona is now")
    assert flood.dana.ask(flood.command, "!ics role lofr @nobody").has("⚠️")


def test_a_name_that_two_people_share_is_asked_about(flood):
    one, other = flood.volunteer("sam", flood.finance), flood.volunteer("sam", flood.finance)
    assert flood.dana.ask(flood.command, "!ics role lofr @sam").has("⚠️", one.id, other.id)
    assert flood.dana.ask(flood.command, f"!ics role lofr {other.id}").has("is now")


def test_taking_the_commanders_display_name_gives_no_command(flood):
    namesake = flood.volunteer("dana", flood.finance)
    assert namesake.ask(flood.finance, "!ics close confirm").has("⚠️", "Incident Commander")


def test_a_command_may_be_addressed_to_the_bot(flood):
    html = f'<a href="https://matrix.to/#/{flood.bot.id}">icsbot</a>: !ics status'
    answer = flood.dana.ask(flood.command, "icsbot: !ics status", formatted_body=html)
    assert answer.has(flood.name)
    unmarked = flood.dana.ask(
        flood.command, "icsbot: status", formatted_body=html.replace("!ics ", "")
    )
    assert unmarked.has("!status")


def test_room_mentions_and_html_in_a_213_alert_nobody_and_format_nothing(flood):
    typed = f'!213 log @room <h1>Water</h1> | <a href="https://matrix.to/#/{flood.dana.id}">x</a>'
    card = flood.card(flood.lee, flood.logistics, ref(flood.omar.ask(flood.operations, typed)))
    assert card.has("<h1>Water</h1>") and "&lt;h1&gt;Water" in card.html
    assert "<h1>" not in card.html and "@room" not in card.text + card.html
    assert card.content["m.mentions"] == {"user_ids": [flood.lee.id]}
    assert flood.lee.is_alerted_by(card) and card.id not in flood.dana.alerts()


def test_edits_notices_and_the_bots_own_words_run_nothing(flood):
    omar, room = flood.omar, flood.operations
    typed = omar.say(room, "!213 log Need tarps")
    first = ref(omar.answer_to(room, typed))
    mended = {"msgtype": "m.text", "body": "!213 log Need ropes"}
    edit = {"m.new_content": mended, "m.relates_to": {"rel_type": "m.replace", "event_id": typed}}
    omar.send(room, {**mended, **edit})
    omar.say(room, "!213 log From another bot", msgtype="m.notice")
    omar.send(room, {"msgtype": "m.text", "body": "hello", "m.relates_to": {"m.in_reply_to": 7}})
    # The answer to this begins with "!213".
    omar.ask(room, "!ics help 213")

    following = ref(omar.ask(room, "!213 log Need ladders"))
    assert int(following[2:]) == int(first[2:]) + 1


def test_a_plain_reply_to_a_card_counts_as_being_in_its_thread(flood):
    item = ref(flood.omar.ask(flood.operations, "!213 log Need sandbags"))
    card = flood.card(flood.lee, flood.logistics, item)
    quoting = f"> <{card.sender}> 🔴 PENDING\n> Need sandbags\n\n!reply Two pallets"

    answer = flood.lee.ask(flood.logistics, quoting, reply_to=card.id)

    assert answer.has(f"Reply to {item}") and answer.thread is None
    assert flood.omar.sees(flood.operations, "Two pallets")


def test_talk_and_files_in_a_thread_become_notes(flood):
    omar, room = flood.omar, flood.operations
    item = ref(omar.ask(room, "!task Check the culvert"))
    card = flood.card(omar, room, item)
    omar.say(room, "It is half blocked", thread=card.id)
    gone = f"mxc://{omar.id.partition(':')[2]}/gone"
    omar.say(room, "culvert.jpg", thread=card.id, msgtype="m.image", url=gone)
    omar.sees(room, "“culvert.jpg” is not in the record", "the homeserver does not have it")

    shown = omar.ask(room, f"!ics show {item}")
    assert shown.has("It is half blocked", f"culvert.jpg ({gone})")


@pytest.mark.parametrize("letters", ["flood water ", "🌊", "&<>"])
def test_a_213_of_the_greatest_length_arrives_whole(flood, letters):
    body = (letters * 10_000)[:9_997] + "END"
    item = ref(flood.omar.ask(flood.operations, f"!213 log Long {letters} | {body}"))
    card = flood.card(flood.lee, flood.logistics, item)

    def whole():
        parts = [each for each in flood.lee.heard(flood.logistics) if each.thread == card.id]
        return body in card.text + "".join(each.text for each in parts) and [card, *parts]

    assert all(
        len(json.dumps(x.content, ensure_ascii=False).encode()) < 48_000 for x in eventually(whole)
    )
    flood.lee.ask(flood.logistics, f"!reply {item} Read it")
    assert flood.lee.sees(flood.logistics, f"REPLIED · {item} ").id == card.id
