"""The parts of `tyaga brake`: its options, the trains that they describe, and its answers."""
