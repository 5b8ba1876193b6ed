"""Open JupyterLab on a folder of lessons."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from ...core import uploads

FIRST_LESSON = "00_images_as_arrays.ipynb"
ENVELOPE = 1 << 20  # bytes of a message besides the file that it carries


def lab_options(folder: Path) -> list[str]:
    """Return JupyterLab's options: loopback only, its own token, and room for a phone's photo."""
    largest = uploads.LAUNCHER_MIB * 2**20 + ENVELOPE
    options = [
        f"--ServerApp.root_dir={folder.resolve()}",
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.tornado_settings={{'websocket_max_message_size': {largest}}}",
        "--ServerApp.static_immutable_cache=/static/favicons/",  # each move of a slider swaps the icon twice
    ]
    if (folder / FIRST_LESSON).is_file():
        options.append(f"--LabApp.default_url=/lab/tree/{quote(FIRST_LESSON)}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container
        options.append("--allow-root")
    return options


def launch(folder: Path, extra: Sequence[str] = ()) -> None:
    """Run JupyterLab in this process until it is shut down. Extra options are passed on to it."""
    from jupyterlab.labapp import LabApp

    from .connection import PromptServer

    os.environ[uploads.VARIABLE] = str(uploads.LAUNCHER_MIB)
    # Kernels and terminals must find this environment's Python, activated or not.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    LabApp.serverapp_class = PromptServer
    LabApp.launch_instance([*lab_options(folder), *extra])


if __name__ == "__main__":
    launch(Path(sys.argv[1]), sys.argv[2:])
