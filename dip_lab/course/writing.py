"""Write all of a file or none of it."""

import os
from pathlib import Path


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file and then swap, so that a failure loses nothing.

    Half of a notebook would pass for the student's work ever after.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with part.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        part.replace(path)
    except PermissionError as error:  # as when a spreadsheet holds the file open
        raise PermissionError(error.errno, error.strerror, str(path)) from error
    finally:
        part.unlink(missing_ok=True)
