"""What every document shares: the way to a PDF, its look, its fonts, its numbers and its words."""
