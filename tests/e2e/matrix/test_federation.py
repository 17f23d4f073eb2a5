"""People from another homeserver."""

from tests.e2e.matrix.incident import CONNECTED
from tests.e2e.matrix.synapse import Synapse
from tests.processes import eventually


def test_only_those_in_matrix_allow_are_heeded(synapse, federation_ports, own_bot, tmp_path):
    neighbour = Synapse(tmp_path / "s", federation_port=federation_ports[1], peers=[synapse.name])
    with neighbour:
        partner, stranger = neighbour.person("partner"), neighbour.person("stranger")
        dana = synapse.person("dana")
        own_bot.settings["MATRIX_ALLOW"] = partner.id
        bot = own_bot.start(CONNECTED)

        theirs = stranger.make_room(bot.id)
        eventually(lambda: stranger.membership(theirs, bot.id) == "leave", "the bot to decline")

        room = partner.make_room(stranger.id)
        stranger.join(room)
        partner.say(room, "!ics open Old Drill layout:threads")
        partner.invite(room, bot.id)
        eventually(lambda: partner.membership(room, bot.id) == "join", "the bot to join")
        stranger.say(room, "!ics open Not Ours layout:threads")
        assert partner.ask(room, "!ics open Mutual Aid layout:threads").has("is open")
        assert partner.ask(room, "!ics role psc ", dana).has("dana is now")
        assert partner.ask(room, "!ics role osc ", stranger).has("⚠️")
        said = "".join(each.text for each in partner.heard(room) if each.sender == bot.id)
        assert "Not Ours" not in said and "Old Drill" not in said
