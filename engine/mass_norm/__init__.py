"""The mass norm (§1.4): what climbs, starts and sidings allow, lowered until the judge admits it."""
