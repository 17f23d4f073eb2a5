"""The archive: one ZIP that outlives the bot, its database and the chat."""
