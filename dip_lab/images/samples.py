"""The photographs that ship with the course."""

from pathlib import Path

from ..core.checks import one_of
from ..core.pixels import Image
from .files import load

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the folder inside the package; a checkout has it beside the package.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"


def sample_files() -> dict[str, Path]:
    """Return the file of each sample, by name."""
    return {path.stem: path for path in sorted(DATA.iterdir()) if path.suffix in (".png", ".jpg", ".tif")}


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
