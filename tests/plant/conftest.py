from tests.plant.sites import command

__all__ = ["command"]
