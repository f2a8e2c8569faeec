"""Fuel and energy: norm tables, the audit of trips against them, and the cheapest way to keep a time."""
