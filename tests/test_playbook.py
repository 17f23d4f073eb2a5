"""The playbook that ships, and an agency's changes to it."""

import re

import pytest

from bot.chat.recognition import recognise
from bot.commands import catalog
from bot.data import load_playbook, standard_playbook
from bot.files import BadFile
from bot.ics.positions import PHASES
from bot.settings import settings_from

SHELTER = """
close_out = ["Lock the gym"]

[positions.shelter]
title = "Shelter Manager"
under = "LSC"
also = ["shelter boss"]
purpose = "Runs the café and the cots."
immediate = ["Unlock the doors"]

[positions.sofr]
more_immediate = ["Check the sandbags"]
extended = []

[parts.feeding]
title = "Feeding Plan"
owner = "shelter"
expected = true

[cycles.standard.meetings.objectives]
skip = true

[cycles.standard.meetings.tactics]
before_shift = 420
"""


def written(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "ours.toml"
    path.write_bytes(text.encode(encoding))
    return path


def test_every_position_has_a_purpose_and_steps_of_its_own_in_each_phase():
    positions = standard_playbook().chart.positions.values()
    shared = set.intersection(*(set(each.steps) for each in positions))
    for each in positions:
        assert each.purpose and {phase for phase, _ in set(each.steps) - shared} == set(PHASES), (
            each.code
        )


def test_every_command_that_a_sheet_names_exists():
    steps = (
        step for each in standard_playbook().chart.positions.values() for _, step in each.steps
    )
    typed = {x for step in steps for x in re.findall(r"(?<=[( ])/[^,)]+", step)}
    assert len(typed) > 20 and all(recognise(each, catalog()) for each in typed)


@pytest.mark.parametrize(("encoding", "ending"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_an_agency_adds_and_overrides(tmp_path, new_stage, encoding, ending):
    written(tmp_path, SHELTER.replace("\n", ending), encoding)
    settings = settings_from({"icsbot_playbook": tmp_path}, environment=False)
    stage = new_stage(playbook=settings.policy().playbook)
    stage.do("dana #lobby /ics open Mill Creek")
    stage.do("dana #command /ics role shelter boss @sam")
    assert "Runs the café" in stage.posts("job-sheet")[0].text
    assert stage.posts("role")[0].to == "#logistics"
    safety = stage.do("dana #command /ics checklist safety")
    assert "sandbags" in safety and "log each hazard" in safety and "fatigue" not in safety
    cycle = stage.do("dana #command /230 cycle")
    assert "Objectives meeting" not in cycle and "1100 MTG-1 Tactics" in cycle
    assert "Feeding Plan · Shelter Manager (sam)" in stage.do("dana #command /ics iap")
    assert "1. Lock the gym" in stage.do("dana #command /ics close")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("[positions.x]\nunder = 'lsc'", "positions.x.title: this key is needed"),
        ("[positions.x]\ntitle = 'X1'", "positions.x.under: this key is needed"),
        ("[positions.x]\ntitle = 'X1'\nunder = 'boss'", "positions.x.under: there is no position"),
        ("[positions.ic]\ntitel = 'Chief'", "positions.ic.titel: there is no such key. Try title"),
        ("[positions.ic]\nimmediate = 'Go'", "positions.ic.immediate: it must be a list"),
        ("[positions.ic]\nunder = 'psc'", "positions.ic.under: the Incident Commander is at"),
        ("[positions.psc]\nunder = 'sitl'", "positions.psc.under: it goes in a circle"),
        ("[positions.pio]\nalso = ['supply']", "positions.pio.also: “supply” would name both"),
        ("[positions.ops]\ntitle = 'O'\nunder = 'ic'", "positions.ops: “ops” would name both"),
        ("[positions.psc]\nsection = 'finance'", "positions.psc.section: it must be planning"),
        ("[positions.'a b']\ntitle = 'X'", "positions.a b: a name is"),
        ("[parts.206]\nowner = 'nurse'", "parts.206.owner: there is no position"),
        ("[cycles.shift]\napproval_takes = -5", "cycles.shift.approval_takes: it must be a whole"),
        ("[cycles.x.meetings.a]\ntitle = 'A'", "cycles.x.meetings.a: it needs before_deadline"),
        ("positions = 3", "positions: it must be a table"),
    ],
)
def test_an_error_names_the_file_and_the_key(tmp_path, text, fault):
    with pytest.raises(BadFile) as raised:
        load_playbook(written(tmp_path, text))
    assert str(raised.value).startswith(f"{tmp_path / 'ours.toml'}: {fault}")


def test_a_file_that_is_missing_or_no_toml_is_named(tmp_path):
    with pytest.raises(BadFile, match=r"Cannot read .*none\.toml"):
        load_playbook(tmp_path / "none.toml")
    with pytest.raises(BadFile, match=r"ours\.toml is not valid TOML.*line 2"):
        load_playbook(written(tmp_path, "[positions.x]\ntitle = X"))


def test_a_position_that_the_playbook_has_lost_falls_to_the_commander(tmp_path, new_stage):
    stage = new_stage(playbook=load_playbook(written(tmp_path, SHELTER)))
    stage.do("dana #lobby /ics open Mill Creek")
    stage.do("dana #command /213 shelter Count the cots priority:1")
    stage.policy = type(stage.policy)(tz=stage.policy.tz)
    stage.down_until("06:20")
    stage.until("06:21")
    assert "from SHELTER (dana)" in stage.posts("overdue")[0].text
