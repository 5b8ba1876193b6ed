"""``dip-lab grade``: from a folder of submitted notebooks to marks and feedback, with nbgrader."""

from .command import add_arguments, run

__all__ = ["add_arguments", "run"]
