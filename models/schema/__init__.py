"""The tables, and the records that they hold."""
