"""ICS 213 General Messages."""
