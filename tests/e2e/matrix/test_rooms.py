"""An incident's space and rooms, as they are made, ruled and replaced."""

from tests.e2e.matrix.incident import SECTIONS, Incident, ref, small_incident
from tests.processes import eventually


def test_an_incident_is_a_space_from_which_its_rooms_can_be_joined(flood):
    space = flood.lee.accept(flood.name)

    def listed():
        return [flood.lee.state(space, "m.space.child", room).get("via") for room in flood.rooms]

    assert flood.lee.state(space, "m.room.create")["type"] == "m.space"
    assert eventually(lambda: all(listed()), "the rooms to be listed in the space")
    assert flood.dana.state(flood.finance, "m.space.parent", space)["canonical"]
    assert flood.lee.join(flood.finance) == flood.finance


def test_power_levels_follow_positions(flood):
    dana, room = flood.dana, flood.planning

    def levels_become(expected):
        wanted = {person.id: level for person, level in expected.items()}
        return eventually(lambda: dana.state(room, "m.room.power_levels")["users"] == wanted)

    pat, sam = flood.staff("pat", "psc", "Planning"), flood.staff("sue", "sitl", "Planning")
    assert levels_become({dana: 90, pat: 50, sam: 25})

    dana.ask(flood.command, "!ics role psc ", sam)
    assert levels_become({dana: 90, sam: 50})


def test_a_second_incident_of_the_same_name_gets_rooms_that_can_be_told_apart(synapse, shared_bot):
    first = Incident(synapse, shared_bot)
    dana = first.dana
    dana.ask(first.command, "!ics close")
    dana.ask(first.command, "!ics close confirm")

    assert dana.ask(first.lobby, f"!ics open {first.name}").has("is open")

    name = first.room_name("Command")
    assert dana.sees(first.lobby, f"The name {name} was taken, so I chose {name} (2).")
    rooms = [dana.accept(f"{first.room_name(section)} (2)") for section in SECTIONS]
    assert dana.ask(rooms[0], "!213 log Need cots").has("M-1")


def test_a_section_can_move_into_a_room_that_exists_and_follows_its_upgrade(synapse, shared_bot):
    incident = Incident(synapse, shared_bot)
    dana = incident.dana
    item = ref(dana.ask(incident.command, "!213 log Need cots"))
    stores = dana.room_with(shared_bot.id, name="County stores", room_version="10")
    levels = dana.state(stores, "m.room.power_levels")

    dana.ask(incident.command, f"!ics channel logistics https://matrix.to/#/{stores}")

    assert incident.card(dana, stores, item).has("Need cots")
    upgraded = dana.call("POST", f"/rooms/{stores}/upgrade", {"new_version": "11"})
    stores = upgraded["replacement_room"]
    dana.invite(stores, shared_bot.id)
    card = incident.card(dana, stores, item)
    dana.ask(stores, "!reply from:Lee On their way", thread=card.id)
    assert dana.sees(stores, f"REPLIED · {item} ").id == card.id
    assert dana.state(stores, "m.room.power_levels")["users"] == levels["users"]


def test_whoever_upgrades_a_room_and_leaves_the_bot_out_is_asked_to_let_it_in(synapse, shared_bot):
    dana, room = small_incident(synapse, shared_bot)

    new = dana.call("POST", f"/rooms/{room}/upgrade", {"new_version": "11"})["replacement_room"]

    assert dana.sees(dana.accept(""), "nothing typed there is recorded", shared_bot.id)
    dana.invite(new, shared_bot.id)
    thread = dana.sees(new, "Command · Search")
    assert dana.ask(new, "!213 log Need cots", thread=thread.id).has("M-1 sent")


def test_an_upgraded_section_room_keeps_its_people_its_cards_and_its_place(synapse, shared_bot):
    """Only an administrator of the server can upgrade a room that the bot has made."""
    incident = Incident(synapse, shared_bot)
    dana, lee = incident.dana, incident.staff("lee", "lsc", "Logistics")
    space, old = dana.accept(incident.name), incident.logistics
    item = ref(dana.ask(incident.command, "!213 log Need cots"))
    incident.card(lee, old, item)

    path = f"/rooms/{old}/upgrade"
    new = synapse.acting_as(shared_bot.id).call("POST", path, {"new_version": "12"})

    room = lee.accept(incident.room_name("Logistics"))
    assert room == new["replacement_room"]
    lee.ask(room, "!reply Coming", thread=incident.card(lee, room, item).id)
    assert dana.sees(incident.command, f"Reply to {item}", "Coming")
    assert eventually(lambda: dana.state(space, "m.space.child", room))
    assert eventually(lambda: not dana.state(space, "m.space.child", old))


def test_a_summary_of_120_open_tasks_names_every_one(synapse, shared_bot):
    incident = Incident(synapse, shared_bot)
    dana, words = incident.dana, "Walk the levee from the pump house to the weir and back " * 3
    for number in range(120):
        dana.say(incident.operations, f"!task Stretch {number} of 120. {words}")
    dana.sees(incident.operations, " · T-120 · ", seconds=200)

    dana.ask(incident.finance, "!ics summary")

    def is_whole():
        shown = "\n".join(each.text for each in dana.heard(incident.finance))
        return all(f"Stretch {number} of 120" in shown for number in range(120))

    assert eventually(is_whole, "every task to be named")
