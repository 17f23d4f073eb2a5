"""The database: tables, queries and migrations. It knows the ICS records and nothing of chat."""

# Whichever part is imported first, every record is tied to its table.
from storage import mapping as mapping
