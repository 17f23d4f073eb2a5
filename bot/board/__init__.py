"""The wall board: a read-only page for the big screen, and for phones."""

from bot.board.serving import routes

__all__ = ["routes"]
