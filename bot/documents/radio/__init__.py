"""A 213 in the formats that radio operators' programs use."""
