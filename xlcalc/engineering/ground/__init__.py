"""Layered ground, and what soundings tell of it."""
