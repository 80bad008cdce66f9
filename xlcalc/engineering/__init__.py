"""The engineering, in NumPy. It knows nothing of cells, and holds no national value."""
