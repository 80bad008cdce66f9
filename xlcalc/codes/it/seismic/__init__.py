"""Seismic action (NTC 2018 §3.2): hazard, ground and spectra."""
