"""Exercise checks, grading and the dip-lab command."""
