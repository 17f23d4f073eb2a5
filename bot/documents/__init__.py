"""Views of the record that leave the chat."""
