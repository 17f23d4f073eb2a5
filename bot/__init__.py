"""A chat bot that does the clerical work of an Incident Command System team."""
