"""Rolling stock: locomotives and consists, their curves and resistance, and the catalogue."""
