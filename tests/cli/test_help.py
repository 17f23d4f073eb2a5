import pytest


@pytest.mark.parametrize("asked", ["--help", "-h", "help"])
def test_help_is_given_however_it_is_asked_for(cli, asked):
    ran = cli(asked, COLUMNS="80")
    assert ran.status == 0 and "doctor" in ran.out
    assert "..." not in ran.out.partition("Commands:")[2]


def test_a_flag_is_not_shown_as_taking_a_value(cli):
    ran = cli("help", "run")
    assert "--local-matrix" in ran.out and "bool" not in ran.out
