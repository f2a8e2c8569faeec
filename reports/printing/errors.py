"""What can go wrong with rendering."""


class RendererMissingError(Exception):
    """WeasyPrint's system libraries are not installed."""
