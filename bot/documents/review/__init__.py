"""The after-action report: what the record says of how an incident or an exercise went."""
