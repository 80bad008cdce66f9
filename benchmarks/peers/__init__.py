"""Scripts that run in a peer's own environment. Each prints its result as one last line of JSON."""
