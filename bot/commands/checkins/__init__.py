"""Signing in and out (ICS 211), and status check-ins."""
