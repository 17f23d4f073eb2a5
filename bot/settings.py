"""Settings, from the environment, then `.env`, then `icsbot.toml`."""

import dataclasses
import io
import logging
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from dotenv.parser import Binding, parse_stream
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PositiveInt,
    PrivateAttr,
    SecretStr,
    ValidationError,
    create_model,
)
from pydantic_settings import BaseSettings, NoDecode, PydanticBaseSettingsSource, SettingsConfigDict
from tzlocal import get_localzone_name

from bot.chat.refusal import BadValue, nearest
from bot.chat.times import read_length, read_zone
from bot.clerk.policy import Policy
from bot.data import load_playbook, standard_playbook
from bot.files import BadFile, read_text
from bot.ics.playbook import Playbook
from bot.ics.timing import Timing

log = logging.getLogger(__name__)

_MOST_BYTES = 2**20
_PREFIX = "icsbot_"


class BadSettings(Exception):
    """The message names the setting and the cause, and never a secret."""


def _listed(value: Any) -> Any:
    return re.findall(r"[^\s,;\[\]\"']+", value) if isinstance(value, str) else value


def _length(value: Any) -> timedelta:
    length = value if isinstance(value, timedelta) else read_length(str(value))
    if not length:
        raise ValueError("it cannot be zero.")
    return length


def _url(value: str) -> str:
    if not re.fullmatch(r"https?://[^\s/]+\S*", value):
        raise ValueError("it must be a URL that begins with https:// or http://.")
    return value.rstrip("/")


def _listen(value: str) -> str:
    found = re.fullmatch(r"off|(?:[\w.-]+:|\[[0-9a-f:.]+\]:)?([0-9]{1,5})", value.lower())
    if not found or int(found[1] or 0) > 65535:
        raise ValueError("it must be HOST:PORT, a port, or off.")
    return found[0]


_Length = Annotated[timedelta, BeforeValidator(_length)]
_List = Annotated[frozenset[str], NoDecode, BeforeValidator(_listed)]
_Url = Annotated[str, AfterValidator(_url)]
_Zone = Annotated[str, AfterValidator(lambda name: read_zone(name).key)]


class _EnvironmentFirst(BaseSettings):
    """The files' values are passed in, and the environment overrides them."""

    model_config = SettingsConfigDict(
        extra="ignore", env_ignore_empty=True, str_strip_whitespace=True, coerce_numbers_to_str=True
    )

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: PydanticBaseSettingsSource,
        env_settings: PydanticBaseSettingsSource,
        dotenv_settings: PydanticBaseSettingsSource,
        file_secret_settings: PydanticBaseSettingsSource,
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return env_settings, init_settings


_TIMING_FIELDS: dict[str, Any] = {
    _PREFIX + each.name: (_Length, each.default) for each in dataclasses.fields(Timing)
}
_Timings = create_model("_Timings", __base__=_EnvironmentFirst, **_TIMING_FIELDS)


class Settings(_EnvironmentFirst):
    icsbot_db: str = "icsbot.db"
    icsbot_tz: _Zone | None = None
    icsbot_admins: _List = frozenset()
    icsbot_playbook: Path | None = None
    icsbot_commands_a_minute: PositiveInt = 120
    icsbot_file_mb: Annotated[int, Field(gt=0, le=500)] = 25
    icsbot_listen: Annotated[str, AfterValidator(_listen)] | None = None
    icsbot_web_url: _Url | None = None
    icsbot_log_format: Literal["text", "json"] = "text"
    icsbot_backup_dir: Path | None = None
    icsbot_backup_every: _Length = timedelta(hours=1)
    icsbot_backup_keep: PositiveInt = 48
    slack_bot_token: SecretStr | None = None
    slack_app_token: SecretStr | None = None
    slack_api_url: _Url = "https://slack.com/api"
    slack_private_channels: bool = False
    matrix_encrypt: bool = True
    matrix_homeserver: _Url | None = None
    matrix_user: str | None = None
    matrix_password: SecretStr | None = None
    matrix_access_token: SecretStr | None = None
    matrix_allow: _List = frozenset()
    _timing: Timing = Timing()
    _playbook: Playbook = PrivateAttr(default_factory=standard_playbook)

    def require_whole_platforms(self) -> Self:
        """Half a platform's settings is a mistake, not a wish for the terminal."""
        slack = {"SLACK_BOT_TOKEN": self.slack_bot_token, "SLACK_APP_TOKEN": self.slack_app_token}
        matrix = {
            "MATRIX_HOMESERVER": self.matrix_homeserver,
            "MATRIX_USER": self.matrix_user,
            "MATRIX_PASSWORD or MATRIX_ACCESS_TOKEN": self.matrix_password
            or self.matrix_access_token,
        }
        for platform, needed in (("Slack", slack), ("Matrix", matrix)):
            missing = [name for name, value in needed.items() if not value]
            if 0 < len(missing) < len(needed):
                raise BadSettings(f"{platform} also needs {' and '.join(missing)}.")
        return self

    def policy(self) -> Policy:
        return Policy(
            tz=self.icsbot_tz or _host_zone(),
            timing=self._timing,
            admins=self.icsbot_admins,
            playbook=self._playbook,
            commands_a_minute=self.icsbot_commands_a_minute,
            most_file_bytes=self.icsbot_file_mb * 2**20,
            web_url=self.icsbot_web_url,
        )

    def secrets(self) -> list[str]:
        return [value.get_secret_value() for _, value in self if isinstance(value, SecretStr)]


def setting_names() -> list[str]:
    return [*Settings.model_fields, *_TIMING_FIELDS]


def load_settings(folder: Path = Path()) -> Settings:
    stored = {**dict(_from_toml(folder / "icsbot.toml")), **dict(_from_dotenv(folder / ".env"))}
    for name in {*stored, *map(str.lower, os.environ)} - set(setting_names()):
        if meant := nearest(name, setting_names()):
            log.warning("%s is not a setting. Did you mean %s?", name.upper(), meant.upper())
    return settings_from({name: x for name, x in stored.items() if name in setting_names()})


def settings_from(known: Mapping[str, Any], *, environment: bool = True) -> Settings:
    try:
        # Under a prefix that no variable has, the environment says nothing.
        given = {**known, "_env_prefix": "" if environment else "="}
        settings, lengths = Settings(**given), _Timings(**given).model_dump()
    except ValidationError as invalid:
        error = invalid.errors(include_input=False)[0]
        cause = error.get("ctx", {}).get("error", error["msg"])
        cause = cause.with_advice() if isinstance(cause, BadValue) else cause
        raise BadSettings(f"{str(error['loc'][0]).upper()}: {cause}") from None
    settings._timing = Timing(**{name.removeprefix(_PREFIX): lengths[name] for name in lengths})
    if settings.icsbot_playbook:
        settings._playbook = load_playbook(settings.icsbot_playbook.expanduser())
    return settings


def dotenv_lines(path: Path) -> Iterator[Binding]:
    if not path.is_file():
        return
    for line in parse_stream(io.StringIO(read_text(path, _MOST_BYTES))):
        if line.error or (line.key and line.value is None):
            typed = line.original.string
            number = line.original.line + typed[: -len(typed.lstrip())].count("\n")
            raise BadFile(f"{path}, line {number}: expected NAME=value.")
        yield line


def _from_dotenv(path: Path) -> Iterator[tuple[str, str]]:
    return ((x.key.lower(), x.value) for x in dotenv_lines(path) if x.key and x.value)


def _from_toml(path: Path) -> Iterator[tuple[str, Any]]:
    """`ICSBOT_DB`, `db`, and `bot_token` under `[slack]` all name a setting."""
    if not path.is_file():
        return
    try:
        document = tomllib.loads(read_text(path, _MOST_BYTES))
    except tomllib.TOMLDecodeError as error:
        raise BadFile(f"{path} is not valid TOML: {error}.") from None
    for table, content in document.items():
        entries = content.items() if isinstance(content, dict) else [("", content)]
        for key, value in entries:
            name = "_".join(filter(None, [table, key])).lower().replace("-", "_")
            name = name if name in setting_names() else _PREFIX + name
            if name not in setting_names():
                bare = [each.removeprefix(_PREFIX) for each in setting_names()]
                typed = re.sub(f"^({_PREFIX})+", "", name)
                meant = nearest(typed, bare)
                raise BadFile(
                    f"{path}: {typed} is not a setting.{f' Try {meant}.' if meant else ''}"
                )
            if value != "":
                yield name, value


def _host_zone() -> str:
    try:
        return read_zone(get_localzone_name() or "UTC").key
    except (ValueError, LookupError):
        return "UTC"
