"""The sheet of a route of several sections."""
