"""Searches: the Task Assignment Form, the logs, probabilities, the subject and maps."""
