"""Files that are read into the record: radio 213s, rosters and calendars."""
