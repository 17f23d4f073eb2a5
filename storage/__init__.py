"""The database: tables, queries and migrations. It knows the ICS records and nothing of chat."""
