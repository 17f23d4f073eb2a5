"""`icsbot export`."""

import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, BinaryIO

import typer

from bot.cli.options import Db, Failure, IncidentName, chosen_incident, configured, reading
from bot.clock import SystemClock
from bot.documents.paper import Paper

cli = typer.Typer()

_LONG = 100
_SQLITE = b"SQLite format 3\0"


@cli.command()
def export(
    form: Annotated[str | None, typer.Argument(help="With none, they are all listed.")] = None,
    id: Annotated[str | None, typer.Argument(help="Such as M-1, or a name.")] = None,
    db: Db = None,
    incident: IncidentName = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write it.")] = None,
    paper: Annotated[Paper, typer.Option(case_sensitive=False)] = Paper.LETTER,
    period: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="One operational period: now, or 2027-04-12T06:00."),
    ] = None,
    blank: Annotated[bool, typer.Option("--blank", help="A form to fill in by hand.")] = False,
    public: Annotated[
        bool, typer.Option("--public", help="Leave out restricted text and contact details.")
    ] = False,
) -> None:
    """Write a form, the archive, a table, a radio 213 or json. Forms, such as 213 M-1, are PDFs."""
    from bot.documents.binder import Binder, CannotExport
    from bot.documents.exports import Order, export_named
    from bot.documents.forms import all_forms
    from bot.documents.forms.form import Choice

    try:
        wanted = export_named(form)
        wanted.check(id, period)
        if blank and wanted.name not in all_forms():
            raise Failure(f"Only forms print blank: {', '.join(all_forms())}.")
        if blank and (id or period):
            raise Failure(f"A blank form has nothing of the record, so leave out “{id or period}”.")
        if out is None and not wanted.is_text:
            raise Failure(f"Say where to write it, such as --out {wanted.name}{wanted.suffix}")
        # Stock for the cupboard is no incident's, even if the last one was an exercise.
        if blank and incident is None:
            with writing(out) as file:
                file.write(all_forms()[wanted.name].blank(paper))
            return
        policy, suffix = configured().policy(), out.suffix.lower() if out else ""
        with reading(db) as store:
            binder = Binder(store, policy, chosen_incident(store, incident), SystemClock().now())
            binder.open_to(None)
            binder.public = public
            choice = Choice(id, None if period is None else binder.period_named(period))
            with writing(out) as file:
                wanted.write(binder, Order(choice, paper, suffix, _show_progress, blank), file)
    except CannotExport as error:
        raise Failure(str(error)) from None


def _show_progress(done: int, total: int) -> None:
    """A terminal has one line that counts up, and a log a line for each tenth of a long export."""
    count = f"{done:,} of {total:,} forms"
    if sys.stderr.isatty():
        print(f"\r{count}", end="\n" * (done == total), file=sys.stderr, flush=True)
    elif total >= _LONG and done * 10 // total > (done - 1) * 10 // total:
        print(count, file=sys.stderr)


@contextmanager
def writing(out: Path | None) -> Iterator[BinaryIO]:
    if out is None:
        yield sys.stdout.buffer
        return
    try:
        # A device or a pipe cannot be replaced.
        with out.open("wb") if out.exists() and not out.is_file() else _replacing(out) as file:
            yield file
    except OSError as error:
        raise Failure(f"Cannot write {out}: {error.strerror}.") from None


@contextmanager
def _replacing(out: Path) -> Iterator[BinaryIO]:
    """An export that fails leaves no half of a file, and spares the one that was there."""
    out = out.resolve()
    draft = out.with_name(f".icsbot-{secrets.token_hex(4)}.part")
    if out.exists():
        with out.open("rb") as old:
            if old.read(len(_SQLITE)) == _SQLITE:
                raise Failure(f"{out} is a database, which an export will not replace.")
    try:
        with draft.open("xb") as file:
            if out.exists():
                draft.chmod(out.stat().st_mode)
            yield file
        draft.replace(out)
    finally:
        draft.unlink(missing_ok=True)
