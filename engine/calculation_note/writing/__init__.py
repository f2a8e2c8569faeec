"""How a step of a note is written down: its expression, its units, its digits and its clause."""
