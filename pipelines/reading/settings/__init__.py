"""What holds for a whole library: its settings, its editions and the look of its documents."""
