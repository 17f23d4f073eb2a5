"""A location shared from a phone."""

from tests.e2e.matrix.incident import CONNECTED, small_incident


def shared(uri, asset):
    """As Element sends it."""
    return {
        "msgtype": "m.location",
        "body": f"User Location {uri} at 2027-04-12T10:00:00.000Z",
        "geo_uri": uri,
        "org.matrix.msc3488.location": {"uri": uri},
        "org.matrix.msc3488.asset": {"type": asset},
    }


def test_a_shared_location_is_the_teams_position_and_a_dropped_pin_is_not(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot)
    amir = dana.brings(synapse.person("amir"), room)
    dana.ask(room, "!team add Alpha ", amir)

    amir.send(room, shared("geo:38.579,-78.3795;u=12", "m.self"))
    amir.sees(room, "Team Alpha is at 38.57900, -78.37950 (17S QC 2827")
    amir.send(room, shared("geo:40,-75", "m.pin"))
    dana.ask(room, "!team list")

    assert bot.record()["teams"][0]["last_place"] == "38.57900, -78.37950"
    assert amir.heard(room, "40.00000") == []
