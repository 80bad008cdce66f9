"""Declarations only: the shared parts, and a folder for each template."""
