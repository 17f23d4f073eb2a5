"""Translation between a platform and the engine's events and posts. No ICS rule lives here."""
