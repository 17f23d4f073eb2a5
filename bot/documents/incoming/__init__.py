"""Readers of the files that other programs write. Each raises `BadFile` with the cause."""
