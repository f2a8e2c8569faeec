"""Driving a train over a line with the kernel, metering it, and judging the run (§1.4.8, §2.3, §6.3.2)."""
