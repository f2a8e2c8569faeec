"""Writing the files of a library: the template, the example, a stored library, and locomotives."""
