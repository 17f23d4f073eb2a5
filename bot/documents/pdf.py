"""Typesets sheets as PDF/A. Users' text reaches a template as JSON, so it is never markup."""

import json
from datetime import datetime
from pathlib import Path
from typing import Any

from bot.documents.binder import CannotExport
from bot.documents.paper import Paper

_TEMPLATES = Path(__file__).with_name("templates")

# What one copy of a form says, by the names that its template uses. Blank is {}.
Sheet = dict[str, Any]


def typeset(template: str, sheets: list[Sheet], paper: Paper, made: datetime | None) -> bytes:
    import typst

    from bot.documents.glyphs import fonts

    compiler = typst.Compiler(_TEMPLATES / f"{template}.typ", _TEMPLATES, fonts())

    def attempt(system_fonts: bool) -> bytes:
        data = json.dumps(_legible(sheets, system_fonts), ensure_ascii=False)
        longest = max(map(len, data.split(" ")))
        inputs = {"sheets": data, "paper": paper.value, "longest": str(longest)}
        pdf = compiler.compile(
            sys_inputs=inputs,
            pdf_standards="a-2b",
            pdf_tags=False,
            timestamp=int(made.timestamp()) if made else None,
        )
        assert isinstance(pdf, bytes)
        return pdf

    try:
        return attempt(system_fonts=True)
    except typst.TypstError:
        # A system font can have a character and still fail: its licence may forbid embedding, or
        # a letter and its accent may be in different fonts.
        try:
            return attempt(system_fonts=False)
        except typst.TypstError as error:
            raise CannotExport(f"Cannot typeset the form {template}: {error.message}") from error


def picture(template: str, sheet: Sheet) -> bytes:
    """One page as a PNG."""
    import typst

    from bot.documents.glyphs import fonts

    compiler = typst.Compiler(_TEMPLATES / f"{template}.typ", _TEMPLATES, fonts())
    inputs = {"sheets": json.dumps(_legible([sheet], system_fonts=True))}
    png = compiler.compile(sys_inputs=inputs, format="png", ppi=144)
    assert isinstance(png, bytes)
    return png


def _legible(value: Any, system_fonts: bool) -> Any:
    from bot.documents.glyphs import legible

    def walk(part: Any) -> Any:
        if isinstance(part, str):
            return legible(part, system_fonts=system_fonts)
        if isinstance(part, dict):
            return {key: walk(each) for key, each in part.items()}
        return [walk(each) for each in part] if isinstance(part, list | tuple) else part

    return walk(value)
