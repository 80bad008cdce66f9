"""Posts and driven piles of solar trackers, to NTC 2018 and the Eurocodes."""

__version__ = "1.0.0"
