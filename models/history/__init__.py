"""Looking back: what moved between two calculations, and whether an issued document still holds."""
