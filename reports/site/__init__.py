"""The results site: static files that open from disk, and fetch nothing."""
