"""Views of the record: status, the daily summary, one item, one's own work."""
