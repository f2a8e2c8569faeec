"""Braking calculations (§1.3, §5.2.2): forces, distances, provision and rigging."""


class BrakeError(ValueError):
    """A question that the norms cannot answer as it is put."""
