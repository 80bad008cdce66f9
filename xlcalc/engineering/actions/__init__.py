"""Wind on the panels, and the loads that reach a post."""
