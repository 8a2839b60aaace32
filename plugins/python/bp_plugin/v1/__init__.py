"""Version 1 of the protocol. "make generate" writes these modules from plugins/proto."""
