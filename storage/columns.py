"""Column types that read the same on every database."""

from datetime import UTC, datetime, timedelta
from enum import StrEnum

from sqlalchemy import DateTime, Dialect, Enum, Integer, TypeDecorator


class Instant(TypeDecorator[datetime]):
    """Stored as UTC without a zone, and read back with one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is not None and value.tzinfo is None:
            raise ValueError("an instant needs a time zone")
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Seconds(TypeDecorator[timedelta]):
    impl = Integer
    cache_ok = True

    def process_bind_param(self, value: timedelta | None, dialect: Dialect) -> int | None:
        return None if value is None else round(value.total_seconds())

    def process_result_value(self, value: int | None, dialect: Dialect) -> timedelta | None:
        return None if value is None else timedelta(seconds=value)


def one_of(values: type[StrEnum]) -> Enum:
    """Plain text in the database, so that a new value needs no migration."""
    return Enum(
        values, native_enum=False, length=32, values_callable=lambda e: [each.value for each in e]
    )
