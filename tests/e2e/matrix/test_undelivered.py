"""A room or a person that the bot may no longer write to."""

from tests.e2e.matrix.incident import CONNECTED, small_incident


def test_a_bot_removed_from_a_room_tells_people_directly_and_can_make_up_for_it(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot)
    lee = synapse.person("lee")
    stores = dana.room_with(bot.id, name="County stores")
    dana.ask(stores, "!ics channel logistics")
    dana.ask(room, "!ics role lsc ", lee)
    lee.accept("County stores")
    lee.sees(stores, "lee is now")
    dana.call("POST", f"/rooms/{stores}/kick", {"user_id": bot.id})

    dana.ask(room, "!213 log Need cots")

    why = "the bot was removed from County stores"
    assert lee.sees(lee.accept(""), "M-1", "Need cots")
    assert dana.sees(dana.accept(""), "I cannot post to Logistics on Matrix", why)
    assert dana.ask(room, "!ics undelivered").has("M-1", why)
    status, findings = bot.command("doctor")
    assert status == 1 and why in findings

    dana.invite(stores, bot.id)
    dana.ask(stores, "!ics undelivered retry")
    assert lee.sees(stores, "PENDING · M-1 ")


def test_a_prompt_that_cannot_go_directly_becomes_a_mention(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot)
    amir = dana.brings(synapse.person("amir"), room)
    blocking = {"default_action": "block"}
    amir.call("PUT", f"/user/{amir.id}/account_data/m.invite_permission_config", blocking)
    amir.ask(room, "!checkin every:30m")

    bot.skip(minutes=31)

    assert amir.is_alerted_by(amir.sees(room, "check-in is due"))
    assert f"cannot open a direct room with {amir.id}" in bot.log


def test_an_alert_for_someone_who_has_yet_to_join_rings_when_they_do(flood, synapse):
    fay = synapse.person("fay")
    flood.dana.ask(flood.command, "!ics role fsc ", fay)
    flood.dana.ask(flood.command, "!213 finance Need petty cash")
    flood.dana.sees(flood.finance, "Need petty cash")

    fay.accept(flood.room_name("Finance"))

    assert fay.is_alerted_by(fay.sees(flood.finance, "before you joined", "Need petty cash"))
