"""Sends the bot a file in a direct message."""

from bot.chat.events import File


def imported(stage, data, name="upload", caption="here"):
    return stage.do(f"pat dm {caption}", attachments=(File(name, data),))


def rejected(stage, data, name="upload"):
    return stage.refused("pat dm here", attachments=(File(name, data),))
