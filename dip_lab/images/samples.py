"""The photographs that ship with the course."""

from pathlib import Path

from ..core.checks import one_of
from ..core.pixels import Image
from ..core.shipped import shipped
from .files import load


def sample_files() -> dict[str, Path]:
    """Return the file of each sample, by name."""
    return {
        path.stem: path
        for path in sorted(shipped("data").iterdir())
        if path.suffix in (".png", ".jpg", ".tif")
    }


def sample(name: str, *, gray: bool = False) -> Image:
    """Return one of the course's images (lesson 00). ``data/CREDITS.md`` says who made each.

    Parameters
    ----------
    name : str
        For example "camera", "coffee" or "cell". An unknown name gets the whole list.
    gray : bool
        Turn a color image into a gray one.

    Examples
    --------
    >>> sample("camera").shape
    (512, 512)
    """
    files = sample_files()
    one_of("sample", name, files)
    return load(files[name], gray=gray)
