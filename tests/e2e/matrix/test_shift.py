"""The main job, as the people on a shift see it."""

from datetime import timedelta

from tests.e2e.matrix.incident import CONNECTED, Incident, ref
from tests.processes import eventually


def test_opening_gives_each_section_a_room_with_a_note(flood):
    assert flood.opening.has("is open", "you are the Incident Commander")
    listing = flood.dana.sees(flood.lobby, f"Channels of {flood.name}")
    assert listing.has(f"{flood.name}, Operations")
    for room in flood.rooms:
        assert f"https://matrix.to/#/{room}?via=" in listing.html
        assert flood.dana.heard(room)[0].has("!checkin", "!213 TO SUBJECT")
        assert not flood.dana.state(room, "m.room.encryption")


def test_a_213_is_answered_in_its_thread_and_both_cards_turn_blue(flood):
    omar, lee = flood.omar, flood.lee
    item = ref(omar.ask(flood.operations, "!213 logistics Need 20 cots | For the gym. priority:2"))
    theirs, ours = flood.card(lee, flood.logistics, item), flood.card(omar, flood.operations, item)
    assert theirs.has("🔴 PENDING", "For the gym.") and f"<b>{item}</b>" in theirs.html
    assert lee.is_alerted_by(theirs)

    assert lee.ask(flood.logistics, "!reply Cots at 0900", thread=theirs.id).thread == theirs.id

    reply = omar.sees(flood.operations, f"Reply to {item}", "Cots at 0900")
    assert reply.thread == ours.id and omar.is_alerted_by(reply)
    assert lee.sees(flood.logistics, f"🔵 REPLIED · {item} ").id == theirs.id
    assert omar.sees(flood.operations, f"🔵 REPLIED · {item} ").id == ours.id
    # Dana is in both rooms, and has nothing to do.
    assert not {theirs.id, ours.id, reply.id} & set(flood.dana.alerts())
    assert ours.id not in omar.alerts(only="")


def test_a_priority_1_takes_a_team_off_its_task_and_gives_it_back(flood):
    omar, room = flood.omar, flood.operations
    amir = flood.volunteer("amir", room)
    omar.ask(room, "!team add Alpha leader:", amir)
    survey = ref(omar.ask(room, "!ics preplan Survey Elm Street team:Alpha"))

    rescue = ref(omar.ask(room, "!task Man on a roof priority:1 team:Alpha"))

    stop = amir.sees(room, "amir:", survey, rescue)
    assert "stop" in stop.text.lower() and amir.is_alerted_by(stop)
    assert amir.sees(room, f"HOLD · {survey} ")
    amir.ask(room, "!done He is safe", thread=flood.card(amir, room, rescue).id)
    assert amir.sees(room, f"ASSIGNED · {survey} ")


def test_timers_reach_the_right_people_as_the_day_goes_on(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    day = Incident(synapse, bot, options=f"summary:{bot.now + timedelta(hours=3):%H%M}")
    dana, pat = day.dana, day.staff("pat", "psc", "Planning")
    assert pat.ask(day.planning, "!checkin agency:Health every:90m").has("pat (Health) signed in")
    pat.ask(day.planning, "!230 add +40m Tactics meeting with:psc")
    dana.ask(day.command, "!213 logistics Need a generator priority:2")

    bot.skip(minutes=21)
    assert pat.is_alerted_by(pat.sees(day.planning, "Tactics meeting", "pat:"))

    bot.skip(minutes=41)
    assert pat.is_alerted_by(pat.sees(day.planning, "M-1", "overdue", "pat:"))

    bot.skip(minutes=29)
    direct = pat.accept("")
    prompt = pat.sees(direct, "!checkin")
    assert prompt.content["msgtype"] == "m.text"
    assert pat.ask(direct, "!checkin All quiet").has("All quiet")

    bot.skip(minutes=90)
    assert dana.sees(day.command, "ummary", "M-1", "Need a generator")


def test_the_threads_layout_keeps_a_small_search_in_one_room(synapse, shared_bot):
    dana = synapse.person("dana")
    room = dana.room_with(shared_bot.id)
    dana.ask(room, "!ics open Small Search layout:threads")
    command = dana.sees(room, "Command · Small Search")
    logistics = dana.sees(room, "Logistics · Small Search")

    assert dana.ask(room, "!213 log Need maps", thread=command.id).thread == command.id

    dana.ask(room, "!reply M-1 On their way", thread=logistics.id)
    dana.sees(room, "REPLIED · M-1")
    cards = eventually(lambda: len(found := dana.heard(room, "REPLIED · M-1")) == 2 and found)
    assert {card.thread for card in cards} == {command.id, logistics.id}
    # A real reply to a card says which item is meant, though the thread does not.
    assert dana.ask(room, "!close", thread=cards[0].thread, reply_to=cards[0].id).has(
        "M-1 is filed"
    )
    assert dana.invitations() == {}
