"""Read and write image files."""

from pathlib import Path

import numpy as np
import PIL.Image
from numpy.typing import ArrayLike

from ..core.pixels import Image, as_image, to_gray


def load(path: str | Path, *, gray: bool = False, page: int = 0) -> Image:
    """Return the picture in a file."""
    with PIL.Image.open(path) as file:
        file.seek(page)
        image = np.array(file if file.mode in ("L", "I;16") else file.convert("RGB"))
    return to_gray(image) if gray else image


def save(path: str | Path, image: ArrayLike) -> None:
    """Write a picture to a file."""
    PIL.Image.fromarray(as_image(image)).save(path)
