"""A section as the user describes it, its kilometres and pickets, and its straightened profile."""
