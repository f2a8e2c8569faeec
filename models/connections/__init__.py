"""Reaching a database, in a file or on a server, and loading rows into it."""
