"""The scenario builder's work on the server."""
