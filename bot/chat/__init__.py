"""The vocabulary of chat, on no platform in particular and with no ICS rule."""
