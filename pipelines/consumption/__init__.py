"""The work behind `tyaga norms` and `tyaga audit`."""
