"""What carries the panels to the posts."""
