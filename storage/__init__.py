"""The database: tables, queries and migrations. It knows the ICS records and nothing of chat.

A `Database` gives a `Store` for each transaction, and that an `IncidentFile` for each incident.
The core's tables are in `tables`. Every other family has its tables and queries in `kinds`.
"""

# Whichever part is imported first, every record is tied to its table.
from storage import mapping as mapping
