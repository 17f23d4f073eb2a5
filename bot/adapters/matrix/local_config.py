"""The files that a Synapse of our own needs. JSON is also YAML, which is what it reads."""

import base64
import json
import secrets
from pathlib import Path

from bot.adapters.matrix.content import Json

# Part of every user id, so it can never change. Phones connect by address and never look it up.
SERVER_NAME = "ics.local"
LOBBY = "lobby"
_SECRETS = ("shared_secret", "macaroon_key", "form_secret", "admin_password", "bot_password")
# Without look-alikes, because it is read aloud and typed on phones.
_TOKEN_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
_GENEROUS = {"per_second": 5, "burst_count": 100}


def write_private(path: Path, content: str) -> None:
    fresh = path.with_suffix(".new")
    fresh.touch(mode=0o600)
    fresh.write_text(content)
    fresh.replace(path)


def kept_secrets(folder: Path) -> dict[str, str]:
    """Made on the first start."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = folder / "secrets.json"
    if not path.exists():
        made = {name: secrets.token_urlsafe(32) for name in _SECRETS}
        made["registration_token"] = "".join(secrets.choice(_TOKEN_LETTERS) for _ in range(10))
        made["signing_key"] = base64.b64encode(secrets.token_bytes(32)).decode().rstrip("=")
        write_private(path, json.dumps(made, indent=2))
    stored = json.loads(path.read_text())
    return {name: stored[name] for name in (*_SECRETS, "registration_token", "signing_key")}


def base_config(folder: Path, kept: dict[str, str]) -> Json:
    """A server that keeps everything in `folder` and speaks to no other."""
    log_file = {
        "class": "logging.handlers.RotatingFileHandler",
        "filename": str(folder / "synapse.log"),
        "maxBytes": 5_000_000,
        "backupCount": 1,
        "formatter": "dated",
    }
    logs = {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"dated": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
        "handlers": {"file": log_file},
        "root": {"level": "WARNING", "handlers": ["file"]},
    }
    write_private(folder / "logging.yaml", json.dumps(logs))
    return {
        "database": {"name": "sqlite3", "args": {"database": str(folder / "synapse.db")}},
        "media_store_path": str(folder / "media"),
        "log_config": str(folder / "logging.yaml"),
        "signing_key": f"ed25519 a_local {kept['signing_key']}",
        "registration_shared_secret": kept["shared_secret"],
        "macaroon_secret_key": kept["macaroon_key"],
        "form_secret": kept["form_secret"],
        "report_stats": False,
        "trusted_key_servers": [],
        "federation_domain_whitelist": [],
    }


def client_listener(host: str, port: int) -> Json:
    resources = [{"names": ["client"]}]
    return {"type": "http", "bind_addresses": [host], "port": port, "resources": resources}


def write_config(folder: Path, kept: dict[str, str], host: str, port: int) -> Path:
    config = {
        **base_config(folder, kept),
        "server_name": SERVER_NAME,
        "listeners": [client_listener(host, port)],
        "enable_registration": True,
        "registration_requires_token": True,
        "auto_join_rooms": [f"#{LOBBY}:{SERVER_NAME}"],
        "autocreate_auto_join_rooms": False,
        "user_directory": {"search_all_users": True},
        # A whole shift arrives at once, and a radio operator types fast.
        "rc_message": _GENEROUS,
        "rc_registration": _GENEROUS,
        "rc_joins": {"local": _GENEROUS},
        "rc_joins_per_room": _GENEROUS,
        "rc_login": {"address": _GENEROUS, "account": _GENEROUS},
    }
    write_private(folder / "homeserver.yaml", json.dumps(config, indent=2))
    return folder / "homeserver.yaml"


def read_config(folder: Path) -> tuple[str, int] | None:
    """The host and port on which it last listened, if it has ever run."""
    if not (folder / "homeserver.yaml").exists():
        return None
    (listener,) = json.loads((folder / "homeserver.yaml").read_text())["listeners"]
    return listener["bind_addresses"][0], listener["port"]
