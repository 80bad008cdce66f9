"""The blocks and sheets that templates are assembled from, each with the warnings that belong to it."""
