"""The manual's links lead somewhere, and its examples work as they are written.

A new example is found by itself. In a chat example, an indented line is part of what the bot says.
"""

import re
import shlex
from contextlib import closing
from datetime import UTC, datetime

import pytest
import typer

from bot.adapters.local.drill import read_drill
from bot.chat.events import File
from bot.chat.recognition import recognise
from bot.clerk.importing import IMPORTERS
from bot.cli import cli as program
from bot.commands import catalog
from bot.data import load_playbook
from bot.documents.exports import export_named
from bot.files import BadFile
from bot.ics.timing import Timing
from bot.settings import load_settings, setting_names
from tests.manual import PAGES, ROOT, WRITTEN, blocks, pages_with, spans
from tests.stage import STAFF, Stage

# What a page may take for granted, unless its first example opens an incident.
SCENE = (
    "rita #operations /team add Alpha @ali leader:@amir",
    "rita #operations /team add Bravo leader:@bea",
    "pat #planning /checkin",
    *(f"omar #operations /213 logistics Need {x}" for x in ("cots", "fuel", "rope", "maps")),
)
# These serve until they are stopped, ask questions, or play a long drill that has its own test.
NOT_RUN = ("run", "init", "demo", "replay")
# Routes and folders, the terminal's own commands, and those of Slack and Element.
NO_CHAT_COMMAND = r"/(health|metrics|board/|data|opt/|var/|as\b|in\b|attach|invite|discardsession)"


def each_page(chosen):
    assert chosen
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


def each_block(kind):
    assert blocks(kind)
    return pytest.mark.parametrize("block", blocks(kind), ids=str)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@each_page(PAGES)
def test_links(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^\s")]+)[")]', page.read_text()):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_every_example_is_of_a_kind_that_is_tested():
    """A diagram is marked `text`. CONTRIBUTING.md's recipes have tests of their own."""
    assert [str(each) for each in blocks(None)] == []
    assert {each.page.name for each in blocks("recipe")} == {"CONTRIBUTING.md"}


@each_page(pages_with("chat"))
def test_chat_examples(empty, page):
    lines = [line for block in blocks("chat", [page]) for line in block.text.splitlines()]
    if "/ics open" not in lines[0]:
        empty.open(**STAFF).prepare(*SCENE)
    for line in lines:
        if line.startswith(" "):
            assert line.strip() in [x for said in empty.heard for x in said.text.splitlines()]
            continue
        empty.heard.clear()
        answer = empty.do(f"dana #operations {line}" if line[0] in "/!" else line)
        assert "kept as text" not in answer


@each_page(WRITTEN)
def test_a_chat_command_in_a_sentence_has_that_verb_and_those_options(page):
    for span in spans(page):
        typed = re.sub(r"[][]", "", span)
        if not re.match(r"[/!]\w", typed) or re.match(NO_CHAT_COMMAND, typed):
            continue
        line = recognise(typed, catalog())
        assert line, span
        verbs = catalog().families.get(line.head.text, {})
        verb = "".join(word.text for word in line.words(most=1))
        on_items = catalog().item_verbs.get(line.head.text, [])
        meant = [verbs[verb]] if verb in verbs else [*on_items, *filter(None, [verbs.get("")])]
        if verb.isalpha() and verb.islower() and verb not in verbs:
            assert any(each.arguments for each in meant), span
        keys = {option.key for each in meant for option in each.options} | {"real", "incident"}
        assert set(re.findall(r" ([a-z]+):(?! )", re.sub(r'"[^"]*"', "", typed))) <= keys, span


def command_lines(text):
    """The arguments of each `icsbot …`, up to a pipe, a comment or a closing quote."""
    found = re.findall(r"(?:^|[&|] |/bin/)icsbot ([a-z-][^#|>'\n]*)", text, re.MULTILINE)
    return [shlex.split(re.sub(r"[][]", "", each)) for each in found]


@each_page(WRITTEN)
def test_every_command_line_parses(page):
    group = typer.main.get_command(program)
    shown = [each.text for each in blocks("shell", [page])] + spans(page)
    for name, *arguments in command_lines("\n".join(shown)):
        command = group.commands[name]
        given = command.make_context(name, arguments).params if arguments else {}
        is_added_here = f'@form("{given.get("form")}"' in page.read_text()
        if name == "export" and given.get("form") and not is_added_here:
            export_named(given["form"]).check(given["id"], given["period"])
        if name == "replay" and given:
            assert read_drill(ROOT / given["script"], UTC, None, datetime.now(UTC)).steps
    for path in re.findall(r"(?<![\w/])(?:scripts|deploy|tests)/[\w./-]*\w", "\n".join(shown)):
        assert (ROOT / path).exists(), path


def runnable(page):
    """Not those with a blank to fill in, on another host, or on the record of a long drill."""
    lines = [x for block in blocks("shell", [page]) for x in command_lines(block.text)]
    drilled = {x[x.index("--db") + 1] for x in lines if x[0] == "replay" and "--db" in x}
    return [
        each
        for each in lines
        if each[0] not in NOT_RUN and not any(x in ("FILE", *drilled) or "://" in x for x in each)
    ]


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    path = tmp_path_factory.mktemp("manual") / "icsbot.db"
    with closing(Stage(datetime.now(UTC).strftime("%Y-%m-%dT%H:%M"), "UTC", db=path)) as stage:
        stage.open(**STAFF).prepare(*SCENE)
    return path.read_bytes()


@each_page([page for page in WRITTEN if runnable(page)])
def test_command_lines_run(cli, tmp_path, recorded, page):
    (tmp_path / "icsbot.db").write_bytes(recorded)
    for arguments in runnable(page):
        ran = cli(*arguments)
        if "--head" in arguments:
            # It is the head of another journal.
            assert ran.failed_with("is broken")
            continue
        assert ran.status == 0, (arguments, ran)
        if "--out" in arguments:
            assert (tmp_path / arguments[arguments.index("--out") + 1]).stat().st_size


@each_block("settings")
def test_settings_load(tmp_path, monkeypatch, block):
    for name in setting_names():
        monkeypatch.delenv(name.upper(), raising=False)
    is_toml = block.text.startswith("# icsbot.toml")
    (tmp_path / ("icsbot.toml" if is_toml else ".env")).write_text(block.text)
    loaded = load_settings(tmp_path).require_whole_platforms()
    timing, usual = vars(loaded.policy().timing), vars(Timing())
    taken = [*loaded.model_fields_set, *(x for x in timing if timing[x] != usual[x])]
    assert len(taken) == len(re.findall(r"^\w+ ?=", block.text, re.MULTILINE))


@each_block("playbook")
def test_playbooks_load(tmp_path, block):
    (tmp_path / "ours.toml").write_text(block.text)
    chart = load_playbook(tmp_path / "ours.toml").chart
    assert set(re.findall(r"^\[positions\.(\w+)", block.text, re.MULTILINE)) <= set(chart.positions)


@each_block("playbook error")
def test_a_playbooks_error_reads_as_shown(tmp_path, block):
    name, table, key = re.match(r"(\S+): (\S+)\.(\w+): ", block.text).groups()
    (tmp_path / name).write_text(f'[{table}]\n{key} = "Anything"')
    with pytest.raises(BadFile) as fault:
        load_playbook(tmp_path / name)
    assert str(fault.value).endswith(block.text.strip())


@each_block("injects")
def test_injects_load(empty, block):
    file = File("injects.csv", block.text.encode())
    answer = empty.open("exercise:yes").do("cora dm !import", attachments=(file,))
    assert f"Loaded {len(block.text.splitlines()) - 1} injects" in answer


@each_block("importer")
def test_a_new_kind_of_file_is_read(flood, block):
    known, start = list(IMPORTERS), re.search(r'b"(.+?)"', block.text)[1].encode()
    try:
        exec(block.text, {})
        assert "sample" in flood.do("dana dm !import", attachments=(File("sample", start),))
    finally:
        IMPORTERS[:] = known
