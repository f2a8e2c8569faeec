"""The kernel's part in the mass norm: what climbs allow, and whether a run takes them as the Rules ask."""
