"""Looking into an event. Anyone can put anything in one, so no level of it is taken on trust."""

from typing import Any

Json = dict[str, Any]


def part(source: Any, *path: str) -> Any:
    for key in path:
        source = source.get(key) if isinstance(source, dict) else None
    return source


def string(source: Any, *path: str) -> str:
    value = part(source, *path)
    return value if isinstance(value, str) else ""


def relation(source: Json, *path: str) -> str:
    """Part of how the event relates to another, which encryption does not hide."""
    return string(source, "content", "m.relates_to", *path)


def has_joined(source: Json) -> bool:
    """True of a real arrival, and not of a change of name."""
    return (
        source.get("type") == "m.room.member"
        and part(source, "content", "membership") == "join"
        and part(source, "unsigned", "prev_content", "membership") != "join"
    )
