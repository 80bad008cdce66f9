"""Wind on a tracker: velocity, exposure, force coefficients and the structural factor."""
