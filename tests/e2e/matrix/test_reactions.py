"""What can be done with a thumb, and without knowing the syntax."""

from tests.e2e.matrix.incident import CONNECTED, ref, small_incident


def test_a_thumbs_up_acknowledges_a_card_and_other_reactions_do_nothing(flood):
    omar, lee = flood.omar, flood.lee
    item = ref(omar.ask(flood.operations, "!213 log Need a boat"))
    theirs, ours = flood.card(lee, flood.logistics, item), flood.card(omar, flood.operations, item)
    lee.react(theirs, "😮")
    omar.react(ours, "👍")
    assert not omar.ask(flood.operations, f"!ics show {item}").has("cknowledged")

    lee.react(theirs, "👍🏽")

    assert lee.sees(flood.logistics, f"{item} acknowledged.").thread == theirs.id
    assert omar.ask(flood.operations, f"!ics show {item}").has("lee", f"Acknowledged {item}")
    assert [each for each in omar.heard(flood.operations) if each.answers == ours.id] == []


def test_a_reaction_answers_a_check_in_prompt_even_after_a_restart(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot)
    amir = dana.brings(synapse.person("amir"), room)
    amir.ask(room, "!checkin every:30m")
    bot.skip(minutes=31)
    direct = amir.accept("")
    prompt = amir.sees(direct, "check-in is due")
    bot.stop()
    bot.start(CONNECTED)

    amir.react(prompt, "✅")

    assert amir.answer_to(direct, prompt.id).has("amir")
    bot.skip(minutes=15)
    assert not dana.ask(room, "!ics status").has("missed")
    assert dana.heard(room, "missed") == []


def test_a_bare_213_gets_a_template_that_works_when_filled_in(flood):
    answer = flood.omar.ask(flood.operations, "!213")
    template = answer.html.partition("<code>")[2].partition("</code>")[0]
    assert template.startswith("!213 TO SUBJECT") and template in answer.text

    filled = template.replace("TO", "logistics").replace("SUBJECT", "Need fuel")
    assert flood.omar.ask(flood.operations, filled).has("sent to Logistics")
