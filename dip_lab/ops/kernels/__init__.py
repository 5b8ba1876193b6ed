"""Loops that Numba compiles. Import these modules inside the function that runs them: they load Numba."""
