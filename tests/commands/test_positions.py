import pytest

from bot.chat.events import User


def alerted_by_a_213_to(stage, addressee):
    said = stage.type(f"zed #operations /213 {addressee} Hello priority:1")
    return set().union(*(each.mentions for each in said if each.kind == "post"))


def test_the_new_holder_is_alerted_once_and_their_section_hears(flood):
    def posts(line):
        return [(x.event, x.to, x.mentions) for x in flood.type(line) if x.kind == "post"]

    first = posts("pat #planning /ics role SUL @sue")
    assert first == [("job-sheet", "@sue", {"sue"}), ("role", "#planning", set())]
    assert flood.posts("job-sheet")[0].text.startswith("sue is now Situation Unit Leader.")
    assert ("role", "#planning", {"sue"}) in posts("pat #planning /ics role SUL @sid")
    assert posts("pat #planning /ics role SUL @sue") == [("role", "#planning", {"sue", "sid"})]


@pytest.mark.parametrize(
    "line",
    [
        "pat #planning /ics role spul @kim",
        "rita #operations /ics role osc @kim",
        "zed #lobby /ics role fsc @zed",
        "omar #command /ics role ic @omar",
    ],
)
def test_only_the_holder_and_those_above_assign(flood, line):
    assert "Only the" in flood.refused(line)


def test_a_holder_passes_their_own_position_on_and_loses_it(flood):
    flood.do("lee #logistics /ics role logistics chief @kim")
    assert alerted_by_a_213_to(flood, "log") == {"kim"}
    flood.refused("lee #logistics /ics role spul @lee")


def test_an_empty_position_falls_to_the_one_above(flood):
    assert alerted_by_a_213_to(flood, "spul") == {"lee"}
    flood.do("dana #command /ics role lsc none")
    assert alerted_by_a_213_to(flood, "spul") == {"dana"}


def test_a_signed_out_holder_is_passed_over_until_they_return(flood):
    flood.do("lee #logistics /checkin")
    assert "alerts now go to dana" in flood.do("lee #logistics /checkout")
    assert alerted_by_a_213_to(flood, "logistics") == {"dana"}
    flood.do("lee #logistics /checkin")
    assert alerted_by_a_213_to(flood, "logistics") == {"lee"}


def test_a_deputy_has_the_rights_and_gets_alerts_only_when_the_holder_is_out(flood):
    flood.do("lee #logistics /ics role lsc @dee as:deputy")
    flood.do("dee #logistics /ics role coml @kim")
    assert alerted_by_a_213_to(flood, "logistics") == {"lee"}
    flood.do("lee #logistics /checkout")
    assert alerted_by_a_213_to(flood, "logistics") == {"dee"}


def test_joint_holders_are_all_alerted_and_each_passes_on_only_their_share(flood):
    flood.do("dana #command /ics role ic @jo as:joint")
    assert alerted_by_a_213_to(flood, "command") == {"dana", "jo"}
    flood.do("jo #command /ics role ic @kim")
    assert alerted_by_a_213_to(flood, "command") == {"dana", "kim"}


def test_there_is_always_a_commander_on_duty(flood):
    flood.do("dana #command /checkin")
    assert "role ic @person" in flood.refused("dana #command /checkout")
    flood.refused("dana #command /ics role ic none")
    flood.refused("dana #command /ics role ic @dana as:deputy")
    flood.do("lee #logistics /checkout")
    flood.refused("dana #command /ics role ic @lee")

    flood.do("dana #command /ics role ic @pat")
    flood.do("dana #command /checkout")


def test_staff_can_assume_command_and_everyone_is_told(flood):
    flood.refused("rita #operations /ics assume Nobody answers")
    flood.do("omar #operations /ics assume Dana's phone is dead")

    told = flood.posts("assumed-command")
    assert len({each.to for each in told}) == 5
    assert all("Dana's phone is dead" in each.text for each in told)
    assert told[0].mentions == {"dana", "pat", "lee"}
    flood.refused("dana #command /ics close")


def test_an_administrator_can_assume_command(new_stage):
    stage = new_stage(admins=frozenset({"ada"})).open()
    stage.do("ada #command /ics assume The commander has left")
    assert stage.record()["positions"] == [{"position": "ic", "name": "ada", "as": "holder"}]


def test_rights_go_with_the_user_id_and_not_the_name(flood):
    flood.refused("mal #command /ics close confirm", user=User("mal", "dana"))
    flood.do("dana #command /ics role fsc @fay", user=User("dana", "Dana Reyes"))


def test_a_name_that_fits_two_people_asks(flood):
    both = {"@sam": (User("U1", "sam"), User("U2", "Sam"))}
    answer = flood.refused("dana #command /ics role fsc @sam", mentions=both)
    assert "Try: /ics role fsc @U1\nor: /ics role fsc @U2" in answer
