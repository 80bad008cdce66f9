"""Driven piles: axial and lateral resistance, the beam on springs, and load tests."""
