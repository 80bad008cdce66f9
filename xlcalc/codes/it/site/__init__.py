"""A site in Italy from its name or its coordinates, offline."""
