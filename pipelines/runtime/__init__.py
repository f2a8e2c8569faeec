"""What one run works with: its options, database, output folder, cache and workers."""
