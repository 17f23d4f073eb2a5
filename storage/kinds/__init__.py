"""A module for each family of records beyond the core: its tables, mapping and queries."""
