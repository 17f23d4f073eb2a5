"""What a command or timer handler works with, all inside one transaction."""
