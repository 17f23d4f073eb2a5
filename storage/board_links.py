"""The secret in the link to an incident's wall board. Whoever has it can read the board."""

import hashlib
import secrets
from collections.abc import Callable

from bot.ics.incident import Incident
from storage.store import Store

_KEPT_UNDER = "board"


def board_token(store: Store, incident: Incident) -> str:
    """Made when it is first asked for, so that a board which nobody wants has no way in."""
    return store.recall(_KEPT_UNDER, str(incident.id)) or replace_token(store, incident)


def replace_token(store: Store, incident: Incident) -> str:
    # Hex has one case, since this is often typed into a television.
    token = secrets.token_hex(16)
    store.remember(_KEPT_UNDER, str(incident.id), token)
    return token


def calendar_token(token: str) -> str:
    """It is handed to calendar services, so it must not give away the board's."""
    return hashlib.sha256(f"calendar {token}".encode()).hexdigest()[:32]


def incident_for(store: Store, shown: str, derive: Callable[[str], str] = str) -> Incident | None:
    for id, token in store.remembered(_KEPT_UNDER).items():
        if shown.isascii() and secrets.compare_digest(derive(token), shown):
            return store.find(Incident, int(id))
    return None
