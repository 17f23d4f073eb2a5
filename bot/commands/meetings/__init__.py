"""The ICS 230 meeting schedule."""
