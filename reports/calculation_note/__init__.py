"""The calculation note: the engine's workings, set out for an auditor."""
