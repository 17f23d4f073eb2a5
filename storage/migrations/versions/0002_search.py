"""Full-text indexes on the journal and on restricted words. The database keeps them current."""

from alembic import op

revision = "0002"
down_revision = "0001"

_INDEXED = {"journal": "text", "secrets": "words"}
_ACCENTED, _BARE = "àáâãäåçèéêëìíîïñòóôõöùúûüýÿ", "aaaaaaceeeeiiiinooooouuuuyy"


def upgrade() -> None:
    if op.get_bind().dialect.name == "sqlite":
        for table, column in _INDEXED.items():
            _on_sqlite(table, column)
        return
    # Words are parted and folded as SQLite does it, so that both find the same.
    accented, bare = _ACCENTED + _ACCENTED.upper(), _BARE * 2
    op.execute(
        "CREATE FUNCTION searchable(words text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT "
        f"regexp_replace(translate(words, '{accented}', '{bare}'), '[!-/:-@[-`{{-~]', ' ', 'g') $$"
    )
    for table, column in _INDEXED.items():
        words = f"to_tsvector('simple', searchable({column}))"
        op.execute(f"CREATE INDEX {table}_search ON {table} USING gin ({words})")


def _on_sqlite(table: str, column: str) -> None:
    index = f"{table}_search"
    op.execute(
        f"CREATE VIRTUAL TABLE {index} USING fts5({column}, content={table}, content_rowid=id, "
        "columnsize=0, tokenize='unicode61 remove_diacritics 2')"
    )
    add = f"INSERT INTO {index} (rowid, {column}) VALUES (new.id, new.{column});"
    drop = (
        f"INSERT INTO {index} ({index}, rowid, {column}) VALUES ('delete', old.id, old.{column});"
    )
    for name, change, steps in (
        ("insert", "INSERT", add),
        ("delete", "DELETE", drop),
        ("update", f"UPDATE OF {column}", drop + add),
    ):
        op.execute(f"CREATE TRIGGER {index}_{name} AFTER {change} ON {table} BEGIN {steps} END")
    op.execute(f"INSERT INTO {index} ({index}) VALUES ('rebuild')")
