"""What the commands share: their options, opening the database, and what they show on the screen."""
