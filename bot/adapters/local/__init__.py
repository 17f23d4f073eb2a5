"""The chat that exists only in this process: the terminal, and replayed drills."""
