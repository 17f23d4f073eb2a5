"""Runs events and timers through their handlers, and delivers what they say."""
