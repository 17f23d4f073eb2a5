"""Python loads this at start-up from PYTHONPATH. It lets a test move a running bot's clock."""

import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

if _offset_file := os.environ.get("TEST_CLOCK_OFFSET_FILE"):
    from bot.clock import SystemClock

    def _now(self):
        return datetime.now(UTC) + timedelta(seconds=float(Path(_offset_file).read_text()))

    SystemClock.now = _now
