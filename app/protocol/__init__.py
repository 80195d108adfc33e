"""Everything that crosses a socket or enters a log: events, messages, and what is derived from them."""
