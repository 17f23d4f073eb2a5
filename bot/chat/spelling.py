"""How a command is written where slash commands work."""

SLASH_COMMANDS = ("ics", "213", "task", "checkin", "checkout", "230", "214")
# A hint that begins with this is a bare verb, which also works inside a thread.
BANG = "!"


def with_slash(command: str) -> str:
    if command.startswith(BANG):
        return command
    return f"/{command}" if command.split()[0] in SLASH_COMMANDS else f"/ics {command}"


def with_bang(command: str) -> str:
    return BANG + with_slash(command)[1:]
