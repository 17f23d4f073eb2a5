import json

import pexpect

from tests.e2e.bot_process import clock_hook
from tests.processes import ICSBOT, clean_environment, eventually, icsbot


def test_from_a_pipe_one_person_plays_everyone_and_the_record_is_kept(tmp_path):
    typed = [
        "/ics open Mill Creek Flood",
        "/ics role lsc @lee",
        "/213 logistics Need 20 cots",
        "/as lee",
        "/in logistics",
        "/in M-1",
        "!reply Cots arrive at 0900",
        "/in lobby",
        "hello",
    ]
    ran = icsbot("run", cwd=tmp_path, input="\n".join(typed))

    assert (ran.returncode, ran.stderr) == (0, "")
    assert ran.stdout.startswith("No Slack or Matrix is set up")
    assert "lee #logistics/M-1> !reply" in ran.stdout
    assert "That was talk, not a command" in ran.stdout
    (message,) = json.loads(icsbot("export", "json", cwd=tmp_path).stdout)["messages"]
    assert message["status"] == "replied"


def ends_on_control_d(chat):
    """While the bot is printing, the terminal keeps that key for itself."""
    chat.sendcontrol("d")
    return chat.expect([pexpect.TIMEOUT, pexpect.EOF], timeout=5)


def test_at_a_terminal_tab_completes_and_timers_run(tmp_path):
    environment = clean_environment(
        TERM="xterm", PROMPT_TOOLKIT_NO_CPR="1", ICSBOT_REPORT_WITHIN="1m"
    )
    offset = tmp_path / "clock-offset"
    offset.write_text("0")
    environment |= clock_hook(offset)
    chat = pexpect.spawn(
        ICSBOT, ["run"], cwd=tmp_path, env=environment, encoding="utf-8", timeout=90
    )
    try:
        chat.expect("#lobby>")
        chat.send("/ics open Mill Creek\r")
        chat.expect("Channels of Mill Creek.*#finance")
        chat.send("/213 logis")
        chat.expect("logistics")
        chat.send("\t Cots\r")
        chat.expect("sent to Logistics")
        chat.send("/report Smoke\r")
        chat.expect("R-1")
        (tmp_path / "later").write_text("120")
        (tmp_path / "later").replace(offset)
        chat.expect("overdue: no")
        eventually(lambda: ends_on_control_d(chat), "the chat to end")
    finally:
        chat.close()
    assert chat.exitstatus == 0
