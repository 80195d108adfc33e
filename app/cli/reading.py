"""Commands that read other people's files."""

COMMANDS = ()
