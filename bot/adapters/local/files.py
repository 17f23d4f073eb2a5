"""Files in a chat that has no server: `/attach FILE [TEXT]` posts one, and uploads are saved."""

import re
from itertools import count
from pathlib import Path

from bot.chat.events import File
from bot.chat.refusal import BadValue

_ATTACH = re.compile(r'/attach(?:\s+(?:["“]([^"”]+)["”]|(\S+))\s*(.*))?', re.IGNORECASE | re.DOTALL)


def attached(
    line: str, folder: Path, most_bytes: int, *, confined: bool = False
) -> tuple[str, tuple[File, ...]]:
    """What is typed, and the file that goes with it. A drill is `confined` to its own folder."""
    found = _ATTACH.fullmatch(line)
    if found is None:
        return line, ()
    name = found[1] or found[2]
    if not name:
        raise BadValue("Say which file: /attach photo.jpg")
    try:
        path = (folder / Path(name).expanduser()).resolve()
        if confined and not path.is_relative_to(folder.resolve()):
            raise BadValue(f"{name} is not in the drill's folder.")
        if path.exists() and not path.is_file():
            raise BadValue(f"{name} is not a file.")
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, RuntimeError) as error:
        raise BadValue(f"Cannot read {name}: {getattr(error, 'strerror', error)}.") from None
    return found[3], (File(Path(name).name, data if len(data) <= most_bytes else None),)


def saved(file: File, folder: Path) -> str:
    """Says where. No file is replaced."""
    name = Path(re.sub(r"[^\w. -]", "_", file.name).strip(". ")[-100:] or "file")
    paths = (folder / (f"{name.stem}-{n}{name.suffix}" if n > 1 else name) for n in count(1))
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        path = next(each for each in paths if not each.exists())
        path.write_bytes(file.data or b"")
    except OSError as error:
        return f"Cannot save it in {folder}: {error.strerror}."
    return f"Saved as {path}"
