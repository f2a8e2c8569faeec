"""Documents about locomotives: the data sheet of one, and the comparison of several."""
