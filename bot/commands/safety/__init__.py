"""Emergencies, hazards, and stopping work."""
