"""What is to be calculated: tasks, the case of one task in one direction, and the conditions that its train runs in."""
