"""How a command is written where slash commands work, and how chat apps disguise that."""

import re

SLASH_COMMANDS = ("ics", "213", "task", "checkin", "checkout", "230", "214")
# A hint that begins with this is a bare verb, which also works inside a thread.
BANG = "!"

# Marks that cannot be seen, which come with pasted text and with dictation.
_UNSEEN = re.compile(r"\A[\s\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]+")
# A line copied from one of the bot's answers keeps its formatting.
_FORMATTED = re.compile(r"\A(```|\*\*|[`*_])\s*([!/].*?)\1", re.DOTALL)


def undisguised(typed: str) -> str:
    """A command, beginning with its plain `/` or `!`. Anything else is left as it is."""
    bare = _FORMATTED.sub(r"\2", _UNSEEN.sub("", typed))
    bare = {"！": "!", "／": "/"}.get(bare[:1], bare[:1]) + bare[1:]
    return bare if bare.startswith(("/", BANG)) else typed


def with_slash(command: str) -> str:
    if command.startswith(BANG):
        return command
    return f"/{command}" if command.split()[0] in SLASH_COMMANDS else f"/ics {command}"


def with_bang(command: str) -> str:
    return BANG + with_slash(command)[1:]
