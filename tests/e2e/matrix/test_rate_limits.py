"""A homeserver that rations the bot."""

from tests.e2e.matrix.incident import CONNECTED, Incident, ref, small_incident
from tests.processes import eventually


def test_at_synapses_default_limits_an_incident_opens_and_a_priority_1_goes_first(synapse, own_bot):
    """The bot may speak once in 5 s. The limit is lifted at the end, to see the rest arrive."""
    synapse.limit(own_bot.id, None)
    incident = Incident(synapse, own_bot.start(CONNECTED))
    dana, room = incident.dana, incident.command
    for number in range(1, 26):
        dana.say(room, f"!213 log Need pump {number}")
    eventually(lambda: len(own_bot.record()["messages"]) == 25, "all to be recorded")

    def said():
        return [each for where in incident.rooms for each in dana.heard(where, "M-")]

    urgent = dana.say(room, "!213 ops Man on a roof priority:1")
    card = dana.sees(incident.operations, "Man on a roof")
    typed_at, shown_at = dana.sent_at(room, urgent), dana.sent_at(card.room, card.id)
    ahead = [dana.sent_at(each.room, each.id) for each in said() if not each.has("M-26")]
    assert 3 * 25 - sum(at < shown_at for at in ahead) >= 50
    # One may have been on its way.
    assert sum(typed_at < at < shown_at for at in ahead) <= 1

    synapse.limit(own_bot.id, per_second=0)
    assert ref(dana.answer_to(room, urgent)) == "M-26"
    eventually(lambda: len(said()) >= 3 * 26, "the rest", seconds=120)
    for number in range(1, 26):
        assert len(dana.heard(incident.logistics, f" · M-{number} · ")) == 1
        assert len(dana.heard(room, f"M-{number} sent to")) == 1


def test_edits_that_wait_for_the_limit_are_merged(synapse, own_bot):
    dana, room = small_incident(synapse, own_bot.start(CONNECTED))
    dana.ask(room, "!task Clear the drain")
    dana.sees(room, " · T-1 · ")
    synapse.limit(own_bot.id, per_second=1, burst=1)

    for priority in (2, 4, 3, 4, 2):
        dana.say(room, f"!task priority T-1 {priority}")
    dana.say(room, "!task cancel T-1 It cleared itself")

    assert dana.sees(room, "CANCELLED · T-1 ").edits <= 2
