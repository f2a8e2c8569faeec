"""The locomotives and the consist of a case as one train, with its forces at each speed."""
