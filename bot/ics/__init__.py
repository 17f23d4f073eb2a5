"""The rules of ICS: records, their states, and who may do what. No I/O."""
