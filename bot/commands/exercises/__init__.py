"""Exercises: injects, those who control them, and real emergencies during play."""
